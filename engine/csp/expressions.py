"""Variables, and the sums, products and absolute values that Python's operators make of them.

>>> from plyground.engine import Model
>>> x, y = Model().variables("xy", range(10))
>>> (x * y + abs(x - y) == 13).holds([2, 5])
True
"""

import numbers
from typing import Any, Protocol

from ..errors import InputError
from .conditions import Comparison, Condition, as_condition
from .constraints import NO_LIMIT
from .polynomials import Absolute, Atom, Polynomial, Times
from .refusals import (
    NO_PARENTHESES,
    NO_TRUTH,
    NOT_A_LIST,
    NOT_A_NUMBER,
    common_model,
    described,
    no_operator,
    refusal,
    require_shallow,
)

FAR = NO_LIMIT // 2
"""No sum comes near this, so a limit beyond it may as well be this."""


class Variables(Protocol):
    """What a variable needs to know of its model."""

    names: list[str]
    labelled: set[int]

    def code(self, variable: int, value: Any) -> int: ...


class Expression:
    """A variable or a sum."""

    __slots__ = ()

    def __add__(self, other: "Expression | int") -> "Sum":
        return self._plus(other, 1)

    def __sub__(self, other: "Expression | int") -> "Sum":
        return self._plus(other, -1)

    def _plus(self, other: "Expression | int", sign: int) -> "Sum":
        mine, theirs = as_sum(self), as_sum(other)
        terms = dict(mine.terms)
        for atom, weight in theirs.terms.items():
            terms[atom] = terms.get(atom, 0) + sign * weight
        model, depth = common_model(mine.model, theirs.model), max(mine.depth, theirs.depth)
        return Sum(model, terms, mine.constant + sign * theirs.constant, depth)

    def __mul__(self, other: "Expression | int") -> "Sum":
        mine, theirs = as_sum(self), as_sum(other)
        model, depth = common_model(mine.model, theirs.model), max(mine.depth, theirs.depth)
        if not any(mine.terms.values()):
            mine, theirs = theirs, mine
        if any(theirs.terms.values()):
            product = Times(mine.polynomial(), theirs.polynomial())
            return Sum(model, {product: 1}, 0, require_shallow(depth + 1))
        terms = {atom: weight * theirs.constant for atom, weight in mine.terms.items()}
        return Sum(model, terms, mine.constant * theirs.constant, depth)

    __radd__, __rmul__ = __add__, __mul__

    def __abs__(self) -> "Sum":
        mine = as_sum(self)
        if not any(mine.terms.values()):
            return Sum(mine.model, {}, abs(mine.constant))
        return Sum(mine.model, {Absolute(mine.polynomial()): 1}, 0, require_shallow(mine.depth + 1))

    def __pos__(self) -> "Sum":
        return as_sum(self)

    def __neg__(self) -> "Sum":
        return self * -1

    def __rsub__(self, other: int) -> "Sum":
        return -self + other

    def __eq__(self, other: Any) -> Condition:  # pyright: ignore[reportIncompatibleMethodOverride]
        return _between(self - other, 0, 0)

    def __ne__(self, other: Any) -> Condition:  # pyright: ignore[reportIncompatibleMethodOverride]
        return ~(self == other)

    def __le__(self, other: "Expression | int") -> Condition:
        return _between(self - other, -NO_LIMIT, 0)

    def __lt__(self, other: "Expression | int") -> Condition:
        return _between(self - other, -NO_LIMIT, -1)

    def __ge__(self, other: "Expression | int") -> Condition:
        return _between(self - other, 0, NO_LIMIT)

    def __gt__(self, other: "Expression | int") -> Condition:
        return _between(self - other, 1, NO_LIMIT)

    def __hash__(self) -> int:
        return id(self)

    __bool__ = refusal(f"a variable or a sum {NO_TRUTH}")
    __iter__ = refusal(f"a variable or a sum {NOT_A_LIST}")
    __and__ = __rand__ = __or__ = __ror__ = __invert__ = refusal(NO_PARENTHESES)
    __truediv__ = __rtruediv__ = no_operator("/", "multiply both sides, or use a predicate")
    __floordiv__ = __rfloordiv__ = no_operator("//")
    __mod__ = __rmod__ = no_operator("%")
    __divmod__ = __rdivmod__ = no_operator("divmod")
    __pow__ = __rpow__ = no_operator("**", "write x * x, or use a predicate")
    __xor__ = __rxor__ = no_operator("^")
    __matmul__ = __rmatmul__ = no_operator("@")
    __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = no_operator("<< or >>")
    __index__ = __round__ = __trunc__ = refusal(
        "a variable has no value yet, so it cannot be an index or go to int, float, round, range "
        "or math; use a table or a predicate"
    )


