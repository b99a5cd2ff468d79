"""How a position looks, with no toolkit in it. A game describes a scene; front ends draw it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Piece:
    """Something that stands on a cell. Each player's has its own mark as well as its colour."""

    owner: int
    label: str = ""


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
    accent: Literal["winning", "pending", "closed"] | None = None
    """Part of the winning line, waiting for chance to decide, or barred for this turn."""
    shade: float = 0.0
    """From -1 to 1: how strongly to tint the cell as bad or good ground."""


@dataclass(frozen=True)
class Gesture:
    """One way to make a move: choose these cells in turn, then type the key if there is one."""

    move: int
    cells: tuple[str, ...]
    key: str = ""


@dataclass(frozen=True)
class Preview:
    """What a move would do, shown while the cursor rests on it."""

    text: str = ""
    targets: tuple[str, ...] = ()
    """The cells that it would capture."""
    cell: str | None = None
    """Where the piece would land, if not under the cursor."""


@dataclass(frozen=True)
class Scene:
    cells: Sequence[Cell]
    look: Literal["marks", "discs", "tiles"] = "tiles"
    """Noughts and crosses on a grid, discs in an upright frame, or flat tiles."""
    column_labels: Sequence[str] = ()
    row_labels: Sequence[str] = ()
    colors: Sequence[str] = ("blue", "red", "green", "yellow")
    """Each player's colour, from these four."""
    notes: Sequence[str] = ()
    """Short facts to show beside the board."""
    gestures: Sequence[Gesture] = ()
    """How to make the legal moves. Any other is made on the cell of its name, or by a button."""

    @property
    def width(self) -> int:
        return 1 + max(cell.column for cell in self.cells)

    @property
    def height(self) -> int:
        return 1 + max(cell.row for cell in self.cells)
