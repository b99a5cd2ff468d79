"""A backgammon board as lines of text."""

from collections.abc import Callable

from rich.text import Text

from ...engine.scene import Cell, Scene
from ..wording import plain

TALLEST = 5
"""A taller stack ends with its number."""


def points(scene: Scene, checker: Callable[[int], Text]) -> list[Text]:
    """`checker` gives a player's mark."""
    places = scene.by_place()

    def line(row: int, content: Callable[[Cell], Text]) -> Text:
        text = plain("|", "dim")
        for cell in filter(None, (places.get((column, row)) for column in range(scene.width))):
            part, wall = content(cell), plain("|" * bool(cell.label), "dim")
            part.align("center", 3)
            text += wall + part + wall
        return text

    def stacks(row: int, level: int) -> Text:
        def content(cell: Cell) -> Text:
            if not cell.piece or cell.piece.count <= level:
                return plain("." * (level == 0 and not cell.label), "dim")
            is_counted = level == TALLEST - 1 and cell.piece.count > TALLEST
            return plain(str(cell.piece.count)) if is_counted else checker(cell.piece.owner)

        return line(row, content)

    top, bottom = (line(n, lambda cell: plain(cell.corner or cell.label, "dim")) for n in (0, 1))
    edge = plain("".join("+" if character == "|" else "-" for character in top.plain), "dim")
    dice = " ".join(f"[{pips}]" for pips in scene.dice)
    return [
        top,
        edge,
        *(stacks(0, level) for level in range(TALLEST)),
        line(0, lambda _: Text()) + plain(f"  {dice}".rstrip(), "bold"),
        *(stacks(1, level) for level in reversed(range(TALLEST))),
        edge,
        bottom,
    ]
