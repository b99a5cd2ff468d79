"""SMA*: simplified memory-bounded A* (Russell, 1992).

It is A* until memory is full. Then it forgets the leaf of highest f, and *backs up* that f to the
leaf's parent. If the backed-up f ever becomes the least in the frontier, the parent generates its
forgotten children again. A node generates its children one at a time, in a *pass* over its moves.

The textbook's SMA* searches a tree, and so follows every one of the many orders in which the same
moves can be made. This one drops a child that is *dominated*: a node in memory has the same state,
at no more cost and no more depth. Depth counts because a whole path has to fit in memory. No
solution is lost, since that other node stays in memory or has its f backed up.
"""

import math
from typing import Annotated, Any, NamedTuple

from ...engine.errors import GaveUp, require_between
from ...engine.method import UNFINISHED, Task
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Int32, Shared, States, records
from ..search.stateindex import StateIndex
from .breadthfirst import SolvabilityCheck
from .heap import ENTRY_BYTES, Entry, Heap
from .method import NodeLimit, PathMethod, Route
from .narrator import BoundedNarrator
from .trace import Trace
from .tree import NO_NODE, capacity_for, moves_to

PASS_OVER = -1
EVERY_MOVE, LAST_BIT = -1, 62
"""A set of moves has a bit for each place in the list of moves. Later places share the last bit."""
STEPS_BETWEEN_CHECKS = 10_000


class Cost(NamedTuple):
    """A path cost g, with what rounding took from it.

    Dominance is safe only if the cheaper of two paths stays cheaper when both go on by the same
    move. Plain floats break that: 0.3 < 0.1 + 0.2, but the two are equal after adding 1.
    """

    g: float
    residue: float


def plus(cost: Cost, step: float) -> Cost:
    """Addition that keeps its rounding error (Knuth's two-sum).

    >>> plus(Cost(0.3, 0.0), 1.0) < plus(Cost(0.1 + 0.2, 0.0), 1.0)
    True
    """
    total = cost.g + step
    added = total - cost.g
    error = (cost.g - (total - added)) + (step - added) + cost.residue
    g = total + error
    return Cost(g, error - (g - total))


class Node(Shared):
    g: float
    residue: float
    f: float
    """No solution through a child of this pass costs less."""
    backed_up_f: float
    """The least f among the children that were forgotten since this pass began."""
    wanted: int
    """The set of moves that this pass makes."""
    forgotten: int
    """The set of moves for the next pass."""
    bit: int
    """The set that holds only the parent's move to this node."""
    parent: Int32
    move: Int32
    depth: Int32
    children: Int32
    tried: Int32
    """How far this pass is in the list of moves, or `PASS_OVER`."""


class Usage(Shared):
    nodes: int
    too_deep_f: float
    """The least f of any node whose path did not fit in memory."""


