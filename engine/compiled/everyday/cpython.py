"""What compiled code must share with CPython to list a set in the same order.

That order depends on the set's history, which only its hash table records. So a set crosses between
the two sides table and all.
"""

import ctypes
import functools
import sys
import sysconfig
from typing import Any, NamedTuple

from .refusal import Refusal

EMPTIED = -1
"""The hash of an entry whose key has been removed."""
UNUSED: Any = object()


class _Set(ctypes.Structure):
    """CPython's PySetObject, after its header."""

    _fields_ = [
        (name, ctypes.c_ssize_t) for name in ["fill", "used", "mask", "table", "hash", "finger"]
    ]


class Table(NamedTuple):
    entries: list[tuple[Any, int]]
    """Each a key, or UNUSED, and a hash."""
    finger: int


def _inside(members: Any) -> Any:
    return _Set.from_address(id(members) + object.__basicsize__)


def _words(inside: Any) -> Any:
    return (ctypes.c_ssize_t * (2 * inside.mask + 2)).from_address(inside.table)


def table_of(members: Any) -> Table:
    inside, by_address = _inside(members), {id(key): key for key in members}
    words = _words(inside)[:]
    keys = (by_address.get(address, UNUSED) for address in words[::2])
    return Table(list(zip(keys, words[1::2], strict=True)), inside.finger)


def with_table(kind: type, table: Table) -> Any:
    """A set or a frozenset that has just this table."""
    stand_ins = {object() for _ in range(len(table.entries) // 2 - 1)}
    made = kind(stand_ins)  # A copy gets a table of just over twice its size.
    inside, dummy = _inside(made), ctypes.c_ssize_t.in_dll(ctypes.pythonapi, "_PySet_Dummy").value
    if inside.mask + 1 != len(table.entries):
        raise _unknown_python()
    words, used = [], 0
    for key, hashed in table.entries:
        if key is UNUSED:
            words += [dummy if hashed == EMPTIED else 0, hashed]
        else:
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(key))
            words += [id(key), hashed]
            used += 1
    _words(inside)[:] = words
    inside.used, inside.fill, inside.finger = used, sum(map(bool, words[::2])), table.finger
    for stand_in in stand_ins:
        ctypes.pythonapi.Py_DecRef(ctypes.py_object(stand_in))
    return made


def hash_secret() -> int:
    return ctypes.addressof(ctypes.c_char.in_dll(ctypes.pythonapi, "_Py_HashSecret"))


@functools.cache
def require_known_python() -> None:
    hashing = sys.hash_info.width, sys.hash_info.algorithm, sys.hash_info.cutoff
    if (
        sys.implementation.name != "cpython"
        or sysconfig.get_config_var("Py_GIL_DISABLED")
        or hashing != (64, "siphash13", 0)
        or (_inside(sample := {3, 5}).used, _inside(sample).mask) != (2, 7)
    ):
        raise _unknown_python()


def _unknown_python() -> Refusal:
    return Refusal("this Python lays out its sets in an unknown way", "use a usual 64-bit CPython")
