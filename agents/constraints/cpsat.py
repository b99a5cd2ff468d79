"""The same model, handed to OR-Tools' CP-SAT solver.

CP-SAT uses lazy clause generation (Ohrimenko, Stuckey and Codish, 2009): propagation, with the
conflict-driven clause learning (CDCL) of a SAT solver.

>>> from plyground.engine import load_game, solve
>>> solve(load_game("queens:n=6"), "cpsat", "count").count
4
"""

import importlib
import threading
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from ...engine.csp.constraints import (
    NO_LIMIT,
    AllDifferent,
    Constraint,
    Guard,
    Linear,
    Predicate,
    Product,
)
from ...engine.csp.flattening import COMPLETE
from ...engine.csp.model import Model
from ...engine.csp.polynomials import bounds
from ...engine.errors import GaveUp, Unsupported, missing_extra, require_between
from ...engine.method import Task, Wanted
from ...engine.primitives.budget import Budget, Stopped
from ...engine.puzzle import Puzzle
from ...engine.solving import NotInstalled
from .method import Codes, ConstraintMethod, Limits, Search, Tally
from .network import cases_of, tabulate

MOST_CASES = 2_000_000
MOST_VALUES = 10**9


class Translation:
    def __init__(self, model: Model, givens: Mapping[int, int]) -> None:
        from ortools.sat.python import cp_model

        self.library: Any = cp_model
        self.model, self.problem = model, self.library.CpModel()
        self.variables = [self._variable(domain) for domain in model.domains]
        self._literals: dict[tuple[int, int], Any] = {}
        for variable, code in givens.items():
            self.problem.add(self.variables[variable] == code)
        for constraint in model.constraints:
            self._add(constraint)

    def _variable(self, domain: Any) -> Any:
        low, high = bounds(domain)
        if (low, high) == (0, 1):
            return self.problem.new_bool_var("")
        if high + 1 - low == len(domain):
            return self.problem.new_int_var(low, high, "")
        return self.problem.new_int_var_from_domain(self.library.Domain.from_values([*domain]), "")

    def _add(self, constraint: Constraint) -> None:
        variables = [self.variables[variable] for variable in constraint.scope]
        if isinstance(constraint, AllDifferent):
            shifts = constraint.offsets or [0] * len(variables)
            self.problem.add_all_different([v + k for v, k in zip(variables, shifts, strict=True)])
        elif isinstance(constraint, Product):
            self.problem.add_multiplication_equality(variables[0], variables[1:])
        elif isinstance(constraint, Linear):
            span = self.library.Domain(constraint.low, constraint.high)
            if constraint.is_negated:
                span = span.complement()
            added = self.problem.add_linear_expression_in_domain(self.total(constraint), span)
            added.only_enforce_if([*map(self._literal, constraint.guards)])
        else:
            table = (
                tabulate(self.model, constraint)
                if isinstance(constraint, Predicate)
                else constraint
            )
            self.problem.add_allowed_assignments(variables, [*table.rows])

    def total(self, linear: Linear) -> Any:
        variables = [self.variables[variable] for variable in linear.scope]
        return self.library.LinearExpr.weighted_sum(variables, [*linear.weights])

    def _literal(self, guard: Guard) -> Any:
        variable, code, is_equal = self.variables[guard.variable], guard.code, guard.is_equal
        if bounds(self.model.domains[guard.variable]) == (0, 1) and code in (0, 1):
            return variable if code == is_equal else ~variable
        if guard[:2] not in self._literals:
            flag = self._literals[guard[:2]] = self.problem.new_bool_var("")
            self.problem.add(variable == code).only_enforce_if(flag)
            self.problem.add(variable != code).only_enforce_if(~flag)
        return self._literals[guard[:2]] if is_equal else ~self._literals[guard[:2]]

    def limit(self, limits: Limits) -> None:
        self.problem.clear_objective()
        self.problem.clear_hints()
        for objective, most in zip(self.model.objectives, limits, strict=True):
            if most < NO_LIMIT:
                self.problem.add(self.total(objective) <= most)

    def forbid(self, codes: Codes) -> None:
        visible = range(self.model.visible)
        self.problem.add_bool_or([self._literal(Guard(v, codes[v], False)) for v in visible])


