"""Alpha-beta pruning (Knuth and Moore, 1975): minimax that skips what cannot change its answer.

Russell and Norvig, "Alpha-Beta Pruning". This is the *fail-soft* form. It proves tic-tac-toe a
draw from a small part of the 549,945 positions that minimax visits:

>>> from plyground.engine import load_game
>>> choice = AlphaBeta(depth=9, table=False, ordering=False).analyze(load_game("tictactoe"))
>>> choice.value, choice.nodes < 30_000
(0, True)
"""

import math
from functools import partial
from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.compiled.bridge import specialise
from ..engine.errors import InputError, require_between
from ..engine.game import CHANCE, Game
from ..engine.learning.weights import weighted
from ..engine.networks.attaching import uses_network
from ..engine.primitives.budget import MAX_PLY
from .search.deepening import Root
from .search.facts import UnexpectedChance
from .search.lookahead import Lookahead, refuse_chance, table_for
from .search.options import Threads, Weights, require_limits, require_threads, time_for
from .search.restart import restarting
from .search.table import MAX_MEGABYTES, NO_KEY, TranspositionTable
from .search.threads import Marks, with_helpers

NULL_WINDOW = 1e-9


def alphabeta(
    search: "AlphaBetaSearch", state: Any, depth: int, alpha: float, beta: float, ply: int
) -> float:
    """The value of a state, looking `depth` plies ahead, if it lies between alpha and beta.

    Alpha is what the maximiser can already get elsewhere, and beta what the minimiser can. A
    result at or below alpha is only an upper bound, and one at or above beta a lower bound.
    """
    game, table, trace = search.game, search.table, search.trace
    search.variation.clear(ply)
    if game.finished(state):
        return search.utility(state, ply)
    if depth == 0 or ply == MAX_PLY:
        return search.evaluation(state, ply)

    trace.enter(state, depth, alpha, beta, ply)
    probe = table.probe(search.key_if_useful(state, depth), depth, alpha, beta, ply)
    if probe.is_cutoff:
        trace.table_hit(probe.value, ply)
        return probe.value

    best_move = probe.move
    if state.to_move == CHANCE:
        best = search.expectation(state, depth, alpha, beta, ply)
    else:
        maximising = state.to_move == search.viewpoint.player
        best, tried = -math.inf if maximising else math.inf, 0
        for move in search.order.moves(state, probe, depth, ply):
            search.budget.spend()
            trace.descend(move, ply)
            child = game.play(state, move)
            if depth == 1:
                value = search.leaf_value(child, ply + 1)
            elif search.is_scouting(tried, depth):
                value = search.scout(child, depth - 1, alpha, beta, ply + 1, maximising, tried)
            else:
                value = alphabeta(search, child, depth - 1, alpha, beta, ply + 1)
            tried += 1  # noqa: SIM113
            if (maximising and value > best) or (not maximising and value < best):
                best, best_move = value, move
                if alpha < value < beta:
                    search.variation.extend(ply, move)
                if maximising:
                    alpha = max(alpha, value)
                else:
                    beta = min(beta, value)
            trace.back_up(best, alpha, beta, ply)
            if alpha >= beta:
                search.order.cut_off(move, ply)
                break

    table.store(probe, best, best_move, depth)
    trace.leave(best, ply)
    return best


