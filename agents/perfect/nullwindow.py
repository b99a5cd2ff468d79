"""The exact solver, for two-player games that rank their endings by a whole-number score.

It is alpha-beta with the narrowest window there is: each search only asks whether the score
reaches a target. Such questions cut off most, and a few of them pin the score down.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ...engine.compiled.bridge import specialise
from ...engine.errors import GaveUp
from ...engine.game import Game
from ...engine.primitives.bits import fingerprint
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Shared, States, words
from ..search.ordering import CAPACITY, MoveStack
from ..search.table import Table
from ..search.threads import helped

T = TypeVar("T")

MAX_SCORE = 2**14 - 1
"""A table's slot can hold the difference of two such scores."""

SHARED_PLIES = 14
"""Further from the root than this, threads do not look out for each other."""


def can_solve(game: Game[Any]) -> bool:
    low, high = game.score_bounds(game.start)
    return game.zero_sum and not game.has_chance and max(-low, high) <= MAX_SCORE


class Node(NamedTuple):
    """A state, with what the game can tell of its score at a glance."""

    state: Any
    low: int
    high: int
    tag: int
    settled: int


def reach(solver: "Solver", state: Any, target: int) -> int:
    """Whether the mover can score at least `target`.

    A result at or above the target is a lower bound on the score; one below, an upper bound.
    """
    low, high = solver.game.score_bounds(state)
    if low >= target or high < target:
        return low if low >= target else high
    solver.listed[0] = solver.node(state, low, high)
    return search(solver, 0, target, 0)


def search(solver: "Solver", number: int, target: int, ply: int) -> int:
    """Likewise, for a listed node whose bounds leave that open."""
    game, table, stack = solver.game, solver.table, solver.stack
    state, low, high, tag, settled = solver.listed[number]
    if ply == MAX_PLY:
        raise GaveUp("a line of play is longer than 1,000 moves")
    solver.reached.ply = max(solver.reached.ply, ply)

    # List the moves that might reach the target, and stop early if one is sure to.
    best = -MAX_SCORE
    first = end = stack.open(ply)
    for move in game.sensible_moves(state):
        child = game.play(state, move)
        bounds = game.score_bounds(child)
        at_least, at_most = bounds if child.to_move == state.to_move else (-bounds[1], -bounds[0])
        if at_least >= target:
            return at_least
        if at_most < target:
            best = max(best, at_most)
        else:
            end = stack.insert(first, end, end + 1, game.priority(state, move))
            solver.listed[end] = solver.node(child, bounds[0], bounds[1])
    stack.close(ply, end)
    if end == first:
        return best

    # The table comes second, because by now its slot has had time to arrive from memory.
    owner, known_low, known_high = table.slot_for(tag).read()
    if owner == tag:
        low, high = max(low, settled + known_low), min(high, settled + known_high)
        if low >= target or high < target:
            return low if low >= target else high

    nodes_before, is_shared = solver.budget.nodes, solver.has_company and ply < SHARED_PLIES
    if is_shared:
        table.mark(tag)
        solver.path[ply] = tag
    for place in range(first, end):
        solver.budget.spend()
        if is_shared:
            solver.look_back(ply)
            if place > first and table.is_marked(solver.listed[stack.moves[place]].tag):
                stack.postpone(place, end)
        if solver.listed[stack.moves[place]].state.to_move == state.to_move:
            best = max(best, search(solver, stack.moves[place], target, ply + 1))
        else:
            best = max(best, -search(solver, stack.moves[place], 1 - target, ply + 1))
        if best >= target:
            break
    if is_shared:
        table.unmark(tag)

    low, high = (best, high) if best >= target else (low, best)
    work = (solver.budget.nodes - nodes_before).bit_length()
    table.slot_for(tag).write(tag, low - settled, high - settled, work)
    return best


class Overtaken(Exception):
    """Another thread has finished a node on this one's path, so what lies below may be moot.

    The search begins again at the root, and the table soon brings it to what is still open.
    """


class Reached(Shared):
    ply: int


class Solver:
    def __init__(
        self, game: Game[Any], table: Table, threads: int = 1, is_helper: bool = False
    ) -> None:
        self.game, self.table, self.has_company = game, table, threads > 1 or is_helper
        self._helpers = [Solver(game, table, is_helper=True) for _ in range(threads - 1)]
        self.stack, self.budget, self.reached = MoveStack(), Budget(), Reached()
        self.listed = States(Node(game.start, 0, 0, 0, 0), CAPACITY + 1)
        """The root, and the children of each ply. The stack holds their numbers, in order."""
        self.path = words(MAX_PLY)
        """The tag of the node that is being searched at each shared ply."""
        self._reach = specialise(reach, self, game, "the solver")

    def node(self, state: Any, low: int, high: int) -> Node:
        key, settled = self.game.score_key(state)
        tag = self.table.tag(fingerprint(key))
        self.table.prefetch(tag)
        return Node(state, low, high, tag, settled)

    def look_back(self, ply: int) -> None:
        for before in range(ply + 1):
            if self.table.is_finished(self.path[before]):
                raise Overtaken

    def reach(self, state: Any, target: int) -> int:
        while True:
            with suppress(Overtaken):
                return self._reach(state, target)

    def together(self, work: Callable[["Solver"], T]) -> T:
        """Do some work, while the helpers do the same."""
        with helped(self.budget, [(each.budget, partial(work, each)) for each in self._helpers]):
            return work(self)

    def best(self, state: Any, moves: Sequence[int]) -> tuple[int, int]:
        """The score, and the first of these moves that keeps it."""
        score = self.score(state)
        return score, self.first_to_reach(state, moves, score)

    def score(self, state: Any) -> int:
        """The mover's score under best play."""
        low, high = self.game.score_bounds(state)
        while low < high:
            target = _next_target(low, high)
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


def _next_target(low: int, high: int) -> int:
    """Bisect, but lean away from 0: lopsided questions are answered fastest."""
    middle = (low + high) // 2
    if middle <= 0:
        return min(middle, -(-low // 2)) + 1
    return max(middle, high // 2) + 1