class CpSatSearch(Search):
    def __init__(self, task: Task, model: Model, givens: Mapping[int, int], threads: int) -> None:
        super().__init__(task, model, givens)
        self.threads, self.translation = threads, Translation(model, givens)

    def _solve(self, listener: Any = None) -> tuple[Codes | None, bool]:
        """Any solution, and whether the search was complete."""
        library, budget, is_done = self.translation.library, Budget(), threading.Event()
        solver = library.CpSolver()
        settings = solver.parameters
        settings.num_workers = 1 if listener else self.threads
        settings.enumerate_all_solutions, settings.catch_sigint_signal = bool(listener), False
        settings.linearization_level = 2 if self.translation.problem.has_objective() else 1
        settings.random_seed = self.task.seed % 2**31

        def relay_stop() -> None:
            while not is_done.wait(0.02):
                if budget.stopped:
                    solver.stop_search()

        def work() -> Any:
            threading.Thread(target=relay_stop, daemon=True).start()
            try:
                status = solver.solve(self.translation.problem, listener)
            finally:
                is_done.set()
            budget.nodes += solver.num_branches
            self.task.backtracks = (self.task.backtracks or 0) + solver.num_conflicts
            return status

        status = self.task.run(work, budget)
        if status == library.MODEL_INVALID:
            raise GaveUp(f"CP-SAT refuses the model: {self.translation.problem.validate()}")
        is_found = status in (library.OPTIMAL, library.FEASIBLE)
        codes = [*map(solver.value, self.translation.variables)] if is_found else None
        return codes, status in (library.OPTIMAL, library.INFEASIBLE)

    def first(self, limits: Limits) -> Codes | None:
        self.translation.limit(limits)
        codes, is_complete = self._solve()
        if codes is None and not is_complete:
            raise Stopped
        return codes

    def improve(self, codes: Codes, objective: int, limits: Limits) -> Iterator[Codes]:
        goal, translation = self.model.objectives[objective], self.translation
        ends = (bounds(self.model.domains[variable]) for variable in goal.scope)
        floor = sum(
            min(w * low, w * high) for w, (low, high) in zip(goal.weights, ends, strict=True)
        )
        if goal.total(codes) == floor:
            return
        translation.limit([*limits[:objective], goal.total(codes), *limits[objective + 1 :]])
        translation.problem.minimize(translation.total(goal))
        better, is_complete = self._solve()
        yield better or codes
        if not is_complete:
            raise Stopped

    def every(self, limits: Limits, keep: int) -> Tally:
        count, kept, variables = 0, list[Codes](), self.translation.variables
        if not self.model.is_determined:
            while codes := self.first(limits):
                if count < keep:
                    kept.append(codes)
                count += 1
                self.translation.forbid(codes)
            return Tally(count, kept)

        class Listener(self.translation.library.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                nonlocal count
                count += 1
                if count <= keep:
                    kept.append([*map(self.value, variables)])

        self.translation.limit(limits)
        if not self._solve(Listener())[1]:
            raise Stopped
        return Tally(count, kept)


class CpSat(ConstraintMethod):
    """Hands the model to OR-Tools CP-SAT, which learns from its dead ends."""

    decomposition, tells_its_steps = COMPLETE, False

    def __init__(
        self, threads: Annotated[int | None, "one, unless --threads asks for more"] = None
    ) -> None:
        require_between("threads", threads, 1, 256)
        self.threads = threads

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        model, _ = puzzle.constraints()
        try:
            importlib.import_module("ortools.sat.python.cp_model")
        except ImportError:
            raise NotInstalled(str(missing_extra("it", "cpsat"))) from None
        if sum(map(len, model.domains)) > MOST_VALUES:
            raise Unsupported("the model is too large to hand over")
        for constraint in model.constraints:
            if isinstance(constraint, Predicate) and cases_of(model, constraint.scope) > MOST_CASES:
                raise Unsupported(
                    f"a predicate must become a table, of at most {MOST_CASES:,} rows"
                )

    def start(self, task: Task, model: Model, givens: Mapping[int, int]) -> CpSatSearch:
        return CpSatSearch(task, model, givens, self.threads or task.threads)
