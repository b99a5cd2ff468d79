"""The rules of EinStein würfelt nicht!

Each side numbers the squares from its own corner, so both move alike. This is red's view; what
red calls square s, blue calls 24 - s:

     0  1  2  3  4       A side's cubes are packed in one number, five bits for the square of
     5  6  7  8  9       each. Cubes and the die count from 0 here, and from 1 in the notation.
    10 11 12 13 14
    15 16 17 18 19       A move is 8 × cube + step, where the step is 1 (across),
    20 21 22 23 24       5 (along) or 6 (diagonally). An outcome is the face of the die.
"""

import random
from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple

from ...engine.game import CHANCE, Game

RED, BLUE = 0, 1
SIZE, CUBES = 5, 6
HOME = (0, 1, 2, 5, 6, 10)
GOAL, GONE = 24, 31
ALL_GONE = 2 ** (5 * CUBES) - 1
ACROSS, ALONG, DIAGONALLY = 1, SIZE, SIZE + 1
NOT_ROLLED = -1


class State(NamedTuple):
    """A position as the side whose turn it is sees it."""

    own: int
    enemy: int
    mover: int
    to_move: int
    die: int
    lost: bool


def packed(squares: Sequence[int]) -> int:
    return sum(square << 5 * cube for cube, square in enumerate(squares))


def square_of(side: int, cube: int) -> int:
    return side >> 5 * cube & 31


def placed(side: int, cube: int, square: int) -> int:
    return side & ~(31 << 5 * cube) | square << 5 * cube


def cleared(side: int, square: int) -> int:
    """The side without the cube, if any, that stands on a square."""
    for cube in range(CUBES):
        if square_of(side, cube) == square:
            return placed(side, cube, GONE)
    return side


def nearest(side: int, die: int, direction: int) -> int:
    """The die's cube, or else the next one still there in one direction, or else -1."""
    while 0 <= die < CUBES:
        if square_of(side, die) != GONE:
            return die
        die += direction
    return -1


class Rules(Game[State]):
    players = ("red", "blue")
    utility_range = (-1, 1)
    has_chance = zero_sum = compiled = True
    repeats, digit_bits = False, 5

    def __init__(self, seed: Annotated[int, "picks how the cubes are arranged"] = 0) -> None:
        rng = random.Random(seed)  # Of its methods, only `random` is the same in every Python.
        red, blue = (packed(sorted(HOME, key=lambda _: rng.random())) for _ in self.players)
        self.start = State(red, blue, RED, CHANCE, NOT_ROLLED, False)

    def moves(self, state: State) -> Iterator[int]:
        if state.to_move == CHANCE:
            for face in range(CUBES):
                yield face
            return
        lower, higher = nearest(state.own, state.die, -1), nearest(state.own, state.die, 1)
        for cube in (lower, -1 if higher == lower else higher):
            if cube < 0:
                continue
            square = square_of(state.own, cube)
            has_column, has_row = square % SIZE < SIZE - 1, square < SIZE * (SIZE - 1)
            if has_column:
                yield 8 * cube + ACROSS
            if has_row:
                yield 8 * cube + ALONG
            if has_column and has_row:
                yield 8 * cube + DIAGONALLY

    def play(self, state: State, move: int) -> State:
        if state.to_move == CHANCE:
            return State(state.own, state.enemy, state.mover, state.mover, move, False)
        cube = move >> 3
        target = square_of(state.own, cube) + (move & 7)
        own = placed(cleared(state.own, target), cube, target)
        enemy = cleared(state.enemy, GOAL - target)
        won, other = target == GOAL or enemy == ALL_GONE, 1 - state.mover
        return State(enemy, own, other, other if won else CHANCE, NOT_ROLLED, won)

    def probability(self, state: State, move: int) -> float:
        return 1 / CUBES

    def mover(self, state: State) -> int:
        return state.mover

    def finished(self, state: State) -> bool:
        return state.lost

    def utility(self, state: State, player: int) -> float:
        return -1 if player == state.mover else 1
