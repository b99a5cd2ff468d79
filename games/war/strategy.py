"""What a search should know about War."""

from functools import cached_property
from typing import NamedTuple

from ...engine.bits import fingerprint, lowest_bit
from ..coin import HEADS, TAILS
from .rules import ATTRITION, BATTLE, CLASSIC, DUEL, Rules, Side, State


class Features(NamedTuple):
    """What matters in a position besides the lead, as the mover sees it. All are in points."""

    prey: float
    """The enemy's squares that a blitz could take now."""
    peril: float
    """The mover's squares that the enemy could take next."""
    reach: float
    """The free squares that the mover could take by blitz, less those that the enemy could."""
    strength: float
    """The free squares, times the mover's edge in unit strength, from -1 to 1."""


WEIGHTS = {
    CLASSIC: Features(prey=1.0, peril=-0.25, reach=0.0, strength=0.0),
    DUEL: Features(prey=0.8, peril=-0.5, reach=0.0, strength=0.5),
    BATTLE: Features(prey=1.3, peril=-0.5, reach=0.3, strength=0.1),
    ATTRITION: Features(prey=1.5, peril=-0.55, reach=0.45, strength=0.1),
}
"""Tuned by self-play on random boards. A duel turns on strength, and a battle on numbers."""


class Strategy(Rules):
    def key(self, state: State) -> int:
        turn = state.mover + 2 * state.attacker
        if self.rules == ATTRITION:
            turn = fingerprint((turn, state.own.stock, state.enemy.stock))
        return fingerprint((state.own.squares, state.enemy.squares, turn))

    def priority(self, state: State, move: int) -> int:
        """What the move adds to the mover's lead."""
        own = self.gain(state.own, 1 << move, self.values[move])
        fallen = self.fallen(own, state.enemy, self.attacked(state, move))
        return self.values[move] + 2 * self.worth(fallen)

    def evaluate(self, state: State, player: int) -> float:
        if not self.is_flipping(state):
            return self.outlook(state, player)
        heads = self.outlook(self.play(state, HEADS), player)
        return self.coin * heads + (1 - self.coin) * self.outlook(self.play(state, TAILS), player)

    def outlook(self, state: State, player: int) -> float:
        """The lead, and what the position promises to add to it."""
        features, weights = self.features(state), self.weights
        promise = (
            weights.prey * features.prey
            + weights.peril * features.peril
            + weights.reach * features.reach
            + weights.strength * features.strength
        )
        lead = state.own.score - state.enemy.score + promise
        lead = max(-self.max_guess, min(lead, self.max_guess))
        return lead if player == state.mover else -lead

    def features(self, state: State) -> Features:
        own, enemy, free = state.own, state.enemy, self.free(state)
        own_front, enemy_front = self.around(own.squares) & free, self.around(enemy.squares) & free
        contested = own_front & enemy_front
        reach, strength = 0, 0.0
        if (
            self.rules != CLASSIC
        ):  # Classic play gains nothing by these, and searches faster without.
            reach = self.worth(own_front) - self.worth(enemy_front)
            mine, theirs = self.strength(own), self.strength(enemy)
            edge = (mine - theirs) / (abs(mine - theirs) + 0.2 * (abs(mine) + abs(theirs)) + 1e-9)
            strength = edge * self.worth(free)
        return Features(
            self.worth(self.vulnerable(own, enemy, contested)),
            self.worth(self.vulnerable(enemy, own, contested)),
            reach,
            strength,
        )

    def vulnerable(self, attacker: Side, defender: Side, contested: int) -> int:
        """The defender's squares that would fall to a blitz on one of the contested squares."""
        if self.rules == CLASSIC:
            return defender.squares & self.around(contested)
        vulnerable = 0
        while contested:
            square = lowest_bit(contested)
            reinforced = self.gain(attacker, 1 << square, self.values[square])
            attacked = self.neighbours[square] & defender.squares
            vulnerable |= self.fallen(reinforced, defender, attacked)
            contested &= contested - 1
        return vulnerable

    def strength(self, side: Side) -> float:
        points = self.supply(side) * (0.001 if self.rules == ATTRITION else 1.0)
        return points / max(1, side.squares.bit_count())

    @cached_property
    def weights(self) -> Features:
        return WEIGHTS[self.rules]

    @cached_property
    def max_guess(self) -> float:
        """A guess stays inside the range of utilities."""
        return 0.99 * self.utility_range[1]

    def score_bounds(self, state: State) -> tuple[int, int]:
        """The score is the final lead. A square with no free neighbour can never fall."""
        free = self.free(state)
        undecided = free | self.around(free)
        lead = state.own.score - state.enemy.score
        low = high = lead
        while undecided:
            square = lowest_bit(undecided)
            value = self.values[square]
            held = int((state.own.squares >> square & 1) - (state.enemy.squares >> square & 1))
            low, high = low - held * value - abs(value), high - held * value + abs(value)
            undecided &= undecided - 1
        return low, high
