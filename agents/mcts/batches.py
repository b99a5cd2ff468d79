"""Backpropagation in batches, for threads that share a tree.

Every simulation passes through the nodes near the root. If each thread wrote to them each time,
the cores would spend their time on passing those cache lines back and forth. So a thread saves up
its results for a busy node, and adds them when they are a small share of its visits.
"""

import math

from ...engine.primitives.memory import Shared, records
from .tree import Tree

BATCHES = 4096
SHARE = 32
"""A batch is added once it has a 32nd as many visits as its node."""
MOST_VISITS = 2**31 - 1


class Batch(Shared):
    index: int
    visits: int
    total: float


class Batches:
    def __init__(self, tree: Tree) -> None:
        self.tree, self.batches = tree, records(Batch, BATCHES)

    def credit(self, index: int, utility: float) -> None:
        """Count one more visit of a node, now or soon."""
        visits = self.tree.nodes[index].visits
        if not self.tree.lock.is_needed or visits < 2 * SHARE:
            self.add(index, 1, utility)
            return
        batch = self.batches[index % BATCHES]
        if batch.index != index:
            self.flush(batch)
        batch.index, batch.visits, batch.total = index, batch.visits + 1, batch.total + utility
        if batch.visits * SHARE >= visits:
            self.flush(batch)

    def add(self, index: int, count: int, total: float) -> None:
        node = self.tree.nodes[index]
        node.visits = visits = min(node.visits + count, MOST_VISITS)
        if not node.proved_in:
            node.mean += (total - count * node.mean) / visits
            node.uncertainty = 1 / math.sqrt(visits)

    def flush(self, batch: Batch) -> None:
        if batch.visits:
            self.add(batch.index, batch.visits, batch.total)
            batch.visits, batch.total = 0, 0.0

    def flush_all(self) -> None:
        for place in range(BATCHES if self.tree.lock.is_needed else 0):
            self.flush(self.batches[place])
