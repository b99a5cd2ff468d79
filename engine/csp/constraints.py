"""The plain kinds of constraint, as plain data for the solvers.

A constraint's *scope* is its variables, by index. Each can name the `culprits` that break it, given
a code or None for every variable.
"""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple, TypeAlias

NO_LIMIT = 2**61

Codes = Sequence[Any]


class AllDifferent(NamedTuple):
    scope: Sequence[int]
    offsets: Sequence[int] | None
    name: str

    def culprits(self, codes: Codes) -> Collection[int]:
        holders, clashing = dict[int, int](), set[int]()
        for variable, offset in zip(self.scope, self.offsets or [0] * len(self.scope), strict=True):
            if codes[variable] is not None:
                holder = holders.setdefault(codes[variable] + offset, variable)
                if holder != variable:
                    clashing |= {holder, variable}
        return clashing


class Guard(NamedTuple):
    """That a variable has a value; or that it has not."""

    variable: int
    code: int
    is_equal: bool

    def opposite(self) -> "Guard":
        return Guard(self.variable, self.code, not self.is_equal)


class Linear(NamedTuple):
    """Where all guards hold, a weighted sum lies from `low` to `high`; or if negated, does not."""

    scope: Sequence[int]
    weights: Sequence[int]
    low: int
    high: int
    is_negated: bool = False
    guards: Sequence[Guard] = ()
    name: str = ""

    def total(self, codes: Codes) -> int:
        return sum(w * codes[v] for v, w in zip(self.scope, self.weights, strict=True))

    def culprits(self, codes: Codes) -> Collection[int] | None:
        variables = [*self.scope, *(guard.variable for guard in self.guards)]
        if any(codes[variable] is None for variable in variables):
            return ()
        applies = all(
            (codes[variable] == code) == is_equal for variable, code, is_equal in self.guards
        )
        is_broken = applies and (self.low <= self.total(codes) <= self.high) == self.is_negated
        return (variables or None) if is_broken else ()


class Table(NamedTuple):
    scope: Sequence[int]
    rows: Collection[tuple[int, ...]]
    name: str

    def culprits(self, codes: Codes) -> Collection[int]:
        row = tuple(codes[variable] for variable in self.scope)
        return () if None in row or row in self.rows else self.scope


class Predicate(NamedTuple):
    scope: Sequence[int]
    test: Callable[..., object]
    name: str

    def culprits(self, codes: Codes) -> Collection[int]:
        row = [codes[variable] for variable in self.scope]
        return () if None in row or self.test(*row) else self.scope


class Product(NamedTuple):
    """The first variable is the second times the third."""

    scope: Sequence[int]
    name: str = ""

    def culprits(self, codes: Codes) -> Collection[int]:
        product, x, y = row = [codes[variable] for variable in self.scope]
        return () if None in row or product == x * y else self.scope


Constraint: TypeAlias = AllDifferent | Linear | Table | Predicate | Product
