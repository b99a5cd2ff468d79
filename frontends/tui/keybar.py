"""The footer: each key that works at this moment, in as many lines as that takes."""

from collections.abc import Callable, Sequence

from rich.style import Style
from rich.text import Text

from ...engine.pictures.palette import Palette
from ..common.actions import Action
from .patch import css

Linker = Callable[[str, Callable[[], object]], Style]


def key_bar(actions: Sequence[Action], width: int, palette: Palette, link: Linker) -> Text:
    text, column, offered = Text(), 0, [action for action in actions if action.key]
    lengths = [len(action.key_name) + len(action.label) + 1 for action in offered]
    for action, length in zip(offered, lengths, strict=True):
        gap = "\n" if column and column + length + 2 > width else "  " * bool(column)
        column = length + (0 if gap == "\n" else column + len(gap))
        style = link(f"key {action.key} {action.label}", action.run)
        text.append(gap).append(
            action.key_name, style + Style(color=css(palette.accent), bold=True)
        )
        text.append(f" {action.label}", style)
    return text
