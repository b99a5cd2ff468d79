"""A model as flat arrays, so that one compiled solver serves every puzzle.

A *term* is one variable's part in one constraint. The terms of constraint c are those from
`starts[c]` up to `starts[c + 1]`, and a linear constraint's guards are the last of them, from
`guard_starts[c]`. The objectives are the last constraints, and only their limits ever change.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy

from ...engine.csp.constraints import AllDifferent, Linear, Predicate, Product, Table
from ...engine.csp.model import Model
from ...engine.csp.polynomials import bounds
from ...engine.primitives.memory import Callback, not_inlined, words

ALL_DIFFERENT, LINEAR, TABLE, PREDICATE, PRODUCT = range(5)

WIDEST_SPAN = 4096
"""An all-different over a wider span of values only removes those that are taken."""
LARGEST_TABLE, MOST_TABULATED = 10_000, 2_000_000
"""A predicate with so few cases becomes a table, up to so many cases in all."""


def shared(numbers: Any) -> Any:
    """Whole numbers in an array that Python and compiled code both read quickly."""
    array = numpy.array(numbers if len(numbers) else [0], numpy.int64)
    return array.data.cast("B").cast("q")


def tabulate(model: Model, predicate: Predicate) -> Table:
    cases = itertools.product(*(model.domains[variable] for variable in predicate.scope))
    return Table(predicate.scope, [case for case in cases if predicate.test(*case)], predicate.name)


def cases_of(model: Model, scope: Sequence[int]) -> int:
    return math.prod(len(model.domains[variable]) for variable in scope)


class Network:
    def __init__(self, model: Model) -> None:
        self.count, self.visible = len(model.domains), model.visible
        self._lay_out_domains(model)
        self._lay_out_constraints(model)
        self.has_predicates = any(isinstance(c, Predicate) for c in model.constraints)
        self.is_small = not self._tests and len(self.variables) < 10_000
        """Whether a few thousand steps are sure to be quick."""
        self.row = words(1 + max((arity for _, arity in self._tests.values()), default=0))
        """The values that a predicate is asked about."""
        self.callback = Callback(_asker(self._tests, self.row))

    def _lay_out_domains(self, model: Model) -> None:
        """Variables with the same domain share one list of choices."""
        keys = [*map(id, model.domains)]
        distinct = dict(zip(keys, model.domains, strict=True))
        numbers = {key: number for number, key in enumerate(distinct)}
        which = numpy.fromiter(map(numbers.__getitem__, keys), numpy.int64, len(keys))
        sizes = numpy.array([len(domain) for domain in distinct.values()], numpy.int64)
        ends = numpy.array([bounds(domain) for domain in distinct.values()]).reshape(-1, 2)
        self.choices = shared([*itertools.chain.from_iterable(distinct.values())])
        self.first_choices = shared((sizes.cumsum() - sizes)[which])
        self.choice_counts = shared(sizes[which])
        self.least, self.most = shared(ends[which, 0]), shared(ends[which, 1])

    def _lay_out_constraints(self, model: Model) -> None:
        variables, weights, equalities, heads, rows = [], [], [], [], []
        self._tests: dict[int, tuple[Callable[..., object], int]] = {}
        allowance = MOST_TABULATED
        for number, constraint in enumerate([*model.constraints, *model.objectives]):
            scope, start = constraint.scope, len(variables)
            if isinstance(constraint, Predicate):
                if (cases := cases_of(model, scope)) <= min(LARGEST_TABLE, allowance):
                    constraint, allowance = tabulate(model, constraint), allowance - cases
                else:
                    self._tests[number] = constraint.test, len(scope)
            variables += scope
            numbers, head = None, (PREDICATE, 0, 0, False)
            match constraint:
                case AllDifferent():
                    numbers, head = constraint.offsets, (ALL_DIFFERENT, 0, 0, False)
                case Table():
                    first = len(rows)
                    rows += itertools.chain.from_iterable(sorted(constraint.rows))
                    head = TABLE, first, len(rows), False
                case Product():
                    head = PRODUCT, 0, 0, False
                case Linear(_, _, low, high, is_negated, guards):
                    numbers = [*constraint.weights, *(guard.code for guard in guards)]
                    equalities += [len(variables) + n for n, g in enumerate(guards) if g.is_equal]
                    variables += [guard.variable for guard in guards]
                    head = LINEAR, low, high, is_negated
            weights += numbers or [0] * len(scope)
            heads.append((start, start + len(scope), *head))
        self.constraints, self.objectives = len(heads), len(model.objectives)
        columns = numpy.array([*heads, (len(variables), 0, 0, 0, 0, 0)], numpy.int64).T
        self.starts, self.guard_starts, self.kinds = map(shared, columns[:3])
        self.lows, self.highs, self.negations = map(shared, columns[3:])
        """A sum's limits; where a table lies in `rows`; or the span of an all-different."""
        self.is_listed = shared(
            [isinstance(c, Table) for c in (*model.constraints, *model.objectives)]
        )
        """Whether the model itself gives a constraint as a table."""
        self.variables, self.rows = shared(variables), shared(rows)
        self.weights = shared(weights)
        """By term: its weight in a sum, its offset in an all-different, or a guard's code."""
        self.equalities = words(len(variables) + 1)
        numpy.asarray(self.equalities)[equalities] = 1
        self._index_terms(len(variables))

    def _index_terms(self, terms: int) -> None:
        starts, variables = numpy.asarray(self.starts), numpy.asarray(self.variables)[:terms]
        owners = numpy.repeat(numpy.arange(self.constraints), numpy.diff(starts))
        self.owners = shared(owners)
        self.watches = shared(numpy.argsort(variables, kind="stable"))
        """The terms of variable v, from `watch_starts[v]` up to `watch_starts[v + 1]`."""
        self.watch_starts = shared(
            numpy.r_[0, numpy.bincount(variables, None, self.count).cumsum()]
        )
        groups = numpy.flatnonzero(numpy.asarray(self.kinds)[:-1] == ALL_DIFFERENT)
        for spans, ends, pick in (
            (self.lows, self.least, numpy.minimum),
            (self.highs, self.most, numpy.maximum),
        ):
            shifted = numpy.r_[numpy.asarray(ends)[variables] + self.weights[:terms], 0]
            edges = numpy.c_[starts[groups], starts[groups + 1]].ravel()
            numpy.asarray(spans)[groups] = pick.reduceat(shifted, edges)[::2]
        offsets = numpy.bincount(owners, numpy.asarray(self.weights)[:terms] != 0, self.constraints)
        is_narrow = numpy.subtract(self.highs, self.lows)[:-1] < WIDEST_SPAN
        is_global = (numpy.diff(starts) > 2) & is_narrow
        self.matchables = shared(is_global)
        """Whether matching can tell more about an all-different than its pairs do."""
        self.countables = shared(is_global & (offsets == 0))
        """Whether an all-different's values line up, so that counting their places can pay."""

    def set_limits(self, limits: Sequence[int]) -> None:
        for number, limit in enumerate(limits, start=self.constraints - self.objectives):
            self.highs[number] = limit

    @not_inlined
    def holds(self, constraint: int, values: Any) -> bool:
        """Whether values for all its variables meet a constraint that is not all-different."""
        first, end = self.starts[constraint], self.starts[constraint + 1]
        if self.kinds[constraint] == LINEAR:
            total = 0
            for term in range(first, end):
                value = values[self.variables[term]]
                if term < self.guard_starts[constraint]:
                    total += self.weights[term] * value
                elif (value == self.weights[term]) != self.equalities[term]:
                    return True
            is_within = self.lows[constraint] <= total <= self.highs[constraint]
            return is_within != self.negations[constraint]
        if self.kinds[constraint] == PREDICATE:
            for term in range(first, end):
                self.row[term - first] = values[self.variables[term]]
            return self.callback.ask(constraint)
        if self.kinds[constraint] == PRODUCT:
            x, y = values[self.variables[first + 1]], values[self.variables[first + 2]]
            return values[self.variables[first]] == x * y
        return self.has_row(constraint, values)

    def has_row(self, table: int, values: Any) -> bool:
        """A binary search, as the rows are sorted."""
        first, width = self.starts[table], self.starts[table + 1] - self.starts[table]
        low, high = 0, (self.highs[table] - self.lows[table]) // width
        while low < high:
            middle, column, gap = (low + high) // 2, 0, 0
            row = self.lows[table] + middle * width
            while gap == 0 and column < width:
                gap = values[self.variables[first + column]] - self.rows[row + column]
                column += 1
            if gap == 0:
                return True
            low, high = (low, middle) if gap < 0 else (middle + 1, high)
        return False


def _asker(
    tests: dict[int, tuple[Callable[..., object], int]], row: Any
) -> Callable[[int], object]:
    return lambda number: tests[number][0](*row[: tests[number][1]])
