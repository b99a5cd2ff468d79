"""What a search should know about Pig."""

import functools
import math

from ...engine.game import CHANCE
from .rules import HOLD, Rules, State

HOLD_AT = 20
"""Below this turn total, another roll gains more on average than it risks."""

SPREAD = 2.15
"""A race with n points still to go swings by about this times the square root of n."""


@functools.cache
def _turn_worth(total: int) -> float:
    """What a turn banks on average from this total, if the roller holds at twenty."""
    if total >= HOLD_AT:
        return total
    return sum(_turn_worth(total + face) for face in range(2, 7)) / 6


class Strategy(Rules):
    turn_worths = tuple(float(_turn_worth(total)) for total in range(HOLD_AT))

    def priority(self, state: State, move: int) -> int:
        return int((move == HOLD) == (state.turn_total >= HOLD_AT))

    def evaluate(self, state: State, player: int) -> float:
        if state.to_move != CHANCE:
            return self.outlook(state, player)
        total = 0.0
        for face in range(1, 7):
            total += self.outlook(self.play(state, face), player)
        return total / 6

    def outlook(self, state: State, player: int) -> float:
        """Treat the game as a race, in which an earlier turn is a head start."""
        if state.banked[state.roller] + state.turn_total >= self.goal:
            return 0.999 if player == state.roller else -0.999
        to_go = 0.0
        for seat in range(self.seats):
            to_go += self.goal - state.banked[seat]
        spread = SPREAD * math.sqrt(2 * to_go / self.seats)
        odds = 0.0
        for seat in range(self.seats):
            odds += math.exp((self.progress(state, seat) - self.progress(state, player)) / spread)
        return 0.99 * (2 / odds - 1)

    def progress(self, state: State, seat: int) -> float:
        """A player's points once this turn is over, less a share for having to wait."""
        total, fresh = state.turn_total, self.turn_worths[0]
        waits = (seat - state.roller - 1) % self.seats
        points = state.banked[seat] - fresh * waits / self.seats
        if seat == state.roller:
            points += total if total >= HOLD_AT else self.turn_worths[total]
        return points
