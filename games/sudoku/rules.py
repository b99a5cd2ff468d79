"""The rules of sudoku. Cells are numbered in reading order, and hold digits from 1.

A *unit* is a row, a column or a box. A cell's *peers* are the others in its units.
"""

import functools
import math
from collections.abc import Iterator, Sequence

from ...engine.csp.model import Model
from ...engine.csp.puzzle import Fault, Values


def cell_name(cell: int, size: int) -> str:
    return f"r{cell // size + 1}c{cell % size + 1}"


class Grid:
    def __init__(self, size: int) -> None:
        self.size, self.box, cells = size, math.isqrt(size), range(size * size)
        numbers = {
            "row": lambda cell: cell // size,
            "column": lambda cell: cell % size,
            "box": lambda cell: cell // size // self.box * self.box + cell % size // self.box,
        }
        self.units = {
            f"{kind} {n + 1}": [cell for cell in cells if number(cell) == n]
            for kind, number in numbers.items()
            for n in range(size)
        }
        self.peers = [
            sorted({peer for unit in self.units.values() if cell in unit for peer in unit} - {cell})
            for cell in cells
        ]
        self.labels = [[f"{side}{n + 1}" for n in range(size)] for side in "cr"]
        self._masks = [
            sum(1 << size * n for n, unit in enumerate(self.units.values()) if cell in unit)
            for cell in cells
        ]
        """By cell: shifted by a digit, a bit for that digit in each of the cell's three units."""

    def new_model(self) -> Model:
        model, size = Model(), self.size
        cells = model.variables(
            (cell_name(c, size) for c in range(size * size)), range(1, size + 1)
        )
        for name, unit in self.units.items():
            model.all_different([cells[cell] for cell in unit], name=name)
        return model

    model = functools.cached_property(new_model)

    def clashes(self, values: Values, symbols: Sequence[str]) -> Iterator[Fault]:
        marks = [mask << digit for mask, digit in zip(self._masks, values, strict=True) if digit]
        if sum(marks).bit_count() == 3 * len(marks):  # A bit that came twice would have carried.
            return
        for name, unit in self.units.items():
            digits = [values[cell] for cell in unit if values[cell]]
            for digit in sorted({digit for digit in digits if digits.count(digit) > 1}):
                cells = [cell for cell in unit if values[cell] == digit]
                where = " and ".join(cell_name(cell, self.size) for cell in cells)
                yield Fault(cells, f"{name} has {symbols[digit - 1]} at {where}")

    def pencil_marks(self, values: Values, cell: int, symbols: Sequence[str]) -> str:
        """The symbols that no peer has, each in its own place."""
        taken = {values[peer] for peer in self.peers[cell]}
        return "".join(" " if n in taken else symbol for n, symbol in enumerate(symbols, start=1))


grid_of = functools.cache(Grid)
