"""Equality and order, and the lookups in sets and dicts that equality rests on."""

from ..words import (
    BY_VALUE,
    CAPACITY,
    DEQUE,
    DICT,
    DUMMY,
    FACTORY,
    FROZENSET,
    INDEX,
    ITEMS,
    LIST,
    MASK,
    NONE,
    OBJECT,
    ODD,
    ORDERED,
    SET,
    STRING,
    TABLE,
    TRAIT_BITS,
    USED,
    VIEW,
    Value,
)
from .core import check_depth, is_object, kind_at, kind_of, plain, require, shape_of, size, tagged
from .machine import attributes, heap, inline, likely, shifted_down
from .numbers import is_number, number_order
from .sequences import items_of, spelled_out

LINEAR_PROBES, PERTURB_SHIFT = 9, 5


@inline
def equal(a: Value, b: Value) -> bool:
    if a == b:
        return True
    if a & 3 and b & 3:  # Integers, characters and singletons are equal only to themselves.
        return False
    return equal_objects(a, b)


@inline
def equal_items(a: int, b: int, count: int) -> bool:
    for place in range(count):
        if not equal(heap[a, place], heap[b, place]):
            return False
    return True


def equal_objects(a: Value, b: Value) -> bool:
    """The commonest case, two tuples or strings of small values, needs no further call."""
    if likely(is_object(a | b) and kind_at(a) <= STRING and kind_at(a) == kind_at(b)):
        if size(a) != size(b):
            return False
        for place in range(1, 1 + size(a)):
            x, y = heap[a, place], heap[b, place]
            if x != y:
                return False if x & 3 and y & 3 else equal_in_depth(a, b)
        return True
    return equal_in_depth(a, b)


@attributes("noinline")
def equal_in_depth(a: Value, b: Value) -> bool:
    check_depth()
    a, b = plain(a), plain(b)
    if a == b:
        return True
    if is_number(a) and is_number(b):
        return number_order(a, b) == 0
    kind, other = kind_of(a), kind_of(b)
    require(kind != VIEW and other != VIEW)
    if not is_object(a | b):
        return False
    if is_set(a) and is_set(b):
        return size(a) == size(b) and is_subset(a, b)
    if kind != other:
        return False
    if kind <= DEQUE:
        return size(a) == size(b) and equal_items(items_of(a), items_of(b), size(a))
    if kind == DICT:
        return equal_dicts(a, b)
    require(kind == OBJECT)
    if shape_of(a) != shape_of(b) or not heap[a, 1] & BY_VALUE:
        return False
    return equal_items(a + 16, b + 16, heap[a, 1] >> TRAIT_BITS)


def equal_dicts(a: Value, b: Value) -> bool:
    if shape_of(a) == shape_of(b) != DICT and heap[a, FACTORY] == NONE:
        require(not (has_zero(a) or has_zero(b)))  # To two Counters, a missing key counts as 0.
    for number in range(heap[a, USED]):
        entry = heap[a, ITEMS] + 24 * number
        if heap[entry, 0]:
            twin = heap[dict_slot(b, heap[entry, 0], heap[entry, 2]), 0]
            if not twin or not equal(heap[entry, 1], heap[twin, 1]):
                return False
    return size(a) == size(b)


def has_zero(table: Value) -> bool:
    for number in range(heap[table, USED]):
        entry = heap[table, ITEMS] + 24 * number
        if heap[entry, 0] and equal(heap[entry, 1], tagged(0)):
            return True
    return False


def order(a: Value, b: Value) -> int:
    """Negative, 0 or positive, as the first value is less, equal or greater."""
    check_depth()
    a, b = plain(a), plain(b)
    if a & b & 1:
        return (a > b) - (a < b)
    if is_number(a) and is_number(b):
        return number_order(a, b)
    a, b = spelled_out(a), spelled_out(b)
    require(kind_at(a) == kind_at(b))
    if kind_at(a) == OBJECT:
        require(shape_of(a) == shape_of(b) and heap[a, 1] & ORDERED != 0)
        return order_of_items(a + 16, b + 16, heap[a, 1] >> TRAIT_BITS, False)
    require(kind_at(a) <= LIST)
    shorter = size(a) if size(a) < size(b) else size(b)
    found = order_of_items(items_of(a), items_of(b), shorter, kind_at(a) == STRING)
    return found if found else size(a) - size(b)


def order_of_items(a: int, b: int, count: int, are_characters: bool) -> int:
    for place in range(count):
        x, y = heap[a, place], heap[b, place]
        if not equal(x, y):
            return x - y if are_characters else order(x, y)
    return 0


@inline
def is_set(value: Value) -> bool:
    return is_object(value) and SET <= kind_at(value) <= FROZENSET


@inline
def is_member(entry: int) -> bool:
    """Whether an entry of a set's table is neither unused nor emptied."""
    return heap[entry, 0] | DUMMY != DUMMY


@inline
def set_entry(members: Value, key: Value, hashed: int) -> int:
    """The entry that holds a key, or else the unused one at which the search for it ends."""
    mask, perturb = heap[members, MASK], hashed
    place = hashed & mask
    while True:
        entry = heap[members, TABLE] + 16 * place
        last = entry + (16 * LINEAR_PROBES if place + LINEAR_PROBES <= mask else 0)
        while entry <= last:
            if not heap[entry, 0] or (heap[entry, 1] == hashed and equal(heap[entry, 0], key)):
                return entry
            entry += 16
        perturb = shifted_down(perturb, PERTURB_SHIFT)
        place = place * 5 + 1 + perturb & mask


def set_holds(members: Value, key: Value, hashed: int) -> bool:
    return heap[set_entry(members, key, hashed), 0] != 0


def is_subset(part: Value, whole: Value) -> bool:
    if size(part) > size(whole):
        return False
    for place in range(heap[part, MASK] + 1):
        entry = heap[part, TABLE] + 16 * place
        if is_member(entry) and not set_holds(whole, heap[entry, 0], heap[entry, 1]):
            return False
    return True


@inline
def dict_slot(table: Value, key: Value, digest: int) -> int:
    """The place in a dict's index that points to a key's entry, or else is 0 and should."""
    mask, place = 2 * heap[table, CAPACITY] - 1, shifted_down(digest * ODD, 32)
    while True:
        slot = heap[table, INDEX] + 8 * (place & mask)
        entry = heap[slot, 0]
        if not entry or (
            heap[entry, 2] == digest and heap[entry, 0] and equal(heap[entry, 0], key)
        ):
            return slot
        place += 1
