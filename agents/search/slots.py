"""How an entry of the transposition table lies in memory.

Threads share a table without locks (Hyatt and Mann, 2002). A slot holds its hash key mixed with a
checksum of its contents, so one that two threads have each half written matches no state.
"""

import struct
from typing import NamedTuple

from ...engine.primitives.bits import float_bits, wrapping_product
from ...engine.primitives.memory import Int16, Int32, Shared, compiled_as

NO_MOVE = -(2**31)
TO_THE_END = 2**14
"""The depth of a search that has no horizon."""

_pack = struct.Struct("ddii").pack


class Entry(NamedTuple):
    """Bounds on the value of a state, from a search to some depth.

    Where textbooks have a flag, an exact value has `low == high`, and a bound has one infinite end.
    """

    key: int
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
def _checksum(low: float, high: float, move: int, depth: int) -> int:
    """Python hashes bytes faster than it mixes words."""
    return hash(_pack(low, high, move, depth))


class Slot(Shared):
    """Any entry, in 32 bytes."""

    sealed_key: int
    low: float
    high: float
    move: Int32
    depth: Int16
    work: Int16

    def key(self) -> int:
        return self.sealed_key ^ _checksum(self.low, self.high, self.move, self.depth)

    def read(self) -> Entry:
        low, high, move, depth = self.low, self.high, self.move, self.depth
        return Entry(self.sealed_key ^ _checksum(low, high, move, depth), low, high, move, depth)

    def write(self, entry: Entry, work: int) -> None:
        key, low, high, move, depth = entry
        self.sealed_key = key ^ _checksum(low, high, move, depth)
        self.low, self.high, self.move, self.depth, self.work = low, high, move, depth, work


class ScoreSlot(Shared):
    """An entry of the exact solver, in 16 bytes: two small whole numbers, and no move."""

    sealed_key: int
    bounds: Int32
    work: Int32

    def key(self) -> int:
        return self.sealed_key ^ self.bounds

    def read(self) -> Entry:
        bounds = self.bounds
        low, high = (bounds & 0xFFFF) - 0x8000, bounds >> 16
        return Entry(self.sealed_key ^ bounds, float(low), float(high), NO_MOVE, -TO_THE_END)

    def write(self, entry: Entry, work: int) -> None:
        low, high = int(max(entry.low, -32_767.0)), int(min(entry.high, 32_767.0))
        bounds = high * 65_536 + low + 0x8000
        self.sealed_key, self.bounds, self.work = entry.key ^ bounds, bounds, work
