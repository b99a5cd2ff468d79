"""What a search should know about EinStein.

The game is a race. How fast a side runs depends on how far each cube has to go, and on how many
faces of the die let it move: losing a slow cube makes its neighbours faster.
"""

import functools
import itertools
from typing import NamedTuple

import numpy

from .rules import CUBES, DIAGONALLY, GOAL, GONE, SIZE, Rules, State, square_of

STEPS = tuple(
    max(SIZE - 1 - square % SIZE, SIZE - 1 - square // SIZE) if square <= GOAL else SIZE
    for square in range(GONE + 1)
)
"""How many steps each square is from the goal. A cube that is gone counts as `SIZE`."""

BASE = SIZE + 1
TEMPO = 0.5
"""Having the move is worth half a turn."""
LUCK = 0.3
"""How much of the race's remaining length the dice can still undo."""


@functools.cache
def race_lengths() -> numpy.ndarray:
    """The turns that a side expects to need if nothing is captured, for each set of distances.

    The distances of the six cubes, as digits in `BASE`, are the index.
    """
    indices = numpy.arange(BASE**CUBES)
    digits = [indices // BASE**cube % BASE for cube in range(CUBES)]
    is_home = numpy.any([digit == 0 for digit in digits], axis=0)
    turns = numpy.zeros(len(indices))
    for _ in range(CUBES * SIZE):  # No race is longer, and each round settles one more turn.
        after = [
            numpy.where(digit < SIZE, turns[indices - BASE**cube], numpy.inf)
            for cube, digit in enumerate(digits)
        ]

        def or_else(nearer: numpy.ndarray, further: numpy.ndarray) -> numpy.ndarray:
            return numpy.where(numpy.isinf(further), nearer, further)

        lower = itertools.accumulate(after, or_else)
        higher = reversed([*itertools.accumulate(reversed(after), or_else)])
        by_face = [numpy.minimum(*pair) for pair in zip(lower, higher, strict=True)]
        turns = numpy.where(is_home, 0, 1 + numpy.mean(by_face, axis=0))
    return turns


class Features(NamedTuple):
    """Each is the mover's, less the enemy's."""

    race: float
    """The lead in turns, as a share from -1 to 1 of what luck can still undo."""
    cubes: float
    progress: float
    """The steps that all cubes have made."""


class Strategy(Rules):
    feature_weights = (0.061, 0.729, 0.036, 0.034)
    """`examples/fit_evaluations.py` makes them."""

    @property
    def race_lengths(self) -> numpy.ndarray:
        return race_lengths()

    def turns_needed(self, side: int) -> float:
        index = 0
        for cube in range(CUBES - 1, -1, -1):
            index = index * BASE + STEPS[square_of(side, cube)]
        return float(self.race_lengths[index])

    def features(self, state: State) -> Features:
        own, enemy = self.turns_needed(state.own), self.turns_needed(state.enemy)
        lead, cubes, steps = enemy - own + TEMPO, 0, 0
        for cube in range(CUBES):
            mine, theirs = square_of(state.own, cube), square_of(state.enemy, cube)
            cubes += int(mine != GONE) - int(theirs != GONE)
            steps += STEPS[theirs] - STEPS[mine]
        return Features(lead / (abs(lead) + LUCK * min(own, enemy)), float(cubes), float(steps))

    def evaluate(self, state: State, player: int) -> float:
        share = max(-0.99, min(self.weighted_sum(state), 0.99))
        return share if player == state.mover else -share

    def priority(self, state: State, move: int) -> int:
        child = self.play(state, move)
        if child.lost:
            return 1000
        lead = self.turns_needed(child.own) - self.turns_needed(child.enemy)
        return int(16 * lead) + (move & 7 == DIAGONALLY)
