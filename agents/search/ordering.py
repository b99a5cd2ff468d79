"""Move ordering. Alpha-beta prunes most when the best move comes first, so moves are tried thus:

1. The *table move*, which was best when this state was last searched.
2. The rest by the game's `priority`, or by its network's values. They are sorted only if the
   table move has not cut off.
3. Among equals, the *killer move*, which last cut off at this ply (Akl and Newborn, 1977).

One ply from the horizon, rating a move costs as much as searching it. There the killer comes first
and nothing is sorted. With several threads, a move that another is searching is deferred.

>>> from plyground.engine import load_game
>>> game = load_game("connect4")
>>> order = MoveOrder(game, TranspositionTable(megabytes=0))
>>> [*order.moves(game.start, NO_PROBE._replace(move=6), depth=5, ply=0)][:2]
[6, 3]
"""

from collections.abc import Iterator
from typing import Any

from ...engine.game import Game
from ...engine.primitives.budget import MAX_PLY
from ...engine.primitives.memory import is_machine_code, words
from .facts import require_moves
from .table import NO_PROBE as NO_PROBE
from .table import Probe, TranspositionTable, hash_key
from .threads import Marks

CAPACITY = 2**19
TOO_MANY = "a line of play offers more than half a million moves"

SHARED_DEPTH = 4
"""Nearer the horizon than this, threads do not look out for each other."""


class MoveOrder:
    """The moves of each ply are on one stack, above those of the ply before."""

    def __init__(
        self,
        game: Game[Any],
        table: TranspositionTable,
        marks: Marks | None = None,
        is_sorted: bool = True,
    ) -> None:
        """Threads that search together share their `marks`."""
        self.game, self.table, self.is_sorted = game, table, is_sorted
        self.is_parallel, self.marks = marks is not None, marks or Marks()
        self.stack, self.priorities = words(CAPACITY), words(CAPACITY)
        self.starts, self.killers = words(MAX_PLY + 2), words(MAX_PLY + 1)
        self.marked = words(MAX_PLY + 1)
        """For each ply, the hash key that this thread has marked as busy, or 0."""

    def moves(self, state: Any, probe: Probe, depth: int, ply: int) -> Iterator[int]:
        """A state's moves, the most promising first. If one cuts off, call `cut_off`."""
        first, end = self.starts[ply], self.list_moves(state, ply)
        unsorted = end
        if self.is_sorted and depth == 1:
            self.bring_forward(first, end, self.killers[ply])
        elif self.is_sorted:
            unsorted = first + self.bring_forward(first, end, probe.move)
        is_shared = self.begin(probe.key, depth >= SHARED_DEPTH, ply)
        for place in range(first, end):
            if place == unsorted:
                self.sort(state, place, end, depth, ply)
            if is_shared and place > first:
                self.defer_if_busy(state, place, end)
            yield self.stack[place]
        self.finish(ply)

    def inserted_moves(self, state: Any, key: int, is_large: bool, ply: int) -> Iterator[int]:
        """Likewise, for a search that has put its own choice of moves in order, by `insert`."""
        first, end = self.starts[ply], self.starts[ply + 1]
        is_shared = self.begin(key, is_large, ply)
        for place in range(first, end):
            if is_shared and place > first:
                self.defer_if_busy(state, place, end)
            yield self.stack[place]
        self.finish(ply)

    def cut_off(self, move: int, ply: int) -> None:
        self.killers[ply] = move
        self.finish(ply)

    def list_moves(self, state: Any, ply: int) -> int:
        """Put a state's moves on the stack as the game gives them. Returns where they end."""
        stack, end = self.stack, self.starts[ply]
        for move in self.game.moves(state):
            if end == CAPACITY:
                raise OverflowError(TOO_MANY)
            stack[end] = move
            end += 1
        require_moves(end - self.starts[ply])
        self.starts[ply + 1] = end
        return end

    def bring_forward(self, first: int, end: int, move: int) -> bool:
        """Swap a move with the first of a list. Returns whether it is in the list."""
        stack = self.stack
        for place in range(first, end):
            if stack[place] == move:
                stack[first], stack[place] = move, stack[first]
                return True
        return False

    def sort(self, state: Any, first: int, end: int, depth: int, ply: int) -> None:
        killer = self.killers[ply]
        prefetches = self.table.is_used and depth > 2 and is_machine_code()
        for place in range(first, end):
            move = self.stack[place]
            if prefetches:
                self.table.prefetch(self.key_after(state, move))
            self.insert(first, place, move, 2 * self.priority(state, move) + (move == killer))

    def priority(self, state: Any, move: int) -> int:
        return self.game.priority(state, move)

    def insert(self, first: int, end: int, move: int, priority: int) -> None:
        """One step of insertion sort: put a move after those that are at least as promising."""
        if end == CAPACITY:
            raise OverflowError(TOO_MANY)
        stack, priorities, place = self.stack, self.priorities, end
        while place > first and priorities[place - 1] < priority:
            stack[place], priorities[place] = stack[place - 1], priorities[place - 1]
            place -= 1
        stack[place], priorities[place] = move, priority

    def key_after(self, state: Any, move: int) -> int:
        return hash_key(self.game.key(self.game.play(state, move)))

    # With several threads.

    def begin(self, key: int, is_large: bool, ply: int) -> bool:
        """Tell other threads that this state is being searched, if it is worth their notice."""
        if not self.is_parallel:
            return False
        self.marked[ply] = key if is_large else 0
        if is_large:
            self.marks.begin(key)
        return is_large

    def finish(self, ply: int) -> None:
        if self.is_parallel and self.marked[ply]:
            self.marks.finish(self.marked[ply])

    def defer_if_busy(self, state: Any, place: int, end: int) -> None:
        """If another thread is searching this move, put it last."""
        stack = self.stack
        if self.marks.is_busy(self.key_after(state, stack[place])):
            for later in range(place + 1, end):
                stack[later - 1], stack[later] = stack[later], stack[later - 1]


class NetworkOrder(MoveOrder):
    """A network judges a move better than a priority does: by the state that it leads to."""

    def priority(self, state: Any, move: int) -> int:
        game, child = self.game, self.game.play(state, move)
        if game.finished(child):
            value = float(game.utility(child, state.to_move))
        else:
            value = game.evaluate(child, state.to_move)
        return int(max(-1e15, min(4096 * value, 1e15)))
