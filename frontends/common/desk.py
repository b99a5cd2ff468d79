"""The screens that are open, one on top of another. A front end shows the top one."""

from collections.abc import Sequence
from typing import Any

from ...engine.scene import Scene
from .actions import Action


class Activity:
    """What a screen shows and does, with no drawing in it."""

    desk: "Desk"

    def poll(self) -> bool:
        """Move things along. Returns whether there may be something new to draw."""
        return False

    def actions(self) -> Sequence[Action]:
        """The keys that work now, and are worth showing."""
        return ()

    def hidden_actions(self) -> Sequence[Action]:
        return Action("q", "Quit", self.desk.quit), Action("d", "Theme", self.desk.toggle_theme)

    def press(self, key: str) -> None:
        """A key is a character, or a name such as "left"."""
        for action in (*self.actions(), *self.hidden_actions()):
            if action.key == key.lower():
                action.run()
                return

    def paste(self, text: str) -> None:
        """Text from the clipboard."""

    def close(self) -> None:
        """Stop whatever is running."""


class Desk:
    def __init__(self) -> None:
        self.stack: list[Activity] = []
        self.is_dark = True

    @property
    def top(self) -> Activity:
        return self.stack[-1]

    def open(self, activity: Any) -> None:
        activity.desk = self
        self.stack.append(activity)

    def back(self) -> None:
        if self.stack:
            self.stack.pop().close()

    def replace(self, activity: Any) -> None:
        self.back()
        self.open(activity)

    def quit(self) -> None:
        while self.stack:
            self.back()

    def toggle_theme(self) -> None:
        self.is_dark = not self.is_dark

    def show_menu(self, last: Any = None) -> None:
        """Close all, and open the menu as the last game was set up."""

    def copy(self, text: str) -> None:
        """Put text on the clipboard."""

    def as_png(self, scene: Scene) -> bytes:
        raise NotImplementedError
