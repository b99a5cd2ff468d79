"""The one reader of grids, which serves every game.

| Module | Job |
|---|---|
| `dress` | takes off comments, Markdown and R's brackets |
| `lists` | finds the grids in Python, JSON and C |
| `cells` | splits a line into cells |
| `labels` | knows size lines, and the labels of rows and columns |
| `reader` | tells titles and labels from the grid, or refuses to guess |
"""

import re
from collections.abc import Sequence

from ...errors import InputError, located
from ..textinput import Line, log, paragraphs
from .cells import Row, cells_of, is_number, joined, whole_number
from .dress import undress
from .labels import declared_size, is_series
from .lists import Block
from .reader import GridReader

__all__ = [
    "NUMBERS",
    "Block",
    "GridReader",
    "Row",
    "cells_of",
    "declared_size",
    "is_number",
    "is_series",
    "joined",
    "numbers_in",
    "parse_grid",
    "undress",
    "whole_number",
]

NUMBERS = GridReader()


def parse_grid(text: str, source: str) -> list[list[int]]:
    """The rectangle of whole numbers in a file's text.

    >>> parse_grid("int board[2][2] = {{8, 7}, {4, 2}};", "board.c")
    [[8, 7], [4, 2]]
    """
    if gap := re.search(r"[0-9][,; ]*\n([,;]+) *\n(?=.*[0-9])", text):
        line = Line(source, text.count("\n", 0, gap.start(1)) + 1, "")
        log.warning(f"{line.place}: an empty row is left out of the grid.")
    return numbers_in(NUMBERS.only_grid(text, source), source)


def numbers_in(lines: Sequence[Line], source: str, reader: GridReader = NUMBERS) -> list[list[int]]:
    """The rectangle of whole numbers in the lines of one grid."""
    if not lines:
        raise InputError(f"{source} holds no numbers; write one row of whole numbers a line")
    grid = []
    for line, cells in reader.rows(lines):
        with located(line.place):
            grid.append([whole_number(cell) for cell in cells])
    parts = paragraphs(lines)
    if len(parts) > 1 and min(map(len, parts)) > 1:
        log.warning(f"{parts[1][0].place} goes on with the same grid: a file holds only one.")
    return grid
