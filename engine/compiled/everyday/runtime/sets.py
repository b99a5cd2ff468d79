"""Sets, with the same hash table as CPython's, so that they list their members in the same order.

A move is a place in `next_states`, and that order often comes from a set. So each operation here
visits, inserts and resizes exactly when CPython's does. An entry is a key and its hash.
"""

from ..words import DICT, DUMMY, FILL, FINGER, FROZENSET, MASK, SET, TABLE, Value
from .comparing import LINEAR_PROBES, PERTURB_SHIFT, is_member, is_set, set_entry, set_holds
from .core import allocate, is_kind, kind_at, new, require, require_fresh, resize_by, shape_of, size
from .hashing import python_hash
from .iteration import advance, iterator
from .machine import clear_words, heap, inline, leading_zeros, move_words, shifted_down
from .sequences import copy_words

SMALLEST_TABLE = 8


@inline
def start_table(members: Value, entries: int) -> None:
    table = allocate(2 * entries)
    clear_words(table, 2 * entries)
    heap[members, TABLE], heap[members, MASK], heap[members, FILL] = table, entries - 1, 0


def new_set(kind: int) -> Value:
    made = new(kind, 0, 4)
    heap[made, FINGER] = 0
    start_table(made, SMALLEST_TABLE)
    return made


@inline
def table_size(least: int) -> int:
    return SMALLEST_TABLE if least < SMALLEST_TABLE else 1 << 64 - leading_zeros(least)


def refill(members: Value, table: int, entries: int) -> None:
    """Fill an empty table from another, whose keys are known to differ."""
    mask, start = heap[members, MASK], heap[members, TABLE]
    for number in range(entries):
        old = table + 16 * number
        if is_member(old):
            perturb = heap[old, 1]
            place = perturb & mask
            entry = start + 16 * place
            while heap[entry, 0]:
                if place + LINEAR_PROBES <= mask and entry < start + 16 * (place + LINEAR_PROBES):
                    entry += 16
                else:
                    perturb = shifted_down(perturb, PERTURB_SHIFT)
                    place = place * 5 + 1 + perturb & mask
                    entry = start + 16 * place
            heap[entry, 0], heap[entry, 1] = heap[old, 0], heap[old, 1]
    heap[members, FILL] = size(members)


def resize(members: Value, least: int) -> None:
    table, entries = heap[members, TABLE], heap[members, MASK] + 1
    if entries != SMALLEST_TABLE or least >= entries or heap[members, FILL] != size(members):
        start_table(members, table_size(least))
        refill(members, table, entries)


def grow(members: Value) -> None:
    resize(members, size(members) * (2 if size(members) > 50000 else 4))


@inline
def expect(members: Value, count: int) -> None:
    if (heap[members, FILL] + count) * 5 >= heap[members, MASK] * 3:
        resize(members, (size(members) + count) * 2)


def last_dummy(members: Value, hashed: int) -> int:
    """The last emptied entry on the way to an unused one, or 0."""
    mask, perturb, found = heap[members, MASK], hashed, 0
    place = hashed & mask
    while True:
        for step in range(1 + LINEAR_PROBES if place + LINEAR_PROBES <= mask else 1):
            entry = heap[members, TABLE] + 16 * (place + step)
            if not heap[entry, 0]:
                return found
            found = entry if heap[entry, 0] == DUMMY else found
        perturb = shifted_down(perturb, PERTURB_SHIFT)
        place = place * 5 + 1 + perturb & mask


def add_hashed(members: Value, key: Value, hashed: int) -> None:
    entry = set_entry(members, key, hashed)
    if heap[entry, 0]:
        return
    dummy = last_dummy(members, hashed) if heap[members, FILL] != size(members) else 0
    entry = dummy if dummy else entry
    heap[entry, 0], heap[entry, 1] = key, hashed
    resize_by(members, 1)
    if not dummy:
        heap[members, FILL] += 1
        if heap[members, FILL] * 5 >= heap[members, MASK] * 3:
            grow(members)


@inline
def set_add(members: Value, key: Value) -> None:
    require_fresh(members)
    add_hashed(members, key, python_hash(key))


def discard_hashed(members: Value, key: Value, hashed: int) -> bool:
    entry = set_entry(members, key, hashed)
    if not heap[entry, 0]:
        return False
    heap[entry, 0], heap[entry, 1] = DUMMY, -1
    resize_by(members, -1)
    return True


def set_discard(members: Value, key: Value) -> bool:
    require_fresh(members)
    return discard_hashed(members, key, python_hash(key))


def set_pop(members: Value) -> Value:
    require_fresh(members)
    require(size(members) > 0)
    place = heap[members, FINGER] & heap[members, MASK]
    while not is_member(heap[members, TABLE] + 16 * place):
        place = place + 1 & heap[members, MASK]
    entry = heap[members, TABLE] + 16 * place
    key, heap[members, FINGER] = heap[entry, 0], place + 1
    heap[entry, 0], heap[entry, 1] = DUMMY, -1
    resize_by(members, -1)
    return key


