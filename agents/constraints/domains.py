"""The values that each variable has left, as sets of bits, with a trail to undo changes by.

Word k of every variable stands for the values from 32k to 32k + 31, so the words of different
variables line up, and a whole word of values is tested or removed at once.
"""

import numpy

from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import Shared, not_inlined, words
from .network import Network, shared

SHIFT, FULL = 5, 2**32 - 1


class Ends(Shared):
    head: int
    tail: int


class Agenda:
    """A queue of numbers, in which each waits at most once."""

    def __init__(self, size: int) -> None:
        self.mask = 2 ** size.bit_length() - 1
        self.ring, self.is_waiting, self.ends = words(self.mask + 1), words(size + 1), Ends()

    def add(self, number: int) -> None:
        if not self.is_waiting[number]:
            self.is_waiting[number], self.ring[self.ends.tail & self.mask] = 1, number
            self.ends.tail += 1

    def is_empty(self) -> bool:
        return self.ends.head == self.ends.tail

    def take(self) -> int:
        number = self.ring[self.ends.head & self.mask]
        self.is_waiting[number] = 0
        self.ends.head += 1
        return number

    def clear(self) -> None:
        while not self.is_empty():
            self.take()


class Trail(Shared):
    length: int
    removed: int
    """Values removed and not yet restored."""


class Domains:
    """Each method that narrows a domain returns whether any value is left."""

    def __init__(self, network: Network) -> None:
        firsts = numpy.asarray(network.least) >> SHIFT
        lengths = (numpy.asarray(network.most) >> SHIFT) + 1 - firsts
        self.first_words, self.end_words = shared(firsts), shared(firsts + lengths)
        self.bases = shared(lengths.cumsum() - lengths - firsts)
        """Word k of variable v is `bits[bases[v] + k]`."""
        self.bits, self.sizes = words(int(lengths.sum())), shared(network.choice_counts)
        self.changed, self.trail = Agenda(network.count), Trail()
        self.history = words(3 * sum(network.choice_counts) + 3)
        """For each change: the variable, the word's place, and the bits that went."""
        filled: dict[int, int] = {}
        for variable in range(network.count):
            self._fill(network, variable, filled)

    def _fill(self, network: Network, variable: int, filled: dict[int, int]) -> None:
        first, base = network.first_choices[variable], self.bases[variable]
        start, end = base + self.first_words[variable], base + self.end_words[variable]
        if (twin := filled.setdefault(first, start)) != start:
            self.bits[start:end] = self.bits[twin : twin + end - start]
            return
        for value in network.choices[first : first + network.choice_counts[variable]]:
            self.bits[base + (value >> SHIFT)] |= 1 << (value & 31)

    def word(self, variable: int, k: int) -> int:
        is_inside = self.first_words[variable] <= k < self.end_words[variable]
        return self.bits[self.bases[variable] + k] if is_inside else 0

    def has(self, variable: int, value: int) -> bool:
        return self.word(variable, value >> SHIFT) >> (value & 31) & 1 != 0

    def least(self, variable: int) -> int:
        k, base = self.first_words[variable], self.bases[variable]
        while not self.bits[base + k]:
            k += 1
        return (k << SHIFT) + lowest_bit(self.bits[base + k])

    def most(self, variable: int) -> int:
        k, base = self.end_words[variable] - 1, self.bases[variable]
        while not self.bits[base + k]:
            k -= 1
        return (k << SHIFT) + self.bits[base + k].bit_length() - 1

    def after(self, variable: int, value: int) -> int:
        """The next greater value. There must be one."""
        k, base = (value + 1) >> SHIFT, self.bases[variable]
        word = self.bits[base + k] & FULL << ((value + 1) & 31)
        while not word:
            k += 1
            word = self.bits[base + k]
        return (k << SHIFT) + lowest_bit(word)

    def drop(self, variable: int, k: int, mask: int) -> bool:
        """Remove the values of word k that are in the mask."""
        gone = self.word(variable, k) & mask
        if gone:
            place, entry, count = self.bases[variable] + k, self.trail.length, gone.bit_count()
            self.history[entry], self.history[entry + 1] = variable, place
            self.history[entry + 2], self.trail.length = gone, entry + 3
            self.bits[place] ^= gone
            self.sizes[variable] -= count
            self.trail.removed += count
            self.changed.add(variable)
            return self.sizes[variable] > 0
        return True

    def remove(self, variable: int, value: int) -> bool:
        return self.drop(variable, value >> SHIFT, 1 << (value & 31))

    @not_inlined
    def confine(self, variable: int, low: int, high: int) -> bool:
        for k in range(self.first_words[variable], self.end_words[variable]):
            below = max(0, min(low - (k << SHIFT), 32))
            up_to = max(0, min(high + 1 - (k << SHIFT), 32))
            self.drop(variable, k, (1 << below) - 1 | FULL << up_to)
        return self.sizes[variable] > 0

    def undo(self, length: int) -> None:
        """Restore all that was removed since the trail had this length."""
        for entry in range(length, self.trail.length, 3):
            gone = self.history[entry + 2]
            self.bits[self.history[entry + 1]] |= gone
            self.sizes[self.history[entry]] += gone.bit_count()
            self.trail.removed -= gone.bit_count()
        self.trail.length = length
        self.changed.clear()
