"""Expectiminimax: alpha-beta, with chance states worth the average of their outcomes.

An average can be cut off too, once the outcomes still unknown could not bring it back inside the
window. That is Ballard's *Star1*. His *Star2* first probes each outcome with just one move: the
mover there does at least as well as that move, which bounds the outcome cheaply.
"""

import math
from functools import partial
from typing import Annotated, Any

from ..engine.game import CHANCE, Game
from ..engine.learning.weights import weighted
from ..engine.primitives.memory import Shared, records
from .alphabeta import NO_MOVE, AlphaBeta, AlphaBetaSearch, alphabeta
from .search.options import Threads, Weights
from .search.ordering import CAPACITY
from .search.table import Entry, Table
from .search.threads import team_of


class Outcome(Shared):
    """What is known so far of one outcome of a chance state."""

    probability: float
    low: float
    high: float


class ChanceSearch(AlphaBetaSearch):
    title = "expectiminimax"

    def __init__(
        self, game: Game[Any], memory: float | Table, ordering: bool = True, pruning: bool = True
    ) -> None:
        self.worst, self.best = map(float, game.utility_range)
        self.pruning = pruning and math.isfinite(self.best - self.worst)
        self.rounding = 1e-13 * (self.best - self.worst)
        self.outcomes = records(Outcome, CAPACITY)
        """In step with the move stack."""
        super().__init__(game, memory, ordering)

    def settles(self, entry: Entry) -> bool:
        """A line ends at the next roll anyway, so a known value is never searched again."""
        return entry.low == entry.high

    def expectation(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> float:
        """The value of a chance state, under the contract of `alphabeta`. It takes no depth."""
        first, end = self.list_outcomes(state, ply)
        if not self.pruning:
            return self.plain_average(state, depth, first, end, ply)
        low, high = self.averages(first, end)
        for probing in (True, False):
            for place in range(first, end):
                outcome = self.outcomes[place]
                child = self.game.play(state, self.stack.moves[place])
                # The values of this outcome that would put the whole average outside the window.
                floor = outcome.high - (high - alpha) / outcome.probability - self.rounding
                ceiling = outcome.low + (beta - low) / outcome.probability + self.rounding
                if high <= alpha or low >= beta or outcome.low >= outcome.high:
                    continue
                if not probing:
                    self.search(outcome, child, depth, floor, ceiling, ply + 1)
                elif self.is_worth_probing(child, depth, alpha, beta, ply + 1):
                    self.probe(outcome, child, depth, floor, ceiling, ply + 1)
                low, high = self.averages(first, end)
                if high <= alpha or outcome.high <= floor:
                    return min(high, alpha)
                if low >= beta or outcome.low >= ceiling:
                    return max(low, beta)
        return high if high <= alpha else low

    def plain_average(self, state: Any, depth: int, first: int, end: int, ply: int) -> float:
        total = 0.0
        for place in range(first, end):
            self.budget.spend()
            child = self.game.play(state, self.stack.moves[place])
            value = alphabeta(self, child, depth, -math.inf, math.inf, ply + 1)
            total += self.outcomes[place].probability * value
        return total

    def search(
        self, outcome: Outcome, state: Any, depth: int, floor: float, ceiling: float, ply: int
    ) -> None:
        """Find an outcome's value, or that it lies below the floor or above the ceiling."""
        self.budget.spend()
        alpha, beta = max(floor, outcome.low), min(ceiling, outcome.high)
        value = min(max(alphabeta(self, state, depth, alpha, beta, ply), outcome.low), outcome.high)
        if value > floor:
            outcome.low = value
        if value < ceiling:
            outcome.high = value

    def is_worth_probing(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> bool:
        """A probe bounds from the mover's side only, so the window must be closed on that side."""
        if state.to_move == CHANCE or self.is_leaf(state, depth, ply):
            return False
        return beta < self.best if state.to_move == self.tally.player else alpha > self.worst

    def probe(
        self, outcome: Outcome, state: Any, depth: int, floor: float, ceiling: float, ply: int
    ) -> None:
        """Bound an outcome by the most promising move that follows it."""
        self.budget.spend()
        self.budget.spend()
        child = self.game.play(state, self.first_move(state, depth, ply))
        alpha, beta = max(floor, outcome.low), min(ceiling, outcome.high)
        value = alphabeta(self, child, depth - 1, alpha, beta, ply + 1)
        if state.to_move == self.tally.player and value > alpha:
            outcome.low = min(value, outcome.high)
        if state.to_move != self.tally.player and value < beta:
            outcome.high = max(value, outcome.low)

    def first_move(self, state: Any, depth: int, ply: int) -> int:
        hint = NO_MOVE
        if self.has_table and depth > 1:
            tag = self.tag(state)
            entry = self.table.slot_for(tag).read()
            hint = entry.move if entry.tag == tag else NO_MOVE
        first, unsorted, end = self.list_moves(state, hint, 2, ply)
        if unsorted == first:
            self.sort_moves(state, first, end, 2, ply)
        return self.stack.moves[first]

    def list_outcomes(self, state: Any, ply: int) -> tuple[int, int]:
        first, end = self.stack.fill(ply, self.game.moves(state))
        for place in range(first, end):
            outcome = self.outcomes[place]
            outcome.probability = self.game.probability(state, self.stack.moves[place])
            outcome.low, outcome.high = self.worst, self.best
        return first, end

    def averages(self, first: int, end: int) -> tuple[float, float]:
        """The least and the most that the chance state can be worth."""
        low = high = 0.0
        for place in range(first, end):
            outcome = self.outcomes[place]
            low += outcome.probability * outcome.low
            high += outcome.probability * outcome.high
        return low, high


def search_for(
    game: Game[Any], memory: float | Table, ordering: bool = True, pruning: bool = True
) -> AlphaBetaSearch:
    """The search that suits a game. Without chance, expectiminimax is alpha-beta."""
    if game.has_chance:
        return ChanceSearch(game, memory, ordering, pruning)
    return AlphaBetaSearch(game, memory, ordering)


class Expectiminimax(AlphaBeta):
    """Alpha-beta for games of chance. Deepens until a limit is met; by default one second."""

    def __init__(
        self,
        depth: Annotated[int | None, "plies to look ahead, rolls not counted"] = None,
        time: Annotated[float | None, "seconds a move"] = None,
        nodes: Annotated[int | None, "positions a move"] = None,
        table: Annotated[bool, "remember positions already searched"] = True,
        ordering: Annotated[bool, "try promising moves first"] = True,
        memory: Annotated[int, "megabytes of table, at most"] = 16,
        pruning: Annotated[bool, "cut off at chance states too (Star1 and Star2)"] = True,
        threads: Threads = 1,
        weights: Weights = None,
    ) -> None:
        super().__init__(depth, time, nodes, table, ordering, memory, threads, weights)
        self.pruning = pruning

    def accept(self, game: Game[Any]) -> None:
        """Unlike alpha-beta, it plays any game."""
        weighted(game, self.weights)

    def prepare(self, game: Game[Any]) -> None:
        rules = weighted(game, self.weights)
        search = partial(search_for, rules, ordering=self.ordering, pruning=self.pruning)
        self._search = team_of(search, self.megabytes, self.threads)
