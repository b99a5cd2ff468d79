"""Every state that can be reached from one, as a graph in flat arrays."""

from typing import Any

from ...engine.errors import InputError
from ...engine.game import CHANCE, NO_MOVER, Game
from ...engine.primitives.bits import KeepFingerprints, fingerprint, scramble
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Shared, States, indices, reals, words

FINISHED = -2
EDGE_BYTES = 12


class TooLarge(Exception):
    """The graph does not fit in its memory."""


class Size(Shared):
    states: int
    edges: int


def tag_of(game: Game[Any], state: Any) -> int:
    return scramble(fingerprint(game.key(state)))


class StateGraph:
    """States are numbered as they are found. The moves of state n are the edges from
    `first_edge[n]` up to `first_edge[n + 1]`, each with a target and a probability.
    """

    def __init__(self, game: Game[Any], limit: int, state_bytes: int) -> None:
        """`state_bytes` is what one state costs, with all that will be kept about it."""
        self.game, self.seats, self.size, self.budget = game, len(game.players), Size(), Budget()
        self.limit, self.state_bytes = limit, state_bytes
        self.capacity = min(limit // state_bytes, 2**30) + 2
        self.edge_capacity = min(limit // EDGE_BYTES, 2**31 - 1)
        self.states = States(game.start, self.capacity)
        self.tags, self.movers = words(self.capacity), indices(self.capacity)
        self.values = reals(self.capacity * self.seats)
        """Each player's utility in each state; at first, only in the finished ones."""
        self.first_edge = indices(self.capacity)
        self.targets, self.probabilities = indices(self.edge_capacity), reals(self.edge_capacity)
        self.slot_mask = 2 ** (3 * self.capacity // 2).bit_length() - 1
        self.slots = indices(self.slot_mask + 1)
        """A hash table from tags to state numbers plus one."""
        self._keep = KeepFingerprints()

    def explore(self, root: Any) -> None:
        """Breadth first: the states not yet expanded are the queue."""
        game, size = self.game, self.size
        self.number_of(root)
        number = 0
        while number < size.states:
            state = self.states[number]
            if game.finished(state):
                self.movers[number] = FINISHED
                for seat in range(self.seats):
                    self.values[number * self.seats + seat] = game.utility(state, seat)
            elif not CHANCE <= state.to_move < self.seats:
                raise InputError(NO_MOVER)
            else:
                self.movers[number] = state.to_move
                for move in game.moves(state):
                    self.add_edge(state, move)
            number += 1
            self.first_edge[number] = size.edges

    def add_edge(self, state: Any, move: int) -> None:
        self.budget.spend()
        size = self.size
        used = size.states * self.state_bytes + size.edges * EDGE_BYTES
        if (
            used >= self.limit
            or size.states + 2 >= self.capacity
            or size.edges == self.edge_capacity
        ):
            raise TooLarge
        self.targets[size.edges] = self.number_of(self.game.play(state, move))
        if state.to_move == CHANCE:
            self.probabilities[size.edges] = self.game.probability(state, move)
        size.edges += 1

    def number_of(self, state: Any) -> int:
        """A state's number. One that is new joins the queue."""
        tag = tag_of(self.game, state)
        slot = tag & self.slot_mask
        while self.slots[slot]:
            if self.tags[self.slots[slot] - 1] == tag:
                return self.slots[slot] - 1
            slot = (slot + 1) & self.slot_mask
        number = self.size.states
        self.states[number], self.tags[number], self.slots[slot] = state, tag, number + 1
        self.size.states += 1
        return number
