"""Dicts. The entries are listed as they were added, and a hash index points into that list.

An entry is a key, a value and the key's digest. The key of a deleted entry is 0.
"""

from ..words import CAPACITY, DICT, FACTORY, INDEX, ITEMS, NONE, USED, VIEW, Value
from .comparing import dict_slot
from .core import allocate, is_kind, new, require, require_fresh, resize_by, shape_of, size
from .hashing import digest
from .machine import clear_words, heap, inline, move_words

SMALLEST_DICT = 8


@inline
def start_entries(table: Value, capacity: int) -> None:
    index = allocate(5 * capacity)
    clear_words(index, 2 * capacity)
    heap[table, INDEX], heap[table, ITEMS] = index, index + 16 * capacity
    heap[table, CAPACITY], heap[table, USED] = capacity, 0


def new_dict(shape: int) -> Value:
    made = new(shape, 0, 5)
    heap[made, FACTORY] = NONE
    start_entries(made, SMALLEST_DICT)
    return made


@inline
def add_entry(table: Value, slot: int, key: Value, value: Value, hashed: int) -> None:
    entry = heap[table, ITEMS] + 24 * heap[table, USED]
    heap[entry, 0], heap[entry, 1], heap[entry, 2] = key, value, hashed
    heap[slot, 0] = entry
    heap[table, USED] += 1


def rebuild(table: Value, capacity: int) -> None:
    entries, used = heap[table, ITEMS], heap[table, USED]
    start_entries(table, capacity)
    for number in range(used):
        old = entries + 24 * number
        if heap[old, 0]:
            slot = dict_slot(table, heap[old, 0], heap[old, 2])
            add_entry(table, slot, heap[old, 0], heap[old, 1], heap[old, 2])


def index_entries(table: Value, _unused: int) -> Value:
    """Complete a dict that Python has laid out, which lacks its digests and its index."""
    for number in range(heap[table, USED]):
        entry = heap[table, ITEMS] + 24 * number
        heap[entry, 2] = digest(heap[entry, 0])
        heap[dict_slot(table, heap[entry, 0], heap[entry, 2]), 0] = entry
    return table


def dict_get(table: Value, key: Value, default: Value) -> Value:
    entry = heap[dict_slot(table, key, digest(key)), 0]
    return heap[entry, 1] if entry else default


def dict_set(table: Value, key: Value, value: Value) -> None:
    require_fresh(table)
    if heap[table, USED] == heap[table, CAPACITY]:
        is_full = 2 * size(table) > heap[table, CAPACITY]
        rebuild(table, heap[table, CAPACITY] * (4 if is_full else 1))
    hashed = digest(key)
    slot = dict_slot(table, key, hashed)
    if heap[slot, 0]:
        heap[heap[slot, 0], 1] = value
    else:
        add_entry(table, slot, key, value, hashed)
        resize_by(table, 1)


def dict_delete(table: Value, key: Value) -> Value:
    """The value that the key had."""
    require_fresh(table)
    entry = heap[dict_slot(table, key, digest(key)), 0]
    require(entry != 0)
    heap[entry, 0] = 0
    resize_by(table, -1)
    return heap[entry, 1]


def dict_copy(table: Value) -> Value:
    made = new(shape_of(table), size(table), 5)
    move_words(made + 8, table + 8, 5)
    rebuild(made, heap[table, CAPACITY])
    return made


def dict_update(table: Value, other: Value) -> None:
    require(is_kind(other, DICT))
    for number in range(heap[other, USED] if other != table else 0):
        entry = heap[other, ITEMS] + 24 * number
        if heap[entry, 0]:
            dict_set(table, heap[entry, 0], heap[entry, 1])


@inline
def view(table: Value, part: int) -> Value:
    made = new(part << 8 | VIEW, 0, 1)
    heap[made, 1] = table
    return made


@inline
def factory_of(table: Value) -> Value:
    return heap[table, FACTORY]


@inline
def set_factory(table: Value, factory: Value) -> None:
    heap[table, FACTORY] = factory
