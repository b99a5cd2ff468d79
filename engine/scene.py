"""How a position looks, with no toolkit in it. A game describes a scene; front ends draw it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Literal

PLAYER_COLORS = ("blue", "red", "green", "yellow")
SWATCHES = (
    *("red", "green", "blue", "yellow", "purple", "orange"),
    *("teal", "pink", "lime", "brown", "indigo", "grey"),
)
CROWN = "♛"

Look = Literal[
    "marks",
    "discs",
    "tiles",
    "table",
    "nodes",
    "stones",
    "checks",
    "hexes",
    "points",
    "crossings",
    "vessels",
]
"""How a board is drawn.

marks      noughts and crosses. A block whose cells have one `owner` shows that player's mark
discs      discs that fall in an upright frame
tiles      flat tiles
table      a table of words
nodes      a graph, whose columns and rows are coordinates that are scaled to fit
stones     round pieces on green squares, which turn over when they change hands
crossings  round pieces on the crossings of lines, as in Go
checks     round pieces on a chequered board, whose top left square is light
hexes      hexagons, each row half a cell further right
points     backgammon: two rows of stacks. A cell with a `label` is the bar, or at the side a tray
vessels    buckets in a row, filled to their `shade`. Those of no `size` are a tap and a drain
"""


@dataclass(frozen=True)
class Piece:
    """Something that stands on a cell. Each player's has its own mark as well as its colour."""

    owner: int
    label: str = ""
    swatch: str | None = None
    """A colour of its own in place of its owner's, from `SWATCHES`."""
    width: int = 1
    height: int = 1
    """A piece may cover more cells, to the right and downwards."""
    count: int = 1
    """How many are stacked on the cell."""


@dataclass(frozen=True)
class Cell:
    name: str
    column: int
    row: int
    label: str = ""
    """Text that belongs to the cell itself, such as its worth."""
    owner: int | None = None
    """The player who holds the cell as territory."""
    piece: Piece | None = None
    accent: Literal["winning", "pending", "closed", "goal", "conflict", "watched"] | None = None
    """In the winning line, waiting for chance, barred, to be reached, breaking a rule, or the
    subject of a search's step or of a hint."""
    shade: float = 0.0
    """From -1 to 1: how strongly to tint the cell as bad or good ground."""
    swatch: str | None = None
    """A colour to fill it with, from `SWATCHES`."""
    is_given: bool = False
    """Whether its label is part of the puzzle, and not the player's."""
    pencil: str = ""
    """Small marks, one a character, each in a place of its own. A space leaves one out."""
    corner: str = ""
    """A small caption."""
    size: float = 1.0
    """Of a vessel: how much it holds, beside the largest."""


@dataclass(frozen=True)
class Link:
    """A line between two cells, in a scene of nodes."""

    source: str
    target: str
    label: str = ""
    is_directed: bool = False
    is_conflict: bool = False
    is_taken: bool = False
    """Whether it is part of a route."""


@dataclass(frozen=True)
class Clue:
    """A condition to show beside the board: met, broken, or with None still open."""

    text: str
    is_met: bool | None = None
    detail: str = ""
    """More to show after it, in smaller print."""


@dataclass(frozen=True)
class Gesture:
    """One way to make a move: choose these cells in turn, then type the key if there is one.

    A key alone, such as "left", works wherever the cursor is. From one cell to the next, the
    mouse can drag as well as click.
    """

    move: int
    cells: tuple[str, ...]
    key: str = ""
    swatch: str | None = None
    """A colour for the key's button."""


@dataclass(frozen=True)
class Preview:
    """What a move would do, shown while the cursor rests on it."""

    text: str = ""
    targets: tuple[str, ...] = ()
    """The cells that it would capture."""
    cell: str | None = None
    """Where the piece would land, if not under the cursor."""
    paths: tuple[tuple[str, ...], ...] = ()
    """For each piece that it moves, the cells from where it starts to where it ends."""


@dataclass(frozen=True)
class Scene:
    cells: Sequence[Cell]
    look: Look = "tiles"
    column_labels: Sequence[str] = ()
    row_labels: Sequence[str] = ()
    colors: Sequence[str] = PLAYER_COLORS
    """Each player's colour: "black", "white", or one of `SWATCHES`."""
    notes: Sequence[str] = ()
    """Short facts to show beside the board."""
    gestures: Sequence[Gesture] = ()
    """How to make the legal moves. Any other is made on the cell of its name, or by a button."""
    links: Sequence[Link] = ()
    clues: Sequence[Clue] = ()
    block: int = 0
    """The side of the square blocks that are set apart, as in sudoku."""
    dice: Sequence[int] = ()
    """The dice that lie on the board, still to be used."""
    midway: "Callable[[tuple[str, ...]], Scene] | None" = field(default=None, compare=False)
    """For a move that is made in steps, each from one cell to another: how the board looks once
    the first cells of a gesture are chosen."""
    has_goals: bool = True
    """With hexes: whether the first player owns the top and bottom, and the second the sides."""
    sequel: "Callable[[], Iterable[Scene]] | None" = field(default=None, compare=False)
    """What would happen in this position, such as a robot walking its plan, a moment at a time."""
    stamps: Mapping[str, str] = field(default_factory=dict, compare=False)
    """Marks that a person may put on cells as a reminder, each with its swatch."""

    def color_of(self, seat: int) -> str:
        colors = self.colors or PLAYER_COLORS
        return colors[seat % len(colors)]

    def by_place(self) -> dict[tuple[int, int], Cell]:
        """The cells by column and row, with a large piece on each one that it covers."""
        cells = {(cell.column, cell.row): cell for cell in self.cells}
        for cell in self.cells:
            if (piece := cell.piece) and piece.width * piece.height > 1:
                for place in cells.keys() & product(
                    range(cell.column, cell.column + piece.width),
                    range(cell.row, cell.row + piece.height),
                ):
                    cells[place] = replace(cells[place], piece=piece)
        return cells

    @property
    def width(self) -> int:
        return 1 + max(cell.column for cell in self.cells)

    @property
    def height(self) -> int:
        return 1 + max(cell.row for cell in self.cells)
