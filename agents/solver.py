"""The exact solver, for two-player games that rank their endings by a whole-number score.

It is alpha-beta with the narrowest window there is: each search only asks whether the score
reaches a target. Such questions cut off most, and a few of them pin the score down.
"""

from collections.abc import Sequence
from typing import Any

from ..engine.bits import fingerprint
from ..engine.budget import MAX_PLY, Budget
from ..engine.compiled.bridge import specialise
from ..engine.compiled.memory import Shared
from ..engine.errors import GaveUp
from ..engine.game import Game
from .ordering import MoveStack
from .table import ScoreEntry, Table

MAX_SCORE = 2**15 - 1
"""What a table entry can hold."""


def can_solve(game: Game[Any]) -> bool:
    low, high = game.score_bounds(game.start)
    return game.zero_sum and not game.has_chance and max(-low, high) <= MAX_SCORE


def reach(solver: "Solver", state: Any, target: int, ply: int) -> int:
    """Whether the mover can score at least `target`.

    A result at or above the target is a lower bound on the score; one below, an upper bound.
    """
    game, table, stack = solver.game, solver.table, solver.stack
    low, high = game.score_bounds(state)
    if low >= target:
        return low
    if high < target:
        return high

    tag = table.tag(fingerprint(game.key(state)))
    entry = table.probe(tag)
    if entry.tag == tag:
        low, high = max(low, entry.low), min(high, entry.high)
        if low >= target:
            return low
        if high < target:
            return high
    if ply == MAX_PLY:
        raise GaveUp("a line of play is longer than 1,000 moves")
    solver.reached.ply = max(solver.reached.ply, ply)

    # List the moves that might reach the target, and stop early if one is sure to.
    best = -MAX_SCORE
    first = end = stack.open(ply)
    for move in game.sensible_moves(state):
        child = game.play(state, move)
        at_least, at_most = game.score_bounds(child)
        if child.to_move != state.to_move:
            at_least, at_most = -at_most, -at_least
        if at_least >= target:
            return at_least
        if at_most < target:
            best = max(best, at_most)
        else:
            table.prefetch(table.tag(fingerprint(game.key(child))))
            end = stack.insert(first, end, move, game.priority(state, move))
    stack.close(ply, end)

    nodes_before = solver.budget.nodes
    for place in range(first, end):
        solver.budget.spend()
        child = game.play(state, stack.move(place))
        if child.to_move == state.to_move:
            best = max(best, reach(solver, child, target, ply + 1))
        else:
            best = max(best, -reach(solver, child, 1 - target, ply + 1))
        if best >= target:
            break

    entry = table.probe(tag)
    entry.tag, entry.work = tag, (solver.budget.nodes - nodes_before).bit_length()
    entry.low, entry.high = (best, high) if best >= target else (low, best)
    return best


class Reached(Shared):
    ply: int


class Solver:
    def __init__(self, game: Game[Any], megabytes: float) -> None:
        self.game = game
        self.table = Table(ScoreEntry, megabytes)
        self.stack = MoveStack()
        self.budget, self.reached = Budget(), Reached()
        self._reach = specialise(reach, self, game, "the solver")

    def score(self, state: Any) -> int:
        """The mover's score under best play."""
        low, high = self.game.score_bounds(state)
        while low < high:
            target = _next_target(low, high)
            bound = self._reach(state, target, 0)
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
                if self._reach(child, score, 0) >= score:
                    return move
            elif -self._reach(child, 1 - score, 0) >= score:
                return move
        return moves[-1]


def _next_target(low: int, high: int) -> int:
    """Bisect, but lean away from 0: lopsided questions are answered fastest."""
    middle = (low + high) // 2
    if middle <= 0:
        return min(middle, -(-low // 2)) + 1
    return max(middle, high // 2) + 1
