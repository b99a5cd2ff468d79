"""What a search should know about War."""

import operator
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ...engine.chance.coin import HEADS, TAILS
from ...engine.primitives.bits import fingerprint, lowest_bit
from .rules import (
    ATTRITION,
    BATTLE,
    CHUNK_BITS,
    CHUNK_MASK,
    CLASSIC,
    DUEL,
    Rules,
    Side,
    State,
    by_subset,
)


class Features(NamedTuple):
    """What matters in a position, as the mover sees it. All are in points."""

    lead: float
    prey: float
    """The enemy's squares that a blitz could take now."""
    peril: float
    """The mover's squares that the enemy could take next."""
    exposure: float
    """The mover's squares that have a free neighbour, less the enemy's."""
    reach: float
    """The free squares that the mover could take by blitz, less those that the enemy could."""
    richest: float
    """The best free square."""
    strength: float
    """The free squares, times the mover's edge in unit strength, from -1 to 1."""


WEIGHTS = {
    CLASSIC: (10.16, 0.95, 0.9, -0.37, 0.11, 0, 0.4, 0),
    DUEL: (0, 1, 0.8, -0.5, 0, 0, 0, 0.5),
    BATTLE: (-24.17, 1.04, 1.91, -1.27, 0.04, 0.58, 1.03, 0.29),
    ATTRITION: (-21.0, 0.99, 1.98, -1.21, 0.01, 0.62, 1.06, 0.21),
}
"""The intercept, and the weight of each feature. `examples/fit_evaluations.py` makes them.

Those of the duel are tuned by matches instead, in which the fitted ones did worse. Classic
rules leave out `reach`: it gains little there, and quadruples a deep search of a level board.
"""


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
        """The final lead that the features promise."""
        lead = max(-self.max_guess, min(self.weighted_sum(state), self.max_guess))
        return lead if player == state.mover else -lead

    def features(self, state: State) -> Features:
        own, enemy, free = state.own, state.enemy, self.free(state)
        own_front, enemy_front = (
            self.grid.neighbours(own.squares) & free,
            self.grid.neighbours(enemy.squares) & free,
        )
        contested, exposed, strength = own_front & enemy_front, self.grid.neighbours(free), 0.0
        if self.rules != CLASSIC:
            mine, theirs = self.strength(own), self.strength(enemy)
            edge = (mine - theirs) / (abs(mine - theirs) + 0.2 * (abs(mine) + abs(theirs)) + 1e-9)
            strength = edge * self.worth(free)
        return Features(
            float(own.score - enemy.score),
            float(self.worth(self.vulnerable(own, enemy, contested))),
            float(self.worth(self.vulnerable(enemy, own, contested))),
            float(self.worth(own.squares & exposed) - self.worth(enemy.squares & exposed)),
            float(self.worth(own_front) - self.worth(enemy_front)),
            float(self.richest(free)),
            strength,
        )

    def richest(self, squares: int) -> int:
        most = 0
        for chunk in range(self.chunks):
            most = max(
                most, self.chunk_maxima[chunk * (CHUNK_MASK + 1) + int(squares & CHUNK_MASK)]
            )
            squares >>= CHUNK_BITS
        return most

    @cached_property
    def chunk_maxima(self) -> tuple[int, ...]:
        return by_subset(self.values, self.chunks, max)

    def vulnerable(self, attacker: Side, defender: Side, contested: int) -> int:
        """The defender's squares that would fall to a blitz on one of the contested squares."""
        if self.rules == CLASSIC:
            return defender.squares & self.grid.neighbours(contested)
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

    feature_weights: Sequence[float] = cached_property(  # pyright: ignore[reportAssignmentType]
        lambda self: tuple(map(float, WEIGHTS[self.rules]))
    )

    @cached_property
    def max_guess(self) -> float:
        """A guess stays inside the range of utilities."""
        return 0.99 * self.utility_range[1]

    def score_bounds(self, state: State) -> tuple[int, int]:
        """The score is the final lead. A square with no free neighbour can never fall."""
        free = self.free(state)
        undecided = free | self.grid.neighbours(free)
        decided = self.worth(state.own.squares & ~undecided)
        decided -= self.worth(state.enemy.squares & ~undecided)
        stake = self.total(self.chunk_stakes, undecided)
        return decided - stake, decided + stake

    @cached_property
    def chunk_stakes(self) -> tuple[int, ...]:
        return by_subset(tuple(map(abs, self.values)), self.chunks, operator.add)

    def score_key(self, state: State) -> tuple[int, int]:
        """Under classic rules, all that matters to the rest of the game is the free squares and
        who holds their neighbours.
        """
        if self.rules != CLASSIC:
            return self.key(state), 0
        free, own, enemy = self.free(state), state.own, state.enemy
        live = self.grid.neighbours(free)
        return fingerprint((free, own.squares & live)), own.score - enemy.score
