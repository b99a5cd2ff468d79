"""Arithmetic on integers of up to 256 bits, and on floats. `operators` has the quick cases."""

from ..words import BIG, BIG_WORDS, FLOAT, TOO_LARGE, Value
from .core import allocate, fits, hand_back, integer, is_kind, new, plain, require, tagged
from .machine import (
    MATHEMATICS,
    below,
    big_difference,
    big_product,
    big_quotient,
    big_shift_down,
    big_shift_up,
    big_sum,
    bits_of,
    count_ones,
    floor,
    from_bits,
    heap,
    inline,
    leading_zeros,
    magnitude,
    mathematics,
    nearest,
    overridden_by,
    product_overflows,
    to_real,
    truncated,
    with_sign,
)

ADD, SUBTRACT, MULTIPLY, DIVIDE, FLOOR_DIVIDE, MODULO, POWER, AND, OR, XOR, UP, DOWN = range(12)
TOWARDS_ZERO, NEAREST, DOWNWARDS, UPWARDS = range(4)
INFINITY = float("inf")
EXACT = 2**53
"""Every integer up to this is a float too."""
POW = len(MATHEMATICS)
MODULUS = 2**61 - 1
"""Python hashes a number by its remainder modulo this prime."""


@inline
def is_whole(value: Value) -> bool:
    return value & 1 != 0 or is_kind(value, BIG)


@inline
def is_number(value: Value) -> bool:
    return is_whole(value) or is_kind(value, FLOAT)


def new_float(real: float) -> Value:
    require(real == real)
    made = new(FLOAT, 0, 1)
    heap[made, 1] = bits_of(real)
    return made


def real_of(value: Value) -> float:
    """A number as a float. An integer that no float equals is left to Python."""
    if is_kind(value, FLOAT):
        return from_bits(heap[value, 1])
    number = integer(value)
    require(-EXACT <= number <= EXACT)
    return to_real(number)


def whole_part(real: float) -> Value:
    if not magnitude(real) < 4e18:
        hand_back(TOO_LARGE)
    return tagged(truncated(real))


def arithmetic(operation: int, a: Value, b: Value) -> Value:
    """For two plain numbers."""
    if operation == DIVIDE or not (is_whole(a) and is_whole(b)):
        return new_float(real_arithmetic(operation, real_of(a), real_of(b)))
    if operation == POWER:
        return whole_power(a, b)
    if operation == FLOOR_DIVIDE:
        return whole_quotient(a, b)
    if operation == MODULO:
        return arithmetic(SUBTRACT, a, arithmetic(MULTIPLY, whole_quotient(a, b), b))
    if operation >= UP:
        places = integer(b)
        require(places >= 0)
        b = tagged(places if places < 256 else 256)
    return big_arithmetic(operation, digits_of(a), digits_of(b))


def real_arithmetic(operation: int, x: float, y: float) -> float:
    if operation == ADD:
        return x + y
    if operation == SUBTRACT:
        return x - y
    if operation == MULTIPLY:
        return x * y
    if operation == POWER:
        return calculate(POW, x, y)
    require(operation < POWER and y != 0.0)
    if operation == DIVIDE:
        return x / y
    rest = x % y
    quotient = (x - rest) / y
    if rest != 0.0 and (y < 0.0) != (rest < 0.0):
        rest, quotient = rest + y, quotient - 1.0
    if operation == MODULO:
        return with_sign(rest, y)
    if quotient == 0.0:
        return with_sign(0.0, x / y)
    return floor(quotient) + (1.0 if quotient - floor(quotient) > 0.5 else 0.0)


def calculate(which: int, x: float, y: float) -> float:
    """A function of C's library. Where Python may raise an error, the result is not finite."""
    result = mathematics(which, x, y)
    require(magnitude(result) < INFINITY)
    return result


def whole_power(base: Value, exponent: Value) -> Value:
    times, result = integer(exponent), tagged(1)
    if times < 0:
        return new_float(calculate(POW, real_of(base), real_of(exponent)))
    while times:
        if times & 1:
            result = whole_product(result, base)
        times >>= 1
        if times:
            base = whole_product(base, base)
    return result


def whole_product(a: Value, b: Value) -> Value:
    if a & b & 1 and not product_overflows(a >> 1, b - 1):
        return (a >> 1) * (b - 1) | 1
    return big_arithmetic(MULTIPLY, digits_of(a), digits_of(b))


def whole_quotient(a: Value, b: Value) -> Value:
    require(b != tagged(0))
    quotient = big_arithmetic(FLOOR_DIVIDE, digits_of(a), digits_of(b))
    if is_negative(a) != is_negative(b) and whole_order(whole_product(quotient, b), a):
        return arithmetic(SUBTRACT, quotient, tagged(1))
    return quotient


def digits_of(value: Value) -> int:
    """The address of an integer's four words, the lowest first."""
    if not value & 1:
        return value + 8
    digits = allocate(BIG_WORDS)
    for place in range(BIG_WORDS):
        heap[digits, place] = value >> (63 if place else 1)
    return digits


def from_word(number: int) -> Value:
    """Any of the machine's numbers, some of which are too large for a tagged word."""
    return arithmetic(ADD, whole_product(tagged(number >> 2), tagged(4)), tagged(number & 3))


