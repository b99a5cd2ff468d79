"""Going through a collection or a generator, one item at a time."""

from ..words import (
    CURSOR,
    DICT,
    GENERATOR,
    ITEMS,
    KEYS,
    LIST,
    MASK,
    OBJECT,
    PAIRS,
    RANGE,
    TABLE,
    TUPLE,
    USED,
    VIEW,
    Value,
)
from .comparing import is_member, is_set
from .core import (
    burn_fuel,
    check_depth,
    is_kind,
    is_object,
    kind_at,
    new,
    require,
    require_fresh,
    shape_of,
    size,
    tagged,
)
from .machine import call, heap, inline, likely, overridden_by
from .sequences import append, bound, items_of, new_list, push, sequence_of, spelled_out, splice


@overridden_by("__iter__")
def iterator(source: Value) -> Value:
    source = spelled_out(source)
    kind = kind_at(source)
    if kind >= GENERATOR:
        return source
    require(kind <= VIEW)
    part = shape_of(source) >> 8 if kind == VIEW else KEYS
    source = heap[source, 1] if kind == VIEW else source
    cursor = new(part << 8 | CURSOR, 0, 3)
    heap[cursor, 1], heap[cursor, 2], heap[cursor, 3] = source, 0, extent(source)
    return cursor


@inline
def built_in(source: Value) -> Value:
    """Only code that is inlined in a program reaches the `__iter__` of a user's class."""
    return iterator(source) if is_kind(source, OBJECT) else source


@inline
def extent(source: Value) -> int:
    """What must not change while a set, a dict or a deque is gone through."""
    kind = kind_at(source)
    return size(source) + (heap[source, USED] << 32 if kind == DICT else 0)


def advance(cursor: Value) -> Value:
    """The next item, or 0."""
    require_fresh(cursor)
    if kind_at(cursor) == GENERATOR:
        check_depth()
        return call(heap[cursor, 1], cursor, 0)
    source, place = heap[cursor, 1], heap[cursor, 2]
    if not source:
        return 0
    kind = kind_at(source)
    require(kind == LIST or extent(source) == heap[cursor, 3])
    if is_set(source):
        while place <= heap[source, MASK]:
            entry, place = heap[source, TABLE] + 16 * place, place + 1
            if is_member(entry):
                heap[cursor, 2] = place
                return heap[entry, 0]
    elif kind == DICT:
        while place < heap[source, USED]:
            entry, place = heap[source, ITEMS] + 24 * place, place + 1
            if heap[entry, 0]:
                heap[cursor, 2], part = place, shape_of(cursor) >> 8
                return sequence_of(TUPLE, entry, 2) if part == PAIRS else heap[entry, part]
    elif place < size(source):
        heap[cursor, 2] = place + 1
        if kind == RANGE:
            burn_fuel()
            return tagged(heap[source, 1] + place * heap[source, 2])
        return heap[items_of(source), place]
    heap[cursor, 1] = 0
    return 0


@inline
def next_or(cursor: Value, default: Value) -> Value:
    require(is_object(cursor) and kind_at(cursor) >= GENERATOR)
    item = advance(cursor)
    return item if item else default


@inline
def begin_loop(source: Value) -> Value:
    """A `for` loop goes through a sequence by index, and needs a cursor only for the rest."""
    if likely(is_object(source) and kind_at(source) <= LIST):
        return source
    return iterator(source)


@inline
def loop_item(source: Value, place: int) -> Value:
    if likely(kind_at(source) <= LIST):
        return heap[items_of(source), place] if place < size(source) else 0
    return advance(source)


def drained(source: Value) -> Value:
    """A new list of all the items."""
    made = new_list(0)
    cursor = iterator(source)
    item = advance(cursor)
    while item:
        push(made, item)
        item = advance(cursor)
    return made


@inline
def as_sequence(source: Value) -> Value:
    """The items in a tuple, a string or a list, which may be the source itself."""
    if likely(is_object(source) and kind_at(source) <= LIST):
        return source
    return drained(iterator(source))


@inline
def to_list(source: Value) -> Value:
    items = as_sequence(source)
    return items if items != source else copied_as(LIST, items)


@inline
def to_tuple(source: Value) -> Value:
    return source if shape_of(source) == TUPLE else copied_as(TUPLE, as_sequence(source))


def copied_as(kind: int, sequence: Value) -> Value:
    return sequence_of(kind, items_of(sequence), size(sequence))


@inline
def unpacked(source: Value, count: int) -> int:
    """The address of the items, of which there must be just so many."""
    items = as_sequence(source)
    require(size(items) == count)
    return items_of(items)


def extend(items: Value, source: Value) -> None:
    if is_object(source) and kind_at(source) <= LIST:
        splice(items, size(items), size(items), items_of(source), size(source))
        return
    cursor = iterator(source)
    item = advance(cursor)
    while item:
        append(items, item)
        item = advance(cursor)


def set_slice(items: Value, start: Value, stop: Value, source: Value) -> None:
    require(is_kind(items, LIST))
    source = to_tuple(source)
    first, end = bound(start, size(items), 0, False), bound(stop, size(items), size(items), False)
    splice(items, first, end if end > first else first, source + 8, size(source))
