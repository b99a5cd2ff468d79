"""The towers of Hanoi: a whole path puzzle. Try `plyground solve examples/hanoi.py:discs=8`."""

from typing import NamedTuple

from plyground.engine import Puzzle, with_item


class Towers(NamedTuple):
    pegs: tuple[int, int, int]
    """A bit for each disc on a peg. The smallest disc is the lowest bit."""
    to_move: int = 0


class Hanoi(Puzzle):
    """Move the tower to the last peg, a disc at a time, and never onto a smaller one."""

    reversible = True

    def __init__(self, discs: int = 4):
        tower = 2**discs - 1
        self.start, self.goal = Towers((tower, 0, 0)), Towers((0, 0, tower))

    def moves(self, state):
        for move in range(9):
            source, target = state.pegs[move // 3], state.pegs[move % 3]
            if source and (not target or source & -source < target & -target):
                yield move

    def play(self, state, move):
        source, target = divmod(move, 3)
        disc = state.pegs[source] & -state.pegs[source]
        pegs = with_item(state.pegs, source, state.pegs[source] - disc)
        return Towers(with_item(pegs, target, pegs[target] + disc), 0)

    def solved(self, state):
        return state == self.goal

    def heuristic(self, state):
        return (state.pegs[0] | state.pegs[1]).bit_count()

    def move_name(self, state, move):
        return "ABC"[move // 3] + "ABC"[move % 3]