def set_clear(members: Value) -> None:
    require_fresh(members)
    resize_by(members, -size(members))
    start_table(members, SMALLEST_TABLE)


@inline
def fill_from(members: Value, other: Value) -> None:
    """For a set whose table is unused."""
    entries = heap[other, MASK] + 1
    resize_by(members, size(other))
    if heap[members, MASK] == heap[other, MASK] and heap[other, FILL] == size(other):
        copy_words(heap[members, TABLE], heap[other, TABLE], 2 * entries)
        heap[members, FILL] = size(other)
    else:
        clear_words(heap[members, TABLE], 2 * heap[members, MASK] + 2)
        refill(members, heap[other, TABLE], entries)


def set_copy(kind: int, other: Value) -> Value:
    is_small = size(other) * 5 < (SMALLEST_TABLE - 1) * 3
    entries = SMALLEST_TABLE if is_small else table_size(2 * size(other))
    made = new(kind, 0, 4 + 2 * entries)
    heap[made, TABLE], heap[made, MASK], heap[made, FINGER] = made + 40, entries - 1, 0
    fill_from(made, other)
    return made


def set_update(members: Value, other: Value) -> None:
    require_fresh(members)
    if not is_set(other):
        if shape_of(other) == DICT:
            expect(members, size(other))
        cursor = iterator(other)
        key = advance(cursor)
        while key:
            add_hashed(members, key, python_hash(key))
            key = advance(cursor)
    elif other != members and size(other):
        expect(members, size(other))
        if not heap[members, FILL]:
            fill_from(members, other)
            return
        for place in range(heap[other, MASK] + 1):
            entry = heap[other, TABLE] + 16 * place
            if is_member(entry):
                add_hashed(members, heap[entry, 0], heap[entry, 1])


def to_set(kind: int, items: Value) -> Value:
    if is_set(items):
        return items if kind == FROZENSET == kind_at(items) else set_copy(kind, items)
    made = new_set(kind)
    set_update(made, items)
    return made


def union(members: Value, other: Value) -> Value:
    made = set_copy(kind_at(members), members)
    if other != members:
        set_update(made, other)
    return made


def union_with_one(members: Value, key: Value) -> Value:
    """`members | {key}`, without the set of one."""
    hashed, made = python_hash(key), set_copy(kind_at(members), members)
    expect(made, 1)
    add_hashed(made, key, hashed)
    return made


def intersection(members: Value, other: Value) -> Value:
    if members == other:
        return set_copy(kind_at(members), members)
    made = new_set(kind_at(members))
    if not is_set(other):
        cursor = iterator(other)
        key = advance(cursor)
        while key:
            if set_holds(members, key, python_hash(key)):
                add_hashed(made, key, python_hash(key))
                if size(made) >= size(members):
                    break
            key = advance(cursor)
    elif size(other) > size(members):
        add_those(made, members, other, True)
    else:
        add_those(made, other, members, True)
    return made


def add_those(made: Value, members: Value, other: Value, are_held: bool) -> None:
    """Add the members that the other set holds, or those that it does not."""
    for place in range(heap[members, MASK] + 1):
        entry = heap[members, TABLE] + 16 * place
        if is_member(entry) and set_holds(other, heap[entry, 0], heap[entry, 1]) == are_held:
            add_hashed(made, heap[entry, 0], heap[entry, 1])


def intersection_update(members: Value, other: Value) -> None:
    require_fresh(members)
    move_words(members, intersection(members, other), FINGER)


def difference(members: Value, other: Value) -> Value:
    require(not is_kind(other, DICT))
    if not is_set(other) or size(members) >> 2 > size(other):
        made = set_copy(kind_at(members), members)
        difference_update(made, other)
        return made
    made = new_set(kind_at(members))
    add_those(made, members, other, False)
    return made


def difference_update(members: Value, other: Value) -> None:
    require_fresh(members)
    if members == other:
        set_clear(members)
        return
    cursor = iterator(other)
    key = advance(cursor)
    while key:
        discard_hashed(members, key, python_hash(key))
        key = advance(cursor)
    if heap[members, FILL] - size(members) > heap[members, MASK] // 4:
        grow(members)


def symmetric_difference(members: Value, other: Value) -> Value:
    made = set_copy(kind_at(members), other) if is_set(other) else to_set(kind_at(members), other)
    symmetric_difference_update(made, members)
    return made


def symmetric_difference_update(members: Value, other: Value) -> None:
    require_fresh(members)
    require(not is_kind(other, DICT))
    if members == other:
        set_clear(members)
        return
    other = other if is_set(other) else to_set(SET, other)
    for place in range(heap[other, MASK] + 1):
        entry = heap[other, TABLE] + 16 * place
        if is_member(entry) and not discard_hashed(members, heap[entry, 0], heap[entry, 1]):
            add_hashed(members, heap[entry, 0], heap[entry, 1])


@inline
def is_itself(members: Value, other: Value) -> bool:
    return members == other
