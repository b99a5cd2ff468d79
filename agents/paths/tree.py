"""The nodes of a search, numbered as they are made, with an index by state."""

from collections.abc import Sequence
from typing import Any, Literal, get_args

from ...engine.compiled.bridge import state_bytes
from ...engine.errors import GaveUp
from ...engine.primitives.memory import Int32, Shared, States, records
from ...engine.puzzle import Puzzle
from ..search.stateindex import ABSENT, StateIndex

NO_NODE = ABSENT

Repeats = Literal["none", "loops", "cycles", "all"]
"""Which children are skipped: none, one that a move leaves unchanged, any on the path, any met."""
NONE, LOOPS, CYCLES, ALL = range(4)

NODE_BYTES = 48
"""A node without its state, with its share of the index."""


def repeats_code(repeats: Repeats) -> int:
    return get_args(Repeats).index(repeats)


def capacity_for(puzzle: Puzzle[Any], memory: int, extra_bytes: int = 0) -> int:
    """How many nodes fit in so many bytes."""
    return max(2, min(memory // (state_bytes(puzzle) + NODE_BYTES + extra_bytes), 2**30))


class Node(Shared):
    cost: float
    """g, the cost of the path from the root."""
    parent: Int32
    move: Int32


class Size(Shared):
    nodes: int


class Tree:
    """A search tree. A graph search enters in `index` the best node of each state that it meets."""

    def __init__(self, puzzle: Puzzle[Any], capacity: int, by_key: bool = True) -> None:
        """`by_key` lets states with one `key`, such as mirror images, count as one."""
        self.capacity, self.size = capacity, Size(0)
        self.states, self.nodes = States(puzzle.start, capacity), records(Node, capacity)
        self.index = StateIndex(puzzle, self.states, by_key)

    def add(self, state: Any, parent: int, move: int, cost: float) -> int:
        number = self.size.nodes
        if number == self.capacity:
            raise GaveUp("its memory is full; allow more with --memory")
        node = self.nodes[number]
        self.states[number], node.cost, node.parent, node.move = state, cost, parent, move
        self.size.nodes += 1
        return number

    def is_repeat(self, state: Any, parent: int, repeats: int) -> bool:
        """Whether a child is one that a check short of `ALL` skips."""
        while parent != NO_NODE and repeats != NONE:
            if self.states[parent] == state:
                return True
            parent = self.nodes[parent].parent if repeats == CYCLES else NO_NODE
        return False

    def moves_to(self, number: int) -> list[int]:
        return moves_to(self.nodes, number)


def moves_to(nodes: Sequence[Any], number: int) -> list[int]:
    """The moves from the root, among nodes that each know their parent and their move."""
    moves = []
    while nodes[number].parent != NO_NODE:
        moves.append(nodes[number].move)
        number = nodes[number].parent
    return moves[::-1]
