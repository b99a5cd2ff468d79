"""Which bit of a bitboard stands for which cell, and what the cells are called."""

from collections.abc import Iterator, Sequence

from ..errors import require_between
from ..primitives.bits import lowest_bit
from .diagrams import format_diagram, parse_diagram
from .squares import MAX_SIDE, parse_square, square_name


class Layout:
    """The cells of a rectangle, in reading order unless a subclass has another `index`.

    >>> layout = Layout(3, 2)
    >>> layout.index(1, 1), layout.name(4), layout.names(0b100001)
    (4, 'B2', ('A1', 'C2'))
    """

    def __init__(self, width: int, height: int | None = None) -> None:
        self.width, self.height = width, width if height is None else height
        for side in (self.width, self.height):
            require_between("a side of the board", side, 1, MAX_SIDE)
        rows, columns = range(self.height), range(self.width)
        self.places = {self.index(column, row): (column, row) for row in rows for column in columns}
        """The column and row of each cell, in reading order."""
        self.all = sum(1 << cell for cell in self.places)
        self.bits = self.all.bit_length()
        self.top, self.bottom = self.row(0), self.row(self.height - 1)
        self.left, self.right = self.column(0), self.column(self.width - 1)

    def index(self, column: int, row: int) -> int:
        """A cell's number, which is the place of its bit."""
        return row * self.width + column

    def bit(self, column: int, row: int) -> int:
        return 1 << self.index(column, row)

    def row(self, row: int) -> int:
        return sum(self.bit(column, row) for column in range(self.width))

    def column(self, column: int) -> int:
        return sum(self.bit(column, row) for row in range(self.height))

    def name(self, cell: int) -> str:
        return square_name(*self.places[cell])

    def names(self, cells: int) -> tuple[str, ...]:
        return tuple(map(self.name, self.each(cells)))

    def named(self, name: str) -> int:
        """The cell that has a name such as B2."""
        return self.index(*parse_square(name, self.width, self.height))

    def each(self, cells: int) -> Iterator[int]:
        """The cells of a bitboard, the lowest first."""
        cells &= self.all
        while cells:
            yield lowest_bit(cells)
            cells &= cells - 1

    def diagram(self, pieces: Sequence[int], symbols: str) -> str:
        """The rows, with a symbol for each of some bitboards."""

        def symbol(column: int, row: int) -> str:
            owner = owner_of(pieces, self.index(column, row))
            return "." if owner is None else symbols[owner]

        return format_diagram(self.width, self.height, symbol)

    def read_diagram(self, text: str, symbols: str) -> list[int]:
        return parse_diagram(text, self.width, self.height, symbols, self.bit)


def owner_of(pieces: Sequence[int], cell: int) -> int | None:
    """Which of some bitboards has a cell."""
    return next((owner for owner, cells in enumerate(pieces) if cells >> cell & 1), None)
