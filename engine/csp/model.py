"""Constraint models: variables with finite domains, and conditions on them.

>>> model = Model()
>>> x, y, z = model.variables("xyz", range(1, 10))
>>> model.all_different([x, y, z])
>>> model.require(x + 2 * y == z)
>>> model.require((x * y > 20) | ~(abs(x - y) <= 1))
>>> model.predicate(lambda a, b: a * b % 4 == 3, x, y)
>>> model.maximize(z)
"""

import numbers
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, cast

from ..errors import InputError, require_between, unknown
from .conditions import AllOf, AnyOf, Comparison, Condition, as_condition
from .constraints import NO_LIMIT, AllDifferent, Constraint, Guard, Linear, Predicate, Table
from .expressions import Expression, Sum, Variable, as_sum, whole_number
from .formulas import Distinct, Required
from .polynomials import LARGEST, Atom, Polynomial, bounds
from .refusals import common_model, described, listed

BOOLEAN = range(2)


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
        self.formulas: list[Required | Distinct] = []
        self.goals: list[Polynomial] = []
        """What to make least, each in turn."""
        self.objectives: list[Linear] = []
        """The goals as plain sums. If some goal is not one, `flatten` fills these in."""
        self.is_determined = True
        """Whether the visible variables are known to fix the values of the hidden ones."""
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
        domain: Any = values if isinstance(values, range) else _distinct(values)
        if not domain:
            raise InputError("a variable needs at least one value")
        self.names += map(str, listed(names, "variables needs a list of names"))
        made = range(first, len(self.names))
        if not isinstance(domain, range) and not all(type(value) is int for value in domain):
            domain = tuple(map(self._code_for, domain))
            self.labelled.update(made)
        for end in bounds(domain):
            require_between("a variable's value", end, -LARGEST, LARGEST)
        self.domains += [domain] * len(made)
        self.visible += 0 if hidden else len(made)
        self.is_determined &= not hidden
        return [Variable(self, index) for index in made]

    def all_different(
        self,
        variables: Iterable[Expression | int],
        offsets: Iterable[int] | None = None,
        name: str = "",
        *_: object,
    ) -> None:
        """No two variables or sums are equal, after each has had its offset added."""
        parts = listed(variables, "all_different takes its variables as one list")
        shifts = None if offsets is None else _offsets(offsets, len(parts))
        _require_name(name)
        scope = [part.index for part in parts if type(part) is Variable and part.model is self]
        if len(scope) < len(parts):
            self._all_different_sums(parts, shifts or [0] * len(parts), name)
        elif self.labelled and len({index in self.labelled for index in scope}) > 1:
            raise InputError("all_different cannot mix numbers and labels")
        elif len({*scope}) < len(scope):
            raise InputError("all_different takes each variable once")
        elif len(scope) > 1:
            self.constraints.append(AllDifferent(scope, shifts, name))

    def _all_different_sums(self, parts: list[Any], shifts: Sequence[int], name: str) -> None:
        sums = [self._polynomial(as_sum(p) + k) for p, k in zip(parts, shifts, strict=True)]
        atoms = [total.terms[0] for total in sums if len(total.terms) == 1]
        sign = -1 if atoms and atoms[0][1] == -1 else 1  # The i - x differ just if the x - i do.
        scope = [atom for atom, weight in atoms if weight == sign and isinstance(atom, int)]
        if len({*scope}) == len(sums) > 1:  # Each is a variable of its own plus a constant.
            self.constraints.append(AllDifferent(scope, [sign * s.constant for s in sums], name))
        elif len(sums) > 1:
            self.formulas.append(Distinct(sums, name))

    def require(
        self,
        relation: Condition | bool,
        when: Iterable[Condition | bool] | Condition | bool = (),
        name: str = "",
    ) -> None:
        """A comparison, or several joined by &, | and ~, must hold: always, or `when` others do."""
        condition = self._condition(relation, "require")
        is_single = isinstance(when, (Condition, Expression)) or not hasattr(when, "__iter__")
        premises = [self._condition(p, "when") for p in cast(Any, [when] if is_single else when)]
        _require_name(name)
        guards = [guard for premise in premises if (guard := premise.guard)]
        has_plain_premises = len(guards) == len(premises)
        for part in condition.parts if isinstance(condition, AllOf) else [condition]:
            if isinstance(part, Comparison) and part.total.is_linear and has_plain_premises:
                self.constraints.append(self._plain(part, guards, name))
            else:
                formula = Required(AnyOf([*(~premise for premise in premises), part]), name)
                for total in formula.sums:
                    total.bounds(self.domains)
                self.formulas.append(formula)

    def _plain(self, comparison: Comparison, guards: Sequence[Guard], name: str) -> Constraint:
        low, high, is_negated = comparison.low, comparison.high, comparison.is_negated
        scope, weights = self._columns(comparison.total)
        if is_negated and not guards and sorted(weights) == [-1, 1] and abs(low) <= LARGEST:
            scope = scope[:: weights[1]]  # y - x != k is x + k != y.
            return AllDifferent(scope, [low, 0] if low else None, name)
        return Linear(scope, weights, low, high, is_negated, guards, name)

    def table(
        self, variables: Iterable[Variable], rows: Iterable[Sequence[Any]], name: str = ""
    ) -> None:
        """Together they must have the values of one of these rows."""
        scope, coded = self._indices(variables, "table"), {}
        if len({*scope}) < len(scope):
            raise InputError("a table takes each variable only once")
        domains = [as_set(self.domains[index]) for index in scope]
        _require_name(name)
        for given in listed(rows, "table needs a list of rows"):
            row = listed(given, "a row of a table must be a list of values")
            if len(row) != len(scope):
                raise InputError(f"the row {given} does not have {len(scope)} values")
            codes = tuple(map(self.code, scope, row))
            if all(map(operator.contains, domains, codes)):
                coded[codes] = None
        self.constraints.append(Table(scope, coded, name))

    def predicate(self, test: Callable[..., object], *variables: Variable, name: str = "") -> None:
        """A function of their values must give true."""
        if not callable(test):
            raise InputError(f"predicate takes a function first, not {described(test)}")
        _require_name(name)
        indices = self._indices(variables, "predicate")
        scope = [*dict.fromkeys(indices)]
        places = [scope.index(index) for index in indices]

        def on_codes(*codes: int) -> object:
            return test(*(self.value(scope[place], codes[place]) for place in places))

        is_plain = indices == scope and not self.labelled.intersection(scope)
        self.constraints.append(Predicate(scope, test if is_plain else on_codes, name))

    def indicator(self, relation: Condition | bool) -> Variable:
        """A hidden variable that is 1 if a comparison holds, and otherwise 0."""
        condition = self._condition(relation, "indicator")
        guard = condition.guard
        if guard and guard in self._indicators:
            return self._indicators[guard]
        flag = Variable(self, len(self.names))
        self.names.append(f"_{flag.index}")
        self.domains.append(BOOLEAN)
        for code, part in ((1, condition), (0, ~condition)):
            if guard and isinstance(part, Comparison):  # A short cut for the usual case.
                self.constraints.append(self._plain(part, [Guard(flag.index, code, True)], ""))
                self._indicators[guard] = flag
            else:
                self.require(part, flag == code)
        return flag

    def total(self, parts: Iterable[Expression | int]) -> Sum:
        """Like `sum`, and much quicker for thousands of parts."""
        terms, constant, depth = dict[Atom, int](), 0, 0
        for part in map(as_sum, listed(parts, "total needs a list of variables or sums")):
            common_model(self, part.model)
            for atom, weight in part.terms.items():
                terms[atom] = terms.get(atom, 0) + weight
            constant, depth = constant + part.constant, max(depth, part.depth)
        return Sum(self, terms, constant, depth)

    def everything(self) -> list[Variable]:
        """The variables so far."""
        return [Variable(self, index) for index in range(len(self.names))]

    @property
    def edition(self) -> object:
        """Changes whenever the model does."""
        return len(self.names), len(self.constraints), len(self.formulas), self.goals

    def minimize(self, *goals: Expression | int) -> None:
        """Look for the least first goal, which is the cost; among those, the least second; ..."""
        self._aim(goals, 1)

    def maximize(self, *goals: Expression | int) -> None:
        self._aim(goals, -1)
        self.aim = "value"

    def _aim(self, goals: Sequence[Expression | int], sign: int) -> None:
        if not goals:
            raise InputError("minimize and maximize need a goal, such as a variable or a sum")
        sums = [as_sum(goal) * sign for goal in goals]
        self.goals = [self._polynomial(total - total.constant) for total in sums]
        plain = self.goals if all(goal.is_linear for goal in self.goals) else []
        self.objectives = [Linear(*self._columns(goal), -NO_LIMIT, NO_LIMIT) for goal in plain]
        first = sums[0].polynomial()
        self.cost_of = lambda codes: sign * first.value(codes)

    def code(self, variable: int, value: Any) -> int:
        """A value's code. A label that no variable has is taken for a slip."""
        if variable not in self.labelled:
            if isinstance(value, float) and value.is_integer():  # As a spreadsheet gives it.
                return int(value)
            return value if type(value) is int else whole_number(value)
        try:
            return self._codes[value]
        except (KeyError, TypeError):
            name = self.names[variable]
            raise unknown(f"value of {name}", str(value), map(str, self._labels)) from None

    def value(self, variable: int, code: int) -> Any:
        return self._labels[code] if variable in self.labelled else code

    def _code_for(self, label: Hashable) -> int:
        if label not in self._codes:
            self._codes[label] = len(self._labels)
            self._labels.append(label)
        return self._codes[label]

    def _indices(self, variables: Iterable[Variable], user: str) -> list[int]:
        parts = listed(variables, f"{user} takes its variables as one list")
        for part in parts:
            if not isinstance(part, Variable):
                raise InputError(f"{user} takes plain variables, not {described(part)}")
            common_model(self, part.model)
        if not parts:
            raise InputError(f"{user} takes at least one variable")
        return [part.index for part in parts]

    def _condition(self, thing: object, user: str) -> Condition:
        condition = as_condition(thing, user)
        common_model(self, condition.model)
        return condition

    def _polynomial(self, total: Sum) -> Polynomial:
        common_model(self, total.model)
        (polynomial := total.polynomial()).bounds(self.domains)
        return polynomial

    def _columns(self, linear: Polynomial) -> tuple[list[Any], list[int]]:
        """The variables of a plain sum, and their weights."""
        linear.bounds(self.domains)
        return [variable for variable, _ in linear.terms], [weight for _, weight in linear.terms]


