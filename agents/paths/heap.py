"""A priority queue of nodes, from which any one can be taken out."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from ...engine.primitives.memory import Shared, States, indices

ENTRY_BYTES = 36


class Entry(NamedTuple):
    """Entries compare as tuples, and the least comes first."""

    priority: float
    tie: float
    second_tie: float
    node: int


class Count(Shared):
    entries: int


class Heap:
    """A binary heap (Williams, 1964). The entry at place n, from 1, precedes 2n and 2n + 1.

    >>> heap = Heap(capacity=3)
    >>> for node, priority in enumerate([5.0, 2.0, 7.0]):
    ...     heap.push(Entry(priority, 0.0, 0.0, node))
    >>> heap.discard(0)
    >>> heap.pop(), heap.pop()
    (1, 2)
    """

    def __init__(self, capacity: int) -> None:
        self.entries, self.count = States(Entry(0.0, 0.0, 0.0, 0), capacity + 1), Count()
        self.places = indices(capacity)
        """By node. 0 for one that is not here."""

    def size(self) -> int:
        return self.count.entries

    def first(self) -> Entry:
        return self.entries[1]

    def in_order(self) -> Iterator[tuple[int, float]]:
        """For a trace: each node with its priority, the first first."""
        waiting = [(self.entries[1], 1)] if self.size() else []
        while waiting:
            entry, place = heapq.heappop(waiting)
            yield entry.node, entry.priority
            for child in range(2 * place, min(2 * place + 1, self.size()) + 1):
                heapq.heappush(waiting, (self.entries[child], child))

    def holds(self, node: int) -> bool:
        return self.places[node] != 0

    def push(self, entry: Entry) -> None:
        self.count.entries += 1
        self.rise(entry, self.count.entries)

    def pop(self) -> int:
        node = self.entries[1].node
        self.discard(node)
        return node

    def discard(self, node: int) -> None:
        """The gap sinks to the bottom, where the last entry fills it."""
        gap, last = self.places[node], self.count.entries
        if gap == 0:
            return
        self.places[node], self.count.entries = 0, last - 1
        if gap == last:
            return
        while 2 * gap < last:
            child = 2 * gap
            if child + 1 < last and self.entries[child + 1] < self.entries[child]:
                child += 1
            self.put(self.entries[child], gap)
            gap = child
        self.rise(self.entries[last], gap)

    def rise(self, entry: Entry, gap: int) -> None:
        while gap > 1 and entry < self.entries[gap >> 1]:
            self.put(self.entries[gap >> 1], gap)
            gap >>= 1
        self.put(entry, gap)

    def put(self, entry: Entry, place: int) -> None:
        self.entries[place], self.places[entry.node] = entry, place
