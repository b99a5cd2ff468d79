"""Python's operators. The case of small integers is inlined, and the rest is a call.

Twice an integer plus one can be added, compared and masked almost as it is.
"""

from ..words import (
    BOOL_TAG,
    DEQUE,
    DICT,
    FLOAT,
    FROZENSET,
    ITEMS,
    LARGEST,
    LIST,
    MEMBER,
    NONE,
    RANGE,
    SET,
    STRING,
    TUPLE,
    VIEW,
    Value,
)
from .comparing import equal, is_set, is_subset, order, set_entry
from .core import (
    boolean,
    fits,
    integer,
    is_kind,
    is_object,
    kind_at,
    plain,
    require,
    require_fresh,
    shape_of,
    size,
    tagged,
)
from .dicts import dict_copy, dict_delete, dict_get, dict_set, dict_update
from .hashing import python_hash
from .iteration import advance, extend, iterator, set_slice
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
    real_of,
    whole_product,
)
from .sequences import concatenation, items_of, pop, position, repetition, spelled_out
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
from .text import find_text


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
    return binary(DIVIDE, a, b)


@inline
def floor_divide(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and b > 1):
        x, y = a >> 1, b >> 1
        return tagged(x // y if x >= 0 else ~(~x // y))
    return binary(FLOOR_DIVIDE, a, b)


@inline
def modulo(a: Value, b: Value) -> Value:
    if likely(a & b & 1 and b > 1):
        rest = (a >> 1) % (b >> 1)
        return tagged(rest + (b >> 1) if rest < 0 else rest)
    return binary(MODULO, a, b)


@inline
def power(a: Value, b: Value) -> Value:
    return multiply(a, a) if a & 1 and b == tagged(2) else binary(POWER, a, b)


@inline
def bitwise_and(a: Value, b: Value) -> Value:
    if likely(a & b & 1):
        return a & b
    return binary(AND, a, b)


@inline
def bitwise_or(a: Value, b: Value) -> Value:
    if likely(a & b & 1):
        return a | b
    return binary(OR, a, b)


@inline
def bitwise_xor(a: Value, b: Value) -> Value:
    if likely(a & b & 1):
        return a ^ b | 1
    return binary(XOR, a, b)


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


def change_in_place(operation: int, a: Value, b: Value) -> Value:
    if kind_at(a) <= DEQUE and operation == ADD:
        extend(a, b)
    elif kind_at(a) == LIST and operation == MULTIPLY:
        set_slice(a, NONE, NONE, repetition(a, integer(b)))
    elif shape_of(a) == DICT and operation == OR:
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
    return precedes(a, b, True)


@inline
def identical(a: Value, b: Value) -> bool:
    if a == b or not is_object(a | b):
        return a == b
    return identical_objects(a, b)


def identical_objects(a: Value, b: Value) -> bool:
    """Two equal tuples at different addresses may be copies of what is one object in Python."""
    require(is_changeable(a) or kind_at(a) == MEMBER or not equal(a, b))
    return False


@inline
def truth(value: Value) -> bool:
    if not is_object(value):
        return not below(value, 5) or value == 3  # 0, None, 1 and False are the words 1 to 4.
    if likely(kind_at(value) <= RANGE):
        return size(value) != 0
    return truth_of_object(value)


@overridden_by("__bool__")
def truth_of_object(value: Value) -> bool:
    kind = kind_at(value)
    if kind == MEMBER or kind == VIEW:
        return truth(heap[value, 1])
    return real_of(value) != 0.0 if kind == FLOAT else True


@inline
def length(value: Value) -> int:
    if likely(is_object(value) and kind_at(value) <= RANGE):
        return size(value)
    return length_of_other(value)


@overridden_by("__len__")
def length_of_other(value: Value) -> int:
    value = heap[value, 1] if is_kind(value, VIEW) else spelled_out(value)
    require(kind_at(value) <= RANGE)
    return size(value)


@inline
def get_item(source: Value, key: Value) -> Value:
    if likely(is_object(source) and key & 1 and kind_at(source) <= LIST):
        if likely(below(key >> 1, size(source))):
            return heap[items_of(source), key >> 1]
    return get_other_item(source, key)


@overridden_by("__getitem__")
def get_other_item(source: Value, key: Value) -> Value:
    source = spelled_out(source)
    if kind_at(source) == DICT:
        value = dict_get(source, key, 0)
        require(value != 0)
        return value
    place = position(integer(key), size(source))
    if kind_at(source) == RANGE:
        return tagged(heap[source, 1] + place * heap[source, 2])
    require(kind_at(source) <= DEQUE)
    return heap[items_of(source), place]


@inline
def set_item(target: Value, key: Value, value: Value) -> None:
    if likely(is_kind(target, LIST) and key & 1 and below(key >> 1, size(target))):
        require_fresh(target)
        heap[heap[target, ITEMS], key >> 1] = value
    else:
        set_other_item(target, key, value)


@overridden_by("__setitem__")
def set_other_item(target: Value, key: Value, value: Value) -> None:
    if is_kind(target, DICT):
        dict_set(target, key, value)
    else:
        require(is_kind(target, LIST) or is_kind(target, DEQUE))
        require_fresh(target)
        heap[heap[target, ITEMS], position(integer(key), size(target))] = value


def delete_item(target: Value, key: Value) -> None:
    if is_kind(target, DICT):
        dict_delete(target, key)
    else:
        require(is_kind(target, LIST))
        pop(target, integer(key))


@inline
def contains(source: Value, item: Value) -> bool:
    return holds(source, item)


@overridden_by("__contains__")
def holds(source: Value, item: Value) -> bool:
    if is_set(source):
        return heap[set_entry(source, item, python_hash(item)), 0] != 0
    source = spelled_out(source)
    kind = kind_at(source)
    if kind == STRING:
        return find_text(source, item, 0) >= 0
    if kind <= DEQUE:
        return find_item(source, item, 0) >= 0
    if kind == DICT or shape_of(source) == VIEW:
        return dict_get(source if kind == DICT else heap[source, 1], item, 0) != 0
    if kind == RANGE and item & 1:
        offset, step = (item >> 1) - heap[source, 1], heap[source, 2]
        return offset % step == 0 and below(offset // step, size(source))
    cursor = iterator(source)
    found = advance(cursor)
    while found and not equal(found, item):
        found = advance(cursor)
    return found != 0


def find_item(sequence: Value, item: Value, start: int) -> int:
    """Its first place from the start on, or -1."""
    items = items_of(sequence)
    if is_kind(item, TUPLE) and size(item) == 2 and heap[item, 1] & heap[item, 2] & 1:
        for place in range(start, size(sequence)):  # A cell, among cells.
            other = heap[items, place]
            is_cell = (
                is_kind(other, TUPLE) and size(other) == 2 and heap[other, 1] & heap[other, 2] & 1
            )
            if likely(is_cell):
                if (heap[other, 1] ^ heap[item, 1]) | (heap[other, 2] ^ heap[item, 2]) == 0:
                    return place
            elif equal(other, item):
                return place
        return -1
    for place in range(start, size(sequence)):
        if equal(heap[items, place], item):
            return place
    return -1


def count_item(sequence: Value, item: Value) -> int:
    count = 0
    for place in range(size(sequence)):
        count += equal(heap[items_of(sequence), place], item)
    return count


@inline
def next_number(counter: Value) -> Value:
    """One more than a counter, which is far from overflowing."""
    return counter + 2 | 1


@inline
def is_small(value: Value) -> bool:
    return value & 1
