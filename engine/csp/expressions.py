"""Sums of variables and comparisons between them, written with Python's operators."""

import numbers
import operator
from typing import Any, NoReturn, Protocol

from ..errors import InputError
from .constraints import NO_LIMIT, Guard


class Variables(Protocol):
    """What a variable needs to know of its model."""

    names: list[str]
    labelled: set[int]

    def code(self, variable: int, value: Any) -> int: ...


class Expression:
    """A variable or a sum."""

    __slots__ = ()

    def __add__(self, other: "Expression | int") -> "Sum":
        mine, theirs = as_sum(self), as_sum(other)
        terms = dict(mine.terms)
        for variable, weight in theirs.terms.items():
            terms[variable] = terms.get(variable, 0) + weight
        return Sum(terms, mine.constant + theirs.constant)

    def __mul__(self, factor: int) -> "Sum":
        if not hasattr(factor, "__index__"):
            raise InputError("a variable can be multiplied only by a whole number; use a predicate")
        mine, factor = as_sum(self), operator.index(factor)
        return Sum({v: weight * factor for v, weight in mine.terms.items()}, mine.constant * factor)

    __radd__, __rmul__ = __add__, __mul__

    def _refuse(self, *_: object) -> NoReturn:
        raise InputError("a sum has only +, - and * by a whole number; use a predicate")

    __abs__ = __mod__ = __floordiv__ = __truediv__ = __pow__ = _refuse

    def __neg__(self) -> "Sum":
        return self * -1

    def __sub__(self, other: "Expression | int") -> "Sum":
        return self + -as_sum(other)

    def __rsub__(self, other: int) -> "Sum":
        return -self + other

    def __eq__(self, other: Any) -> "Relation":  # pyright: ignore[reportIncompatibleMethodOverride]
        return self._between(other, 0, 0)

    def __ne__(self, other: Any) -> "Relation":  # pyright: ignore[reportIncompatibleMethodOverride]
        return ~(self == other)

    def __le__(self, other: "Expression | int") -> "Relation":
        return self._between(other, -NO_LIMIT, 0)

    def __lt__(self, other: "Expression | int") -> "Relation":
        return self._between(other, -NO_LIMIT, -1)

    def __ge__(self, other: "Expression | int") -> "Relation":
        return self._between(other, 0, NO_LIMIT)

    def __gt__(self, other: "Expression | int") -> "Relation":
        return self._between(other, 1, NO_LIMIT)

    def _between(self, other: "Expression | int", low: int, high: int) -> "Relation":
        gap = self - other
        low, high = (end if abs(end) == NO_LIMIT else end - gap.constant for end in (low, high))
        return Relation({v: weight for v, weight in gap.terms.items() if weight}, low, high, False)


class Variable(Expression):
    __slots__ = ("index", "model")

    def __init__(self, model: Variables, index: int) -> None:
        self.model, self.index = model, index

    def __eq__(self, other: Any) -> "Relation":
        if not isinstance(other, Expression):
            code = self.model.code(self.index, other)
            return Relation({self.index: 1}, code, code, False)
        if isinstance(other, Variable) and {self.index, other.index} <= self.model.labelled:
            return Sum({self.index: 1}, 0) == Sum({other.index: 1}, 0)
        return super().__eq__(other)

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        return self.model.names[self.index]


class Sum(Expression):
    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, int], constant: int) -> None:
        self.terms, self.constant = terms, constant


def as_sum(part: Any) -> Sum:
    if isinstance(part, Sum):
        return part
    if isinstance(part, Variable) and part.index not in part.model.labelled:
        return Sum({part.index: 1}, 0)
    if isinstance(part, int | numbers.Integral):
        return Sum({}, int(part))
    advice = "pass it to model.indicator" if isinstance(part, Relation) else "use a predicate"
    raise InputError(f"only whole numbers can be added or ordered, not {part!r}; {advice}")


class Relation:
    """That a sum lies from `low` to `high`; or, negated, that it is not the one value there."""

    def __init__(self, terms: dict[int, int], low: int, high: int, is_negated: bool) -> None:
        self.parts = terms, low, high, is_negated

    def __invert__(self) -> "Relation":
        terms, low, high, is_negated = self.parts
        if low == high:
            return Relation(terms, low, high, not is_negated)
        ends = (high + 1, NO_LIMIT) if low == -NO_LIMIT else (-NO_LIMIT, low - 1)
        return Relation(terms, *ends, False)

    @property
    def guard(self) -> Guard | None:
        """Itself, if it only says that one variable has some value, or has not."""
        terms, low, high, is_negated = self.parts
        is_simple = low == high and [*terms.values()] == [1]
        return Guard(next(iter(terms)), low, not is_negated) if is_simple else None

    def __repr__(self) -> str:
        return "a comparison"

    def __bool__(self) -> bool:
        raise InputError("a comparison of variables is not yet true or false; require it")
