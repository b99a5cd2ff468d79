"""The built-in functions on numbers, and `math`."""

import math
import sys
from typing import Any

from ....primitives.memory import not_inlined
from ..runtime import numbers
from ..runtime.core import integer, is_kind, plain
from ..runtime.machine import MATHEMATICS, MATHEMATICS_OF_TWO
from ..runtime.numbers import as_float, is_float, is_whole
from ..runtime.operators import is_small
from ..words import MEMBER
from .catalogue import MISSING, assured, methods_of, stands_for

_SUM_IS_COMPENSATED = sys.version_info >= (3, 12)
_INTEGERS_ARE_COMPENSATED = sys.version_info >= (3, 14)


@stands_for(int)
def int_(value: Any = 0, /, base: Any = MISSING) -> int:
    if base is MISSING and is_small(plain(value)):
        return plain(value)
    return converted(plain(value), base)


@not_inlined
def converted(value: Any, base: Any) -> int:
    if type(value) is not str:
        assured(base is MISSING)
        return value if is_whole(value) else numbers.rounded(value, numbers.TOWARDS_ZERO)
    radix, total, text = 10 if base is MISSING else base, 0, value.strip().lower()
    digits = text[1:] if text[0] in "+-" else text
    assured(digits and 2 <= integer(radix) <= 36)
    for digit in digits:
        total = total * radix + "0123456789abcdefghijklmnopqrstuvwxyz"[:radix].index(digit)
    return -total if text[0] == "-" else total


@stands_for(float)
def float_(value: Any = 0.0, /) -> float:
    if type(value) is not str:
        return as_float(value)
    return math.inf if value == "inf" else -math.inf if value == "-inf" else parsed(value)


@not_inlined
def parsed(text: str) -> float:
    """One division of two exact numbers rounds as Python's reading of the digits does."""
    whole, _, fraction = text.strip().partition(".")
    assured(whole == whole.strip() and (not fraction or fraction.isdigit()))
    return math.copysign(int(whole + fraction) / 10 ** len(fraction), -1 if whole[:1] == "-" else 1)


@stands_for(abs)
def abs_(value: Any, /) -> Any:
    if is_small(value):
        return -value if value < 0 else value
    return numbers.size_of(value)


@stands_for(divmod)
def divmod_(a: Any, b: Any, /) -> Any:
    return a // b, a % b


@stands_for(pow)
def pow_(base: Any, exp: Any, mod: Any = None) -> Any:
    if mod is None:
        return base**exp
    result, square, left = 1 % integer(mod), integer(base) % mod, integer(exp)
    assured(left >= 0)
    while left:
        result, square, left = (
            result * square % mod if left & 1 else result,
            square**2 % mod,
            left >> 1,
        )
    return result


@stands_for(round)
def round_(number: Any, ndigits: Any = None) -> Any:
    if ndigits is None:
        return (
            plain(number) if is_whole(plain(number)) else numbers.rounded(number, numbers.NEAREST)
        )
    return rounded_to(plain(number), integer(ndigits))


@not_inlined
def rounded_to(number: Any, places: int) -> Any:
    unit = 10 ** abs(places)
    if is_whole(number):
        return number if places >= 0 else numbers.nearest_quotient(number, unit) * unit
    if places >= 0:
        return math.copysign(numbers.in_decimals(number, places) / unit, number)
    # Any fraction lies on the same side of a tie as a half does.
    halves = math.floor(number) + math.ceil(number)
    return math.copysign(numbers.nearest_quotient(halves, 2 * unit) * unit, number)


@stands_for(sum)
def sum_(items: Any, /, start: Any = 0) -> Any:
    total = start
    assured(not isinstance(start, str))
    if not _SUM_IS_COMPENSATED:
        for item in items:
            total = total + item
        return total
    # Neumaier's sum, which keeps what each addition of floats rounds off.
    lost = 0 if is_small(start) or is_float(start) else None
    for item in items:
        before, total = total, total + item
        if not is_small(total) or is_kind(item, MEMBER):
            lost = rounded_off(before, item, total, lost)
    return total + lost if is_float(lost) and lost and math.isfinite(lost) else total


@not_inlined
def rounded_off(before: Any, item: Any, total: Any, lost: Any) -> Any:
    """None once the sum has met an unusual number. Whether Python then compensates depends."""
    if not is_float(total):
        return None
    assured(lost is not None)
    if not is_float(before) or not (is_float(item) or _INTEGERS_ARE_COMPENSATED):
        return lost
    return lost + ((before - total) + item if abs(before) >= abs(item) else (item - total) + before)


