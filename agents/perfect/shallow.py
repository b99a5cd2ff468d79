"""The solver for games whose last few plies hold most of the nodes, as Othello's do.

Such a game says when it `is_nearly_over`. From there on a table and sorting cost more than they
save, so its `sensible_moves` are searched as they come. Further from the end, its
`solver_priority` may take longer over a move than a depth-limited search could afford.
"""

from typing import Any

from ...engine.compiled.bridge import verdict_on
from ...engine.game import Game
from .nullwindow import MAX_SCORE, Solver
from .trace import FROM_BOUNDS, SEARCHED


def plain_null_window(solver: Solver, state: Any, target: int) -> int:
    """`null_window`, with no table and no sorting."""
    game, best = solver.game, -MAX_SCORE
    low, high = game.score_bounds(state)
    solver.trace.enter(state, target)
    if low >= target or high < target:
        solver.trace.leave(low if low >= target else high, FROM_BOUNDS)
        return low if low >= target else high
    for move in game.sensible_moves(state):
        solver.budget.spend()
        child = game.play(state, move)
        sign, its_target = (1, target) if child.to_move == state.to_move else (-1, 1 - target)
        best = max(best, sign * plain_null_window(solver, child, its_target))
        if best >= target:
            break
    solver.trace.leave(best, SEARCHED)
    return best


class ShallowSolver(Solver):
    game: Any

    def priority(self, state: Any, move: int) -> int:
        return self.game.solver_priority(state, move)

    def is_nearly_over(self, state: Any) -> bool:
        return self.game.is_nearly_over(state)

    def finish(self, state: Any, target: int) -> int:
        return plain_null_window(self, state, target)

    def next_target(self, low: int, high: int) -> int:
        """Such scores lie mostly near 0, and no question is cheap. So work outwards from there."""
        middle = (low + high + 1) // 2
        return min(middle, 2 * low + 1) if low > 0 else max(middle, 2 * high) if high <= 0 else 1


def solver_for(game: Game[Any]) -> type[Solver]:
    """Everyday rules answer only the questions of `Game` itself."""
    is_shallow = (
        hasattr(game, "is_nearly_over")
        and hasattr(game, "solver_priority")
        and verdict_on(game).tier != "everyday"
    )
    return ShallowSolver if is_shallow else Solver
