"""Perft: the number of move sequences of a given length. It tests rules, and times them."""

import time
from contextlib import suppress
from typing import Any, NamedTuple

from ..compiled.bridge import persistently, specialise
from ..game import Game
from ..primitives.budget import MAX_PLY, Budget, StopFlag, Stopped
from ..primitives.memory import HandedBack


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

    def count(
        self,
        state: Any,
        depth: int,
        stop_flag: StopFlag | None = None,
        seconds: float | None = None,
    ) -> Count:
        """The sequences of one length. Another thread may watch the `stop_flag`."""

        def timed() -> Count:
            began = time.perf_counter()
            try:
                return Count(depth, self._perft(state, depth), time.perf_counter() - began)
            except HandedBack:
                self._perft = specialise(perft, self, self.game, "perft")
                raise

        return (stop_flag or StopFlag()).run(
            lambda: persistently(timed), self.budget, seconds, None
        )


def positions_a_second(game: Game[Any], seconds: float = 0.2) -> float:
    """How fast the rules run, from deeper and deeper counts."""
    counter, stop_flag, depth = Perft(game), StopFlag(), 1
    began = time.perf_counter()
    with suppress(Stopped):
        while (left := began + seconds - time.perf_counter()) > 0:
            has_more = counter.count(game.start, depth, stop_flag, left).leaves
            depth = min(2 * depth, MAX_PLY) if has_more else depth
    return stop_flag.nodes / (time.perf_counter() - began)