class MemoryBounded:
    def __init__(self, task: Task, capacity: int) -> None:
        self.puzzle, self.budget, self.side = task.puzzle, Budget(), 0
        self.capacity, self.usage = capacity, Usage(0, math.inf)
        self.states, self.nodes = States(task.puzzle.start, capacity), records(Node, capacity)
        self.index = StateIndex(task.puzzle, self.states)
        self.frontier = Heap(capacity)
        """The least f first, and of those the deepest."""
        self.leaves = Heap(capacity)
        """The highest f first, and of those the shallowest."""
        self.trace = BoundedNarrator(task, self) if task.recorder else Trace()

    def run(self, start: Any, steps: int) -> int:
        """A goal's node, `NO_NODE` if there is none, or `UNFINISHED` after so many steps."""
        if self.usage.nodes == 0:
            self.add(start, NO_NODE, 0, 0, Cost(0.0, 0.0), float(self.puzzle.heuristic(start)))
        for _ in range(steps):
            if self.frontier.first().priority == math.inf:
                return NO_NODE
            number = self.frontier.first().node
            node, state = self.nodes[number], self.states[number]
            if node.tried == PASS_OVER:
                node.f, node.wanted, node.tried = node.backed_up_f, node.forgotten, 0
                node.backed_up_f, node.forgotten = math.inf, 0
            if node.tried == 0:
                self.trace.expand(number)
                if self.puzzle.solved(state):
                    return number
            self.try_next_move(number)
            self.requeue(number)
        return UNFINISHED

    def try_next_move(self, number: int) -> None:
        node, state = self.nodes[number], self.states[number]
        place, chosen, bit = 0, 0, 0
        if not self.puzzle.is_over(state):
            for move in self.puzzle.moves(state):
                if place >= node.tried and node.wanted >> min(place, LAST_BIT) & 1:
                    chosen, bit = move, 1 << min(place, LAST_BIT)
                    break
                place += 1
        node.tried = place + 1 if bit else PASS_OVER
        if bit:
            self.generate(number, chosen, bit)

    def generate(self, parent: int, move: int, bit: int) -> None:
        self.budget.spend()
        puzzle, node, state = self.puzzle, self.nodes[parent], self.states[parent]
        child, step = puzzle.play(state, move), float(puzzle.cost(state, move))
        cost = plus(Cost(node.g, node.residue), step)
        if step == math.inf or self.is_dominated(child, cost, node.depth + 1):
            self.trace.skip(child, parent, move)
            return
        f = max(node.f, cost.g + puzzle.heuristic(child))  # Pathmax: f never falls along a path.
        if node.depth + 2 > self.capacity:
            self.usage.too_deep_f = min(self.usage.too_deep_f, f)
            self.trace.skip(child, parent, move)
        else:
            self.add(child, parent, move, bit, cost, f)

    def is_dominated(self, state: Any, cost: Cost, depth: int) -> bool:
        number = self.index.find(state)
        while number != NO_NODE:
            twin = self.nodes[number]
            if Cost(twin.g, twin.residue) <= cost and twin.depth <= depth:
                return True
            number = self.index.find_next(number)
        return False

    def add(self, state: Any, parent: int, move: int, bit: int, cost: Cost, f: float) -> None:
        depth = 0
        if parent != NO_NODE:
            depth = self.nodes[parent].depth + 1
            self.nodes[parent].children += 1
            self.leaves.discard(parent)
        number = self.usage.nodes if self.usage.nodes < self.capacity else self.forget_worst_leaf()
        self.usage.nodes = max(self.usage.nodes, number + 1)
        node = self.nodes[number]
        self.states[number], node.parent, node.move, node.bit = state, parent, move, bit
        node.g, node.residue, node.f, node.backed_up_f = cost.g, cost.residue, f, math.inf
        node.depth, node.children, node.tried = depth, 0, 0
        node.wanted, node.forgotten = EVERY_MOVE, 0
        self.index.add(number, state)
        self.requeue(number)
        self.trace.generate(number, f)

    def forget_worst_leaf(self) -> int:
        """Returns the number that becomes free. A dead end is not generated again."""
        f, number = -self.leaves.first().priority, self.leaves.pop()
        self.frontier.discard(number)
        self.index.remove(number)
        leaf = self.nodes[number]
        parent = self.nodes[leaf.parent]
        parent.children -= 1
        if f < math.inf:
            parent.backed_up_f = min(parent.backed_up_f, f)
            parent.forgotten |= leaf.bit
        self.requeue(leaf.parent)
        self.trace.forget(number, f)
        return number

    def requeue(self, number: int) -> None:
        """Put a node in its proper place in both queues."""
        node = self.nodes[number]
        f = node.backed_up_f if node.tried == PASS_OVER else min(node.f, node.backed_up_f)
        self.frontier.discard(number)
        self.leaves.discard(number)
        self.frontier.push(Entry(f, -float(node.depth), 0.0, number))
        if node.children == 0:
            self.leaves.push(Entry(-f, float(node.depth), 0.0, number))


class SmaStar(PathMethod):
    """SMA*: A* within a fixed memory, which forgets its worst nodes to make room.

    Russell, 1992; Russell and Norvig, section 3.5.5. The cheapest route in Romania has five towns,
    so with four nodes it finds the second best:

    >>> from plyground.engine import load_game, solve
    >>> romania = load_game("graph:map=romania")
    >>> answers = [solve(romania, f"smastar:keep={keep}") for keep in (5, 4)]
    >>> [(answer.cost, answer.optimal) for answer in answers]
    [(418.0, True), (450.0, False)]
    """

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
        puzzle = task.puzzle
        fits = capacity_for(puzzle, task.memory, 2 * ENTRY_BYTES + 64)
        search = MemoryBounded(task, min(self.keep or fits, fits))
        run = task.specialise(MemoryBounded.run, search, "SMA*")
        check, goal = SolvabilityCheck(task, puzzle), UNFINISHED
        while goal == UNFINISHED:
            if check.proves_unsolvable():
                return None
            goal = task.run(lambda: run(puzzle.start, STEPS_BETWEEN_CHECKS), search.budget)
        if goal == NO_NODE and search.usage.too_deep_f < math.inf:
            raise GaveUp(f"no solution is short enough to fit in {search.capacity:,} nodes")
        if goal == NO_NODE:
            return None
        is_optimal = puzzle.admissible and search.nodes[goal].g <= search.usage.too_deep_f
        return Route(moves_to(search.nodes, goal), is_optimal)
