"""Battleship sudoku as people meet it: its file, and its looks."""

import copy
import re
from collections.abc import Iterable, Sequence
from typing import Annotated, Self

from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.errors import InputError, located, quote, require_between
from ...engine.files.grids import GridReader, cells_of, is_number, whole_number
from ...engine.files.textinput import Line, require_small, shipped_lines
from ...engine.scene import Cell, Scene
from ..sudoku.rules import cell_name, grid_of
from .charts import chart_number
from .rules import SHIP, SIZE, WATER, Chart, faults, model_of, ships

MOST_KILOBYTES = 64
STAMPS = {"Ship": "yellow", "Water": "blue"}

_CELL = re.compile("[ybw][0-9]", re.IGNORECASE)
_READER = GridReader(lambda cell: bool(_CELL.fullmatch(cell)) or is_number(cell), sides=(SIZE,))


class Battleship(ConstraintPuzzle):
    """A sudoku that hides a fleet.

    Neighbours differ by exactly 1 if they are in the same ship, and never otherwise. Ships are
    straight and do not touch along an edge. Yellow cells (S) are on a ship, and blue ones (~) not.
    With the pencil you can mark ships and water yourself.
    """

    title = "Battleship sudoku"
    methods = ("cpsat", "mac")

    def __init__(self, number: Annotated[int, "of the chart"] = 1) -> None:
        require_between("number", number, 1, 10**9)
        first = read_chart(shipped_lines(__package__, "chart.txt"))
        self._set(first if number == 1 else chart_number(number - 2))

    def _set(self, chart: Chart) -> Self:
        self.chart, self.model = chart, model_of(chart)
        self.renew(chart.digits)
        return self

    def faults(self, values: Values) -> Iterable[Fault]:
        return faults(self.chart, values)

    def solution(self, values: Values) -> str:
        return "".join(map(str, values))

    def details(self, values: Values) -> dict[str, list[list[str]]]:
        return {"ships": [[cell_name(cell, SIZE) for cell in ship] for ship in ships(values)]}

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        require_small(text, source, MOST_KILOBYTES, "a battleship sudoku")
        lines = (line for block in _READER.blocks(text, source) for line in block.lines)
        filled = [n for n in lines if any(_READER.cells(n)) and not _READER.is_rule(n)]
        return filter(None, [filled])

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._set(read_chart(lines))

    def scene(self, state: Assignment) -> Scene:
        values, culprits, cells, gestures = state.values, self.culprits(state.values), [], []
        afloat = {cell for ship in ships(values) for cell in ship}
        for index, (value, colour) in enumerate(zip(values, self.chart.colours, strict=True)):
            is_ship = index in afloat or colour == SHIP
            cell = Cell(
                cell_name(index, SIZE),
                index % SIZE,
                index // SIZE,
                self.value_name(value),
                accent="conflict" if index in culprits else None,
                swatch="yellow" if is_ship else "blue" if colour == WATER else None,
                is_given=self.givens[index] is not None,
                corner="S" if is_ship else "~" * (colour == WATER),
            )
            cells.append(cell)
            gestures += self.keys_for(index, cell.name)
        notes = [f"Fleet: {' '.join(map(str, self.chart.fleet))}", *self.complaints(values)]
        columns, rows = grid_of(SIZE).labels
        return Scene(cells, "tiles", columns, rows, (), notes, gestures, block=3, stamps=STAMPS)


def read_chart(lines: Sequence[Line]) -> Chart:
    """The ships' lengths, then nine rows of cells such as `y0`, `b7` and `w3`."""
    first, *rest = lines
    with located(first.place):
        lengths = [cell for cell in cells_of(first.text) if cell]
        if not all(map(is_number, lengths)):
            raise InputError("the first line must be the ships' lengths, such as 4,3,2")
        for length in (fleet := [*map(whole_number, lengths)]):
            require_between("a ship's length", length, 2, SIZE)
        if not rest:
            raise InputError(f"a grid of {SIZE} rows must follow the ships' lengths")
    colours, digits = "", []
    for line, cells in _READER.rows(rest):
        for cell in cells:
            if not _CELL.fullmatch(cell):
                raise InputError(
                    f"{line.place}: {quote(cell)} is not y, b or w and a digit, such as w0"
                )
            colours += cell[0].lower()
            digits.append(int(cell[1]) or None)
    return Chart(fleet, colours, tuple(digits))
