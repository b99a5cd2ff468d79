"""Lists of moves in order of promise, one for each ply, without allocating."""

from ..engine.budget import MAX_PLY
from ..engine.compiled.memory import Shared, records, words

CAPACITY = 2**19


class Candidate(Shared):
    move: int
    priority: int


class MoveStack:
    """The list of each ply lies on top of the list of the ply before."""

    def __init__(self) -> None:
        self.candidates = records(Candidate, CAPACITY)
        self.starts = words(MAX_PLY + 2)

    def open(self, ply: int) -> int:
        """Where the list of this ply starts. It ends there too, until moves are inserted."""
        return self.starts[ply]

    def push(self, end: int, move: int) -> int:
        """Put a move last. Returns the new end."""
        if end == CAPACITY:
            raise OverflowError("a line of play offers more than half a million moves")
        self.candidates[end].move = move
        return end + 1

    def swap(self, place: int, other: int) -> None:
        one, another = self.candidates[place], self.candidates[other]
        one.move, another.move = another.move, one.move

    def insert(self, first: int, end: int, move: int, priority: int) -> int:
        """Put a move after those that are at least as promising. Returns the new end."""
        self.push(end, move)
        place = end
        while place > first and self.candidates[place - 1].priority < priority:
            before = self.candidates[place - 1]
            self.put(place, before.move, before.priority)
            place -= 1
        self.put(place, move, priority)
        return end + 1

    def postpone(self, place: int, end: int) -> None:
        """Put a move last, and the later ones each a place earlier."""
        for later in range(place + 1, end):
            self.swap(later - 1, later)

    def put(self, place: int, move: int, priority: int) -> None:
        self.candidates[place].move = move
        self.candidates[place].priority = priority

    def close(self, ply: int, end: int) -> None:
        self.starts[ply + 1] = end

    def move(self, place: int) -> int:
        return self.candidates[place].move
