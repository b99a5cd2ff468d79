"""Small operations on whole numbers and tuples that mean the same compiled and interpreted."""

import dataclasses
import enum
import functools
import hashlib
import itertools
import numbers
import struct
import weakref
from collections import Counter
from collections.abc import Callable, Collection, Hashable
from contextlib import suppress
from typing import Any, TypeVar

from .memory import compiled_as, primitive

T = TypeVar("T")

_ODD = -0x61C8864680B583EB  # 2**64 over the golden ratio, as a signed word
_MASK = 2**64 - 1
_DOUBLE, _WORD = struct.Struct("d"), struct.Struct("q")

# Each kind of value starts its fingerprint differently. These are digits of pi.
TUPLE_SEED, FLOAT_SEED = 0x243F6A8885A308D3, 0x13198A2E03707344
_SET_SEED, _SERIAL_SEED, _NONE = 0x452821E638D01377, 0x3F84D5B5B5470917, 0x2FFD72DBD01ADFB7

MOST_SERIAL_NUMBERS = 250_000
MOST_RECENT_TUPLES = 2**14

_recent_tuples: dict[tuple[Any, ...], int] = {}


def lowest_bit(bits: int) -> int:
    """The index of the lowest bit that is set.

    >>> lowest_bit(0b10100)
    2
    """
    return (~bits & (bits - 1)).bit_count()


@primitive
def nth_bit(bits: int, count: int) -> int:
    """The index of the set bit that has `count` set bits below it.

    >>> nth_bit(0b10110, 2)
    4
    """
    for _ in range(count):
        bits &= bits - 1
    return lowest_bit(bits)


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


@primitive
def float_bits(number: float) -> int:
    """The word in which a float is stored."""
    return _WORD.unpack(_DOUBLE.pack(number))[0]


@primitive
def bits_float(word: int) -> float:
    """The float that is stored in a word."""
    return _DOUBLE.unpack(_WORD.pack(word))[0]


def scramble(word: int) -> int:
    """Spread a word's bits evenly. No two words give the same result."""
    word = wrapping_product(word ^ _ODD, _ODD)
    return word ^ ((word >> 32) & 0xFFFFFFFF)


def combine(digest: int, word: int) -> int:
    """Fold one more word into a fingerprint."""
    return scramble(scramble(digest) ^ word)


@primitive
def fingerprint(value: Any) -> int:
    """Sixty-four bits that tell states apart. A whole number that fits in a word is its own.

    Equal values have one fingerprint, and unequal ones share it only by a chance of one in 2⁶⁴.
    Python's `hash` will not do: it confuses -1 with -2, and bit 61 of a bitboard with bit 0.

    >>> fingerprint((1, "a")) == fingerprint((1.0, "a")) != fingerprint((1, b"a"))
    True
    """
    return _method_for(type(value))(value)


@compiled_as(fingerprint)
def index_hash(value: Any) -> int:
    """A hash for an index that compares states as well, so that a collision does no harm."""
    return hash(value)


@functools.lru_cache(maxsize=1024)
def _method_for(kind: type) -> Callable[[Any], int]:
    """A class is fingerprinted by whatever its `==` compares."""
    owner = next(base for base in kind.__mro__ if "__eq__" in vars(base))
    if owner in _BUILT_IN:
        return _BUILT_IN[owner]
    if kind is type(None):
        return lambda _: _NONE
    if owner is object and issubclass(kind, enum.Enum):
        return functools.partial(_of_member, _seed_for(kind), {})
    if _is_generated(kind.__eq__) and dataclasses.is_dataclass(owner):
        names, seed = [f.name for f in dataclasses.fields(owner) if f.compare], _seed_for(kind)
        return lambda value: _fold(seed, [getattr(value, name) for name in names])
    if owner.__module__ in ("numpy", "fractions", "decimal") or owner is complex:
        return _of_scalar
    return _serial_number


