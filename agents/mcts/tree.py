"""The tree of a Monte Carlo search, in a fixed amount of memory."""

import ctypes
from typing import Any

from ...engine.game import Game
from ...engine.primitives.bits import fingerprint
from ...engine.primitives.memory import Int16, Int32, Shared, reals, records

UNPROVED = 0
NOWHERE = -1


class Node(Shared):
    """A state, known by the move that leads to it. Its children are neighbours in the array."""

    move: Int32
    first_child: Int32
    children: Int32
    proved_in: Int16
    """Once its result is proved: one more than the plies from here to the end."""
    visits: float
    total: float
    """The sum of its visits' utilities, for the player who chose the move."""


class Extent(Shared):
    root: int
    end: int


def find(tree: "Tree", index: int, state: Any, wanted: int, plies: int) -> int:
    """The node, exactly so many plies below this one, whose state has the wanted fingerprint."""
    if plies == 0:
        return index if fingerprint(state) == wanted else NOWHERE
    node = tree.nodes[index]
    for child in range(node.first_child, node.first_child + node.children):
        found = find(tree, child, tree.game.play(state, tree.nodes[child].move), wanted, plies - 1)
        if found != NOWHERE:
            return found
    return NOWHERE


class Tree:
    """The array has two halves. After a move, what is still of use is copied to the other."""

    def __init__(self, game: Game[Any], megabytes: int) -> None:
        self.game, self.seats, self.extent = game, len(game.players), Extent()
        self.half = megabytes * 2**20 // (ctypes.sizeof(Node) + 8 * self.seats) // 2
        self.nodes = records(Node, 2 * self.half)
        self.results = reals(2 * self.half * self.seats)
        """Each player's utility in each proved node."""

    def result(self, index: int, player: int) -> float:
        return self.results[index * self.seats + player]

    def has_room(self, count: int) -> bool:
        return self.extent.end + count <= self.extent.root + self.half

    def add(self, move: int) -> int:
        index = self.extent.end
        node = self.nodes[index]
        node.move, node.first_child, node.children, node.proved_in = move, 0, 0, UNPROVED
        node.visits = node.total = 0.0
        self.extent.end += 1
        return index

    def move_root(self, old_state: Any, state: Any) -> None:
        """Make the state the root, and keep what is known below it."""
        found = NOWHERE
        if self.extent.end:
            for plies in range(3 * self.seats + 3):
                found = find(self, self.extent.root, old_state, fingerprint(state), plies)
                if found != NOWHERE:
                    break
        self.extent.root = self.extent.end = self.half - self.extent.root
        if found == NOWHERE:
            self.add(0)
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
        old = self.nodes[index]
        place = self.add(old.move)
        new = self.nodes[place]
        new.first_child, new.children, new.proved_in = old.first_child, old.children, old.proved_in
        new.visits, new.total = old.visits, old.total
        if old.proved_in:
            for seat in range(self.seats):
                self.results[place * self.seats + seat] = self.result(index, seat)