@methods_of(int)
class _Integer:
    def bit_count(self: Any) -> int:
        return numbers.bit_count(self)

    def bit_length(self: Any) -> int:
        return numbers.bit_length(self)


@methods_of(float)
class _Float:
    def is_integer(self: Any) -> bool:
        return self == math.floor(self)


def _from_c(which: int) -> Any:
    if which < len(MATHEMATICS):
        return lambda x, /: numbers.from_library(which, x, 0)
    return lambda x, y, /: numbers.from_library(which, x, y)


for _which, _name in enumerate(MATHEMATICS + MATHEMATICS_OF_TWO):
    stands_for(getattr(math, _name))(_from_c(_which))

_LOG = MATHEMATICS.index("log")


@stands_for(math.log)
def log(x: Any, base: Any = None, /) -> float:
    natural = numbers.from_library(_LOG, x, 0)
    return natural if base is None else natural / numbers.from_library(_LOG, base, 0)


def _rounding(how: int) -> Any:
    return lambda x, /: plain(x) if is_whole(plain(x)) else numbers.rounded(x, how)


stands_for(math.floor)(_rounding(numbers.DOWNWARDS))
stands_for(math.ceil)(_rounding(numbers.UPWARDS))
stands_for(math.trunc)(_rounding(numbers.TOWARDS_ZERO))


@stands_for(math.fabs)
def fabs(x: Any, /) -> float:
    return abs(as_float(x))


@stands_for(math.radians)
def radians(x: Any, /) -> float:
    return as_float(x) * (math.pi / 180)


@stands_for(math.degrees)
def degrees(x: Any, /) -> float:
    return as_float(x) * (180 / math.pi)


@stands_for(math.copysign)
def copysign(x: Any, y: Any, /) -> float:
    return numbers.with_sign_of(x, y)


@stands_for(math.isfinite)
def isfinite(x: Any, /) -> bool:
    return abs(as_float(x)) < math.inf


@stands_for(math.isinf)
def isinf(x: Any, /) -> bool:
    return abs(as_float(x)) == math.inf


@stands_for(math.isnan)
def isnan(x: Any, /) -> bool:
    return as_float(x) != x


@stands_for(math.isclose)
def isclose(a: Any, b: Any, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> bool:
    x, y = as_float(a), as_float(b)
    assured(rel_tol >= 0 and abs_tol >= 0 and isfinite(x) and isfinite(y))
    return abs(x - y) <= max(rel_tol * abs(x), rel_tol * abs(y), abs_tol)


@stands_for(math.hypot)
def hypot(*sides: Any) -> float:
    return length_of(sides)


@stands_for(math.dist)
def dist(p: Any, q: Any, /) -> float:
    return length_of([a - b for a, b in zip(p, q, strict=True)])


def length_of(sides: Any) -> float:
    """Python rounds this correctly. So does a square root, where the squares are exact."""
    total = 0
    for side in sides:
        assured(abs(side) < 2**20 and side * 4 == math.floor(side * 4))
        total += side * side
    return math.sqrt(total)


@stands_for(math.prod)
def prod(items: Any, /, *, start: Any = 1) -> Any:
    total = start
    for item in items:
        total = total * item
    return total


def whole(value: Any) -> int:
    assured(is_whole(plain(value)))
    return plain(value)


@stands_for(math.gcd)
def gcd(*values: Any) -> int:
    common = 0
    for value in values:
        rest = abs(whole(value))
        while rest:
            common, rest = rest, common % rest
    return common


@stands_for(math.lcm)
def lcm(*values: Any) -> int:
    common = 1
    for value in values:
        common = abs(common * whole(value)) // (gcd(common, value) or 1)
    return common


@stands_for(math.isqrt)
def isqrt(n: int, /) -> int:
    root = math.floor(math.sqrt(integer(n)))
    return root - (root * root > n)


@stands_for(math.perm)
def perm(n: int, k: Any = None, /) -> int:
    count = n if k is None else k
    assured(integer(n) >= 0 and integer(count) >= 0)
    return math.prod(range(n - count + 1, n + 1)) if count <= n else 0


@stands_for(math.factorial)
def factorial(n: int, /) -> int:
    return perm(n)


@stands_for(math.comb)
def comb(n: int, k: int, /) -> int:
    assured(integer(n) >= 0 and integer(k) >= 0)
    ways = 1 if k <= n else 0
    for taken in range(min(k, n - k)):
        ways = ways * (n - taken) // (taken + 1)
    return ways
