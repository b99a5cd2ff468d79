"""Lines of stones on a bitboard, for every game of so many in a row.

A board is laid out in strips (its rows or its columns), `stride` bits apart, with one bit between
strips that is never set. Shifting by 1 steps along a strip, by `stride` across, and by
`stride - 1` or `stride + 1` diagonally. No line can pass through the empty bit, so none wraps.
That spares the masks which `Grid.has_line` needs.
"""

from .layout import Layout


class SpacedRows(Layout):
    """Strips that run along the rows."""

    def index(self, column: int, row: int) -> int:
        return row * (self.width + 1) + column


class SpacedColumns(Layout):
    """Strips that run up the columns."""

    def index(self, column: int, row: int) -> int:
        return column * (self.height + 1) + self.height - 1 - row


def line_starts(stones: int, step: int, line: int) -> int:
    """The lowest cell of each complete line in one direction."""
    starts = stones
    for distance in range(1, line):
        starts &= stones >> (distance * step)
    return starts


def completing_cells(stones: int, step: int, line: int) -> int:
    """The cells, on the board or not, where one more stone completes a line in one direction."""
    behind = cells = -1
    for count in range(1, line):
        # Either `count` stones lie behind the cell, or fewer do and one more lies ahead.
        behind &= stones << (count * step)
        cells = behind | (cells & (stones >> ((line - count) * step)))
    return cells


def has_line(stones: int, stride: int, line: int) -> bool:
    straight = line_starts(stones, 1, line) | line_starts(stones, stride, line)
    slanted = line_starts(stones, stride - 1, line) | line_starts(stones, stride + 1, line)
    return straight | slanted != 0


def lines_within(cells: int, stride: int, line: int) -> list[int]:
    """Each complete line among these cells, as a bitboard of its own."""
    found = set()
    for step in (1, stride - 1, stride, stride + 1):
        starts = line_starts(cells, step, line)
        shape = sum(1 << (distance * step) for distance in range(line))
        found |= {shape << cell for cell in range(starts.bit_length()) if starts >> cell & 1}
    return sorted(found)


def cells_in_lines(stones: int, stride: int, line: int) -> int:
    cells = 0
    for found in lines_within(stones, stride, line):
        cells |= found
    return cells


def lines_through_each(board: int, stride: int, line: int) -> tuple[int, ...]:
    """For each bit of a board, how many possible lines it belongs to."""
    counts = [0] * board.bit_length()
    for cells in lines_within(board, stride, line):
        while cells:
            top = cells.bit_length() - 1
            counts[top] += 1
            cells ^= 1 << top
    return tuple(counts)
