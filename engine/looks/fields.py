"""A state as labelled fields."""

from typing import Any

from ..game import Game


def has_notation(game: Game[Any]) -> bool:
    return type(game).format_position is not Game.format_position


def text_of(game: Game[Any], state: Any) -> str:
    """What to show of a state that has no scene. It may have several lines."""
    return game.format_position(state)
