"""The transposition table: what is known of states that a search has met before."""

import ctypes
from typing import Any, Generic, TypeVar

from ..engine.bits import scramble
from ..engine.compiled.memory import Int16, Int32, Shared, prefetch, records

MAX_MEGABYTES = 16_384


class Entry(Shared):
    """Bounds on the value of a state, from a search to some depth."""

    tag: int
    low: float
    high: float
    move: Int32
    """The best move found, to try first next time."""
    depth: Int16
    """How far the search looked; negated if no line reached that horizon."""
    work: Int16


class ScoreEntry(Shared):
    """Bounds on the exact score of a state."""

    tag: int
    low: Int16
    high: Int16
    work: Int16


E = TypeVar("E", Entry, ScoreEntry)


class Table(Generic[E]):
    """A fixed number of entries, in pairs that share a cache line.

    A state's *tag* is its scrambled fingerprint, which picks the pair. A new state takes the
    place of the entry that cost less `work`, so what was expensive to find stays longest.
    """

    def __init__(self, kind: type[E], megabytes: float) -> None:
        size = 1 << max(1, int(megabytes * 2**20 // ctypes.sizeof(kind)).bit_length() - 1)
        self.entries = records(kind, size)
        self.pair_mask = size - 2
        self.clear()  # The system hands memory over at first touch; let that be off the clock.

    def tag(self, fingerprint: int) -> int:
        return scramble(fingerprint) or 1  # 0 marks an empty entry.

    def prefetch(self, tag: int) -> None:
        prefetch(self.entries[tag & self.pair_mask])

    def probe(self, tag: int) -> E:
        """The entry of this state if its tag matches, or else the entry to replace."""
        first = self.entries[tag & self.pair_mask]
        second = self.entries[(tag & self.pair_mask) + 1]
        if first.tag == tag:
            return first
        return second if second.tag == tag or second.work < first.work else first

    def clear(self) -> None:
        entries: Any = self.entries
        ctypes.memset(entries, 0, ctypes.sizeof(entries))
