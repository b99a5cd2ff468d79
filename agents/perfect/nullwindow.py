"""The exact solver, for two-player games that rank their endings by a whole-number score.

It is negamax alpha-beta with a *null window* (Pearl's Scout, 1980): each search only asks whether
the score reaches a target. Such questions cut off most, and as in MTD(f) (Plaat and others, 1996)
a few of them pin the score down. On a 4x4 board, Connect Four is a draw:

>>> from plyground.engine import load_game
>>> game = load_game("connect4:width=4,height=4")
>>> Solver(game, score_table(megabytes=1)).score(game.start)
0
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ...engine.compiled.bridge import specialise
from ...engine.game import CHANCE, Game
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Shared, States
from ..search.facts import UnexpectedChance
from ..search.ordering import CAPACITY, MoveOrder
from ..search.slots import NO_MOVE, TO_THE_END, ScoreSlot
from ..search.table import NO_KEY, TranspositionTable, hash_key
from ..search.threads import Marks, in_parallel, recorder_for
from .trace import FROM_BOUNDS, FROM_TABLE, SEARCHED, SolverNarrator, Trace

T = TypeVar("T")

MAX_SCORE = 2**14 - 1
"""A table's slot can hold the difference of two such scores."""

SHARED_PLIES = 14
"""Further from the root than this, threads do not look out for each other."""


def can_solve(game: Game[Any]) -> bool:
    low, high = game.score_bounds(game.start)
    return game.zero_sum and not game.has_chance and max(-low, high) <= MAX_SCORE


def score_table(megabytes: int) -> TranspositionTable:
    """A score itself tells how soon a game is won."""
    return TranspositionTable(megabytes, ScoreSlot, counts_plies=False)


class Node(NamedTuple):
    state: Any
    key: int
    settled: int
    """The part of the score that the hash key does not tell."""


def null_window(solver: "Solver", number: int, target: int, ply: int) -> int:
    """Whether the mover of a listed node can score at least `target`.

    A result at or above the target is a lower bound on the score; one below, an upper bound.
    """
    order, table = solver.order, solver.table
    state, key, settled = order.nodes[number]
    if solver.is_nearly_over(state):
        return solver.finish(state, target)
    solver.trace.enter(state, target)
    best = solver.list_children(state, target, ply)
    if best >= target or order.starts[ply + 1] == order.starts[ply]:
        solver.trace.leave(best, FROM_BOUNDS)
        return best

    # The table comes second, because by now its slot has had time to arrive from memory.
    beta = float(target - settled)
    probe = table.probe(key, TO_THE_END, beta - 1, beta, ply)
    if probe.is_cutoff:
        solver.trace.leave(settled + int(probe.value), FROM_TABLE)
        return settled + int(probe.value)

    nodes_before = solver.budget.nodes
    for child in order.inserted_moves(state, key, ply < SHARED_PLIES, ply):
        solver.budget.spend()
        order.require_open_path(ply)
        if order.nodes[child].state.to_move == state.to_move:
            best = max(best, null_window(solver, child, target, ply + 1))
        else:
            best = max(best, -null_window(solver, child, 1 - target, ply + 1))
        if best >= target:
            order.finish(ply)
            break

    work = (solver.budget.nodes - nodes_before).bit_length()
    table.store(probe, float(best - settled), NO_MOVE, work)
    solver.trace.leave(best, SEARCHED)
    return best


def reach(solver: "Solver", state: Any, target: int) -> int:
    """`null_window` for a root."""
    low, high = solver.game.score_bounds(state)
    if low >= target or high < target:
        return low if low >= target else high
    solver.trace.begin()
    solver.order.nodes[0] = solver.node(state)
    return null_window(solver, 0, target, 0)


class TooLong(Exception):
    """A line of play is longer than a search can follow."""


class Overtaken(Exception):
    """Another thread has finished a node on this one's path, so what lies below may be moot.

    The search begins again at the root, and the table soon brings it to what is still open.
    """


