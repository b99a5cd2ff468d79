"""Telling a board from something that only has the shape of one, as nine heaps have."""

from .evidence import LONGEST_SIDE, SHORTEST_SIDE, Reading, changes
from .layout import ARROWS, Sample
from .symbols import Symbols

LONGEST_LABEL = 7


def is_like_a_board(reading: Reading, sample: Sample, symbols: Symbols) -> bool:
    grid = sample.played[0].before
    sides = len(grid), len(grid[0])
    is_counters = not symbols.owners and len(symbols.counts) > 2
    if min(sides) < (SHORTEST_SIDE if is_counters or reading.is_folded else 2):
        return False
    if max(sides) > LONGEST_SIDE or not symbols.moving:
        return False
    if any(len(symbols.label(symbol)) > LONGEST_LABEL for symbol in symbols.counts):
        return False
    if reading.is_folded and _is_one_line(sample, sides[1]):
        return False
    return not (reading.is_folded and is_counters) or _behaves_as_tiles(sample, symbols)


def _is_one_line(sample: Sample, width: int) -> bool:
    """Whether moves run on from one row to the next, and never reach the cell below."""
    spans = [(min(cells), max(cells)) for step in sample.played if (cells := changes(step))]
    wraps = any(first[0] != last[0] for first, last in spans)
    longest = max((last[0] - first[0]) * width + last[1] - first[1] for first, last in spans)
    is_diagonal = longest == width - 1 and not any(a[0] == b[0] for a, b in spans)
    return wraps and longest < width and not is_diagonal


def _behaves_as_tiles(sample: Sample, symbols: Symbols) -> bool:
    """Whether moves are arrows, or fill one empty cell, or swap neighbours, or double numbers."""
    moves = [moved for step in sample.played if (moved := changes(step))]
    return (
        all(step.name.lower() in ARROWS for step in sample.named)
        or all([old for old, _ in moved.values()] == [symbols.blank] for moved in moves)
        or all(
            len(cells := [*moved]) == 2
            and moved[cells[0]] == moved[cells[1]][::-1]
            and abs(cells[0][0] - cells[1][0]) + abs(cells[0][1] - cells[1][1]) == 1
            for moved in moves
        )
        or {0, 2, 4, 8} <= symbols.counts.keys() <= {0, *(2**n for n in range(1, 20))}
    )
