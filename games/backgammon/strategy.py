"""What a search should know about backgammon. Everything is counted in pips."""

import math
from typing import NamedTuple

from .rules import BAR, CHECKERS, HOME, Rules, State, checkers_of, count_on, highest

ROLL = 8
"""About what an average roll is worth. Having the turn is worth half of that."""
POINT_WORTHS = (0, 0, 2, 4, 7, 9, 9, 7, 4, 3, 2, 2, 1, 1, *[1] * 4, 3, 3, 6, 5, 3, 2, 1, 0)
"""Of holding each point, while an enemy checker has still to pass it."""
PRIME, ON_BAR, WASTAGE = 2, 4, 2
"""For two points held side by side; for a checker on the bar; for one not yet borne off."""
DIRECT_SHOT, FAR_SHOT = 0.3, 0.08
"""The chance that a blot is hit from one point up to 6 pips away, and from one up to 12."""


def pips(side: int) -> int:
    total = 0
    for point in range(1, BAR + 1):
        total += point * count_on(side, point)
    return total


class Features(NamedTuple):
    """What a network would be slow to work out from the points."""

    race: float
    """The mover's lead in pips, as a share of what the dice can still change."""
    own_left: float
    enemy_left: float
    """The checkers that are not yet borne off."""
    contact: float
    """How many points the sides have yet to go to pass each other."""


class Strategy(Rules):
    def features(self, state: State) -> Features:
        own, enemy = state.board
        race = (pips(enemy) - pips(own) + ROLL / 2) / math.sqrt(1 + pips(own) + pips(enemy))
        contact = max(0, highest(own) + highest(enemy) - BAR)
        return Features(race, float(checkers_of(own)), float(checkers_of(enemy)), float(contact))

    def evaluate(self, state: State, player: int) -> float:
        own, enemy = state.board
        race, length = pips(enemy) - pips(own) + ROLL / 2, pips(own) + pips(enemy)
        lead = race + WASTAGE * (checkers_of(enemy) - checkers_of(own))
        spread = 1 + 1.1 * math.sqrt(length)  # How much the dice can still change.
        if highest(own) + highest(enemy) > BAR:  # The sides have yet to pass each other.
            lead += self.standing(own, enemy, 0.3) - self.standing(enemy, own, 1.0)
            spread += 25
        share = lead / math.sqrt(lead * lead + spread * spread)
        loser = own if share < 0 else enemy
        if self.counts_gammons and checkers_of(loser) == CHECKERS:
            share *= 1 + 0.9 * share**8 * lead * lead / (lead * lead + 3600)
        return share if player == state.mover else -share

    def standing(self, own: int, enemy: int, danger: float) -> float:
        """Points held, less what blots risk. The side that is to roll can tidy its own away."""
        last_enemy, total = BAR - highest(enemy), -float(ON_BAR * count_on(own, BAR))
        shooters = 0  # A bit for each enemy point behind this one, the nearest lowest.
        for point in range(1, BAR):
            shooters = 2 * shooters + (count_on(enemy, BAR - point + 1) > 0)
            if point > last_enemy and count_on(own, point) > 1:
                total += POINT_WORTHS[point] + PRIME * (count_on(own, point - 1) > 1)
            elif count_on(own, point) == 1:
                near, far = (shooters % 2**HOME).bit_count(), (shooters % 4**HOME).bit_count()
                chance = min(0.7, DIRECT_SHOT * near + FAR_SHOT * (far - near))
                total -= danger * chance * (BAR - point + ROLL)
        return total

    def priority(self, state: State, move: int) -> int:
        child = self.play(state, move)
        return 10_000 if self.finished(child) else int(1000 * self.evaluate(child, state.mover))
