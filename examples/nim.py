"""A game with only the five members of the protocol. Try `plyground play examples/nim.py`."""

from typing import NamedTuple

from plyground.engine import Game


class Pile(NamedTuple):
    stones: int
    to_move: int


class Nim(Game):
    """Take one, two or three stones. Whoever takes the last one wins."""

    players = ("first", "second")
    start = Pile(stones=15, to_move=0)

    def next_states(self, state):
        most = min(3, state.stones)
        return [Pile(state.stones - take, 1 - state.to_move) for take in range(1, most + 1)]

    def finished(self, state):
        return state.stones == 0

    def utility(self, state, player):
        return -1 if player == state.to_move else 1
