"""A tree from a textbook is searched as the textbook does, so that the answers can be compared.

That is one search from left to right, with no deepening, no table and no preference for a sooner
win. Of equal moves, the first is played.
"""

from typing import Any

from ...engine.game import CHANCE, Game


def height_of(game: Game[Any], state: Any) -> int:
    """The depth that reaches every leaf. Chance takes none, but needs some to be left."""
    if game.finished(state):
        return 0
    below = max(height_of(game, game.play(state, move)) for move in game.moves(state))
    return max(below, 1) if state.to_move == CHANCE else below + 1


def size_of(game: Game[Any], state: Any) -> int:
    moves = () if game.finished(state) else game.moves(state)
    return 1 + sum(size_of(game, game.play(state, move)) for move in moves)
