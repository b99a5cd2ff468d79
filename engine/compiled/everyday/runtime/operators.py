"""Python's operators. The case of small integers is inlined, and the rest is a call.

Twice an integer plus one can be added, compared and masked almost as it is.
"""

from ..words import (
    BOOL_TAG,
    CHARACTER_TAG,
    DEQUE,
    DICT,
    FROZENSET,
    HASHABLE,
    LARGEST,
    LIST,
    MEMBER,
    NONE,
    OBJECT,
    SET,
    VIEW,
    Value,
)
from .comparing import equal, is_set, is_subset, order
from .core import (
    boolean,
    fits,
    integer,
    is_object,
    kind_at,
    plain,
    require,
    shape_of,
    size,
    tagged,
)
from .dicts import dict_copy, dict_update
from .iteration import extend, set_slice
from .machine import (
    below,
    difference_overflows,
    heap,
    inline,
    likely,
    overridden_by,
    product_overflows,
    sum_overflows,
)
from .numbers import (
    ADD,
    AND,
    DIVIDE,
    DOWN,
    FLOOR_DIVIDE,
    MODULO,
    MULTIPLY,
    OR,
    POWER,
    SUBTRACT,
    UP,
    XOR,
    arithmetic,
    is_number,
    negative_of,
    whole_product,
)
from .sequences import concatenation, repetition
from .sets import (
    difference,
    difference_update,
    intersection,
    intersection_update,
    set_update,
    symmetric_difference,
    symmetric_difference_update,
    union,
)
from .views import operation_on_keys, set_of_keys


def binary(operation: int, a: Value, b: Value) -> Value:
    x, y = plain(a), plain(b)
    if is_number(x) and is_number(y):
        are_bools = a & 7 == BOOL_TAG and b & 7 == BOOL_TAG and AND <= operation <= XOR
        result = small_arithmetic(operation, x, y) if x & y & 1 else arithmetic(operation, x, y)
        return boolean(result != tagged(0)) if are_bools else result
    if operation == ADD:
        return concatenation(x, y)
    if operation == MULTIPLY:
        return repetition(y, integer(x)) if x & 1 else repetition(x, integer(y))
    if shape_of(x) == DICT and operation == OR:
        require(shape_of(y) == DICT)
        x = dict_copy(x)
        dict_update(x, y)
        return x
    if shape_of(x) == VIEW or shape_of(y) == VIEW:
        return operation_on_keys(operation, x, y)
    require(is_set(x) and is_set(y))
    if operation == OR:
        return union(x, y)
    if operation == AND:
        return intersection(x, y)
    if operation == XOR:
        return symmetric_difference(x, y)
    require(operation == SUBTRACT)
    return difference(x, y)


def small_arithmetic(operation: int, a: Value, b: Value) -> Value:
    """Sums of bools are common, and need no big numbers."""
    if operation <= SUBTRACT:
        result = (a >> 1) + (b >> 1 if operation == ADD else -(b >> 1))
        if fits(result):
            return tagged(result)
    return whole_product(a, b) if operation == MULTIPLY else arithmetic(operation, a, b)


@overridden_by("__add__")
def add_objects(a: Value, b: Value) -> Value:
    if is_object(a) and kind_at(a) <= LIST:
        return concatenation(a, b)
    return binary(ADD, a, b)


@overridden_by("__sub__")
def subtract_objects(a: Value, b: Value) -> Value:
    return binary(SUBTRACT, a, b)


@overridden_by("__mul__")
def multiply_objects(a: Value, b: Value) -> Value:
    return binary(MULTIPLY, a, b)


@overridden_by("__truediv__")
def divide_objects(a: Value, b: Value) -> Value:
    return binary(DIVIDE, a, b)


@overridden_by("__floordiv__")
def floor_divide_objects(a: Value, b: Value) -> Value:
    return binary(FLOOR_DIVIDE, a, b)


@overridden_by("__mod__")
def modulo_objects(a: Value, b: Value) -> Value:
    return binary(MODULO, a, b)


@overridden_by("__and__")
def and_objects(a: Value, b: Value) -> Value:
    return binary(AND, a, b)


@overridden_by("__or__")
def or_objects(a: Value, b: Value) -> Value:
    return binary(OR, a, b)


@overridden_by("__xor__")
def xor_objects(a: Value, b: Value) -> Value:
    return binary(XOR, a, b)


@inline
def add(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and not sum_overflows(a, b - 1)):
        return a + (b - 1) | 1
    if a & 1 and b & 7 == BOOL_TAG and a < LARGEST:
        return a + (b >> 3 << 1)
    return add_objects(a, b)


@inline
def subtract(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and not difference_overflows(a, b - 1)):
        return a - (b - 1) | 1
    return subtract_objects(a, b)


@inline
def multiply(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and not product_overflows(a >> 1, b - 1)):
        return (a >> 1) * (b - 1) | 1
    return multiply_objects(a, b)


