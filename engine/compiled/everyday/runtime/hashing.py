"""Two kinds of hash.

`python_hash` is the very number that CPython computes, because a set's order follows from it.
`digest` is ours. It tells unequal values apart far better, and serves dicts and searches' tables.
"""

from ..words import (
    BIG,
    BIG_WORDS,
    CHARACTER_TAG,
    FLOAT,
    FROZENSET,
    HASHABLE,
    MASK,
    OBJECT,
    ODD,
    SINGLETON,
    STRING,
    TABLE,
    TRAIT_BITS,
    TUPLE,
    Value,
)
from .comparing import is_member
from .core import check_depth, is_kind, kind_at, kind_of, plain, require, shape_of, size, tagged
from .machine import (
    attributes,
    below,
    bits_of,
    floor,
    folded_product,
    heap,
    inline,
    likely,
    magnitude,
    rotated,
    shifted_down,
    work,
)
from .numbers import INFINITY, MODULUS, is_number, number_hash, real_of, whole_part
from .sequences import spelled_out

# CPython hashes a tuple by the xxHash algorithm.
PRIME_1, PRIME_2, PRIME_5 = 11400714785074694791, 14029467366897019727, 2870177450012600261


@inline
def python_hash(value: Value) -> int:
    if value & 1 and below(value >> 1, MODULUS):
        return value >> 1
    if likely(is_kind(value, TUPLE)):
        if size(value) == 2 and is_small(heap[value, 1]) & is_small(heap[value, 2]):  # A cell.
            total = folded(PRIME_5, hash_of_small(heap[value, 1]))
            return closed(folded(total, hash_of_small(heap[value, 2])), 2)
        return hash_of_items(value + 8, size(value))
    return hash_of_other(value)


@inline
def is_small(value: Value) -> bool:
    return value & below((value >> 1) + MODULUS - 1, 2 * MODULUS - 1)


@inline
def hash_of_small(value: Value) -> int:
    """Python's hash is never -1."""
    return (value >> 1) - (value == tagged(-1))


@inline
def folded(total: int, hashed: int) -> int:
    return rotated(total + hashed * PRIME_2, 31) * PRIME_1


@inline
def closed(total: int, count: int) -> int:
    total += count ^ PRIME_5 ^ 3527539
    return 1546275796 if total == -1 else total


def hash_of_items(items: int, count: int) -> int:
    total = PRIME_5
    for place in range(count):
        item = heap[items, place]
        if likely(is_small(item)):
            total = folded(total, hash_of_small(item))
        elif likely(item & 7 == CHARACTER_TAG and item >> 3 < 256):
            total = folded(total, heap[work.hashes, item >> 3])
        else:
            total = folded(total, hash_of_other(item))
    return closed(total, count)


@attributes("noinline")
def hash_of_other(value: Value) -> int:
    check_depth()
    if is_kind(value, TUPLE):
        return hash_of_items(value + 8, size(value))
    value = plain(value)
    kind = kind_of(value)
    if is_small(value):
        return hash_of_small(value)
    if kind == SINGLETON:
        return heap[work.hashes, 256 + (value >> 3)]
    if value & 7 == CHARACTER_TAG and value >> 3 < 256:
        return heap[work.hashes, value >> 3]
    if kind == STRING:
        return hash_of_string(spelled_out(value))
    if kind == FROZENSET:
        return hash_of_frozenset(value)
    if kind == OBJECT:
        require(heap[value, 1] & HASHABLE != 0)
        return hash_of_items(value + 16, heap[value, 1] >> TRAIT_BITS)
    require(is_number(value))
    return number_hash(value)


def hash_of_frozenset(members: Value) -> int:
    total = (size(members) + 1) * 1927868237
    for place in range(heap[members, MASK] + 1):
        entry = heap[members, TABLE] + 16 * place
        if is_member(entry):
            total ^= (heap[entry, 1] ^ 89869747 ^ heap[entry, 1] << 16) * 3644798167
    total = (total ^ shifted_down(total, 11) ^ shifted_down(total, 25)) * 69069 + 907133923
    return 590923713 if total == -1 else total


def hash_of_string(text: Value) -> int:
    """SipHash-1-3 of the characters, each in as many bytes as the widest needs."""
    length, widest = size(text), 0
    if not length:
        return 0
    for place in range(length):
        widest |= heap[text, 1 + place] >> 3
    width = 8 if widest < 256 else 16 if widest < 65536 else 32
    first, second = heap[work.secret, 0], heap[work.secret, 1]
    v0, v1 = first ^ 0x736F6D6570736575, second ^ 0x646F72616E646F6D
    v2, v3 = first ^ 0x6C7967656E657261, second ^ 0x7465646279746573
    blocks, place = length * width // 64 + 1, 0
    for turn in range(blocks + 3):
        block, filled = (length * width >> 3 << 56 if turn == blocks - 1 else 0), 0
        while place < length and filled < 64:
            block |= heap[text, 1 + place] >> 3 << filled
            place, filled = place + 1, filled + width
        v3 ^= block
        v2 ^= 255 if turn == blocks else 0
        v0, v2 = v0 + v1, v2 + v3
        v1, v3 = rotated(v1, 13) ^ v0, rotated(v3, 16) ^ v2
        v0, v2 = rotated(v0, 32) + v3, v2 + v1
        v1, v3 = rotated(v1, 17) ^ v2, rotated(v3, 21) ^ v0
        v0, v2 = v0 ^ block, rotated(v2, 32)
    total = v0 ^ v1 ^ v2 ^ v3
    return -2 if total == -1 else total


@inline
def mixed(total: int, word: int) -> int:
    return folded_product(total ^ PRIME_1, ODD) + folded_product(word ^ PRIME_2, PRIME_5 << 1 | 1)


@inline
def digest(value: Value) -> int:
    """Equal values have equal digests."""
    return value if value & 3 else digest_of_object(value)


@inline
def digest_of_items(total: int, items: int, count: int) -> int:
    for place in range(count):
        total = mixed(total, digest(heap[items, place]))
    return total


def digest_of_object(value: Value) -> int:
    check_depth()
    value = plain(value)
    if value & 3:
        return value
    kind = kind_at(value)
    if likely(kind <= STRING):
        return digest_of_items(size(value) << 8 | kind, value + 8, size(value))
    if kind == OBJECT:
        require(heap[value, 1] & HASHABLE != 0)
        return digest_of_items(shape_of(value), value + 16, heap[value, 1] >> TRAIT_BITS)
    total = kind
    if kind == FROZENSET:
        for place in range(heap[value, MASK] + 1):
            entry = heap[value, TABLE] + 16 * place
            if is_member(entry):
                total += mixed(mixed(kind, digest(heap[entry, 0])), 0)
    elif kind == BIG:
        for place in range(BIG_WORDS):
            total = mixed(total, heap[value, 1 + place])
    else:
        require(kind == FLOAT)
        real = real_of(value)
        is_fraction = floor(real) != real or magnitude(real) == INFINITY
        return mixed(kind, bits_of(real)) if is_fraction else whole_part(real)
    return total