def _distinct(values: Iterable[Any]) -> tuple[Any, ...]:
    """The values without repeats, and with NumPy's whole numbers as Python's."""
    given = listed(values, "a variable needs a range or a list of values")
    if any(isinstance(value, Expression | Condition) for value in given):
        raise InputError("a variable's values cannot be variables; tie it to them with require")
    try:
        unique = dict.fromkeys(given)
    except TypeError:
        raise InputError("a variable's values must be hashable: use tuples, not lists") from None
    return tuple(
        int(v) if not isinstance(v, int | str) and isinstance(v, numbers.Integral) else v
        for v in unique
    )


def _offsets(offsets: Iterable[int], count: int) -> Sequence[int]:
    wanted = "the offsets of all_different must be a list of whole numbers"
    shifts = (
        offsets if isinstance(offsets, range) else [*map(whole_number, listed(offsets, wanted))]
    )
    if len(shifts) != count:
        raise InputError(f"all_different has {count} variables, but {len(shifts)} offsets")
    for end in bounds(shifts) if shifts else ():
        require_between("an offset", end, -LARGEST, LARGEST)
    return shifts


def _require_name(name: object) -> None:
    if not isinstance(name, str):
        raise InputError(f"a constraint's name must be text, not {described(name)}")


def as_set(domain: Sequence[int]) -> range | frozenset[int]:
    return domain if isinstance(domain, range) else frozenset(domain)
