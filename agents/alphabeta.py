"""Alpha-beta: minimax that skips the lines which cannot change its answer."""

import math
from functools import partial
from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.compiled.bridge import specialise
from ..engine.errors import InputError, Unsupported, require_between
from ..engine.game import CHANCE, Game
from ..engine.learning.weights import weighted
from ..engine.primitives.budget import MAX_PLY
from ..engine.primitives.memory import is_machine_code, words
from .search.deepening import Root
from .search.lookahead import NOT_CHANCE, Lookahead, refuse_chance
from .search.options import Threads, Weights, require_limits, require_threads, time_for
from .search.ordering import MoveStack
from .search.restart import restarting
from .search.table import MAX_MEGABYTES, Entry, Table
from .search.threads import team_of

NO_MOVE = -(2**31)
SHARED_DEPTH = 4
"""Nearer the horizon than this, threads do not look out for each other."""


def alphabeta(
    search: "AlphaBetaSearch", state: Any, depth: int, alpha: float, beta: float, ply: int
) -> float:
    """The value of a state, looking `depth` plies ahead, if it lies between alpha and beta.

    Alpha is what the maximiser can already get elsewhere, and beta what the minimiser can. A
    result at or below alpha is only an upper bound, and one at or above beta a lower bound.
    """
    search.lines.clear(ply)
    if search.game.finished(state):
        return search.final_value(state, ply)
    if depth == 0 or ply == MAX_PLY:
        return search.horizon_value(state, ply)

    tag, hint = 0, NO_MOVE
    # One ply from the horizon, searching a player's moves is quicker than looking them up.
    if search.has_table and (depth > 1 or state.to_move == CHANCE):
        tag = search.tag(state)
        entry = search.table.slot_for(tag).read()
        if search.answers(entry, tag, depth):
            if search.delayed(entry.low, ply) >= beta or search.settles(entry):
                return search.recall(entry, entry.low, ply)
            if search.delayed(entry.high, ply) <= alpha:
                return search.recall(entry, entry.high, ply)
        if entry.tag == tag:
            hint = entry.move

    guesses, floor, ceiling = search.tally.guesses, alpha, beta
    if state.to_move == CHANCE:
        best = search.expectation(state, depth, alpha, beta, ply)
    else:
        maximising = state.to_move == search.tally.player
        best = -math.inf if maximising else math.inf
        first, unsorted, end = search.list_moves(state, hint, depth, ply)
        is_shared = search.has_company and depth >= SHARED_DEPTH
        if is_shared:
            search.table.mark(tag)
        search.lines.clear(ply + 1)
        for place in range(first, end):
            if place == unsorted:
                search.sort_moves(state, place, end, depth, ply)
            if is_shared and place > first:
                search.give_way(state, place, end)
            search.budget.spend()
            move = search.stack.moves[place]
            child = search.game.play(state, move)
            if depth > 1:
                value = alphabeta(search, child, depth - 1, alpha, beta, ply + 1)
            elif search.game.finished(child):  # Most states are leaves, so they are spared a call.
                value = search.final_value(child, ply + 1)
            else:
                value = search.horizon_value(child, ply + 1)
            if value > best if maximising else value < best:
                best, hint = value, move
                if alpha < value < beta:
                    search.lines.extend(ply, move)
                if maximising:
                    alpha = max(alpha, value)
                else:
                    beta = min(beta, value)
                if alpha >= beta:
                    search.killers[ply] = move
                    break
        if is_shared:
            search.table.unmark(tag)

    if tag:
        low = best if best > floor else -math.inf
        high = best if best < ceiling else math.inf
        search.store(tag, low, high, hint, depth, search.tally.guesses == guesses, ply)
    return best


class AlphaBetaSearch(Lookahead):
    title = "alpha-beta"

    def __init__(self, game: Game[Any], memory: float | Table, ordering: bool = True) -> None:
        super().__init__(game, memory)
        self.ordering, self.stack = ordering, MoveStack()
        self.killers = words(MAX_PLY + 1)
        """The move that last caused a cut-off at each ply."""
        self._alphabeta = specialise(alphabeta, self, game, self.title)

    def value(self, state: Any, depth: int, alpha: float) -> float:
        return self._alphabeta(state, depth, alpha, math.inf, 1)

    def list_moves(self, state: Any, hint: int, depth: int, ply: int) -> tuple[int, int, int]:
        """Put the moves on the stack. Returns where they start, need sorting from, and end.

        The table's hint comes first. It often cuts, and then the rest are never sorted. One ply
        from the horizon, where rating a move costs as much as searching it, the killer comes
        first and nothing is sorted.
        """
        favourite = self.killers[ply] if depth == 1 else hint
        first, end = self.stack.fill(ply, self.game.moves(state))
        if not self.ordering:
            return first, end, end
        unsorted = first + self.stack.bring_forward(first, end, favourite)
        return first, unsorted if depth > 1 else end, end

    def sort_moves(self, state: Any, first: int, end: int, depth: int, ply: int) -> None:
        """Order moves by the game's priority, and the killer ahead of its equals."""
        game, stack, killer = self.game, self.stack, self.killers[ply]
        prefetches = self.has_table and depth > 2 and is_machine_code()
        for place in range(first, end):
            move = stack.moves[place]
            if prefetches:
                self.table.prefetch(self.tag(game.play(state, move)))
            stack.insert(first, place, move, 2 * game.priority(state, move) + (move == killer))

    def give_way(self, state: Any, place: int, end: int) -> None:
        """If another thread is searching this move, leave it until last."""
        if self.table.is_marked(self.tag(self.game.play(state, self.stack.moves[place]))):
            self.stack.postpone(place, end)

    def settles(self, entry: Entry) -> bool:
        """A value inside the window is searched again, cheaply, so that the line stays whole."""
        return False

    def expectation(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> float:
        if state.to_move == CHANCE:
            raise Unsupported(NOT_CHANCE)
        return 0.0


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
        search = partial(AlphaBetaSearch, weighted(game, self.weights), ordering=self.ordering)
        self._search = team_of(search, self.megabytes, self.threads)

    @restarting
    def choose(self, turn: Turn) -> Choice:
        return self.think(turn, time_for(turn, self.time, self.is_unlimited), self.nodes)

    def think(self, turn: Turn, time: float | None, nodes: int | None) -> Choice:
        deepest = self.depth or MAX_PLY
        # Shallow searches pay for themselves only through the hints that they leave in the table.
        deepens = time or nodes or (self.ordering and self.megabytes)
        depths = range(1 if deepens else deepest, deepest + 1)
        self._search.begin(turn.state.to_move, any_depth=self.depth is None)
        return Root(self._search, turn, self.ordering).deepen(depths, time, nodes)
