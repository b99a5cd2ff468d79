"""Constraint models: variables with finite domains, and conditions on them.

>>> model = Model()
>>> x, y, z = model.variables("xyz", range(1, 10))
>>> model.all_different([x, y, z])
>>> model.require(x + 2 * y == z)
>>> model.predicate(lambda a, b: a * b % 4 == 3, x, y)
>>> model.maximize(z)
"""

import collections
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

from ..errors import InputError, require_between, unknown
from .constraints import NO_LIMIT, AllDifferent, Constraint, Guard, Linear, Predicate, Table
from .expressions import Expression, Relation, Sum, Variable, as_sum

LARGEST = 10**15
"""No value or sum may be further from 0, so that all arithmetic fits a machine word."""


class Model:
    """Values are whole numbers, or labels of any kind. To the solvers a label is a *code* from 0.

    A *hidden* variable only helps to state the conditions: it is no part of a solution, and two
    solutions that differ only there count as one.
    """

    def __init__(self, interchangeable: bool = False) -> None:
        """`interchangeable` says that, like colours, values can be swapped in any solution."""
        self.interchangeable = interchangeable
        self.names: list[str] = []
        self.domains: list[Sequence[int]] = []
        """Each variable's codes, in the order given."""
        self.labelled: set[int] = set()
        self.visible = 0
        """How many variables are not hidden. They come first."""
        self.constraints: list[Constraint] = []
        self.objectives: list[Linear] = []
        """Sums to make least, each in turn."""
        self.cost_of: Callable[[Sequence[int]], int] | None = None
        self.aim = "cost"
        """What to call the first goal."""
        self._codes: dict[Hashable, int] = {}
        self._labels: list[Any] = []
        self._indicators: dict[Guard, Variable] = {}

    def variable(self, name: str, values: Iterable[Any], hidden: bool = False) -> Variable:
        return self.variables([name], values, hidden)[0]

    def variables(
        self, names: Iterable[str], values: Iterable[Any], hidden: bool = False
    ) -> list[Variable]:
        """Variables that all have these values to choose from."""
        first = len(self.names)
        if not hidden and self.visible < first:
            raise InputError("declare all other variables before any hidden one or indicator")
        domain: Any = values if isinstance(values, range) else tuple(dict.fromkeys(values))
        if not domain:
            raise InputError("a variable needs at least one value")
        self.names += map(str, names)
        made = range(first, len(self.names))
        if not isinstance(domain, range) and not all(type(value) is int for value in domain):
            domain = tuple(map(self._code_for, domain))
            self.labelled.update(made)
        for end in bounds(domain):
            require_between("a variable's value", end, -LARGEST, LARGEST)
        self.domains += [domain] * len(made)
        self.visible += 0 if hidden else len(made)
        return [Variable(self, index) for index in made]

    def all_different(
        self, variables: Iterable[Variable], offsets: Iterable[int] | None = None, name: str = ""
    ) -> None:
        """No two are equal, after each has had its offset added."""
        scope = [variable.index for variable in variables]
        shifts = None if offsets is None else list(offsets)
        if self.labelled and len({index in self.labelled for index in scope}) > 1:
            raise InputError("all_different cannot mix numbers and labels")
        if len({*scope}) < len(scope) or (shifts is not None and len(shifts) != len(scope)):
            raise InputError("all_different takes each variable once, with one offset or none")
        if len(scope) > 1:
            self.constraints.append(AllDifferent(scope, shifts, name))

    def require(
        self, relation: Relation | bool, when: Iterable[Relation] | Relation = (), name: str = ""
    ) -> None:
        """A comparison of sums must hold: always, or `when` all of some others do."""
        guards = [self._guard(part) for part in ([when] if isinstance(when, Relation) else when)]
        if isinstance(relation, bool):
            relation = Relation({}, 0, 0, is_negated=not relation)
        terms, low, high, is_negated = relation.parts
        if is_negated and not guards and sorted(terms.values()) == [-1, 1]:
            scope = sorted(terms, key=terms.__getitem__)  # y - x != k is x + k != y.
            self.constraints.append(AllDifferent(scope, [low, 0] if low else None, name))
        else:
            self.constraints.append(self._linear(terms, low, high, is_negated, guards, name))

    def table(
        self, variables: Iterable[Variable], rows: Iterable[Sequence[Any]], name: str = ""
    ) -> None:
        """Together they must have the values of one of these rows."""
        scope, coded = self._scope(variables), {}
        domains = [as_set(self.domains[index]) for index in scope]
        for row in rows:
            if len(row) != len(scope):
                raise InputError(f"the row {row} does not have {len(scope)} values")
            codes = tuple(map(self.code, scope, row))
            if all(map(operator.contains, domains, codes)):
                coded[codes] = None
        self.constraints.append(Table(scope, coded, name))

    def predicate(self, test: Callable[..., object], *variables: Variable, name: str = "") -> None:
        """A function of their values must give true."""
        indices, scope = [v.index for v in variables], self._scope(dict.fromkeys(variables))
        places = [scope.index(index) for index in indices]

        def on_codes(*codes: int) -> object:
            return test(*(self.value(scope[place], codes[place]) for place in places))

        is_plain = indices == scope and not self.labelled.intersection(scope)
        self.constraints.append(Predicate(scope, test if is_plain else on_codes, name))

    def indicator(self, relation: Relation) -> Variable:
        """A hidden variable that is 1 if a comparison holds, and otherwise 0."""
        guard = relation.guard
        if guard and guard in self._indicators:
            return self._indicators[guard]
        flag = self.variable(f"_{len(self.names)}", range(2), hidden=True)
        self.require(relation, flag == 1)
        self.require(~relation, flag == 0)
        if guard:
            self._indicators[guard] = flag
        return flag

    def total(self, parts: Iterable[Expression | int]) -> Sum:
        """Like `sum`, and much quicker for thousands of parts."""
        terms, constant = collections.Counter[int](), 0
        for part in map(as_sum, parts):
            terms.update(part.terms)
            constant += part.constant
        return Sum(dict(terms), constant)

    def everything(self) -> list[Variable]:
        """The variables so far."""
        return [Variable(self, index) for index in range(len(self.names))]

    @property
    def edition(self) -> object:
        """Changes whenever the model does."""
        return len(self.names), len(self.constraints), self.objectives

    def minimize(self, *goals: Expression | int) -> None:
        """Look for the least first goal, which is the cost; among those, the least second; ..."""
        self._aim(goals, 1)

    def maximize(self, *goals: Expression | int) -> None:
        self._aim(goals, -1)
        self.aim = "value"

    def _aim(self, goals: Sequence[Expression | int], sign: int) -> None:
        sums = [as_sum(goal) for goal in goals]
        self.objectives = [
            self._linear(_without_zeros((sign * total).terms), -NO_LIMIT, NO_LIMIT)
            for total in sums
        ]
        first = self.objectives[0]
        self.cost_of = lambda codes: sums[0].constant + sign * first.total(codes)

    def code(self, variable: int, value: Any) -> int:
        """A value's code. A label that no variable has is taken for a slip."""
        if variable in self.labelled:
            if value not in self._codes:
                raise unknown(
                    f"value of {self.names[variable]}", str(value), map(str, self._labels)
                )
            return self._codes[value]
        return operator.index(value) if hasattr(value, "__index__") else LARGEST + 1

    def value(self, variable: int, code: int) -> Any:
        return self._labels[code] if variable in self.labelled else code

    def _code_for(self, label: Hashable) -> int:
        if label not in self._codes:
            self._codes[label] = len(self._labels)
            self._labels.append(label)
        return self._codes[label]

    def _scope(self, variables: Iterable[Variable]) -> list[int]:
        scope = [variable.index for variable in variables]
        if not scope or len({*scope}) < len(scope):
            raise InputError("a constraint takes at least one variable, and a table each only once")
        return scope

    def _guard(self, relation: Relation) -> Guard:
        return relation.guard or Guard(self.indicator(relation).index, 1, True)

    def _linear(
        self,
        terms: dict[int, int],
        low: int,
        high: int,
        is_negated: bool = False,
        guards: Sequence[Guard] = (),
        name: str = "",
    ) -> Linear:
        reach = sum(abs(w) * max(map(abs, bounds(self.domains[v]))) for v, w in terms.items())
        require_between("the size of a sum", reach, 0, LARGEST)
        low, high = (max(-NO_LIMIT, min(limit, NO_LIMIT)) for limit in (low, high))
        return Linear([*terms], [*terms.values()], low, high, is_negated, guards, name)


def bounds(domain: Sequence[int]) -> tuple[int, int]:
    ends = (domain[0], domain[-1]) if isinstance(domain, range) else domain
    return min(ends), max(ends)


def _without_zeros(terms: dict[int, int]) -> dict[int, int]:
    return {variable: weight for variable, weight in terms.items() if weight}


def as_set(domain: Sequence[int]) -> range | frozenset[int]:
    return domain if isinstance(domain, range) else frozenset(domain)