def big_arithmetic(operation: int, a: int, b: int) -> Value:
    made, has_room = new(BIG, 0, BIG_WORDS), True
    out = made + 8
    if operation == ADD:
        has_room = big_sum(a, b, out)
    elif operation == SUBTRACT:
        has_room = big_difference(a, b, out)
    elif operation == MULTIPLY:
        has_room = big_product(a, b, out)
    elif operation == FLOOR_DIVIDE:
        has_room = big_quotient(a, b, out)
    elif operation == UP:
        has_room = big_shift_up(a, b, out)
    elif operation == DOWN:
        has_room = big_shift_down(a, b, out)
    else:
        for place in range(BIG_WORDS):
            x, y = heap[a, place], heap[b, place]
            heap[out, place] = x & y if operation == AND else x | y if operation == OR else x ^ y
    if not has_room:
        hand_back(TOO_LARGE)
    for place in range(1, BIG_WORDS):
        if heap[out, place] != heap[out, 0] >> 63:
            return made
    return tagged(heap[out, 0]) if fits(heap[out, 0]) else made


def is_negative(whole: Value) -> bool:
    return (whole if whole & 1 else heap[whole, BIG_WORDS]) < 0


def whole_order(a: Value, b: Value) -> int:
    if is_negative(a) != is_negative(b):
        return -1 if is_negative(a) else 1
    first, second = digits_of(a), digits_of(b)
    for step in range(BIG_WORDS):
        x, y = heap[first, BIG_WORDS - 1 - step], heap[second, BIG_WORDS - 1 - step]
        if x != y:
            return -1 if below(x, y) else 1
    return 0


def number_order(a: Value, b: Value) -> int:
    """Negative, 0 or positive, as the first of two plain numbers is less, equal or greater."""
    if is_whole(a) and is_whole(b):
        return whole_order(a, b)
    x, y = real_beside(a, b), real_beside(b, a)
    return (x > y) - (x < y)


def real_beside(number: Value, other: Value) -> float:
    """A float that compares with the other as this number does."""
    if is_float(number) or (number & 1 and -EXACT <= number >> 1 <= EXACT):
        return real_of(number)
    require(magnitude(real_of(other)) < 1e15 or magnitude(real_of(other)) == INFINITY)
    return -1e16 if is_negative(number) else 1e16


def number_hash(number: Value) -> int:
    if is_kind(number, FLOAT):
        real = real_of(number)
        negative, exponent = real < 0.0, bits_of(real) >> 52 & 2047
        require(exponent != 0 or real == 0.0)
        digits = bits_of(real) & (1 << 52) - 1 | (exponent != 0) << 52
        turn = (exponent - 1075 + 61 * 18) % 61
        rest = 314159 if exponent == 2047 else digits << turn & MODULUS | digits >> 61 - turn
    else:
        negative = is_negative(number)
        rest = arithmetic(MODULO, absolute(number), tagged(MODULUS)) >> 1
    if negative:
        return -2 if rest == 1 else -rest
    return rest


def negative_of(value: Value) -> Value:
    value = plain(value)
    if is_whole(value):
        return arithmetic(SUBTRACT, tagged(0), value)
    return new_float(-real_of(value))


@inline
def size_of(value: Value) -> Value:
    """`abs`, which a user's class may have."""
    return absolute(value)


@overridden_by("__abs__")
def absolute(value: Value) -> Value:
    value = plain(value)
    if is_whole(value):
        return negative_of(value) if is_negative(value) else value
    return new_float(magnitude(real_of(value)))


def bit_count(value: Value) -> int:
    digits, count = digits_of(absolute(value)), 0
    for place in range(BIG_WORDS):
        count += count_ones(heap[digits, place])
    return count


def bit_length(value: Value) -> int:
    digits, length = digits_of(absolute(value)), 0
    for place in range(BIG_WORDS):
        if heap[digits, place]:
            length = 64 * (place + 1) - leading_zeros(heap[digits, place])
    return length


@inline
def is_float(value: Value) -> bool:
    return is_kind(value, FLOAT)


def as_float(value: Value) -> Value:
    return new_float(real_of(value))


def rounded(value: Value, how: int) -> Value:
    real = real_of(value)
    if how == TOWARDS_ZERO:
        return whole_part(real)
    return whole_part(
        nearest(real) if how == NEAREST else floor(real) if how == DOWNWARDS else -floor(-real)
    )


def in_decimals(value: Value, places: int) -> Value:
    """`round(abs(value) * 10**places)`, with no rounding on the way."""
    real = magnitude(real_of(value))
    require(real < INFINITY and below(places, 23))
    halvings = 1075 - (bits_of(real) >> 52)
    if halvings > 200:
        return tagged(0)
    digits = tagged(bits_of(real) & (1 << 52) - 1 | 1 << 52)
    scaled = whole_product(digits, whole_power(tagged(10), tagged(places)))
    if halvings <= 0:
        return arithmetic(UP, scaled, tagged(-halvings))
    return nearest_quotient(scaled, arithmetic(UP, tagged(1), tagged(halvings)))


def nearest_quotient(a: Value, b: Value) -> Value:
    """For a positive divisor. A tie goes to the even side."""
    quotient = whole_quotient(a, b)
    side = whole_order(whole_product(arithmetic(MODULO, a, b), tagged(2)), b)
    goes_up = side > 0 or (side == 0 and heap[digits_of(quotient), 0] & 1 != 0)
    return arithmetic(ADD, quotient, tagged(1)) if goes_up else quotient


def with_sign_of(value: Value, sign: Value) -> Value:
    return new_float(with_sign(real_of(value), real_of(sign)))


def from_library(which: int, x: Value, y: Value) -> Value:
    return new_float(calculate(which, real_of(x), real_of(y)))
