"""What the depth-limited searches have in common: leaf values, the best line and the table.

All values are those of one player, the one to move at the root. That player maximises and every
other minimises. Nothing assumes that turns alternate.
"""

import math
from collections.abc import Sequence
from typing import Any

from ...engine.errors import Unsupported
from ...engine.game import Game
from ...engine.primitives.bits import fingerprint
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Shared, words
from .table import Entry, Slot, Table

DELAY = 2.0**-32
"""Each ply moves a value this far towards 0, so that a sooner win and a later loss are better.

It is a power of two, so adding and removing it is exact, and too small to reorder other values.
"""

LONGEST_LINE = 64
NOT_CHANCE = "this search met a chance state: set has_chance = True in the game"


class Tally(Shared):
    """The numbers that change during a search."""

    player: int
    guesses: int
    """How many values so far were guesses. A search that adds none has proved its result."""
    age: int
    """Added to each entry's work, so that those of earlier moves give way."""
    any_depth: bool
    """Whether the table may answer with the result of a deeper search than was asked for."""


class Lines:
    """The best line found from each ply, as a row of moves: the principal variation."""

    def __init__(self) -> None:
        self.moves = words(LONGEST_LINE * LONGEST_LINE)
        self.lengths = words(MAX_PLY + 2)

    def clear(self, ply: int) -> None:
        self.lengths[ply] = 0

    def extend(self, ply: int, move: int) -> None:
        """This ply's line is now the move, then the line of the next ply."""
        if ply < LONGEST_LINE:
            row, rest = ply * LONGEST_LINE, self.lengths[ply + 1]
            self.moves[row] = move
            for index in range(rest):
                self.moves[row + 1 + index] = self.moves[row + LONGEST_LINE + index]
            self.lengths[ply] = rest + 1

    def read(self, ply: int) -> tuple[int, ...]:
        return tuple(self.moves[ply * LONGEST_LINE :][: self.lengths[ply]])


class Lookahead:
    def __init__(self, game: Game[Any], memory: float | Table) -> None:
        """With a table in place of megabytes, it shares that with other threads."""
        self.game, self.has_company = game, isinstance(memory, Table)
        self.table = memory if isinstance(memory, Table) else Table(Slot, memory)
        self.helpers: Sequence[Lookahead] = ()
        self.budget, self.tally, self.lines = Budget(), Tally(), Lines()
        self.has_table = self.table.pair_mask > 0
        self.delay = 0.0 if game.has_chance else DELAY

    def begin(self, player: int, any_depth: bool) -> None:
        """Get ready to search from a new root."""
        if self.tally.age and (player != self.tally.player or self.tally.age > 30_000):
            self.table.clear()
            self.tally.age = 0
        self.tally.player, self.tally.any_depth = player, any_depth
        self.tally.age += 2
        for helper in self.helpers:
            helper.tally.player, helper.tally.any_depth = player, any_depth
            helper.tally.age = self.tally.age

    def value(self, state: Any, depth: int, alpha: float) -> float:
        """The value of a child of the root. At or below alpha it may be only an upper bound."""
        raise NotImplementedError

    def is_leaf(self, state: Any, depth: int, ply: int) -> bool:
        return depth == 0 or ply == MAX_PLY or self.game.finished(state)

    def final_value(self, state: Any, ply: int) -> float:
        """The value of a finished game."""
        return self.delayed(self.game.utility(state, self.tally.player), ply)

    def horizon_value(self, state: Any, ply: int) -> float:
        """A guess at the value of a game that goes on beyond the horizon."""
        self.tally.guesses += 1
        return self.delayed(self.game.evaluate(state, self.tally.player), ply)

    def delayed(self, value: float, plies: int) -> float:
        """A value as seen from so many plies earlier, or later if that is negative."""
        if abs(value) <= plies * self.delay or not value:
            return 0.0
        return value - math.copysign(self.delay, value) * plies

    def tag(self, state: Any) -> int:
        return self.table.tag(fingerprint(self.game.key(state)))

    def answers(self, entry: Entry, tag: int, depth: int) -> bool:
        """Whether an entry's bounds hold for a search of this state to this depth."""
        if entry.tag != tag:
            return False
        if entry.depth < 0:
            return -entry.depth <= depth or self.tally.any_depth
        return entry.depth == depth or (entry.depth > depth and self.tally.any_depth)

    def recall(self, entry: Entry, bound: float, ply: int) -> float:
        """One of an entry's bounds, as seen from the root."""
        if entry.depth > 0:
            self.tally.guesses += 1
        return self.delayed(bound, ply)

    def store(
        self, tag: int, low: float, high: float, move: int, depth: int, proved: bool, ply: int
    ) -> None:
        """Keep bounds, as seen from the state itself, so that they hold wherever it recurs."""
        slot = self.table.slot_for(tag)
        entry = slot.read()
        low, high = self.delayed(low, -ply), self.delayed(high, -ply)
        marked_depth = -depth if proved else depth
        is_same_search = entry.tag == tag and entry.depth == marked_depth
        if is_same_search and entry.low <= high and low <= entry.high:
            low, high = max(low, entry.low), min(high, entry.high)
        slot.write(Entry(tag, low, high, move, marked_depth), depth + self.tally.age)


def refuse_chance(game: Game[Any], agent: str) -> None:
    if game.has_chance:
        raise Unsupported(f"{agent} cannot play a game of chance; use expectiminimax or mcts")
