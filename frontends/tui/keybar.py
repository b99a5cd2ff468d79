"""The footer: each key that works at this moment, in as many lines as that takes."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text
from textual import events
from textual.message import Message
from textual.widgets import Static

from ..common.actions import Action
from .board import palette_of
from .patch import css


class KeyBar(Static):
    class Used(Message):
        """A key was clicked, and has done its work."""

    def __init__(self) -> None:
        super().__init__()
        self.actions: Sequence[Action] = ()
        self._drawn: object = None

    def show(self, actions: Sequence[Action]) -> None:
        self.actions, palette = actions, palette_of(self.app)
        if self._drawn == (wanted := ([a[:2] for a in actions], palette, self.app.size)):
            return
        self._drawn, text, column = wanted, Text(), 0
        for place, action in enumerate(actions):
            link = Style(meta={"action": place})
            length = len(action.key_name) + len(action.label) + 1
            gap = "\n" if column + length + 4 > self.app.size.width else "  " * bool(column)
            column = length + (0 if gap == "\n" else column + len(gap))
            text.append(gap).append(
                action.key_name, link + Style(color=css(palette.accent), bold=True)
            )
            text.append(f" {action.label}", link)
        self.update(text)

    def on_resize(self) -> None:
        self.show(self.actions)

    def on_click(self, event: events.Click) -> None:
        if (place := event.style.meta.get("action")) is not None and place < len(self.actions):
            self.actions[place].run()
            self.post_message(self.Used())


def key_of(event: events.Key) -> str:
    """A character, or a name such as "left"."""
    return event.character or "" if event.is_printable and event.key != "space" else event.key
