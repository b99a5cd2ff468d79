"""What a search should know about the sliding puzzle: heuristics and subgoals."""

import copy
from collections.abc import Iterator, Sequence
from typing import Self

from ...engine.primitives.memory import Constant
from ...engine.puzzle import Progress
from .patterns import Patterns
from .rules import Rules, State

HEURISTICS = ("misplaced", "manhattan", "conflict", "patterns")
MISPLACED, MANHATTAN, CONFLICT, PATTERNS, ERRAND = range(5)

HAUL = 4
"""About how many moves it takes to bring a tile one step, with the blank going round it."""


class Strategy(Rules):
    estimator: int
    height: Constant[int]

    def lay_out(self, width: int, height: int, goal: Sequence[int]) -> None:
        super().lay_out(width, height, goal)
        cells = range(self.cells)
        self.homes = (0, *(self.cell_of(self.goal, tile) for tile in cells[1:]))
        self.distances = tuple(self.steps(cell, other) for cell in cells for other in cells)
        self.rightwards = tuple(
            sum(1 << c for c in cells[at + 1 :] if c // width == at // width) for at in cells
        )
        self.downwards = tuple(sum(1 << c for c in cells[at + width :: width]) for at in cells)
        self.patterns = Patterns(width, height, goal)

    def prepare(self, progress: Progress) -> None:
        if self.estimator == PATTERNS:
            self.patterns.load(progress)

    def heuristic(self, state: State) -> float:
        if self.estimator == PATTERNS:
            return self.from_patterns(state)
        if self.estimator == MISPLACED:
            return self.misplaced(state)
        if self.estimator == ERRAND:
            return self.errand(state)
        manhattan = self.distance(state, self.goal)
        return manhattan + 2 * self.conflicts(state) if self.estimator == CONFLICT else manhattan

    def misplaced(self, state: State) -> int:
        count = 0
        for tile in range(1, self.cells):
            count += self.cell_of(state, tile) != self.homes[tile]
        return count

    def distance(self, state: State, other: State) -> float:
        """Manhattan distance: the steps that the tiles need if they can pass through each other."""
        total = 0
        for tile in range(1, self.cells):
            total += self.distances[
                self.cell_of(state, tile) * self.cells + self.cell_of(other, tile)
            ]
        return total

    def conflicts(self, state: State) -> int:
        """How many tiles must step out of their home row or column to let others pass.

        Those that can stay are the longest run that is in order already. It is found by patience
        sorting, in all lines at once: `rows` and `columns` mark the top card of each pile.
        """
        count = rows = columns = 0
        for tile in range(1, self.cells):
            cell, home = self.cell_of(state, tile), self.homes[tile]
            if cell // self.width == home // self.width:
                passed = rows & self.rightwards[cell]
                count, rows = count + (passed != 0), rows ^ (passed & -passed) | 1 << cell
            if cell % self.width == home % self.width:
                passed = columns & self.downwards[cell]
                count, columns = count + (passed != 0), columns ^ (passed & -passed) | 1 << cell
        return count

    def from_patterns(self, state: State) -> int:
        """The larger of two sums: for the board, and for its mirror image."""
        patterns, best = self.patterns, 0
        for view in range(2 if self.width == self.height else 1):
            total = 0
            for group in range(patterns.groups):
                index = 0
                for slot in range(patterns.group_size):
                    member = (view * patterns.groups + group) * patterns.group_size + slot
                    cell = self.cell_of(state, patterns.tiles[member])
                    index += patterns.terms[member * self.cells + cell]
                total += patterns.moves[index]
            best = max(best, total)
        return best

    def errand(self, state: State) -> int:
        """For a subgoal: hauling the wanted tiles home, and first getting the blank to one."""
        hauls, nearest = 0, self.cells
        for tile in range(1, self.cells):
            if self.wanted >> (self.field * (tile - 1)) & 1:
                row = self.cell_of(state, tile) * self.cells
                if self.distances[row + self.homes[tile]]:
                    hauls += self.distances[row + self.homes[tile]]
                    nearest = min(nearest, self.distances[row + state.blank])
        return HAUL * hauls + nearest if hauls else 0

    def subgoals(self) -> Iterator[Self]:
        """Tile after tile, along the rows and then, in the last two, down the columns."""
        rows = _closing_in(self.goal.blank // self.width, self.height)
        columns = _closing_in(self.goal.blank % self.width, self.width)
        across = sorted(columns, reverse=columns[0] > 0)
        order = [row * self.width + column for row in rows[:-2] for column in across]
        order += [row * self.width + column for column in columns for row in rows[-2:]]
        tiles, wanted = self.tiles(self.goal), 0
        for tile in (tiles[place] for place in order[:-1]):
            wanted |= self.field_mask << (self.field * (tile - 1))
            subgoal = copy.copy(self)
            subgoal.wanted, subgoal.estimator, subgoal.admissible = wanted, ERRAND, False
            subgoal.spare = (spare := self.ones & ~wanted) & -spare
            subgoal.compiled = self.cells > 49  # A smaller one takes less time than a compile.
            yield subgoal


def _closing_in(last: int, count: int) -> list[int]:
    """Rows or columns, from the edges inwards, so that the blank's home comes last.

    >>> _closing_in(3, 4), _closing_in(0, 4), _closing_in(2, 5)
    ([0, 1, 2, 3], [3, 2, 1, 0], [0, 4, 1, 3, 2])
    """
    return sorted(range(count), key=lambda line: -abs(line - last))
