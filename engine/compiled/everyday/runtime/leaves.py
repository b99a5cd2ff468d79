"""The leaves of a value, just as `primitives.leaves` gives them."""

from ....primitives.leaves import (
    CHARACTER_TAG as CHARACTER_KEYS,
)
from ....primitives.leaves import (
    CHUNK_BITS,
    CHUNK_MASK,
    FLOAT_TAG,
    FLOAT_UNIT,
    LARGEST_FLOAT,
    MOST_LEAVES,
    ROOT,
)
from ..words import (
    BIG,
    BIG_WORDS,
    CHARACTER_TAG,
    DEQUE,
    DICT,
    FLOAT,
    FROZENSET,
    ITEMS,
    MASK,
    OBJECT,
    ODD,
    SINGLETON_TAG,
    SYMBOL_CODES,
    TABLE,
    TRAIT_BITS,
    TRUE,
    USED,
    Value,
)
from .comparing import is_member
from .core import check_depth, kind_at, plain, require, size
from .machine import heap, inline, shifted_down, truncated, work
from .numbers import real_of
from .sequences import items_of


def write_leaves(value: Value, leaves: int) -> Value:
    """The count is left in `work.digest`."""
    end = walk(value, ROOT, leaves, leaves + 16 * MOST_LEAVES)
    work.digest = end - leaves >> 4
    return TRUE


@inline
def child_key(key: int, tag: int) -> int:
    word = (key + tag ^ ODD) * ODD
    return word ^ shifted_down(word, 32)


@inline
def leaf(key: int, number: int, place: int, limit: int) -> int:
    """Each function here writes from a place, and returns the place after what it wrote."""
    heap[place, 0], heap[place, 1] = key, number
    return place + 16 if number and place < limit else place


@inline
def walk(value: Value, key: int, place: int, limit: int) -> int:
    value = plain(value)
    if value & 1:
        number = value >> 1
        if -CHUNK_MASK <= number <= CHUNK_MASK:
            return leaf(key, number, place, limit)
        number ^= number >> 63
        place = leaf(key, number & CHUNK_MASK, place, limit)
        return leaf(child_key(key, -2), number >> CHUNK_BITS, place, limit)
    if value & 7 == CHARACTER_TAG:
        return leaf(child_key(key, CHARACTER_KEYS + (value >> 3)), 1, place, limit)
    if value & 7 == SINGLETON_TAG:
        code = heap[work.hashes, SYMBOL_CODES + (value >> 3)]
        return leaf(child_key(key, code), 1, place, limit)
    return walk_object(value, key, place, limit)


def walk_items(items: int, count: int, key: int, place: int, limit: int) -> int:
    for index in range(count):
        place = walk(heap[items, index], child_key(key, index + 1), place, limit)
    return place


def walk_object(value: Value, key: int, place: int, limit: int) -> int:
    check_depth()
    kind = kind_at(value)
    if kind <= DEQUE:
        return walk_items(items_of(value), size(value), key, place, limit)
    if kind == OBJECT:
        require(heap[value, 1] >> TRAIT_BITS > 0)
        return walk_items(value + 16, heap[value, 1] >> TRAIT_BITS, key, place, limit)
    if kind <= FROZENSET:
        return walk_set(value, key, place, limit)
    if kind == DICT:
        for index in range(heap[value, USED]):
            entry = heap[value, ITEMS] + 24 * index
            if heap[entry, 0]:
                own = child_key(key, code_of(heap[entry, 0], place, limit))
                place = walk(heap[entry, 1], own, place, limit)
        return place
    if kind == BIG:
        return walk_big(value, key, place, limit)
    require(kind == FLOAT)
    return leaf(child_key(key, FLOAT_TAG), fixed_point(real_of(value)), place, limit)


@inline
def fixed_point(real: float) -> int:
    if real > LARGEST_FLOAT:
        return truncated(LARGEST_FLOAT * FLOAT_UNIT)
    if real + LARGEST_FLOAT < 0.0:
        return -truncated(LARGEST_FLOAT * FLOAT_UNIT)
    return truncated(real * FLOAT_UNIT)


def walk_set(members: Value, key: int, first: int, limit: int) -> int:
    """By insertion sort of the keys, since equal sets may list their members differently."""
    end = first
    for index in range(heap[members, MASK] + 1):
        entry = heap[members, TABLE] + 16 * index
        if is_member(entry) and end < limit:
            own, place = child_key(key, code_of(heap[entry, 0], end, limit)), end
            while place > first and heap[place, -2] > own:
                heap[place, 0], place = heap[place, -2], place - 16
            heap[place, 0], heap[end, 1], end = own, 1, end + 16
    return end


def walk_big(value: Value, key: int, place: int, limit: int) -> int:
    sign = heap[value, BIG_WORDS] >> 63
    for index in range(BIG_WORDS + 1):
        word, distance = CHUNK_BITS * index >> 6, CHUNK_BITS * index & 63
        chunk = shifted_down(heap[value, 1 + word] ^ sign, distance)
        if distance and word + 1 < BIG_WORDS:
            chunk |= (heap[value, 2 + word] ^ sign) << 64 - distance
        place = leaf(child_key(key, -1 - index) if index else key, chunk & CHUNK_MASK, place, limit)
    return place


def code_of(value: Value, place: int, limit: int) -> int:
    """Its leaves are written in the room that is still free, and summed."""
    code = 0
    for index in range(walk(value, ROOT, place, limit) - place >> 4):
        code += child_key(heap[place, 2 * index], heap[place, 2 * index + 1])
    return code
