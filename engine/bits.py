"""Small operations on whole numbers and tuples that mean the same compiled and interpreted."""

import dataclasses
import hashlib
import itertools
import struct
from collections.abc import Hashable
from typing import Any, TypeVar

from .compiled.memory import primitive

T = TypeVar("T")

_ODD = -0x61C8864680B583EB  # 2**64 over the golden ratio, as a signed word
_MASK = 2**64 - 1


def lowest_bit(bits: int) -> int:
    """The index of the lowest bit that is set.

    >>> lowest_bit(0b10100)
    2
    """
    return (~bits & (bits - 1)).bit_count()


@primitive
def with_item(items: tuple[T, ...], index: int, item: T) -> tuple[T, ...]:
    """A copy of a tuple with one item changed. Unlike slicing, this compiles.

    >>> with_item((4, 4, 4), 1, 0)
    (4, 0, 4)
    """
    changed = list(items)
    changed[index] = item
    return tuple(changed)


@primitive
def as_floats(numbers: tuple[float, ...]) -> tuple[float, ...]:
    """Compiled code can loop only over a tuple whose items are of one type."""
    return tuple(map(float, numbers))


@primitive
def wrapping_product(a: int, b: int) -> int:
    """The product as a signed 64-bit machine computes it."""
    return ((a * b + 2**63) & _MASK) - 2**63


def scramble(word: int) -> int:
    """Spread a word's bits evenly. No two words give the same result."""
    word = wrapping_product(word ^ _ODD, _ODD)
    return word ^ ((word >> 32) & 0xFFFFFFFF)


def combine(digest: int, word: int) -> int:
    """Fold one more word into a fingerprint."""
    return scramble(scramble(digest) ^ word)


@primitive
def fingerprint(value: Any) -> int:
    """Sixty-four bits that tell states apart. A number that fits in a word is its own.

    Python's `hash` will not do: it confuses -1 with -2, and bit 61 of a bitboard with bit 0.
    """
    if isinstance(value, int):
        if -(2**63) <= value < 2**63:
            return int(value)
        return combine(fingerprint(value >> 64), wrapping_product(value, 1))
    if isinstance(value, tuple):
        digest = len(value)
        for item in value:
            digest = combine(digest, fingerprint(item))
        return digest
    if isinstance(value, float):
        return struct.unpack("q", struct.pack("d", value))[0]
    if isinstance(value, frozenset):
        return fingerprint(tuple(sorted(map(fingerprint, value))))
    if value is None or isinstance(value, str | bytes):
        return struct.unpack("q", hashlib.blake2b(ascii(value).encode(), digest_size=8).digest())[0]
    if dataclasses.is_dataclass(value):
        fields = [field.name for field in dataclasses.fields(value) if field.compare]
        return fingerprint(tuple(getattr(value, name) for name in fields))
    return _serial_number(value)


_serial_numbers: dict[Hashable, int] = {}
_next_serial_number = itertools.count(2**62)


def _serial_number(value: Hashable) -> int:
    """Number objects of unknown make. Numbers are never reused, so forgetting them is safe."""
    if len(_serial_numbers) > 1_000_000:
        _serial_numbers.clear()
    return _serial_numbers.setdefault(value, next(_next_serial_number))
