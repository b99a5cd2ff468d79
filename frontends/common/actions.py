"""What a screen offers: the terminal lists these in its footer, and the window as buttons."""

from collections.abc import Callable
from typing import NamedTuple

_KEY_NAMES = {"left": "←", "right": "→", "up": "↑", "down": "↓", "escape": "Esc", "delete": "Del"}


class Action(NamedTuple):
    key: str
    """Empty if it can only be clicked."""
    label: str
    run: Callable[[], object]

    @property
    def key_name(self) -> str:
        return _KEY_NAMES.get(self.key, self.key.capitalize() if len(self.key) > 1 else self.key)