def _fold(seed: int, items: Collection[Any]) -> int:
    """`combine` the items' fingerprints. It is written out, since Python spends its time here."""
    digest = seed + len(items)
    for item in items:
        if type(item) is not int or item.bit_length() > 63:
            item = _method_for(type(item))(item)
        digest = (digest ^ _ODD) * _ODD & _MASK
        digest = (digest ^ digest >> 32 ^ item ^ _ODD) * _ODD & _MASK
        digest ^= digest >> 32
    return (digest + 2**63 & _MASK) - 2**63


def _of_tuple(items: tuple[Any, ...]) -> int:
    """Rows and whole boards recur in a search, and to look one up is quicker than to fold it."""
    try:
        digest = _recent_tuples.get(items)
    except TypeError:  # It holds a list, inside an object that has a hash of its own.
        return _fold(TUPLE_SEED, items)
    if digest is None:
        if len(_recent_tuples) >= MOST_RECENT_TUPLES:
            _recent_tuples.clear()
        digest = _recent_tuples[items] = _fold(TUPLE_SEED, items)
    return digest


def _of_int(number: int) -> int:
    number = int(number)
    if -(2**63) <= number < 2**63:
        return number
    return combine(_of_int(number >> 64), wrapping_product(number, 1))


def _of_float(number: float) -> int:
    return _of_int(int(number)) if number.is_integer() else combine(FLOAT_SEED, float_bits(number))


def _of_bytes(data: bytes, kind: bytes = b"bytes") -> int:
    return _WORD.unpack(hashlib.blake2b(data, digest_size=8, person=kind).digest())[0]


def _of_str(text: str) -> int:
    return _of_bytes(str.encode(text, errors="surrogatepass"), b"str")


def _of_set(items: Collection[Any], seed: int = _SET_SEED) -> int:
    return _fold(seed, sorted(map(fingerprint, items)))


_BUILT_IN: dict[type, Callable[[Any], int]] = {
    int: _of_int,
    float: _of_float,
    str: _of_str,
    bytes: _of_bytes,
    tuple: _of_tuple,
    list: functools.partial(_fold, _of_str("list")),
    frozenset: _of_set,
    set: _of_set,
    dict: lambda mapping: _of_set(mapping.items(), _of_str("dict")),
}


def _of_member(seed: int, known: dict[int, int], member: enum.Enum) -> int:
    if id(member) not in known:
        known[id(member)] = combine(seed, _of_str(member.name or repr(member.value)))
    return known[id(member)]


def _of_scalar(value: Any) -> int:
    """A scalar of NumPy's, or a fraction, goes by the plain value that it equals, if any."""
    if isinstance(value, str | bytes):
        return _of_str(value) if isinstance(value, str) else _of_bytes(value)
    if isinstance(value, numbers.Number) or type(value).__name__ in ("bool", "bool_"):
        for plain in (int, float):
            with suppress(ArithmeticError, AttributeError, TypeError, ValueError):
                if (same := plain(value.real)) == value:  # pyright: ignore
                    return fingerprint(same)
    return _serial_number(value)


def _is_generated(method: Any) -> bool:
    """Whether `dataclass` wrote this method, and not the class's author."""
    return getattr(getattr(method, "__code__", None), "co_qualname", "").startswith("__create_fn__")


_namesakes = Counter[str]()


@functools.cache
def _seed_for(kind: type) -> int:
    """A class goes by its name, which is the same in every run, and its turn among namesakes."""
    _namesakes[kind.__qualname__] += 1
    return fingerprint((kind.__qualname__, _namesakes[kind.__qualname__]))


class KeepFingerprints:
    """While one of these exists, no value's fingerprint changes.

    An object with an `==` of its own can only be given a serial number. Those are forgotten when
    there are too many. That is safe for a transposition table, since none is ever given twice,
    but not for an index that has to find every state again.
    """

    def __init__(self) -> None:
        _keepers.add(self)


_keepers = weakref.WeakSet[KeepFingerprints]()
_serial_numbers: dict[Hashable, int] = {}
_unused_numbers = itertools.count()


def _serial_number(value: Hashable) -> int:
    if len(_serial_numbers) > MOST_SERIAL_NUMBERS and not _keepers:
        _serial_numbers.clear()
        _recent_tuples.clear()
    return combine(_SERIAL_SEED, _serial_numbers.setdefault(value, next(_unused_numbers)))
