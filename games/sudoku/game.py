"""Sudoku as people meet it: options, notation and looks."""

import copy
import functools
import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, Literal, Self

from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.errors import InputError, unknown
from ...engine.files.textinput import Line
from ...engine.puzzle import Written
from ...engine.scene import Cell, Scene
from .generator import LEVELS, generate
from .notation import FROM_ONE, SIZES, Clues, instances, parse_clues, read_clues
from .rules import cell_name, grid_of


class Sudoku(ConstraintPuzzle):
    """Put each digit once in every row, column and box.

    Choose a cell and type a digit; Backspace rubs it out. The small marks are the digits that
    a cell can still take, until you pencil in your own. Every new puzzle has exactly one solution.
    """

    title = "Sudoku"
    methods = ("mac:variables=failures,matching=false",)  # Matching costs more than it saves.

    def __init__(
        self,
        level: Annotated[Literal["easy", "medium", "hard", "expert"], "of a new puzzle"] = "easy",
        seed: Annotated[int, "of a new puzzle"] = 1,
        size: Annotated[int, "cells in a row", SIZES] = 9,
        pencil: Annotated[bool, "fill in the pencil marks for you"] = True,
    ) -> None:
        if size not in SIZES:
            raise InputError(f"size must be 4, 9 or 16, not {size}")
        if level not in LEVELS:
            raise unknown("level", level, LEVELS)
        self.shows_pencil = pencil
        self._set(Clues(_generated(size, level, seed), FROM_ONE[:size]))

    def _set(self, clues: Clues) -> Self:
        self.grid, self.symbols = grid_of(math.isqrt(len(clues.values))), clues.symbols
        self.model = self.grid.model
        self.renew(clues.values)
        return self

    def faults(self, values: Values) -> Iterable[Fault]:
        return self.grid.clashes(values, self.symbols)

    def solution(self, values: Values) -> str:
        return "".join([self.symbols[value - 1] for value in values])

    def pose(self, position: str) -> Self:
        return copy.copy(self)._set(parse_clues(position.replace("\n", "/")))

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """The position tells all."""
        return saved._replace(instance=None) if saved.position else saved

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return instances(text, source)

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._set(read_clues(lines))

    def format_position(self, state: Assignment) -> str:
        return "".join(self.value_name(value) or "." for value in state.values)

    def value_name(self, value: Any) -> str:
        return "" if value is None else self.symbols[value - 1]

    def scene(self, state: Assignment) -> Scene:
        values, size, cells, gestures = state.values, self.grid.size, [], []
        culprits = self.culprits(values)
        for index, value in enumerate(values):
            is_marked = self.shows_pencil and value is None
            cell = Cell(
                cell_name(index, size),
                index % size,
                index // size,
                self.value_name(value),
                accent="conflict" if index in culprits else None,
                is_given=self.givens[index] is not None,
                pencil=self.grid.pencil_marks(values, index, self.symbols) if is_marked else "",
            )
            cells.append(cell)
            gestures += self.keys_for(index, cell.name)
        (columns, rows), notes = self.grid.labels, self.complaints(values)
        return Scene(cells, "tiles", columns, rows, (), notes, gestures, block=self.grid.box)


@functools.lru_cache(maxsize=16)
def _generated(size: int, level: str, seed: int) -> tuple[int | None, ...]:
    return tuple(clue or None for clue in generate(grid_of(size), level, seed))
