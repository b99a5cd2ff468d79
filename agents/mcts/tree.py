"""The tree of a Monte Carlo search, in a fixed amount of memory.

Threads share one tree (Enzenberger and Müller, 2009). They update its statistics without locks, and
an update that is lost does no harm. Only to add children or to publish a proof takes the lock.
"""

import ctypes
from typing import Any

from ...engine.game import Game
from ...engine.primitives.bits import fingerprint
from ...engine.primitives.memory import Constant, Float32, Int16, Int32, Shared, reals, records
from ...engine.primitives.spinlock import SpinLock, fence

NOWHERE = -1


class Node(Shared):
    """A state, known by the move that leads to it. Its children are neighbours in the array."""

    move: Int32
    first_child: Int32
    children: Int32
    visits: Int32
    proved_in: Int16
    """0, or once its result is proved, one more than the plies from here to the end."""
    uncertainty: Float32
    """1 / sqrt(visits). It is huge before the first visit, and 0 after a proof."""
    mean: float
    """The mean utility of its visits, for the player who chose the move."""


class Amaf(Shared):
    """For RAVE: the simulations in which a node's move was made, at once or later."""

    visits: Float32
    mean: Float32


class Extent(Shared):
    root: int
    end: int


def find(tree: "Tree", game: Game[Any], index: int, state: Any, wanted: int, plies: int) -> int:
    """The node, exactly so many plies below this one, whose state has the wanted fingerprint."""
    if plies == 0:
        return index if fingerprint(state) == wanted else NOWHERE
    node = tree.nodes[index]
    for child in range(node.first_child, node.first_child + node.children):
        found = find(tree, game, child, game.play(state, tree.nodes[child].move), wanted, plies - 1)
        if found != NOWHERE:
            return found
    return NOWHERE


class Tree:
    """The array has two halves. After a move, what is still of use is copied to the other."""

    keeps_amaf: Constant[bool]

    def __init__(
        self, seats: int, megabytes: int, is_shared: bool, keeps_amaf: bool = False
    ) -> None:
        self.seats, self.extent, self.lock = seats, Extent(), SpinLock(is_shared)
        node_bytes = ctypes.sizeof(Node) + 8 * seats + keeps_amaf * ctypes.sizeof(Amaf)
        self.half, self.keeps_amaf = megabytes * 2**20 // node_bytes // 2, keeps_amaf
        self.amaf = records(Amaf, 2 * self.half if keeps_amaf else 1)
        self.nodes = records(Node, 2 * self.half)
        self.results = reals(2 * self.half * seats)
        """Each player's utility in each proved node."""

    def result(self, index: int, player: int) -> float:
        return self.results[index * self.seats + player]

    def reserve(self, count: int) -> int:
        """The first of some new nodes, or NOWHERE if the tree is full."""
        self.lock.acquire()
        first = self.extent.end
        has_room = first + count <= self.extent.root + self.half
        if has_room:
            self.extent.end += count
        self.lock.release()
        return first if has_room else NOWHERE

    def reset(self, index: int, move: int, uncertainty: float) -> None:
        node = self.nodes[index]
        node.move, node.first_child, node.children, node.visits = move, 0, 0, 0
        node.proved_in, node.uncertainty, node.mean = 0, uncertainty, 0.0
        if self.keeps_amaf:
            self.amaf[index].visits = self.amaf[index].mean = 0.0

    def attach(self, index: int, first: int, count: int) -> None:
        """Make some nodes the children of another, unless a thread has just given it others."""
        node = self.nodes[index]
        self.lock.acquire()
        if not node.children:
            node.first_child = first
            fence()
            node.children = count
        self.lock.release()

    def mark_proved(self, index: int, utilities: Any, proved_in: int) -> None:
        self.lock.acquire()
        if not self.nodes[index].proved_in:
            for seat in range(self.seats):
                self.results[index * self.seats + seat] = utilities[seat]
            fence()
            self.nodes[index].proved_in = proved_in
        self.lock.release()

    def move_root(self, game: Game[Any], old_state: Any, state: Any) -> None:
        """Make the state the root, and keep what is known below it."""
        found = NOWHERE
        if self.extent.end:
            for plies in range(3 * self.seats + 3):
                found = find(self, game, self.extent.root, old_state, fingerprint(state), plies)
                if found != NOWHERE:
                    break
        self.extent.root = self.extent.end = self.half - self.extent.root
        if found == NOWHERE:
            self.reset(self.reserve(1), 0, 0.0)
            return
        self.copy(found)
        index = self.extent.root
        while index < self.extent.end:  # The copies are their own queue.
            node = self.nodes[index]
            first, node.first_child = node.first_child, self.extent.end
            for child in range(first, first + node.children):
                self.copy(child)
            index += 1

    def copy(self, index: int) -> None:
        place = self.extent.end
        self.extent.end += 1
        old, new = self.nodes[index], self.nodes[place]
        new.move, new.first_child, new.children = old.move, old.first_child, old.children
        new.visits, new.proved_in = old.visits, old.proved_in
        new.uncertainty, new.mean = old.uncertainty, old.mean
        if self.keeps_amaf:
            self.amaf[place].visits = self.amaf[index].visits
            self.amaf[place].mean = self.amaf[index].mean
        if old.proved_in:
            for seat in range(self.seats):
                self.results[place * self.seats + seat] = self.result(index, seat)
