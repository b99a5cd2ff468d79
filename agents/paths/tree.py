"""The nodes of a search, numbered as they are made, with an index by state."""

from collections.abc import Sequence
from typing import Any, Literal, get_args

from ...engine.compiled.bridge import state_bytes
from ...engine.errors import GaveUp
from ...engine.primitives.bits import index_hash, scramble
from ...engine.primitives.memory import Int32, Shared, States, prefetch, records
from ...engine.puzzle import Puzzle

NO_NODE = -1

Repeats = Literal["none", "loops", "cycles", "all"]
"""Which repeated states are skipped: none, the parent's, any on the way there, or any met."""
NONE, LOOPS, CYCLES, ALL = range(4)

NODE_BYTES = 48
"""A node without its state, with its share of the index."""
_FIRST_SLOTS = 4096


def repeats_code(repeats: Repeats) -> int:
    return get_args(Repeats).index(repeats)


def capacity_for(puzzle: Puzzle[Any], memory: int, extra_bytes: int = 0) -> int:
    """How many nodes fit in so many bytes."""
    return max(2, min(memory // (state_bytes(puzzle) + NODE_BYTES + extra_bytes), 2**30))


class Node(Shared):
    cost: float
    parent: Int32
    move: Int32


class Slot(Shared):
    tag: Int32
    """The upper half of the state's tag."""
    node: Int32
    """Its number plus one, so that 0 is an empty slot."""


class Extent(Shared):
    nodes: int
    slot_mask: int


class Tree:
    """The index is a hash table that grows as it fills, so small searches touch little memory."""

    def __init__(self, puzzle: Puzzle[Any], capacity: int, by_key: bool = True) -> None:
        """`by_key` lets states with one `key`, such as mirror images, count as one."""
        self.puzzle, self.capacity, self.by_key = puzzle, capacity, by_key
        self.states, self.nodes = States(puzzle.start, capacity), records(Node, capacity)
        self.most_slots = max(_FIRST_SLOTS, 2 << capacity.bit_length())
        self.slots = records(Slot, self.most_slots)
        self.extent = Extent(0, _FIRST_SLOTS - 1)

    def add(self, state: Any, parent: int, move: int, cost: float) -> int:
        number = self.extent.nodes
        if number == self.capacity:
            raise GaveUp("its memory is full; allow more with --memory")
        node = self.nodes[number]
        self.states[number], node.cost, node.parent, node.move = state, cost, parent, move
        self.extent.nodes += 1
        return number

    def remember(self, number: int) -> None:
        """Make this the node that `find` gives for its state."""
        if 4 * number > 3 * self.extent.slot_mask:
            self.clear_index(4 * self.extent.slot_mask + 3)
            for earlier in range(number):
                self.enter(earlier)
        self.enter(number)

    def clear_index(self, slot_mask: int) -> None:
        for slot in range(self.extent.slot_mask + 1):
            self.slots[slot].node = 0
        self.extent.slot_mask = min(slot_mask, self.most_slots - 1)

    def enter(self, number: int) -> None:
        tag = self.tag(self.states[number])
        slot = self.slot_of(self.states[number], tag)
        slot.tag, slot.node = tag >> 32, number + 1

    def find(self, state: Any) -> int:
        return self.slot_of(state, self.tag(state)).node - 1

    def prefetch(self, state: Any) -> None:
        prefetch(self.slots[self.tag(state) & self.extent.slot_mask])

    def tag(self, state: Any) -> int:
        return scramble(index_hash(self.puzzle.key(state)) if self.by_key else index_hash(state))

    def slot_of(self, state: Any, tag: int) -> Slot:
        """The slot of this state, or else the empty one where it belongs."""
        place = tag & self.extent.slot_mask
        while True:
            slot = self.slots[place]
            if not slot.node:
                return slot
            if slot.tag == tag >> 32 and self.is_same(self.states[slot.node - 1], state):
                return slot
            place = (place + 1) & self.extent.slot_mask

    def is_same(self, state: Any, other: Any) -> bool:
        return self.puzzle.key(state) == self.puzzle.key(other) if self.by_key else state == other

    def turns_back(self, state: Any, parent: int, repeats: int) -> bool:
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
