"""How to show a game that does not say how it looks. All is guessed once, from random games.

evidence  those games, and the sizes that the game declares
tables    boards that list every cell             scatter   boards that list only their pieces
symbols   what is empty, and which pieces are whose
layout    which way up a board goes, and its look    labels   what its rows and columns are called
gestures  the clicks for a move, from what the move changes
likeness  telling a board from what only has its shape
board     choosing among the guesses, and making the scene
fields    the rest of a state, or all of one that holds no board
"""

from typing import Any

from ..game import Game
from ..rules.guard import guarded
from ..rules.notes import notes_on
from ..scene import Scene
from .board import guess_board
from .fields import has_notation, text_of

__all__ = ["has_notation", "scene_of", "text_of"]


def scene_of(game: Game[Any], state: Any) -> Scene | None:
    """The game's own scene, or else the board that its state holds. With None, show `text_of`."""
    if (scene := game.scene(state)) or type(game).scene is not Game.scene:
        return scene
    notes = notes_on(game)
    try:
        with guarded(game):
            if notes.board is None:
                notes.board = False  # So that a guess which fails is not made again.
                notes.board = guess_board(game) or False
            return notes.board.scene(game, state) if notes.board else None
    except Exception:  # A fault in the rules is reported by whatever plays them.
        return None