class NodeOrder(MoveOrder):
    """The solver builds children to see their bounds, so its "moves" are the numbers of nodes."""

    def __init__(self, game: Game[Any], table: TranspositionTable, marks: Marks | None) -> None:
        super().__init__(game, table, marks)
        self.nodes = States(Node(game.start, 0, 0), CAPACITY + 1)
        """The root, and then the children of each ply."""

    def key_after(self, state: Any, move: int) -> int:
        return self.nodes[move].key

    def require_open_path(self, ply: int) -> None:
        if self.is_parallel and ply < SHARED_PLIES:
            for before in range(ply + 1):
                if self.marks.is_finished(self.marked[before]):
                    raise Overtaken


class Reached(Shared):
    ply: int


class Solver:
    def __init__(
        self, game: Game[Any], table: TranspositionTable, marks: Marks | None = None
    ) -> None:
        self.game, self.table, self.order = game, table, NodeOrder(game, table, marks)
        self.budget, self.reached = Budget(), Reached()
        self.helpers: Sequence[Solver] = ()
        recorder = recorder_for(threads_share=marks is not None)
        self.trace = SolverNarrator(recorder, game) if recorder else Trace()
        self._reach = specialise(reach, self, game, "the solver")

    def list_children(self, state: Any, target: int, ply: int) -> int:
        """Put in order those that might reach the target. Returns the best bound of the others."""
        if ply == MAX_PLY:
            raise TooLong
        game, order, best = self.game, self.order, -MAX_SCORE
        self.reached.ply = max(self.reached.ply, ply)
        first = end = order.starts[ply]
        for move in game.sensible_moves(state):
            child = game.play(state, move)
            if child.to_move == CHANCE:
                raise UnexpectedChance
            low, high = game.score_bounds(child)
            at_least, at_most = (low, high) if child.to_move == state.to_move else (-high, -low)
            if at_least >= target:
                return at_least
            if at_most < target:
                best = max(best, at_most)
            else:
                order.insert(first, end, end + 1, self.priority(state, move))
                end += 1
                order.nodes[end] = self.node(child)
        order.starts[ply + 1] = end
        return best

    def priority(self, state: Any, move: int) -> int:
        return self.game.priority(state, move)

    def is_nearly_over(self, state: Any) -> bool:
        """Whether to `finish` the search from here by simpler means; see `shallow`."""
        return False

    def finish(self, state: Any, target: int) -> int:
        return 0

    def node(self, state: Any) -> Node:
        if self.is_nearly_over(state):
            return Node(state, NO_KEY, 0)
        key, settled = self.game.score_key(state)
        node = Node(state, hash_key(key), settled)
        self.table.prefetch(node.key)
        return node

    def reach(self, state: Any, target: int) -> int:
        while True:
            with suppress(Overtaken):
                return self._reach(state, target)

    def together(self, work: Callable[["Solver"], T]) -> T:
        """Do some work, while the helpers do the same."""
        helpers = [(each.budget, partial(work, each)) for each in self.helpers]
        with in_parallel(self.budget, helpers):
            return work(self)

    def best(self, state: Any, moves: Sequence[int]) -> tuple[int, int]:
        """The score, and the first of these moves that keeps it."""
        score = self.score(state)
        return score, self.first_to_reach(state, moves, score)

    def score(self, state: Any) -> int:
        """The mover's score under best play."""
        low, high = self.game.score_bounds(state)
        while low < high:
            target = self.next_target(low, high)
            bound = self.reach(state, target)
            low, high = (bound, high) if bound >= target else (low, bound)
        return low

    def score_after(self, state: Any, move: int) -> int:
        child = self.game.play(state, move)
        return self.score(child) * (1 if child.to_move == state.to_move else -1)

    def first_to_reach(self, state: Any, moves: Sequence[int], score: int) -> int:
        """The first of these moves that keeps the state's score. One of them must."""
        for move in moves[:-1]:
            self.budget.spend()
            child = self.game.play(state, move)
            if child.to_move == state.to_move:
                if self.reach(child, score) >= score:
                    return move
            elif -self.reach(child, 1 - score) >= score:
                return move
        return moves[-1]

    def next_target(self, low: int, high: int) -> int:
        """Bisect, but lean away from 0: lopsided questions are answered fastest."""
        middle = (low + high) // 2
        if middle <= 0:
            return min(middle, -(-low // 2)) + 1
        return max(middle, high // 2) + 1
