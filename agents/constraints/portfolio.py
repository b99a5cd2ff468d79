"""An algorithm portfolio (Gomes and Selman, 2001): a race between local and complete search.

They take turns on one core, in equal numbers of steps, so a seed always gives the same winner.
Unlike local search alone, it can prove that there is no solution:

>>> from plyground.engine import load_game, solve
>>> [solve(load_game("queens:n=3"), method).status for method in ("minconflicts", "portfolio")]
['gave-up', 'unsolvable']
"""

from collections.abc import Mapping
from contextlib import suppress

from ...engine.csp.flattening import PROPAGATION
from ...engine.csp.model import Model
from ...engine.errors import GaveUp
from ...engine.method import Task
from ...engine.primitives.budget import Stopped
from .backtracking import Mac
from .method import Codes, ConstraintMethod, Limits, Search, Tally
from .minconflicts import MinConflicts

FIRST_TURN, LONGEST_TURN = 1000, 1_000_000


class Race(Search):
    def __init__(self, task: Task, model: Model, givens: Mapping[int, int]) -> None:
        super().__init__(task, model, givens)
        self.local, self.complete = MinConflicts().start(task, model, givens), None
        with suppress(GaveUp):  # A model may be too large for it.
            self.complete = Mac().start(task, model, givens)

    def first(self, limits: Limits) -> Codes | None:
        if self.complete is None:
            return self.local.first(limits)
        self.complete.begin(limits)
        self.local.begin(limits)
        task, runners, turn = self.task, [self.complete, self.local], FIRST_TURN
        while True:
            for runner in runners:
                task.node_limit = task.stop_flag.nodes + turn
                try:
                    return runner.run(runner.next)
                except GaveUp:
                    runners = [self.complete]
                except Stopped:
                    if task.stop_flag.nodes < task.node_limit or task.is_over:
                        raise
            turn = min(2 * turn, LONGEST_TURN)

    def every(self, limits: Limits, keep: int) -> Tally:
        self.task.node_limit = None
        return Mac().start(self.task, self.model, self.givens).every(limits, keep)


class Portfolio(ConstraintMethod):
    """Races minconflicts against mac, and takes the first answer."""

    decomposition = PROPAGATION

    def start(self, task: Task, model: Model, givens: Mapping[int, int]) -> Race:
        return Race(task, model, givens)
