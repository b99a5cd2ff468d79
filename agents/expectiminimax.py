"""Expectiminimax (Michie, 1966): a chance state is worth the average of its outcomes.

Russell and Norvig, "Stochastic Games". Players' states are searched by `alphabeta`. An average can
be cut off too, once the outcomes still unknown could not bring it back inside the window. That is
*Star1* (Ballard, 1983). His *Star2* first probes each outcome with just one move: the mover there
does at least as well as that move, which bounds the outcome cheaply. Neither changes the value:

>>> from plyground.engine import load_game
>>> game = load_game("tictactoe:coin=0.75")
>>> pruned, plain = (Expectiminimax(depth=5, pruning=p).analyze(game) for p in (True, False))
>>> abs(pruned.value - plain.value) < 1e-12, pruned.nodes < plain.nodes
(True, True)
"""

import math
from functools import partial
from typing import Annotated, Any

from ..engine.game import CHANCE, Game
from ..engine.learning.weights import weighted
from ..engine.primitives.budget import MAX_PLY
from ..engine.primitives.memory import Shared, records
from .alphabeta import AlphaBeta, AlphaBetaSearch, alphabeta, alphabeta_search
from .search.facts import require_odds
from .search.lookahead import table_for
from .search.options import Threads, Weights
from .search.ordering import CAPACITY
from .search.slots import TO_THE_END
from .search.table import TranspositionTable
from .search.threads import Marks, with_helpers


class Outcome(Shared):
    """What is known so far of one outcome of a chance state."""

    probability: float
    low: float
    high: float


class ChanceSearch(AlphaBetaSearch):
    title = "expectiminimax"

    def __init__(
        self,
        game: Game[Any],
        table: TranspositionTable,
        marks: Marks | None = None,
        ordering: bool = True,
        pruning: bool = True,
    ) -> None:
        worst, best = game.utility_range
        self.pruning, self.rounding = (
            pruning and math.isfinite(best - worst),
            1e-13 * (best - worst),
        )
        self.outcomes = records(Outcome, CAPACITY)
        """In step with the move stack."""
        super().__init__(game, table, marks, ordering)

    def unordered(self, game: Game[Any], table: TranspositionTable) -> "ChanceSearch":
        return ChanceSearch(game, table, ordering=False, pruning=self.pruning)

    def expectation(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> float:
        """The value of a chance state, under the contract of `alphabeta`. It takes no depth."""
        self.list_outcomes(state, ply)
        if self.pruning:
            return self.star2(state, depth, alpha, beta, ply)
        return self.plain_average(state, depth, ply)

    def star2(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> float:
        """Probe each outcome, and then search each in full. The second round alone is Star1."""
        first, end = self.order.starts[ply], self.order.starts[ply + 1]
        low, high = self.averages(first, end)
        for probing in (True, False):
            for place in range(first, end):
                outcome = self.outcomes[place]
                child = self.game.play(state, self.order.stack[place])
                # The values of this outcome that would put the whole average outside the window.
                floor = outcome.high - (high - alpha) / outcome.probability - self.rounding
                ceiling = outcome.low + (beta - low) / outcome.probability + self.rounding
                if high <= alpha or low >= beta or outcome.low >= outcome.high:
                    continue
                is_tried = not probing or self.is_worth_probing(child, alpha, beta, ply + 1)
                if is_tried:
                    self.trace.descend(self.order.stack[place], ply)
                    if probing:
                        self.probe(outcome, child, depth, floor, ceiling, ply + 1)
                    else:
                        self.search(outcome, child, depth, floor, ceiling, ply + 1)
                    low, high = self.averages(first, end)
                    self.trace.narrow(outcome, low, high, ply)
                if high <= alpha or outcome.high <= floor:
                    return min(high, alpha)
                if low >= beta or outcome.low >= ceiling:
                    return max(low, beta)
        return high if high <= alpha else low

    def plain_average(self, state: Any, depth: int, ply: int) -> float:
        total = 0.0
        for place in range(self.order.starts[ply], self.order.starts[ply + 1]):
            self.budget.spend()
            self.trace.descend(self.order.stack[place], ply)
            child = self.game.play(state, self.order.stack[place])
            value = alphabeta(self, child, depth, -math.inf, math.inf, ply + 1)
            total += self.outcomes[place].probability * value
            self.trace.weigh(self.outcomes[place].probability, total, ply)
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

    def is_worth_probing(self, state: Any, alpha: float, beta: float, ply: int) -> bool:
        """A probe bounds from the mover's side only, so the window must be closed on that side."""
        if state.to_move == CHANCE or ply == MAX_PLY or self.game.finished(state):
            return False
        return beta < self.best if state.to_move == self.viewpoint.player else alpha > self.worst

    def probe(
        self, outcome: Outcome, state: Any, depth: int, floor: float, ceiling: float, ply: int
    ) -> None:
        """Bound an outcome by the most promising move that follows it."""
        self.budget.spend()
        self.budget.spend()
        move = self.first_move(state, depth, ply)
        self.trace.probe(state, move, ply)
        child = self.game.play(state, move)
        alpha, beta = max(floor, outcome.low), min(ceiling, outcome.high)
        value = alphabeta(self, child, depth - 1, alpha, beta, ply + 1)
        if state.to_move == self.viewpoint.player and value > alpha:
            outcome.low = min(value, outcome.high)
        if state.to_move != self.viewpoint.player and value < beta:
            outcome.high = max(value, outcome.low)

    def first_move(self, state: Any, depth: int, ply: int) -> int:
        """Only the table move is wanted here, so no estimate is deep enough for this probe."""
        probe = self.table.probe(self.key_if_useful(state, depth), TO_THE_END, 0.0, 0.0, ply)
        for move in self.order.moves(state, probe, 2, ply):
            return move
        return probe.move

    def list_outcomes(self, state: Any, ply: int) -> None:
        total, least = 0.0, 1.0
        for place in range(self.order.starts[ply], self.order.list_moves(state, ply)):
            outcome = self.outcomes[place]
            outcome.probability = self.game.probability(state, self.order.stack[place])
            outcome.low, outcome.high = self.worst, self.best
            total, least = total + outcome.probability, min(least, outcome.probability)
        require_odds(total, least)

    def averages(self, first: int, end: int) -> tuple[float, float]:
        """The least and the most that the chance state can be worth."""
        low = high = 0.0
        for place in range(first, end):
            outcome = self.outcomes[place]
            low += outcome.probability * outcome.low
            high += outcome.probability * outcome.high
        return low, high


def search_for(
    game: Game[Any], megabytes: float, threads: int = 1, ordering: bool = True, pruning: bool = True
) -> AlphaBetaSearch:
    """The search that suits a game. Without chance, expectiminimax is alpha-beta."""
    if not game.has_chance:
        return alphabeta_search(game, megabytes, threads, ordering)
    # An average has no one distance to a win, and a line ends at the next roll.
    table = table_for(game, megabytes, counts_plies=False)
    make = partial(ChanceSearch, game, ordering=ordering, pruning=pruning)
    return with_helpers(make, table, threads)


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
        self._search = search_for(rules, self.megabytes, self.threads, self.ordering, self.pruning)