@inline
def divide(a: Value, b: Value) -> Value:
    return divide_objects(a, b)


@inline
def floor_divide(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and b > 1):
        x, y = a >> 1, b >> 1
        return tagged(x // y if x >= 0 else ~(~x // y))
    return floor_divide_objects(a, b)


@inline
def modulo(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and b > 1):
        rest = (a >> 1) % (b >> 1)
        return tagged(rest + (b >> 1) if rest < 0 else rest)
    return modulo_objects(a, b)


@inline
def power(a: Value, b: Value) -> Value:
    return multiply(a, a) if a & 1 and b == tagged(2) else binary(POWER, a, b)


@inline
def bitwise_and(a: Value, b: Value) -> Value:
    if likely(a & b & 1):
        return a & b
    return and_objects(a, b)


@inline
def bitwise_or(a: Value, b: Value) -> Value:
    if likely(a & b & 1):
        return a | b
    return or_objects(a, b)


@inline
def bitwise_xor(a: Value, b: Value) -> Value:
    if likely(a & b & 1):
        return a ^ b | 1
    return xor_objects(a, b)


@inline
def shift_up(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and below(b, 126) and a - 1 << (b >> 1) >> (b >> 1) == a - 1):
        return a - 1 << (b >> 1) | 1
    return binary(UP, a, b)


@inline
def shift_down(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and below(b, 128)):
        return a >> (b >> 1) | 1
    return binary(DOWN, a, b)


@inline
def invert(value: Value) -> Value:
    if likely(value & 1):
        return value ^ -2
    return invert_object(value)


@overridden_by("__invert__")
def invert_object(value: Value) -> Value:
    return binary(XOR, value, tagged(-1))


@overridden_by("__neg__")
def negate_object(value: Value) -> Value:
    return negative_of(value)


@inline
def negate(value: Value) -> Value:
    if likely(value & 1 and not difference_overflows(2, value)):
        return 2 - value | 1
    return negate_object(value)


@inline
def is_changeable(value: Value) -> bool:
    """Whether `+=` and its like change a value, and do not make a new one."""
    return is_object(value) and LIST <= kind_at(value) <= DICT and kind_at(value) != FROZENSET


@inline
def change_in_place(a: Value, sign: Value, b: Value) -> Value:
    return change_object(a, sign, b)


@overridden_by("__in_place__")
def change_object(a: Value, sign: Value, b: Value) -> Value:
    operation = integer(sign)
    if kind_at(a) <= DEQUE and operation == ADD:
        extend(a, b)
    elif kind_at(a) == LIST and operation == MULTIPLY:
        set_slice(a, NONE, NONE, repetition(a, integer(b)))
    elif kind_at(a) == DICT and operation == OR:
        dict_update(a, b)
    else:
        require(kind_at(a) == SET and is_set(b))
        if operation == OR:
            set_update(a, b)
        elif operation == AND:
            intersection_update(a, b)
        elif operation == XOR:
            symmetric_difference_update(a, b)
        else:
            require(operation == SUBTRACT)
            difference_update(a, b)
    return a


def precedes(a: Value, b: Value, or_equals: bool) -> bool:
    if shape_of(a) == VIEW or shape_of(b) == VIEW:
        a, b = set_of_keys(a), set_of_keys(b)
    if is_set(a) and is_set(b):
        return size(a) < size(b) + or_equals and is_subset(a, b)
    return order(a, b) < or_equals


@inline
def less(a: Value, b: Value) -> bool:
    if likely(a & b & 1):
        return a < b
    return less_objects(a, b)


@overridden_by("__lt__")
def less_objects(a: Value, b: Value) -> bool:
    return precedes(a, b, False)


@inline
def at_most(a: Value, b: Value) -> bool:
    if likely(a & b & 1):
        return a <= b
    return at_most_objects(a, b)


@overridden_by("__le__")
def at_most_objects(a: Value, b: Value) -> bool:
    return precedes(a, b, True)


@inline
def identical(a: Value, b: Value) -> bool:
    if a == b:
        # Python keeps one object for each small number and character. Of the rest there may be two.
        require(-5 <= a >> 1 <= 256 if a & 1 else a & 7 != CHARACTER_TAG or a >> 3 < 256)
        return True
    return is_object(a | b) and identical_objects(a, b)


def identical_objects(a: Value, b: Value) -> bool:
    """Two equal tuples at different addresses may be copies of what is one object in Python."""
    is_unfrozen = kind_at(a) == OBJECT and not heap[a, 1] & HASHABLE
    require(is_changeable(a) or is_unfrozen or kind_at(a) == MEMBER or not equal(a, b))
    return False


@inline
def next_number(counter: Value) -> Value:
    """One more than a counter, which is far from overflowing."""
    return counter + 2 | 1


@inline
def is_small(value: Value) -> bool:
    return value & 1
