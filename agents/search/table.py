"""The transposition tables: what is known of states that a search has met before.

A table has a fixed number of slots, in pairs that share a cache line. A state's *tag* is its
scrambled fingerprint, which picks the pair. A new state takes the slot that cost less `work`, so
what was expensive to find stays longest.

Threads share a table without locks. A slot holds its tag mixed with its contents, so one that two
threads have each half written matches no state.
"""

import ctypes
from typing import Any, NamedTuple

from ...engine.primitives.bits import float_bits, scramble, wrapping_product
from ...engine.primitives.memory import Int16, Int32, Shared, compiled_as, prefetch, records, words

MAX_MEGABYTES = 16_384
MARKS = 2**16


class Table:
    slots: Any

    def __init__(self, kind: type[Shared], megabytes: float) -> None:
        size = 1 << max(1, int(megabytes * 2**20 // ctypes.sizeof(kind)).bit_length() - 1)
        self.slots, self.pair_mask = records(kind, size), size - 2
        self.marks = words(MARKS)
        """The tags of states that some thread is searching, inverted once it is done. A hint."""
        self.clear()  # The system hands memory over at first touch; let that be off the clock.

    def tag(self, fingerprint: int) -> int:
        return scramble(fingerprint) or 1  # An empty slot matches 0.

    def prefetch(self, tag: int) -> None:
        prefetch(self.slots[tag & self.pair_mask])

    def slot_for(self, tag: int) -> Any:
        """The slot of this state if it has one, or else the one to replace."""
        first, second = self.slots[tag & self.pair_mask], self.slots[(tag & self.pair_mask) + 1]
        if first.owner() == tag:
            return first
        return second if second.owner() == tag or second.work < first.work else first

    def mark(self, tag: int) -> None:
        self.marks[tag & (MARKS - 1)] = tag

    def unmark(self, tag: int) -> None:
        self.marks[tag & (MARKS - 1)] = ~tag

    def is_marked(self, tag: int) -> bool:
        return self.marks[tag & (MARKS - 1)] == tag

    def is_finished(self, tag: int) -> bool:
        return self.marks[tag & (MARKS - 1)] == ~tag

    def clear(self) -> None:
        """A part at a time, so that Ctrl-C is heard even if the table is huge."""
        start, size = ctypes.addressof(self.slots), ctypes.sizeof(self.slots)
        for offset in range(0, size, 2**25):
            ctypes.memset(start + offset, 0, min(size - offset, 2**25))


class Entry(NamedTuple):
    """Bounds on the value of a state, from a search to some depth."""

    tag: int
    low: float
    high: float
    move: int
    """The best move found, to try first next time."""
    depth: int
    """How far the search looked; negated if no line reached that horizon."""


def _mix(low: float, high: float, move: int, depth: int) -> int:
    bounds = wrapping_product(float_bits(low), 3) ^ float_bits(high) >> 1
    return bounds ^ move * 65_536 ^ depth & 0xFFFF


@compiled_as(_mix)
def _seal(low: float, high: float, move: int, depth: int) -> int:
    """A checksum of a slot's contents. Python hashes a tuple faster than it mixes words."""
    return hash((low, high, move, depth))


class Slot(Shared):
    sealed_tag: int
    low: float
    high: float
    move: Int32
    depth: Int16
    work: Int16

    def read(self) -> Entry:
        low, high, move, depth = self.low, self.high, self.move, self.depth
        return Entry(self.sealed_tag ^ _seal(low, high, move, depth), low, high, move, depth)

    def owner(self) -> int:
        return self.sealed_tag ^ _seal(self.low, self.high, self.move, self.depth)

    def write(self, entry: Entry, work: int) -> None:
        tag, low, high, move, depth = entry
        self.sealed_tag = tag ^ _seal(low, high, move, depth)
        self.low, self.high, self.move, self.depth, self.work = low, high, move, depth, work


class ScoreSlot(Shared):
    """Bounds on the exact score of a state, packed in one number."""

    sealed_tag: int
    bounds: Int32
    work: Int32

    def read(self) -> tuple[int, int, int]:
        """The tag, and the least and the most score."""
        bounds = self.bounds
        return self.sealed_tag ^ bounds, (bounds & 0xFFFF) - 0x8000, bounds >> 16

    def owner(self) -> int:
        return self.sealed_tag ^ self.bounds

    def write(self, tag: int, low: int, high: int, work: int) -> None:
        bounds = high * 65_536 + low + 0x8000
        self.sealed_tag, self.bounds, self.work = tag ^ bounds, bounds, work
