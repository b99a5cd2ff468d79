"""The complete methods, which differ in how much they infer from each assignment."""

import weakref
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, get_args

from ...engine.csp.model import Model, bounds
from ...engine.errors import GaveUp, require_between
from ...engine.method import Task
from .backtracker import BACKTRACK, BRUTE, FORWARD, MAC, Backtracker
from .method import Codes, ConstraintMethod, Limits, Search, Tally
from .network import Network

VariableOrder = Literal["given", "random", "fewest", "degree", "failures"]
ValueOrder = Literal["given", "random", "least"]
Variables = Annotated[VariableOrder, "next: fewest values, most neighbours, most failures a value"]
Values = Annotated[ValueOrder, "the order to try them in; least means least constraining first"]
Nodes = Annotated[int | None, "give up after so many assignments"]

VALUE_BYTES = 8
BRIEF = 2000
"""So many steps of a small model take less time than starting a thread."""

_idle: "weakref.WeakKeyDictionary[Model, Any]" = weakref.WeakKeyDictionary()
"""The arrays and machine code that were last used for a model, as every 9x9 sudoku has the same."""


class Backtracking(Search):
    def __init__(
        self, task: Task, model: Model, givens: Mapping[int, int], method: "Backtrack"
    ) -> None:
        super().__init__(task, model, givens)
        self.core, self._advance = self._machine()
        plan = self.core.plan
        plan.inference, plan.variable_order, plan.value_order = method.inference, *method.orders
        self.core.rng.seed(task.seed)
        self._unbegun = 0

    def _machine(self) -> tuple[Backtracker, Callable[[int, bool], int]]:
        edition, machine = _idle.pop(self.model, (None, None))
        if edition == self.model.edition and not self.task.is_traced:
            return machine
        spans = {id(domain): bounds(domain) for domain in self.model.domains}
        values = sum(1 + spans[id(d)][1] - spans[id(d)][0] for d in self.model.domains)
        if values * VALUE_BYTES > self.task.memory:
            raise GaveUp(f"its domains span {values:,} values, which is too many for its memory")
        core = Backtracker(Network(self.model), self.task.trace)
        return core, self.task.specialise(Backtracker.advance, core, "backtracking search")

    def close(self) -> None:
        if not self.task.is_traced and not self.core.network.has_predicates:
            _idle[self.model] = self.model.edition, (self.core, self._advance)

    def begin(self, limits: Limits, breaks_symmetry: bool) -> None:
        self.core.network.set_limits(limits)
        self.core.plan.breaks_symmetry = breaks_symmetry
        for rank, (variable, code) in enumerate(self.givens.items()):
            self.core.givens[2 * rank], self.core.givens[2 * rank + 1] = variable, code
        self._unbegun, self._backtracks = len(self.givens), self.task.backtracks or 0

    def next(self, only_counts: bool = False) -> Codes | None:
        givens, self._unbegun = self._unbegun, -1
        is_found = self._advance(givens, only_counts)
        return self.core.assignments.values[:-1].tolist() if is_found else None

    def run(self, search: Callable[[], Any]) -> Any:
        try:
            with self.core.network.callback:
                return self.task.run(search, self.core.budget, BRIEF * self.core.network.is_small)
        finally:
            self.task.backtracks = self._backtracks + self.core.cursor.backtracks

    def first(self, limits: Limits) -> Codes | None:
        self.begin(limits, self.model.interchangeable)
        return self.run(self.next)

    def every(self, limits: Limits, keep: int) -> Tally:
        self.begin(limits, False)
        kept: list[Codes] = []

        def collect() -> None:
            while codes := self.next(only_counts=len(kept) == keep):
                kept.append(codes)

        self.run(collect)
        return Tally(self.core.cursor.solutions, kept)


class Backtrack(ConstraintMethod):
    """Plain backtracking: checks each assignment against the earlier ones."""

    inference = BACKTRACK

    def __init__(
        self, variables: Variables = "given", values: Values = "given", nodes: Nodes = None
    ) -> None:
        require_between("nodes", nodes, 1, 10**18)
        self.orders = get_args(VariableOrder).index(variables), get_args(ValueOrder).index(values)
        self.nodes = nodes

    def start(self, task: Task, model: Model, givens: Mapping[int, int]) -> Backtracking:
        task.node_limit = self.nodes and task.stop_flag.nodes + self.nodes
        return Backtracking(task, model, givens, self)


class Brute(Backtrack):
    """Generate and test: checks nothing until every variable has a value."""

    inference = BRUTE


class Forward(Backtrack):
    """Forward checking: each assignment removes the values that it rules out."""

    inference = FORWARD

    def __init__(
        self, variables: Variables = "fewest", values: Values = "given", nodes: Nodes = None
    ) -> None:
        super().__init__(variables, values, nodes)


class Mac(Forward):
    """Maintaining arc consistency: each removal is followed up, until nothing more follows."""

    inference = MAC
