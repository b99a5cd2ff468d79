"""The first steps of a search, kept to be shown.

A search tells its trace of each step. The plain `Trace` does nothing, and compiles to nothing.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from ..primitives.budget import Stopped

MOST_STEPS = 200


class Trace:
    def expand(self, side: int, node: int, parent: int, state: Any, cost: float) -> None:
        """A path search takes up a node. Side 1 is the search from the goal."""

    def assign(self, depth: int, variable: int, code: int) -> None:
        """A constraint search tries a value, with so many variables assigned before it."""

    def conclude(self, is_solution: bool) -> None:
        """The assignments so far are a solution, or a dead end."""

    def repair(self, variable: int, code: int) -> None:
        """A local search gives a variable in conflict a value."""


class Expansion(NamedTuple):
    state: Any
    cost: float
    estimate: float
    parent: int | None
    """The place of the parent's expansion in the list."""
    is_backwards: bool


class Branch(NamedTuple):
    """Assignments from the root of a constraint search to where it turned back."""

    assignments: list[tuple[int, int]]
    ending: Literal["solution", "backtrack", "repair"]


class Recorder(Trace):
    """Stops the search once it holds `limit` steps."""

    def __init__(self, limit: int = MOST_STEPS) -> None:
        self.limit, self.is_cut_short = limit, False
        self.heuristic: Callable[[Any], float] = lambda _: 0
        """Set by a method that uses one."""
        self.expansions: list[Expansion] = []
        self.branches: list[Branch] = []
        self.remarks: list[str] = []
        self._latest: dict[tuple[int, int], int] = {}
        self._path: list[tuple[int, int]] = []

    def expand(self, side: int, node: int, parent: int, state: Any, cost: float) -> None:
        self._make_room()
        before, estimate = self._latest.get((side, parent)), self.heuristic(state)
        self.expansions.append(Expansion(state, cost, estimate, before, side == 1))
        self._latest[side, node] = len(self.expansions) - 1

    def assign(self, depth: int, variable: int, code: int) -> None:
        self._path[depth:] = [(variable, code)]

    def conclude(self, is_solution: bool) -> None:
        self._make_room()
        self.branches.append(Branch([*self._path], "solution" if is_solution else "backtrack"))

    def repair(self, variable: int, code: int) -> None:
        self._make_room()
        self.branches.append(Branch([(variable, code)], "repair"))

    def remark(self, text: str) -> None:
        """A line in a method's own words."""
        self._make_room()
        self.remarks.append(text)

    def _make_room(self) -> None:
        if len(self.expansions) + len(self.branches) + len(self.remarks) >= self.limit:
            self.is_cut_short = True
            raise Stopped
