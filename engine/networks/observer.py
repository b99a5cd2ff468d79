"""What a network is shown of a state: whose turn it is, the state, and what the game adds.

Each part is an object, so that compiled code holds only the calls that a game can answer.
"""

import functools
from typing import Any

from ..game import CHANCE
from ..primitives.leaves import ROOT, child_key

TURN_KEY, STATE_KEY, PLACEMENTS_KEY = (child_key(ROOT, tag) for tag in (1, 2, 3))
TURN_BASE = 2
"""Added to the mover, so that its leaf is never 0, and always comes first."""


class _ToMove:
    def of(self, game: Any, state: Any) -> Any:
        return state.to_move


class _Mover:
    def of(self, game: Any, state: Any) -> Any:
        return game.mover(state) if state.to_move == CHANCE else state.to_move


class _Placements:
    def of(self, game: Any, state: Any) -> Any:
        return game.placements(state)


class _Features:
    def of(self, game: Any, state: Any) -> Any:
        return game.features(state)


class _Nothing:
    def of(self, game: Any, state: Any) -> Any:
        return 0


EXTRAS = ("mover", "placements", "features")
"""The members of a game that a network may use."""


class Observer:
    def __init__(self, extras: tuple[str, ...]) -> None:
        self.extras = extras
        self.whose_turn = _Mover() if "mover" in extras else _ToMove()
        self.legal_cells = _Placements() if "placements" in extras else _Nothing()
        self.measures = _Features() if "features" in extras else _Nothing()

    def observation(self, game: Any, state: Any) -> tuple[Any, Any, Any, Any]:
        turn = self.whose_turn.of(game, state) + TURN_BASE
        return turn, state, self.legal_cells.of(game, state), self.measures.of(game, state)


@functools.cache
def observer_of(extras: tuple[str, ...]) -> Observer:
    """One for each choice, so that compiled rules serve for any network that makes it."""
    return Observer(extras)
