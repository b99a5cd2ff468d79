"""Kalah: a game that compiles, has options and gives extra turns.

    plyground play examples/kalah.py:Kalah:seeds=3

Seeds are sown anticlockwise. The holes are numbered in that order, with a store after each side:

        12 11 10  9  8  7        north
    13                     6
         0  1  2  3  4  5        south
"""

from typing import NamedTuple

from plyground.engine import Cell, Game, Gesture, InputError, Scene, with_item

PITS = 6
SIDE = PITS + 1
HOLES = 2 * SIDE


class State(NamedTuple):
    holes: tuple[int, ...]
    to_move: int


def store(player):
    return player * SIDE + PITS


def add(holes, hole, seeds):
    return with_item(holes, hole, holes[hole] + seeds)


def in_pits(holes, player):
    total = 0
    for pit in range(player * SIDE, store(player)):
        total += holes[pit]
    return total


class Kalah(Game):
    """Sow seeds round the board and gather the most in your store.

    Empty one of your pits and drop its seeds one by one into the holes that follow, passing over
    the opponent's store. If the last falls in your store, move again. If it falls in an empty pit
    of yours, it captures the seeds opposite. When one side's pits are empty the game ends, and
    the other side keeps what is left in its own.
    """

    players = ("south", "north")
    has_chance = False

    def __init__(self, seeds: int = 4):
        if not 1 <= seeds <= 100:
            raise InputError("seeds must be from 1 to 100")
        self.start = State(((seeds,) * PITS + (0,)) * 2, to_move=0)

    def moves(self, state):
        for pit in range(PITS):
            if state.holes[state.to_move * SIDE + pit]:
                yield pit

    def play(self, state, move):
        mover = state.to_move
        hole = mover * SIDE + move
        in_hand = state.holes[hole]
        holes = with_item(state.holes, hole, 0)
        while in_hand:
            hole = (hole + 1) % HOLES
            if hole != store(1 - mover):
                holes = add(holes, hole, 1)
                in_hand -= 1
        if hole == store(mover):
            return State(holes, mover)
        opposite = 2 * PITS - hole
        if hole // SIDE == mover and holes[hole] == 1 and holes[opposite]:
            holes = add(holes, store(mover), 1 + holes[opposite])
            holes = with_item(with_item(holes, hole, 0), opposite, 0)
        return State(holes, 1 - mover)

    def finished(self, state):
        return in_pits(state.holes, 0) == 0 or in_pits(state.holes, 1) == 0

    def utility(self, state, player):
        left = in_pits(state.holes, player) - in_pits(state.holes, 1 - player)
        return self.evaluate(state, player) + left

    # The rest is optional.

    def evaluate(self, state, player):
        return state.holes[store(player)] - state.holes[store(1 - player)]

    def priority(self, state, move):
        """Extra turns first, then the pits nearest the store."""
        ends_in_store = state.holes[state.to_move * SIDE + move] == PITS - move
        return move + (PITS if ends_in_store else 0)

    def move_name(self, state, move):
        return "ABCDEF"[move if state.to_move == 0 else PITS - 1 - move]

    def points(self, state):
        left = self.finished(state)
        return [state.holes[store(p)] + left * in_pits(state.holes, p) for p in (0, 1)]

    def scene(self, state):
        holes = [str(seeds) for seeds in state.holes]
        cells = [Cell("north", 0, 0, holes[store(1)], 1), Cell("south", 7, 1, holes[store(0)], 0)]
        for pit, letter in enumerate("ABCDEF"):
            cells.append(Cell(f"{letter}1", 1 + pit, 0, holes[2 * PITS - pit]))
            cells.append(Cell(f"{letter}2", 1 + pit, 1, holes[pit]))
        row = 2 - state.to_move
        gestures = [Gesture(m, (f"{self.move_name(state, m)}{row}",)) for m in self.moves(state)]
        return Scene(cells, "tiles", " ABCDEF ", ("north", "south"), gestures=gestures)
