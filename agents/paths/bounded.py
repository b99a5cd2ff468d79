"""SMA*: A* that forgets its worst leaf when memory is full, and regrows it if that looks best.

A node makes its children one at a time, in a *pass* over its moves. It remembers the least bound
among the children that it has lost since the pass began. When that bound comes up as the best,
a new pass makes the missing children again.
"""

import math
from typing import Annotated, Any

from ...engine.errors import GaveUp, require_between
from ...engine.method import Task
from ...engine.primitives.bits import index_hash, scramble
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Int32, Shared, States, indices, records
from .breadthfirst import Lookout
from .heap import ENTRY_BYTES, Entry, Heap
from .method import NodeLimit, PathMethod, Route
from .tree import NO_NODE, capacity_for, moves_to

PASS_OVER = -1
PAUSED = -2
STRETCH = 10_000
"""How many nodes are generated between two looks at the `Lookout`."""


class Node(Shared):
    cost: float
    bound: float
    """No solution through a child of this pass costs less."""
    forgotten: float
    parent: Int32
    move: Int32
    depth: Int32
    children: Int32
    tried: Int32
    """How many moves this pass has tried, or `PASS_OVER`."""
    earlier: Int32
    """The next node in the same bucket, plus one."""


class Ledger(Shared):
    used: int
    cut: float
    """The least bound of any node that was too deep for the memory."""


class MemoryBounded:
    def __init__(self, task: Task, capacity: int) -> None:
        self.puzzle, self.trace, self.budget = task.puzzle, task.trace, Budget()
        self.capacity, self.ledger = capacity, Ledger(0, math.inf)
        self.states, self.nodes = States(task.puzzle.start, capacity), records(Node, capacity)
        self.open, self.leaves = Heap(capacity), Heap(capacity)
        """The least bound first and then the deepest; the other way round."""
        self.buckets = indices(1 << capacity.bit_length())

    def run(self, start: Any, steps: int) -> int:
        """A goal's node, or `PAUSED` if none is found in so many steps."""
        if self.ledger.used == 0:
            self.add(start, NO_NODE, 0, 0.0, float(self.puzzle.heuristic(start)))
        for _ in range(steps):
            number = self.open.first().node
            node, state = self.nodes[number], self.states[number]
            if self.open.first().rank == math.inf:
                return NO_NODE
            if node.tried == PASS_OVER:
                node.bound, node.forgotten, node.tried = node.forgotten, math.inf, 0
            if node.tried == 0:
                self.trace.expand(0, number, node.parent, state, node.cost)
                if self.puzzle.solved(state):
                    return number
            self.try_next_move(number)
            self.file(number)
        return PAUSED

    def try_next_move(self, number: int) -> None:
        node, state = self.nodes[number], self.states[number]
        skip, chosen, is_found = node.tried, 0, False
        if not self.puzzle.is_over(state):
            for move in self.puzzle.moves(state):
                if skip == 0:
                    chosen, is_found = move, True
                    break
                skip -= 1
        node.tried = node.tried + 1 if is_found else PASS_OVER
        if is_found:
            self.generate(number, chosen)

    def generate(self, parent: int, move: int) -> None:
        self.budget.spend()
        puzzle, node, state = self.puzzle, self.nodes[parent], self.states[parent]
        child, cost = puzzle.play(state, move), node.cost + puzzle.cost(state, move)
        if self.is_needless(child, parent, move, cost):
            return
        bound = max(node.bound, cost + puzzle.heuristic(child))
        if node.depth + 2 > self.capacity:
            self.ledger.cut = min(self.ledger.cut, bound)
        else:
            self.add(child, parent, move, cost, bound)

    def is_needless(self, state: Any, parent: int, move: int, cost: float) -> bool:
        """Whether this child is in memory, or a cheaper way to its state that is no deeper."""
        number = self.buckets[self.bucket_of(state)] - 1
        while number >= 0:
            twin = self.nodes[number]
            if self.states[number] == state:
                if twin.parent == parent and twin.move == move:
                    return True
                if twin.cost < cost and twin.depth <= self.nodes[parent].depth + 1:
                    return True
            number = twin.earlier - 1
        # A cycle of free moves is no cheaper, and is found by looking back along it.
        while parent != NO_NODE and self.nodes[parent].cost == cost:
            if self.states[parent] == state:
                return True
            parent = self.nodes[parent].parent
        return False

    def add(self, state: Any, parent: int, move: int, cost: float, bound: float) -> None:
        depth = 0
        if parent != NO_NODE:
            depth = self.nodes[parent].depth + 1
            self.nodes[parent].children += 1
            self.leaves.discard(parent)
        number = self.ledger.used if self.ledger.used < self.capacity else self.forget()
        self.ledger.used = max(self.ledger.used, number + 1)
        node, bucket = self.nodes[number], self.bucket_of(state)
        self.states[number], node.parent, node.move, node.depth = state, parent, move, depth
        node.cost, node.bound, node.forgotten = cost, bound, math.inf
        node.children, node.tried = 0, 0
        node.earlier, self.buckets[bucket] = self.buckets[bucket], number + 1
        self.file(number)

    def forget(self) -> int:
        """Drop the worst leaf, and return its place."""
        bound, number = -self.leaves.first().rank, self.leaves.pop()
        self.open.discard(number)
        leaf, bucket = self.nodes[number], self.bucket_of(self.states[number])
        later = self.buckets[bucket] - 1
        if later == number:
            self.buckets[bucket] = leaf.earlier
        else:
            while self.nodes[later].earlier != number + 1:
                later = self.nodes[later].earlier - 1
            self.nodes[later].earlier = leaf.earlier
        parent = self.nodes[leaf.parent]
        parent.forgotten, parent.children = min(parent.forgotten, bound), parent.children - 1
        self.file(leaf.parent)
        return number

    def file(self, number: int) -> None:
        """Put a node in its proper place in both queues."""
        node = self.nodes[number]
        bound = node.forgotten if node.tried == PASS_OVER else node.bound
        self.open.discard(number)
        self.leaves.discard(number)
        self.open.push(Entry(bound, -float(node.depth), 0.0, number))
        if node.children == 0:
            self.leaves.push(Entry(-bound, float(node.depth), 0.0, number))

    def bucket_of(self, state: Any) -> int:
        return scramble(index_hash(state)) & (len(self.buckets) - 1)


class SmaStar(PathMethod):
    """SMA*: A* within a fixed memory, which forgets its worst nodes to make room."""

    def __init__(
        self,
        keep: Annotated[int | None, "the most nodes to keep; by default all that fit"] = None,
        nodes: NodeLimit = None,
    ) -> None:
        super().__init__(nodes)
        require_between("keep", keep, 1, 2**30)
        self.keep = keep

    def search(self, task: Task) -> Route | None:
        task.prepare()
        fits = capacity_for(task.puzzle, task.memory, 2 * ENTRY_BYTES + 8)
        search = MemoryBounded(task, min(self.keep or fits, fits))
        run, lookout = (
            task.specialise(MemoryBounded.run, search, "SMA*"),
            Lookout(task, task.puzzle),
        )
        while (goal := task.run(lambda: run(task.puzzle.start, STRETCH), search.budget)) == PAUSED:
            if lookout.sees_no_goal():
                return None
        if goal == NO_NODE and search.ledger.cut < math.inf:
            raise GaveUp(f"no solution is short enough to fit in {search.capacity:,} nodes")
        if goal == NO_NODE:
            return None
        is_optimal = task.puzzle.admissible and search.nodes[goal].cost <= search.ledger.cut
        return Route(moves_to(search.nodes, goal), is_optimal)
