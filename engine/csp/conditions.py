"""Comparisons, and what `&`, `|` and `~` make of them.

`~` is pushed down to the comparisons by De Morgan's laws, so each is in negation normal form.

>>> from plyground.engine import Model
>>> x, y = Model().variables("xy", range(10))
>>> condition = ~((x < y) & (y < 5))
>>> [condition.holds(values) for values in ([1, 2], [2, 1], [1, 7])]
[False, True, True]
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from ..errors import InputError
from .constraints import NO_LIMIT, Guard
from .polynomials import Lookup, Polynomial
from .refusals import (
    NO_TRUTH,
    NOT_A_LIST,
    NOT_A_NUMBER,
    common_model,
    described,
    refusal,
    require_shallow,
)


class Condition:
    """Something that the values of variables make true or false."""

    __slots__ = ()

    model: Any
    depth = 0

    def holds(self, values: Lookup) -> bool:
        raise NotImplementedError

    def comparisons(self) -> Iterator["Comparison"]:
        raise NotImplementedError

    def __invert__(self) -> "Condition":
        raise NotImplementedError

    @property
    def guard(self) -> Guard | None:
        """Itself, if it only says that one variable has some value, or has not."""
        return None

    def __and__(self, other: "Condition | bool") -> "Condition":
        return AllOf([self, as_condition(other, "&")])

    def __or__(self, other: "Condition | bool") -> "Condition":
        return AnyOf([self, as_condition(other, "|")])

    __rand__, __ror__ = __and__, __or__

    def __repr__(self) -> str:
        return "a comparison"

    __bool__ = refusal(f"a comparison of variables {NO_TRUTH}")
    __iter__ = refusal(f"a comparison {NOT_A_LIST}")
    __xor__ = __rxor__ = refusal("comparisons have &, | and ~, but no ^; write (p & ~q) | (~p & q)")
    __rshift__ = __rrshift__ = __lshift__ = __rlshift__ = refusal(
        "comparisons have &, | and ~, but no >> or <<; for 'if p then q', require(q, when=p)"
    )
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = refusal(NOT_A_NUMBER)
    __truediv__ = __rtruediv__ = __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __add__
    __pow__ = __rpow__ = __neg__ = __pos__ = __abs__ = __index__ = __add__
    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = __add__  # pyright: ignore
    __hash__ = object.__hash__


class Comparison(Condition):
    """That a sum is one value, or is not; or that it is at least `low`, or at most `high`."""

    __slots__ = ("high", "is_negated", "low", "model", "total")

    def __init__(
        self, model: Any, total: Polynomial, low: int, high: int, is_negated: bool = False
    ) -> None:
        self.model, self.total = model, total
        self.low, self.high, self.is_negated = low, high, is_negated

    def holds(self, values: Lookup) -> bool:
        return (self.low <= self.total.value(values) <= self.high) != self.is_negated

    def comparisons(self) -> Iterator["Comparison"]:
        yield self

    def __invert__(self) -> "Comparison":
        low, high = self.low, self.high
        if low == high:
            return Comparison(self.model, self.total, low, high, not self.is_negated)
        ends = (high + 1, NO_LIMIT) if low == -NO_LIMIT else (-NO_LIMIT, low - 1)
        return Comparison(self.model, self.total, *ends)

    @property
    def guard(self) -> Guard | None:
        if self.low == self.high and len(self.total.terms) == 1:
            ((atom, weight),) = self.total.terms
            if weight == 1 and isinstance(atom, int):
                return Guard(atom, self.low, not self.is_negated)
        return None


class Junction(Condition):
    def __init__(self, parts: Iterable[Condition]) -> None:
        self.parts: Sequence[Condition] = []
        self.model, depth = None, 0
        for part in parts:
            is_alike = isinstance(part, type(self))
            self.parts += part.parts if is_alike else [part]
            self.model = common_model(self.model, part.model)
            depth = max(depth, part.depth + (not is_alike))
        self.depth = require_shallow(depth)

    def comparisons(self) -> Iterator[Comparison]:
        for part in self.parts:
            yield from part.comparisons()


class AllOf(Junction):
    """A conjunction."""

    def holds(self, values: Lookup) -> bool:
        return all(part.holds(values) for part in self.parts)

    def __invert__(self) -> Condition:
        return AnyOf(~part for part in self.parts)


class AnyOf(Junction):
    """A disjunction."""

    def holds(self, values: Lookup) -> bool:
        return any(part.holds(values) for part in self.parts)

    def __invert__(self) -> Condition:
        return AllOf(~part for part in self.parts)


def as_condition(thing: Any, user: str) -> Condition:
    """True and False are conditions too, since comparing plain numbers gives them."""
    if isinstance(thing, Condition):
        return thing
    if type(thing).__name__ in ("bool", "bool_"):  # NumPy has its own.
        return Comparison(None, Polynomial(()), 0, 0, is_negated=not thing)
    is_many = isinstance(thing, Collection | Iterator) and not isinstance(thing, str)
    advice = "; take them one at a time, or join them with & or |" if is_many else ""
    raise InputError(f"{user} needs a comparison such as x < y, not {described(thing)}{advice}")
