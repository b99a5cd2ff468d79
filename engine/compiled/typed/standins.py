"""What users' functions call in place of some builtins, whose Numba forms are not Python's."""

import math
from typing import Any

from numba import types
from numba.extending import intrinsic

from .guards import without_none
from .wide import Wide

_NUMBERS = (types.Integer, types.Float, types.Boolean, types.IntEnumMember, Wide)
_INFINITIES = {"inf": math.inf, "+inf": math.inf, "-inf": -math.inf}

# Numba's own forms of these compute where nothing is checked. Ours are compiled as users' code is.


def _sum(items: Any, start: Any = 0) -> Any:
    total = start
    for item in items:
        total = total + item
    return total


def _divmod(dividend: Any, divisor: Any) -> Any:
    return dividend // divisor, dividend % divisor


def _pow(base: Any, exp: Any) -> Any:
    return base**exp


def _conversion(builtin: type, result: Any) -> Any:
    """Numba's `int` and `float` would leave a small NumPy number as small as it was."""

    @intrinsic(prefer_literal=True)
    def convert(_typing: Any, number: Any) -> Any:
        kind = without_none(number)
        if builtin is float and isinstance(kind, types.StringLiteral):  # As in `float("inf")`.
            value = _INFINITIES.get(kind.literal_value.lower())
            return value and (result(number), lambda c, *_: c.get_constant(result, value))
        if not isinstance(kind, _NUMBERS) or (builtin is float and isinstance(kind, Wide)):
            return None
        return result(number), lambda c, builder, _s, given: c.cast(
            builder, given[0], number, result
        )

    convert.stands_for = builtin  # pyright: ignore[reportAttributeAccessIssue]
    return convert


STAND_INS = {
    "sum": _sum,
    "divmod": _divmod,
    "pow": _pow,
    "int": _conversion(int, types.int64),
    "float": _conversion(float, types.float64),
}
