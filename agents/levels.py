"""Opponents for people, in three strengths."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.game import Game
from .alphabeta import AlphaBeta, AlphaBetaSearch
from .deepening import Root

IMPULSIVE = 0.25
"""How often `easy` plays a move for its looks, without checking the reply."""

LOOSENESS = 0.2
"""A move worse by this share of the spread of values is chosen e times less often."""


class Easy(Agent):
    """A beginner: takes a win when it sees one, but judges loosely and can miss a threat."""

    def prepare(self, game: Game[Any]) -> None:
        self._search = AlphaBetaSearch(game, megabytes=0)

    def choose(self, turn: Turn) -> Choice:
        game, state = turn.game, turn.state
        self._search.begin(state.to_move, any_depth=False)
        best = Root(self._search, turn, every_move=True).deepen((1, 2), None, 100_000)
        values = best.values or {}
        if turn.rng.random() < IMPULSIVE:
            merits = {move: game.priority(state, move) for move in values}
        else:
            merits = {m: value for m, value in values.items() if value > game.utility_range[0]}
        if merits and not best.exact:
            move = turn.rng.choices([*merits], appeal(merits))[0]
            best = replace(best, move=move, value=values[move], line=(move,))
        return best if turn.detail == "all" else replace(best, values=None)


def appeal(values: Mapping[int, float]) -> list[float]:
    best, worst = max(values.values()), min(values.values())
    scale = LOOSENESS * (best - worst) or 1.0
    return [math.exp((value - best) / scale) for value in values.values()]


class Medium(AlphaBeta):
    """A careful amateur, who sees two moves of each side ahead."""

    def __init__(self) -> None:
        super().__init__(depth=4, nodes=50_000)


class Hard(AlphaBeta):
    """The strongest search that suits the game, for one second a move."""

    def __init__(
        self,
        time: Annotated[float | None, "seconds a move"] = None,
        nodes: Annotated[int | None, "positions a move"] = None,
    ) -> None:
        super().__init__(time=time, nodes=nodes)
