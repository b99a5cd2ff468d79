"""Every state that can be reached from one, as a graph in flat arrays."""

import sys
from typing import Any

from ...engine.errors import InputError
from ...engine.game import CHANCE, NO_MOVER, Game
from ...engine.primitives.bits import KeepFingerprints, fingerprint
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Shared, States, indices, reals, words
from ..search.facts import require_moves, require_odds
from ..search.stateindex import ABSENT, StateIndex

FINISHED = -2
EDGE_BYTES = 12
ROUNDING = 2.0**-51
"""The share by which two utilities, such as 0.3 and -0.1 - 0.2, may fail to cancel."""


class TooLarge(Exception):
    """The graph does not fit in its memory."""


class Facts(Shared):
    """What exploring has found. Unlike what a game says of itself, none of it is sampled."""

    state_count: int
    edge_count: int
    largest_utility: float
    smallest_utility: float
    """Both are magnitudes, and 0 does not count as the smallest."""
    is_zero_sum: bool
    has_chance: bool


def fingerprint_of(game: Game[Any], state: Any) -> int:
    return fingerprint(game.key(state))


class StateGraph:
    """States are numbered as they are found. The moves of state n are the edges from
    `first_edge[n]` up to `first_edge[n + 1]`, each with a target and a probability.

    A game for one is stored as a zero-sum game against an opponent who never moves.
    """

    def __init__(self, game: Game[Any], limit: int, state_bytes: int) -> None:
        """`state_bytes` is what one state costs, with all that will be kept about it."""
        self.game, self.budget = game, Budget()
        self.player_count, self.seats = len(game.players), max(2, len(game.players))
        self.facts = Facts(0, 0, 0.0, sys.float_info.max, self.seats == 2, False)
        self.limit, self.state_bytes = limit, state_bytes
        self.capacity = min(limit // state_bytes, 2**30) + 2
        self.edge_capacity = min(limit // EDGE_BYTES, 2**31 - 1)
        self.states = States(game.start, self.capacity)
        self.index = StateIndex(game, self.states)
        self.fingerprints, self.movers = words(self.capacity), indices(self.capacity)
        self.values = reals(self.capacity * self.seats)
        """Each player's utility in each state; at first, only in the finished ones."""
        self.steps = reals(self.capacity)
        """For each state, how many more moves can be expected. It breaks ties between values."""
        self.first_edge = indices(self.capacity)
        self.targets, self.probabilities = indices(self.edge_capacity), reals(self.edge_capacity)
        self._keep = KeepFingerprints()

    def edges(self, number: int) -> range:
        return range(self.first_edge[number], self.first_edge[number + 1])

    def explore(self, root: Any) -> int:
        """Breadth-first search, in which the states not yet expanded are the frontier.

        The search in `paths` will not serve: it keeps one edge into each state, and this keeps all.
        """
        game, facts = self.game, self.facts
        self.number_of(root)
        number = 0
        while number < facts.state_count:
            state = self.states[number]
            self.fingerprints[number] = fingerprint_of(game, state)
            if game.finished(state):
                self.add_ending(number, state)
            elif not CHANCE <= state.to_move < self.player_count:
                raise InputError(NO_MOVER)
            else:
                self.add_moves(number, state)
            number += 1
            self.first_edge[number] = facts.edge_count
        return number

    def add_ending(self, number: int, state: Any) -> None:
        facts, values, first = self.facts, self.values, number * self.seats
        self.movers[number] = FINISHED
        for seat in range(self.player_count):
            values[first + seat] = self.game.utility(state, seat)
            size = abs(values[first + seat])
            facts.largest_utility = max(facts.largest_utility, size)
            if size:
                facts.smallest_utility = min(facts.smallest_utility, size)
        total = values[first] + values[first + 1]
        if self.player_count == 1 or abs(total) <= ROUNDING * abs(values[first]):
            values[first + 1] = 0.0 - values[first]
        elif values[first + 1] != -values[first]:
            facts.is_zero_sum = False

    def add_moves(self, number: int, state: Any) -> None:
        """An outcome of chance that cannot happen gets no edge."""
        first, total, least = self.facts.edge_count, 0.0, 1.0
        self.movers[number] = state.to_move
        for move in self.game.moves(state):
            probability = self.game.probability(state, move) if state.to_move == CHANCE else 1.0
            least = min(least, probability)
            if probability > 0:
                self.add_edge(state, move, float(probability))
                total += probability
        require_moves(self.facts.edge_count - first)
        if state.to_move == CHANCE:
            require_odds(total, least)
            self.facts.has_chance = True
            for edge in range(first, self.facts.edge_count):
                self.probabilities[edge] /= total  # Round a cycle, any excess would pile up.

    def add_edge(self, state: Any, move: int, probability: float) -> None:
        self.budget.spend()
        facts = self.facts
        used = facts.state_count * self.state_bytes + facts.edge_count * EDGE_BYTES
        if (
            used >= self.limit
            or facts.state_count + 2 >= self.capacity
            or facts.edge_count == self.edge_capacity
        ):
            raise TooLarge
        self.targets[facts.edge_count] = self.number_of(self.game.play(state, move))
        if state.to_move == CHANCE:
            self.probabilities[facts.edge_count] = probability
        facts.edge_count += 1

    def number_of(self, state: Any) -> int:
        """A state's number. One that is new joins the frontier."""
        number = self.index.find(state)
        if number == ABSENT:
            number = self.facts.state_count
            self.states[number] = state
            self.index.add(number, state)
            self.facts.state_count += 1
        return number
