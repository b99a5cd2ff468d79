"""What any collection is asked: whether it is empty, its length, and its items."""

from ..words import (
    DEQUE,
    DICT,
    FLOAT,
    ITEMS,
    LIST,
    MEMBER,
    OBJECT,
    PAIRS,
    RANGE,
    STRING,
    TUPLE,
    VIEW,
    Value,
)
from .comparing import equal, is_set, set_entry
from .core import (
    integer,
    is_kind,
    is_object,
    kind_at,
    require,
    require_fresh,
    shape_of,
    size,
    tagged,
)
from .dicts import dict_delete, dict_get, dict_set
from .hashing import python_hash
from .iteration import advance, iterator
from .machine import (
    below,
    heap,
    inline,
    likely,
    overridden_by,
)
from .numbers import (
    from_word,
    real_of,
)
from .sequences import items_of, pop, position, spelled_out
from .text import find_text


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
    if kind == MEMBER or kind == VIEW:  # noqa: SIM109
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
    if likely(is_object(source) and key & 1 and kind_at(source) <= LIST):  # noqa: SIM102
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


@inline
def delete_item(target: Value, key: Value) -> None:
    drop_item(target, key)


@overridden_by("__delitem__")
def drop_item(target: Value, key: Value) -> None:
    if is_kind(target, DICT):
        dict_delete(target, key)
    else:
        require(is_kind(target, LIST) or is_kind(target, DEQUE))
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
    if shape_of(source) == PAIRS << 8 | VIEW:
        require(is_kind(item, TUPLE) and size(item) == 2)
        value = dict_get(heap[source, 1], heap[item, 1], 0)
        return value != 0 and equal(value, heap[item, 2])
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


def hash_of(value: Value) -> Value:
    return from_word(python_hash(value))


@inline
def field_count(value: Value) -> int:
    require(is_kind(value, OBJECT))
    return size(value)


@inline
def field_or(value: Value, place: int, default: Value) -> Value:
    return heap[value, 2 + place] if heap[value, 2 + place] else default


@inline
def set_field(value: Value, place: int, item: Value) -> None:
    heap[value, 2 + place] = item
