"""The complete methods, which differ in how much they infer from each assignment."""

import weakref
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, Literal, get_args

from ...engine.csp.constraints import NO_LIMIT
from ...engine.csp.flattening import PROPAGATION
from ...engine.csp.model import Model
from ...engine.csp.polynomials import bounds
from ...engine.errors import GaveUp, require_between
from ...engine.method import Task
from .backtracker import BACKTRACK, BRUTE, FORWARD, MAC, Backtracker
from .method import Codes, ConstraintMethod, Limits, Search, Tally
from .narrator import BacktrackNarrator
from .network import Network
from .ordering import DOM_WDEG
from .trace import Trace

VariableOrder = Literal["given", "random", "fewest", "degree", "failures", "wdeg"]
ValueOrder = Literal["given", "random", "least"]
Variables = Annotated[VariableOrder, "which is next: fewest is MRV, and wdeg is dom/wdeg"]
Values = Annotated[ValueOrder, "the order to try them in; least is least constraining first (LCV)"]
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
        self.core.propagator.matching.reset(method.matching)
        if plan.variable_order == DOM_WDEG:
            self.core.ordering.reset_weights()
        self._unbegun = 0

    def _machine(self) -> tuple[Backtracker, Callable[[int, bool], int]]:
        edition, machine = _idle.pop(self.model, (None, None))
        if edition == self.model.edition and not self.task.recorder:
            return machine
        spans = {id(domain): bounds(domain) for domain in self.model.domains}
        values = sum(1 + spans[id(d)][1] - spans[id(d)][0] for d in self.model.domains)
        if values * VALUE_BYTES > self.task.memory:
            raise GaveUp(f"its domains span {values:,} values, which is too many for its memory")
        network = Network(self.model)
        narrator = self.task.recorder and BacktrackNarrator(self.task, self.model, network)
        core = Backtracker(network, narrator or Trace())
        if narrator:
            narrator.search = core
        return core, self.task.specialise(Backtracker.advance, core, "backtracking search")

    def close(self) -> None:
        if not self.task.recorder and not self.core.network.has_predicates:
            _idle[self.model] = self.model.edition, (self.core, self._advance)

    def begin(self, limits: Limits, wants_every: bool = False) -> None:
        model, plan = self.model, self.core.plan
        self.core.network.set_limits(limits)
        plan.breaks_symmetry = model.interchangeable and not wants_every
        # Hidden variables are often the best to branch on, as the order of two jobs is. They must
        # wait if they could make a solution count twice, or tell interchangeable values apart.
        must_wait = plan.breaks_symmetry or (wants_every and not model.is_determined)
        is_free = plan.variable_order == DOM_WDEG and not must_wait
        plan.deciding = len(model.domains) if is_free else model.visible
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
        self.begin(limits)
        return self.run(self.next)

    def improve(self, codes: Codes, objective: int, limits: Limits) -> Iterator[Codes]:
        """Branch and bound in strides: after each success, ask for twice as much of a gain.

        Only with dom/wdeg, where what a failed search has learnt speeds up the next.
        """
        if self.core.plan.variable_order != DOM_WDEG:
            yield from super().improve(codes, objective, limits)
            return
        tighter, total = [*limits], self.model.objectives[objective].total
        too_low, stride = -NO_LIMIT, 1
        while (best := total(codes)) - 1 > too_low:
            tighter[objective] = max(best - stride, (too_low + best) // 2)
            if (better := self.first(tighter)) is None:
                too_low = tighter[objective]
            else:
                stride *= 2
                yield (codes := better)

    def every(self, limits: Limits, keep: int) -> Tally:
        self.begin(limits, wants_every=True)
        kept: list[Codes] = []

        def collect() -> None:
            while codes := self.next(only_counts=len(kept) == keep):
                kept.append(codes)

        self.run(collect)
        return Tally(self.core.cursor.solutions, kept)


class Backtrack(ConstraintMethod):
    """Backtracking search: checks each assignment against the earlier ones."""

    inference = BACKTRACK
    matching: bool | None = False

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
    """Generate and test: checks nothing until every variable has a value.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("queens:n=4"), "brute", "count").nodes == 4 + 4**2 + 4**3 + 4**4
    True
    """

    inference = BRUTE


class Forward(Backtrack):
    """Forward checking: each assignment removes the values that it rules out."""

    inference = FORWARD

    def __init__(
        self, variables: Variables = "fewest", values: Values = "given", nodes: Nodes = None
    ) -> None:
        super().__init__(variables, values, nodes)


class Mac(Backtrack):
    """Maintaining arc consistency (MAC): runs AC-3 after each assignment.

    See Sabin and Freuder (1994), and Russell and Norvig, 3rd edition, section 6.3.2.

    >>> from plyground.engine import load_game, solve
    >>> [solve(load_game("queens"), f"{m}:variables=given").nodes for m in ("forward", "mac")]
    [88, 41]
    """

    inference = MAC
    decomposition = PROPAGATION

    def __init__(
        self,
        variables: Variables = "wdeg",
        values: Values = "given",
        nodes: Nodes = None,
        matching: Annotated[bool | None, "Régin's all-different; by default while it pays"] = None,
    ) -> None:
        super().__init__(variables, values, nodes)
        self.matching = matching