class Variable(Expression):
    __slots__ = ("index", "model")

    def __init__(self, model: Variables, index: int) -> None:
        self.model, self.index = model, index

    def __eq__(self, other: Any) -> Condition:
        if other is None and not self.is_labelled:
            return self - self == 1  # Which is never so.
        if not isinstance(other, Expression):
            code = _within_reach(self.model.code(self.index, other))
            return Comparison(self.model, Polynomial(((self.index, 1),)), code, code)
        if isinstance(other, Variable) and self.is_labelled and other.is_labelled:
            return Sum(self.model, {self.index: 1}) == Sum(other.model, {other.index: 1})
        return super().__eq__(other)

    __hash__ = Expression.__hash__

    def __bool__(self) -> bool:  # pyright: ignore[reportIncompatibleVariableOverride]
        """So that `if cell:` tells a variable from None, in a grid with holes."""
        return True

    @property
    def is_labelled(self) -> bool:
        return self.index in self.model.labelled

    def __repr__(self) -> str:
        return self.model.names[self.index]


class Sum(Expression):
    """A constant, plus a weight times each of some variables, products and absolute values."""

    __slots__ = ("constant", "depth", "model", "terms")

    def __init__(
        self, model: Any, terms: dict[Atom, int], constant: int = 0, depth: int = 0
    ) -> None:
        self.model, self.terms, self.constant, self.depth = model, terms, constant, depth

    def polynomial(self) -> Polynomial:
        return Polynomial(tuple([term for term in self.terms.items() if term[1]]), self.constant)

    def __repr__(self) -> str:
        return "a sum"


def as_sum(part: Any) -> Sum:
    if isinstance(part, Sum):
        return part
    if isinstance(part, Variable):
        if part.is_labelled:
            raise InputError(
                f"only whole numbers can be added, multiplied or ordered, and the values of "
                f"{part} are labels; use == and !=, a table or a predicate"
            )
        return Sum(part.model, {part.index: 1})
    return Sum(None, {}, whole_number(part))


def whole_number(thing: Any) -> int:
    if isinstance(thing, (int, numbers.Integral)):
        return int(thing)
    if isinstance(thing, Condition):
        raise InputError(NOT_A_NUMBER)
    advice = "; scale the numbers up, or use a predicate" * isinstance(thing, numbers.Number)
    raise InputError(f"only whole numbers can be used here, not {described(thing)}{advice}")


def _within_reach(limit: int) -> int:
    return limit if -FAR < limit < FAR else FAR if limit > 0 else -FAR


def _between(gap: Sum, low: int, high: int) -> Condition:
    terms, constant = gap.polynomial()
    low, high = (e if abs(e) == NO_LIMIT else _within_reach(e - constant) for e in (low, high))
    if len(terms) == 1 and isinstance(atom := terms[0][0], Absolute) and abs(terms[0][1]) == 1:
        inner = Sum(gap.model, dict(atom.inner.terms), atom.inner.constant)
        return _distance(inner, *((low, high) if terms[0][1] > 0 else (-high, -low)))
    return Comparison(gap.model, Polynomial(terms), low, high)


def _distance(inner: Sum, low: int, high: int) -> Condition:
    """That `abs(inner)` is within limits, said without `abs`, which the solvers do better with."""
    if low == -NO_LIMIT:
        return (inner <= high) & (inner >= -high)
    if high == NO_LIMIT:
        return (inner >= low) | (inner <= -low)
    return (inner == low) | (inner == -low) if low >= 0 else as_condition(False, "abs")