class AlphaBetaSearch(Lookahead):
    title = "alpha-beta"

    def __init__(
        self,
        game: Game[Any],
        table: TranspositionTable,
        marks: Marks | None = None,
        ordering: bool = True,
    ) -> None:
        super().__init__(game, table, marks, ordering)
        self._alphabeta = specialise(alphabeta, self, game, self.title)

    def value(self, state: Any, depth: int, alpha: float) -> float:
        return self._alphabeta(state, depth, alpha, math.inf, 1)

    def unordered(self, game: Game[Any], table: TranspositionTable) -> "AlphaBetaSearch":
        """A search like this one that takes the moves as they come, to compare it with."""
        return AlphaBetaSearch(game, table, ordering=False)

    def key_if_useful(self, state: Any, depth: int) -> int:
        """One ply from the horizon, to search a player's moves is quicker than to look them up."""
        return self.hash_key(state) if depth > 1 or state.to_move == CHANCE else NO_KEY

    def expectation(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> float:
        """The value of a chance state, which only expectiminimax knows."""
        if state.to_move == CHANCE:
            raise UnexpectedChance
        return 0.0

    def is_scouting(self, tried: int, depth: int) -> bool:
        """Whether to call `scout` after so many moves. Only a `SelectiveSearch` does."""
        return False

    def scout(
        self, state: Any, depth: int, alpha: float, beta: float, ply: int, is_max: bool, tried: int
    ) -> float:
        return 0.0


class SelectiveSearch(AlphaBetaSearch):
    """Alpha-beta that trusts its move ordering, which with a network is good enough for that.

    After the first move, each has only to be shown no better. *Principal variation search*
    (Marsland and Campbell, 1982) asks just that, with a null window. From the third move on, a
    *late move reduction* asks it one ply less deep. A move that does better is searched in full.
    Reductions can miss something, so a search to a given `depth=` makes none.
    """

    is_selective = True

    def is_scouting(self, tried: int, depth: int) -> bool:
        return tried > 0 and depth > 2 and self.viewpoint.may_reduce

    def scout(
        self, state: Any, depth: int, alpha: float, beta: float, ply: int, is_max: bool, tried: int
    ) -> float:
        """The value of a child of the maximiser's state, or of the minimiser's."""
        bound, reduction = alpha if is_max else beta, 1 if tried > 1 else 0
        if abs(bound) < math.inf:
            width = NULL_WINDOW * (1 + abs(bound))
            low, high = (bound, bound + width) if is_max else (bound - width, bound)
            value = alphabeta(self, state, depth - reduction, low, high, ply)
            is_no_better = value <= alpha if is_max else value >= beta
            cuts_off = value >= max(beta, high) if is_max else value <= min(alpha, low)
            if is_no_better or (cuts_off and not reduction):
                return value
        return alphabeta(self, state, depth, alpha, beta, ply)


def alphabeta_search(
    game: Game[Any], megabytes: float, threads: int = 1, ordering: bool = True
) -> AlphaBetaSearch:
    table = table_for(game, megabytes, cuts_if_exact=False)
    kind = SelectiveSearch if uses_network(game) and ordering and megabytes else AlphaBetaSearch
    return with_helpers(partial(kind, game, ordering=ordering), table, threads)


class AlphaBeta(Agent):
    """Minimax with pruning. Deepens until a limit is met; by default one second a move."""

    def __init__(
        self,
        depth: Annotated[int | None, "plies to look ahead"] = None,
        time: Annotated[float | None, "seconds a move"] = None,
        nodes: Annotated[int | None, "positions a move"] = None,
        table: Annotated[bool, "remember positions already searched"] = True,
        ordering: Annotated[bool, "try promising moves first"] = True,
        memory: Annotated[int, "megabytes of table, at most"] = 16,
        threads: Threads = 1,
        weights: Weights = None,
    ) -> None:
        require_threads(threads)
        if threads > 1 and not table:
            raise InputError("threads work together through the table, so they need table=true")
        self.threads, self.weights = threads, weights
        require_limits(depth, time, nodes)
        require_between("memory", memory, 1, MAX_MEGABYTES)
        self.depth, self.nodes = depth, nodes
        self.time, self.is_unlimited = time, not (depth or time or nodes)
        is_small = (depth or MAX_PLY) <= 5 or (nodes or math.inf) <= 100_000
        self.ordering, self.megabytes = ordering, 0 if not table else 1 if is_small else memory

    def accept(self, game: Game[Any]) -> None:
        refuse_chance(game, "alphabeta")
        weighted(game, self.weights)

    def prepare(self, game: Game[Any]) -> None:
        self.accept(game)
        rules = weighted(game, self.weights)
        self._search = alphabeta_search(rules, self.megabytes, self.threads, self.ordering)

    @restarting
    def choose(self, turn: Turn) -> Choice:
        return self.think(turn, time_for(turn, self.time, self.is_unlimited), self.nodes)

    def think(self, turn: Turn, time: float | None, nodes: int | None) -> Choice:
        deepest = min(self.depth or MAX_PLY, turn.depth or MAX_PLY)
        # Shallow searches pay for themselves only through the hints that they leave in the table.
        deepens = time or nodes or (self.ordering and self.megabytes)
        depths = range(1 if deepens else deepest, deepest + 1)
        self._search.begin(turn.state.to_move, any_depth=not (self.depth or turn.depth))
        return Root(self._search, turn).deepen(depths, time, nodes)
