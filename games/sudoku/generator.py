"""New sudokus, graded by the reasoning that they need.

A clue is taken away only if a person's deductions can still fill the grid. Deductions never guess,
so every puzzle has exactly one solution. A cell's *candidates* are bits, with digit 1 the lowest.
"""

import itertools
from collections.abc import Sequence

from ...engine.chance.seeded import Seeded
from .rules import Grid

SINGLES, PAIRS, TRIALS = range(3)
"""A lone candidate or place; also locked candidates and naked pairs; also trying a candidate."""

LEVELS = {
    "easy": (SINGLES, 0.46),
    "medium": (SINGLES, 0),
    "hard": (PAIRS, 0),
    "expert": (TRIALS, 0),
}
"""The reasoning that a level needs, and the least share of cells that it gives."""

ATTEMPTS = {4: 1, 9: 40, 16: 1}
"""A 4x4 is never hard, and a 16x16 takes long: those get the first attempt, however it grades."""


class Contradiction(Exception):
    pass


class Reasoner:
    def __init__(self, grid: Grid) -> None:
        self.grid, self.units, self.all = grid, [*grid.units.values()], 2**grid.size - 1
        crossing = itertools.permutations(map(set, self.units), 2)
        self.overlaps = [(a & b, a - b, b - a) for a, b in crossing if len(a & b) > 1]

    def deduce(self, clues: Sequence[int], reasoning: int) -> bool:
        """Whether these clues, 0 for a blank, lead to every cell."""
        marks = [1 << clue - 1 if clue else self.all for clue in clues]
        self.settle(marks, [cell for cell, clue in enumerate(clues) if clue])
        steps = (self._pairs, self._trials)[:reasoning]
        while any(mark & mark - 1 for mark in marks):
            if not any(step(marks) for step in steps):
                return False
        return True

    def settle(self, marks: list[int], fixed: list[int]) -> None:
        """Follow up cells that have just been fixed, by singles alone."""
        while fixed:
            while fixed:
                mark = marks[cell := fixed.pop()]
                for peer in self.grid.peers[cell]:
                    if marks[peer] & mark:
                        self._strike(marks, peer, mark, fixed)
            for unit in self.units:
                once = twice = 0
                for cell in unit:
                    once, twice = once | marks[cell], twice | once & marks[cell]
                if once != self.all:
                    raise Contradiction
                for cell in unit:
                    if marks[cell] & ~twice and marks[cell] & twice:
                        self._strike(marks, cell, twice, fixed)

    def _strike(self, marks: list[int], cell: int, digits: int, fixed: list[int]) -> None:
        marks[cell] &= ~digits
        if not marks[cell]:
            raise Contradiction
        if marks[cell].bit_count() == 1:
            fixed.append(cell)

    def _strike_all(self, marks: list[int], strikes: list[tuple[int, int]]) -> bool:
        before, fixed = [*marks], list[int]()
        for cell, digits in strikes:
            self._strike(marks, cell, digits, fixed)
        self.settle(marks, fixed or [next(c for c, m in enumerate(marks) if m.bit_count() == 1)])
        return marks != before

    def _pairs(self, marks: list[int]) -> bool:
        strikes = []
        for shared, rest, others in self.overlaps:
            locked = _union(marks, shared) & ~_union(marks, rest)
            strikes += [(cell, locked) for cell in others if marks[cell] & locked]
        for unit in self.units:
            pairs = [marks[cell] for cell in unit if marks[cell].bit_count() == 2]
            for pair in {pair for pair in pairs if pairs.count(pair) == 2}:
                strikes += [
                    (cell, pair) for cell in unit if pair != marks[cell] and marks[cell] & pair
                ]
        return self._strike_all(marks, strikes)

    def _trials(self, marks: list[int]) -> bool:
        for cell, mark in enumerate(marks):
            for digit in (mark & -mark, mark & mark - 1) if mark.bit_count() == 2 else ():
                try:
                    self.settle([*marks[:cell], digit, *marks[cell + 1 :]], [cell])
                except Contradiction:
                    return self._strike_all(marks, [(cell, digit)])
        return False

    def random_solution(self, rng: Seeded) -> list[int]:
        while True:
            marks = [self.all] * self.grid.size**2
            try:
                while choices := [(m.bit_count(), c) for c, m in enumerate(marks) if m & m - 1]:
                    cell = min(choices)[1]
                    digits = [1 << n for n in range(self.grid.size) if marks[cell] >> n & 1]
                    marks[cell] = digits[rng.below(len(digits))]
                    self.settle(marks, [cell])
            except Contradiction:
                continue
            return [mark.bit_length() for mark in marks]


def _union(marks: list[int], cells: set[int]) -> int:
    union = 0
    for cell in cells:
        union |= marks[cell]
    return union


def generate(grid: Grid, level: str, seed: int) -> list[int]:
    """The clues, 0 for a blank. They are symmetric about the centre."""
    (reasoning, share), reasoner, rng = LEVELS[level], Reasoner(grid), Seeded(seed)
    clues: list[int] = []
    for _ in range(ATTEMPTS[grid.size]):
        clues = reasoner.random_solution(rng)
        for cell in rng.shuffled(range((len(clues) + 1) // 2)):
            fewer = [*clues]
            fewer[cell] = fewer[-1 - cell] = 0
            if sum(map(bool, fewer)) >= share * len(clues) and reasoner.deduce(fewer, reasoning):
                clues = fewer
        if reasoning == SINGLES or not reasoner.deduce(clues, reasoning - 1):
            break
    return clues
