"""The hash index by which a search finds a state again among those that it has stored.

Unlike a transposition table, it never loses a state and never mistakes one for another.
"""

from typing import Any

from ...engine.game import Game
from ...engine.primitives.bits import index_hash, scramble
from ...engine.primitives.memory import (
    Constant,
    Int32,
    Shared,
    States,
    not_inlined,
    prefetch,
    records,
    words,
)

ABSENT = -1
FIRST_SLOTS = 4096


class Slot(Shared):
    check: Int32
    """The upper half of the hash key. It saves comparing most states that differ."""
    entry: Int32
    """The state's number plus one, so that 0 is an empty slot."""


class Occupancy(Shared):
    entries: int
    slot_mask: int
    """The number of slots in use, less one."""
    end: int
    """Every number in the index is below this."""


class StateIndex:
    """A hash table from a state to its number in an array of states.

    It uses open addressing with linear probing (Knuth, The Art of Computer Programming, section
    6.4, algorithms L and R). It grows as it fills, so a small search touches little memory.

    >>> from plyground.engine import load_game
    >>> game = load_game("tictactoe")
    >>> states = States(game.start, 10)
    >>> index = StateIndex(game, states)
    >>> states[7] = game.start
    >>> index.add(7, game.start)
    >>> index.find(game.start)
    7
    >>> index.remove(7)
    >>> index.find(game.start) == ABSENT
    True
    """

    by_key: Constant[bool]

    def __init__(self, game: Game[Any], states: States, by_key: bool = True) -> None:
        """With `by_key`, states that have one `key`, such as mirror images, count as the same."""
        self.game, self.states, self.by_key = game, states, by_key
        self.most_slots = max(FIRST_SLOTS, 1 << (4 * states.count // 3).bit_length())
        self.slots, self.used = records(Slot, self.most_slots), Occupancy(0, FIRST_SLOTS - 1, 0)
        self.hash_keys = words(states.count)
        """By number. 0 for one that is not in the index."""

    def find(self, state: Any) -> int:
        """The number of a state, or `ABSENT`."""
        hash_key = self.hash_key(state)
        return self.probe(state, hash_key, hash_key)

    def find_next(self, number: int) -> int:
        """For a state that was added more than once: its number after this one, or `ABSENT`."""
        return self.probe(self.states[number], self.hash_keys[number], self.place_of(number) + 1)

    def add(self, number: int, state: Any) -> None:
        """Enter a state, which has been stored under this number."""
        used = self.used
        if 4 * used.entries > 3 * used.slot_mask:
            self.grow()
        self.hash_keys[number] = self.hash_key(state)
        self.occupy_slot(number)
        used.entries, used.end = used.entries + 1, max(used.end, number + 1)

    def remove(self, number: int) -> None:
        """A probe stops at an empty slot, so entries that lie beyond the gap move back into it."""
        mask, gap = self.used.slot_mask, self.place_of(number)
        place = (gap + 1) & mask
        while self.slots[place].entry:
            slot = self.slots[place]
            home = self.hash_keys[slot.entry - 1] & mask
            if (place - home) & mask >= (place - gap) & mask:
                self.slots[gap].check, self.slots[gap].entry = slot.check, slot.entry
                gap = place
            place = (place + 1) & mask
        self.slots[gap].entry, self.hash_keys[number] = 0, 0
        self.used.entries -= 1

    def clear(self) -> None:
        for number in range(self.used.end):
            if self.hash_keys[number]:
                self.slots[self.place_of(number)].entry, self.hash_keys[number] = 0, 0
        self.used.entries, self.used.end = 0, 0

    def prefetch(self, state: Any) -> None:
        """Have the processor start to load the slot that `find` will read."""
        prefetch(self.slots[self.hash_key(state) & self.used.slot_mask])

    def hash_key(self, state: Any) -> int:
        digest = index_hash(self.game.key(state)) if self.by_key else index_hash(state)
        return scramble(digest) or 1

    def is_same(self, state: Any, other: Any) -> bool:
        return self.game.key(state) == self.game.key(other) if self.by_key else state == other

    def probe(self, state: Any, hash_key: int, place: int) -> int:
        """Look for a state from a place onwards, as far as the first empty slot."""
        while True:
            place &= self.used.slot_mask
            slot = self.slots[place]
            if not slot.entry:
                return ABSENT
            if slot.check == hash_key >> 32 and self.is_same(self.states[slot.entry - 1], state):
                return slot.entry - 1
            place += 1

    def place_of(self, number: int) -> int:
        place = self.hash_keys[number] & self.used.slot_mask
        while self.slots[place].entry != number + 1:
            place = (place + 1) & self.used.slot_mask
        return place

    def occupy_slot(self, number: int) -> None:
        hash_key, mask = self.hash_keys[number], self.used.slot_mask
        place = hash_key & mask
        while self.slots[place].entry:
            place = (place + 1) & mask
        self.slots[place].check, self.slots[place].entry = hash_key >> 32, number + 1

    @not_inlined
    def grow(self) -> None:
        used = self.used
        for place in range(used.slot_mask + 1):
            self.slots[place].entry = 0
        used.slot_mask = min(4 * used.slot_mask + 3, self.most_slots - 1)
        for number in range(used.end):
            if self.hash_keys[number]:
                self.occupy_slot(number)
