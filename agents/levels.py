"""Opponents for people, in three strengths."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.game import Game
from ..engine.learning.trained import offer_trained
from ..engine.learning.weights import weighted
from ..engine.networks.attaching import untrained, uses_network
from ..engine.puzzle import Puzzle
from .expectiminimax import Expectiminimax, search_for
from .mcts.agent import Mcts
from .search.deepening import Root
from .search.options import Threads, Weights, require_limits, require_threads, time_for
from .search.restart import restarting
from .solver import PuzzleSolver

IMPULSIVE = 0.25
"""How often `easy` plays a move for its looks, without checking the reply."""

LOOSENESS = 0.2
"""A move worse by this share of the spread of values is chosen e times less often."""

LAPSES, LAPSES_WITH_DICE = 0.15, 0.35
"""How often `medium` is careless. Luck hides small differences, so with dice it takes more."""


class Easy(Agent):
    """A beginner: takes a win when it sees one, but judges loosely and can miss a threat."""

    def prepare(self, game: Game[Any]) -> None:
        self._search = search_for(untrained(game), megabytes=0)

    @restarting
    def choose(self, turn: Turn) -> Choice:
        game, state = self._search.game, turn.state
        self._search.begin(state.to_move, any_depth=False)
        best = Root(self._search, turn, every_move=True).deepen((1, 2)[: turn.depth], None, 100_000)
        values = best.values or {}
        if turn.rng.random() < IMPULSIVE:
            # Between two moves, looks are nearly always right, so there it tosses a coin.
            merits = {m: game.priority(state, m) if len(values) > 2 else 0 for m in values}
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


def has_evaluation(game: Game[Any]) -> bool:
    return type(game).evaluate is not Game.evaluate


class Medium(Agent):
    """An amateur, who sees two moves of each side ahead, but now and then plays as easy does."""

    def prepare(self, game: Game[Any]) -> None:
        looks_ahead = Expectiminimax(depth=3 if game.has_chance else 4, nodes=50_000)
        self._careful = looks_ahead if has_evaluation(game) else Mcts(sims=300, memory=8)
        self._careless = Easy()
        for agent in (self._careful, self._careless):
            agent.prepare(untrained(game))

    def choose(self, turn: Turn) -> Choice:
        lapses = LAPSES_WITH_DICE if turn.game.has_chance else LAPSES
        return (self._careless if turn.rng.random() < lapses else self._careful).choose(turn)


class Hard(Agent):
    """The strongest search that suits the game, for one second a move. A puzzle it solves."""

    is_offering = True
    """Whether to tell of a network that the user has trained."""

    def __init__(
        self,
        time: Annotated[float | None, "seconds a move"] = None,
        nodes: Annotated[int | None, "positions a move"] = None,
        threads: Threads = 1,
        weights: Weights = None,
    ) -> None:
        require_limits(None, time, nodes)
        require_threads(threads)
        self.time, self.nodes, self.threads, self.weights = time, nodes, threads, weights

    def accept(self, game: Game[Any]) -> None:
        weighted(game, self.weights)

    def prepare(self, game: Game[Any]) -> None:
        self._solver = self._simulation = None
        if isinstance(game, Puzzle):
            self._solver = PuzzleSolver(time=self.time)
            self._solver.prepare(game)
            return
        self._search = Expectiminimax(nodes=self.nodes, threads=self.threads, weights=self.weights)
        self._search.prepare(game)
        if self.weights is None and self.is_offering:
            offer_trained(game)
        judged = weighted(game, self.weights)
        suits_rave = getattr(game, "suits_rave", False) and not uses_network(judged)
        if suits_rave or not has_evaluation(judged):
            self._simulation = Mcts(threads=self.threads, rave=suits_rave)
            self._simulation.prepare(game)

    @restarting
    def choose(self, turn: Turn) -> Choice:
        if self._solver:
            return self._solver.choose(turn)
        is_unlimited = not (self.time or self.nodes or turn.depth)
        time, nodes = time_for(turn, self.time, is_unlimited), self.nodes
        if self._simulation is None or turn.depth:
            return self._search.think(turn, time, nodes)
        # With little to judge by, a search is good only for a proof. Failing one, simulate.
        choice = self._search.think(turn, time and time / 4, nodes and 1 + nodes // 4)
        if choice.exact or turn.stopped:
            return choice
        return self._simulation.think(turn, time and time * 3 / 4, nodes)
