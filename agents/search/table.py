"""The transposition table (Greenblatt, 1967): what is known of states that a search has met.

A search calls `probe` before it looks at a state's moves, and `store` afterwards:

>>> table = TranspositionTable(megabytes=1)
>>> probe = table.probe(key=12345, depth=4, alpha=-1.0, beta=0.5, ply=0)
>>> probe.is_cutoff
False
>>> table.store(probe, value=0.75, move=3, work=4)

That value is at or above beta, so it is only a lower bound. It settles a later search of the same
state with the same window, but to a wider one it gives only the *table move*, to try first:

>>> table.probe(12345, 4, -1.0, 0.5, 0).is_cutoff
True
>>> wider = table.probe(12345, 4, -1.0, 1.0, 0)
>>> wider.is_cutoff, wider.move
(False, 3)

Slots are in pairs that share a cache line, and a state's *hash key* picks the pair. A new entry
takes the slot that cost less `work`, so what was expensive to find stays longest.
"""

import copy
import ctypes
import math
from typing import Any, NamedTuple, Self

from ...engine.primitives.bits import fingerprint, scramble
from ...engine.primitives.memory import Constant, Shared, prefetch, records
from .distance import shifted
from .slots import NO_MOVE, Entry, Slot

MAX_MEGABYTES = 16_384
NO_KEY = 0
"""For a state that is not worth looking up. It is also the key of an empty slot."""


class Probe(NamedTuple):
    """What the table knows of a state, and what it needs to store the search of that state."""

    is_cutoff: bool
    """Whether `value` will do as the result of the search."""
    value: float
    move: int
    key: int
    depth: int
    alpha: float
    beta: float
    ply: int
    horizon_evaluations: int


NO_PROBE = Probe(False, 0.0, NO_MOVE, NO_KEY, 0, 0.0, 0.0, 0, 0)


class Status(Shared):
    """What changes as one thread uses the table."""

    horizon_evaluations: int
    """How many values so far were only estimates. A search that adds none is a proof."""
    age: int
    """Added to each entry's work, so that those of earlier moves give way."""
    any_depth: bool
    """Whether the result of a deeper search than was asked for will do."""


def hash_key(key: Any) -> int:
    """Of what a game's `key` gives."""
    return scramble(fingerprint(key)) or 1


class TranspositionTable:
    slots: Any
    counts_plies: Constant[bool]

    def __init__(
        self,
        megabytes: float,
        slot: type[Shared] = Slot,
        counts_plies: bool = True,
        cuts_if_exact: bool = True,
    ) -> None:
        """`counts_plies` says that values hold the distance to a win.

        Without `cuts_if_exact`, a state whose known value is inside the window is searched again.
        That is cheap, and keeps the principal variation whole.
        """
        size = 1 << max(1, int(megabytes * 2**20 // ctypes.sizeof(slot)).bit_length() - 1)
        self.slots, self.pair_mask, self.status = records(slot, size), size - 2, Status()
        self.is_used = megabytes > 0
        self.counts_plies, self.cuts_if_exact = counts_plies, cuts_if_exact
        self.clear()  # The system hands memory over at first touch; let that be off the clock.

    def for_another_thread(self) -> Self:
        twin = copy.copy(self)
        twin.status = Status()
        return twin

    def probe(self, key: int, depth: int, alpha: float, beta: float, ply: int) -> Probe:
        """Look up a state that is about to be searched to a depth, with a window."""
        if key == NO_KEY:
            return NO_PROBE
        entry, is_cutoff, value, move = self.slot_for(key).read(), False, 0.0, NO_MOVE
        if entry.key == key:
            move = entry.move
            if self.is_deep_enough(entry, depth):
                low, high = self.seen_from(entry.low, ply), self.seen_from(entry.high, ply)
                value = high if high <= alpha else low
                is_cutoff = high <= alpha or low >= beta or (low == high and self.cuts_if_exact)
                if is_cutoff and entry.depth > 0:
                    self.status.horizon_evaluations += 1
        estimates = self.status.horizon_evaluations
        return Probe(is_cutoff, value, move, key, depth, alpha, beta, ply, estimates)

    def store(self, probe: Probe, value: float, move: int, work: int) -> None:
        """Keep the result of a search. Outside its window, a value is only a bound."""
        if probe.key == NO_KEY:
            return
        # The entry counts plies from its own state, so that it holds wherever that recurs.
        own = self.seen_from(value, -probe.ply)
        low = own if value > probe.alpha else -math.inf
        high = own if value < probe.beta else math.inf
        is_proved = self.status.horizon_evaluations == probe.horizon_evaluations
        depth = -probe.depth if is_proved else probe.depth
        slot = self.slot_for(probe.key)
        old = slot.read()
        if old.key == probe.key and old.depth == depth and old.low <= high and low <= old.high:
            low, high = max(low, old.low), min(high, old.high)
        slot.write(Entry(probe.key, low, high, move, depth), work + self.status.age)

    def is_deep_enough(self, entry: Entry, depth: int) -> bool:
        if entry.depth < 0:  # A proof holds at every greater depth.
            return -entry.depth <= depth or self.status.any_depth
        return entry.depth == depth or (entry.depth > depth and self.status.any_depth)

    def seen_from(self, value: float, plies: int) -> float:
        return shifted(value, plies) if self.counts_plies else value

    def slot_for(self, key: int) -> Any:
        """The slot of this state if it has one, or else the one to replace."""
        first, second = self.slots[key & self.pair_mask], self.slots[(key & self.pair_mask) + 1]
        if first.key() == key:
            return first
        return second if second.key() == key or second.work < first.work else first

    def prefetch(self, key: int) -> None:
        prefetch(self.slots[key & self.pair_mask])

    def clear(self) -> None:
        """A part at a time, so that Ctrl-C is heard even if the table is huge."""
        start, size = ctypes.addressof(self.slots), ctypes.sizeof(self.slots)
        for offset in range(0, size, 2**25):
            ctypes.memset(start + offset, 0, min(size - offset, 2**25))
