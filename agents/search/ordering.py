"""Lists of moves in order of promise, one for each ply, without allocating."""

from collections.abc import Iterable

from ...engine.primitives.budget import MAX_PLY
from ...engine.primitives.memory import words

CAPACITY = 2**19
TOO_MANY = "a line of play offers more than half a million moves"


class MoveStack:
    """The list of each ply lies on top of the list of the ply before."""

    def __init__(self) -> None:
        self.moves, self.priorities = words(CAPACITY), words(CAPACITY)
        self.starts = words(MAX_PLY + 2)

    def fill(self, ply: int, moves: Iterable[int]) -> tuple[int, int]:
        """Make these moves the list of a ply. Returns where it starts and ends."""
        stack = self.moves
        first = end = self.starts[ply]
        for move in moves:
            if end == CAPACITY:
                raise OverflowError(TOO_MANY)
            stack[end] = move
            end += 1
        self.starts[ply + 1] = end
        return first, end

    def bring_forward(self, first: int, end: int, move: int) -> bool:
        """Swap a move with the first of a list. Returns whether it is in the list."""
        moves = self.moves
        for place in range(first, end):
            if moves[place] == move:
                moves[first], moves[place] = move, moves[first]
                return True
        return False

    def open(self, ply: int) -> int:
        """Where the list of this ply starts. It ends there too, until moves are inserted."""
        return self.starts[ply]

    def insert(self, first: int, end: int, move: int, priority: int) -> int:
        """Put a move after those that are at least as promising. Returns the new end."""
        if end == CAPACITY:
            raise OverflowError(TOO_MANY)
        moves, priorities, place = self.moves, self.priorities, end
        while place > first and priorities[place - 1] < priority:
            moves[place], priorities[place] = moves[place - 1], priorities[place - 1]
            place -= 1
        moves[place], priorities[place] = move, priority
        return end + 1

    def close(self, ply: int, end: int) -> None:
        self.starts[ply + 1] = end

    def postpone(self, place: int, end: int) -> None:
        """Put a move last, and the later ones each a place earlier."""
        moves = self.moves
        for later in range(place + 1, end):
            moves[later - 1], moves[later] = moves[later], moves[later - 1]
