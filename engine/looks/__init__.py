"""How to show a game that does not say how it looks."""

from typing import Any

from ..game import Game
from ..scene import Scene
from .fields import has_notation, text_of

__all__ = ["has_notation", "scene_of", "text_of"]


def scene_of(game: Game[Any], state: Any) -> Scene | None:
    """The game's own scene, or else the board that its state holds. With None, show `text_of`."""
    return game.scene(state)
