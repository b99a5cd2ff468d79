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
    exposure: float
    """The mover's squares that still have a free neighbour, less the enemy's."""
    reach: float
    """The free squares that the mover could take by blitz, less those that the enemy could."""
    strength: float
    """The mover's advantage in unit strength, times the number of free squares."""


WEIGHTS = {
    CLASSIC: Features(0.0, 0.0, 0.0, 0.0, 0.0),
    DUEL: Features(0.0, 0.0, 0.0, 0.0, 0.0),
    BATTLE: Features(0.0, 0.0, 0.0, 0.0, 0.0),
    ATTRITION: Features(0.0, 0.0, 0.0, 0.0, 0.0),
}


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
            + weights.exposure * features.exposure
            + weights.reach * features.reach
            + weights.strength * features.strength
        )
        lead = state.own.score - state.enemy.score + promise
        lead = max(-self.max_guess, min(lead, self.max_guess))
        return lead if player == state.mover else -lead

    def features(self, state: State) -> Features:
        own, enemy, free = state.own, state.enemy, self.free(state)
        own_front, enemy_front = self.around(own.squares) & free, self.around(enemy.squares) & free
        contested, exposed = self.around(own_front & enemy_front), self.around(free)
        strength = 0.0
        if self.rules != CLASSIC:
            strength = (self.strength(own) - self.strength(enemy)) * free.bit_count()
        return Features(
            self.worth(self.vulnerable(own, enemy, contested)),
            self.worth(self.vulnerable(enemy, own, contested)),
            self.worth(own.squares & exposed) - self.worth(enemy.squares & exposed),
            self.worth(own_front) - self.worth(enemy_front),
            strength,
        )

    def vulnerable(self, attacker: Side, defender: Side, contested: int) -> int:
        """The defender's squares that would fall to one more unit of the attacker's beside them."""
        targets = defender.squares & contested
        if self.rules in (CLASSIC, DUEL):
            return self.fallen(attacker, defender, targets)
        vulnerable = 0
        while targets:
            square = lowest_bit(targets)
            attackers, defenders = self.units(attacker, square) + 1, self.units(defender, square)
            if self.outweighs(attacker, attackers, defender, defenders):
                vulnerable |= 1 << square
            targets &= targets - 1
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
            held = (state.own.squares >> square & 1) - (state.enemy.squares >> square & 1)
            low, high = low - held * value - abs(value), high - held * value + abs(value)
            undecided &= undecided - 1
        return low, high
