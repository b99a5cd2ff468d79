"""Deep copies, for values that must outlive the arena; and the memo behind `functools.cache`."""

from ..words import (
    BIG,
    BIG_WORDS,
    BOOLEAN,
    CAPACITY,
    CONSTANT,
    DEQUE,
    DICT,
    DUMMY,
    FACTORY,
    FLOAT,
    FROZENSET,
    INDEX,
    ITEMS,
    LIST,
    MASK,
    NONE,
    OBJECT,
    ODD,
    OUT_OF_ROOM,
    RANGE,
    SET,
    STRING,
    TABLE,
    TUPLE,
    USED,
    Value,
)
from .comparing import dict_slot, equal
from .core import allocate, check_depth, is_object, kind_at, kind_of, new, require, size
from .dicts import add_entry
from .hashing import digest
from .machine import clear_words, guarded, heap, inline, likely, move_words, shifted_down, work
from .numbers import is_number
from .sequences import copy_words

MEMO_SLOTS = 1 << 19


@inline
def needs_copy(value: Value) -> bool:
    return is_object(value) and value | DUMMY != DUMMY and not heap[value, 0] & CONSTANT


@inline
def own_words(value: Value) -> int:
    """The size of an object with its table, but without the objects that it refers to."""
    kind = kind_at(value)
    if likely(kind <= STRING):
        return 1 + size(value)
    if kind <= DEQUE:
        return 3 + size(value)
    if kind <= FROZENSET:
        return 7 + 2 * heap[value, MASK]
    if kind == DICT:
        return 6 + 5 * heap[value, CAPACITY]
    if kind == OBJECT:
        return 2 + size(value)
    require(FLOAT <= kind <= BIG or kind == RANGE)
    return 2 if kind == FLOAT else 3 if kind == RANGE else 1 + BIG_WORDS


def copy_at_top(value: Value, mark: int) -> Value:
    """A copy of an object and of all that it holds, in one run of memory."""
    check_depth()
    kind, words = kind_at(value), own_words(value)
    made = allocate(words)
    first, count, stride = made + 8, size(value) if kind == TUPLE else 0, 1
    if LIST <= kind <= DEQUE:
        first, count = made + 24, size(value)
        heap[made, ITEMS], heap[made, CAPACITY] = first, count
        copy_words(first, heap[value, ITEMS], count)
    elif SET <= kind <= FROZENSET:
        first, count, stride = made + 40, heap[value, MASK] + 1, 2
        copy_words(made, value, 5)
        copy_words(first, heap[value, TABLE], 2 * count)
        heap[made, TABLE] = first
    elif kind == DICT:
        copy_dict(made, value, mark)
    else:
        copy_words(made, value, words)
        if kind == OBJECT:
            first, count = made + 16, size(value)
    heap[made, 0] = heap[value, 0] | mark
    for place in range(count):
        if needs_copy(heap[first, place * stride]):
            heap[first, place * stride] = copy_at_top(heap[first, place * stride], mark)
    return made


def copy_dict(made: Value, table: Value, mark: int) -> None:
    capacity = heap[table, CAPACITY]
    heap[made, INDEX], heap[made, ITEMS] = made + 48, made + 48 + 16 * capacity
    heap[made, CAPACITY], heap[made, USED] = capacity, 0
    heap[made, FACTORY] = copy_of(heap[table, FACTORY], mark)
    clear_words(made + 48, 2 * capacity)
    for number in range(heap[table, USED]):
        old = heap[table, ITEMS] + 24 * number
        if heap[old, 0]:
            slot = dict_slot(made, heap[old, 0], heap[old, 2])
            key, value = copy_of(heap[old, 0], mark), copy_of(heap[old, 1], mark)
            add_entry(made, slot, key, value, heap[old, 2])


def copy_of(value: Value, mark: int) -> Value:
    return copy_at_top(value, mark) if needs_copy(value) else value


def shallow_copy(value: Value) -> Value:
    """`copy.copy`, of an object or of what cannot change."""
    kind = kind_of(value)
    if kind != OBJECT:
        require(kind <= STRING or is_number(value) or kind == BOOLEAN or value == NONE)
        return value
    made = allocate(own_words(value))
    copy_words(made, value, own_words(value))
    heap[made, 0] &= ~CONSTANT
    return made


def copy_between(value: Value, start: int, end: int, mark: int) -> Value:
    """Make a copy elsewhere than in the arena. `work.copy_end` tells how far it reached."""
    top, limit = work.top, work.limit
    work.top, work.limit = start, end
    made = guarded_within(copy_of, value, mark)
    work.copy_end, work.top, work.limit = work.top, top, limit
    return made


def guarded_within(function: Value, a: Value, b: Value) -> Value:
    landing = work.landing
    result = guarded(function, a, b)
    work.landing = landing
    return result


def memo_slot(key: Value) -> int:
    """The slot that holds a key and its value, or else the empty one where they belong."""
    place = shifted_down(digest(key) * ODD, 32)
    while True:
        slot = work.memo + 16 * (place & MEMO_SLOTS - 1)
        if not heap[slot, 0] or equal(heap[slot, 0], key):
            return slot
        place += 1


def recall(key: Value, default: Value) -> Value:
    slot = memo_slot(key)
    return heap[slot, 1] if heap[slot, 0] else default


def memorise(key: Value, value: Value) -> Value:
    """Keep a result for the rest of the search, unless the memo is full."""
    if work.memo_count < MEMO_SLOTS // 2:
        pair = new(TUPLE, 2, 2)
        heap[pair, 1], heap[pair, 2] = key, value
        pair = copy_between(pair, work.memo_top, work.memo_end, CONSTANT)
        if not pair:
            require(work.reason == OUT_OF_ROOM)
            work.memo_count = MEMO_SLOTS
            return value
        move_words(memo_slot(key), pair + 8, 2)
        work.memo_top, work.memo_count = work.copy_end, work.memo_count + 1
        return heap[pair, 2]
    return value
