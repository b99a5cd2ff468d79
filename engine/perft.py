"""Perft: the number of move sequences of a given length. It tests rules, and times them."""

import time
from typing import Any, NamedTuple

from .budget import Budget, Leash
from .compiled.bridge import specialise
from .game import Game


def perft(counter: "Perft", state: Any, depth: int) -> int:
    """How many ways there are to make exactly `depth` more moves, or outcomes of chance."""
    if depth == 0:
        return 1
    if counter.game.finished(state):
        return 0
    leaves = 0
    for move in counter.game.moves(state):
        counter.budget.spend()
        leaves += perft(counter, counter.game.play(state, move), depth - 1)
    return leaves


class Count(NamedTuple):
    depth: int
    leaves: int
    seconds: float


class Perft:
    """Counts in one game.

    >>> from plyground.engine import load_game
    >>> game = load_game("tictactoe")
    >>> Perft(game).count(game.start, 3).leaves
    504
    """

    def __init__(self, game: Game[Any]) -> None:
        self.game, self.budget = game, Budget()
        self._perft = specialise(perft, self, game, "perft")

    def count(self, state: Any, depth: int, leash: Leash | None = None) -> Count:
        """The sequences of one length. Another thread may watch the `leash`."""

        def timed() -> Count:
            began = time.perf_counter()
            return Count(depth, self._perft(state, depth), time.perf_counter() - began)

        return (leash or Leash()).run(timed, self.budget, None, None)
