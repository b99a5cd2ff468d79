"""Any value as a flat list of *leaves*, which is what a network is shown of a state.

A leaf is a *key*, which hashes the path to it, and a whole number that is not 0:

    a number        itself. A float counts 1,024ths, and a wide number is split into 60-bit chunks
    a symbol        1, under a key of its own: None, a character, an enum's member, any other object
    a set           1 for each member, under a key of its own
    a sequence      the leaves of each item. Likewise a dict, a dataclass or an array
    0               nothing

>>> [number for _, number in leaves_of((3, "x", None, {(1, 2)}, 0.5))]
[3, 1, 1, 1, 512]

Saved networks name their inputs by these keys, so they must never change. The two compilers have
the same walk in `typed/vectors.py` and `everyday/runtime/leaves.py`.
"""

import dataclasses
import enum
import hashlib
import numbers
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any

from .bits import scramble, wrapping_product
from .memory import primitive

MOST_LEAVES = 1024
ROOT = 0
CHUNK_BITS = 60
CHUNK_MASK = 2**CHUNK_BITS - 1
FLOAT_TAG, CHARACTER_TAG = -1, 2**32
FLOAT_UNIT, LARGEST_FLOAT = 1024.0, 1e12

Leaf = tuple[int, int]


def child_key(key: int, tag: int) -> int:
    """Items of a sequence have the tags 1, 2, 3, and the higher chunks of a number -2, -3, -4."""
    return scramble(wrapping_product(key + tag, 1))


def fixed_point(number: float) -> int:
    return int(max(-LARGEST_FLOAT, min(LARGEST_FLOAT, number)) * FLOAT_UNIT)


@primitive
def flatten(value: Any, leaves: Any) -> int:
    """Write each leaf's key and number into an array, up to `MOST_LEAVES`, and count them."""
    found = leaves_of(value)[:MOST_LEAVES]
    leaves[: 2 * len(found)] = [word for leaf in found for word in leaf]
    return len(found)


@primitive
def address_of(words: Any) -> int:
    """Of a scratch array, for other machine code to fill."""
    raise NotImplementedError


def leaves_of(value: Any, key: int = ROOT) -> list[Leaf]:
    if isinstance(value, int):
        return [*_chunks(int(value), key)]
    if isinstance(value, str):
        if len(value) == 1:
            return [(child_key(key, CHARACTER_TAG + ord(str.__str__(value))), 1)]
        return _items(str.__str__(value), key)
    if isinstance(value, tuple | list):
        return _items(value, key)
    if value is None or isinstance(value, enum.Enum):
        return [(child_key(key, symbol_code(value)), 1)]
    if hasattr(value, "tolist"):  # An array or a number of NumPy's.
        return leaves_of(value.tolist(), key)
    if isinstance(value, numbers.Real):
        return [*_chunks(fixed_point(float(value)), child_key(key, FLOAT_TAG))]
    return _of_compound(value, key)


def _of_compound(value: Any, key: int) -> list[Leaf]:
    if isinstance(value, Set):
        return sorted((child_key(key, _code(member)), 1) for member in value)
    if isinstance(value, Mapping):
        pairs = ((child_key(key, _code(name)), item) for name, item in value.items())
        return [leaf for own, item in pairs for leaf in leaves_of(item, own)]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return _items((getattr(value, f.name) for f in dataclasses.fields(value) if f.compare), key)
    if type(value).__eq__ is object.__eq__ or callable(value):
        return [(child_key(key, symbol_code(value)), 1)]
    fields = _attributes(value)
    return _items(fields.values() if fields or not isinstance(value, Iterable) else value, key)


def _chunks(number: int, key: int) -> Iterator[Leaf]:
    if -CHUNK_MASK <= number <= CHUNK_MASK:
        yield from [(key, number)] if number else []
        return
    number = ~number if number < 0 else number
    for place in range(number.bit_length() // CHUNK_BITS + 1):
        if chunk := number >> CHUNK_BITS * place & CHUNK_MASK:
            yield chunk_key(key, place), chunk


def chunk_key(key: int, place: int) -> int:
    return child_key(key, -1 - place) if place else key


def _items(items: Iterable[Any], key: int) -> list[Leaf]:
    return [leaf for n, item in enumerate(items, 1) for leaf in leaves_of(item, child_key(key, n))]


def _code(value: Any) -> int:
    """A tag for a member of a set, or a key of a dict."""
    return sum(child_key(*leaf) for leaf in leaves_of(value))


def symbol_code(value: Any) -> int:
    """A tag for what is known by its identity. It is the same in every run."""
    if isinstance(value, enum.Enum):
        name = value.name or repr(value.value)
    else:
        plain = [part for part in _attributes(value).values() if type(part) in (str, bool)]
        plain += [part % 2**64 for part in _attributes(value).values() if type(part) is int]
        name = value.__name__ if isinstance(value, type) else f"{type(value).__name__}{plain}"
    digest = hashlib.blake2b(name.encode(errors="backslashreplace"), digest_size=7).digest()
    return int.from_bytes(digest)


def _attributes(value: Any) -> dict[str, Any]:
    slots = [name for base in type(value).__mro__ for name in vars(base).get("__slots__", ())]
    names = sorted(name for name in {*getattr(value, "__dict__", ()), *slots} if name[:2] != "__")
    return {} if callable(value) else {name: getattr(value, name, None) for name in names}
