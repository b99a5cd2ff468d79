"""Rectangles of whole numbers, as people type them or spreadsheets export them."""

import csv
import re
import string
from collections.abc import Sequence

from ...errors import InputError, located, quote
from ..textinput import Line

Rows = list[tuple[Line, list[str]]]

# "66.0" and "66,00" are whole. "1.000" may be a thousand, so it is refused.
_WHOLE = re.compile(r"([+-]?[0-9]{1,18})(?:[.,]0{1,2})?")


def parse_grid(lines: Sequence[Line], source: str) -> list[list[int]]:
    """The numbers, row by row. A title and row and column labels are passed over."""
    separator = _separator(lines)
    rows = _without_labels([(line, _cells(line, separator)) for line in lines])
    if not rows:
        raise InputError(f"{source} holds no numbers; write one row of whole numbers a line")
    first, width = rows[0][0], len(rows[0][1])
    grid = []
    for line, cells in rows:
        with located(line.place):
            grid.append([whole_number(cell) for cell in cells])
            if len(cells) != width:
                raise InputError(
                    f"this row has {len(cells)} number{'s' * (len(cells) != 1)}, but line "
                    f"{first.number} has {width}; all rows must be equally long"
                )
    return grid


def whole_number(cell: str) -> int:
    if found := _WHOLE.fullmatch(cell):
        return int(found[1])
    if re.fullmatch(r"[+-]?[0-9](\.[0-9]{1,15})?[eE]\+?0?[0-9]", cell) and float(cell).is_integer():
        return int(float(cell))
    raise InputError(f"{quote(cell)} is not a whole number" if cell else "a cell is empty")


def _separator(lines: Sequence[Line]) -> str | None:
    """What stands between cells, judged by the last row, which is no title. None means spaces."""
    last = lines[-1].text.strip() if lines else ""
    if ";" in last:
        return ";"
    return "," if "," in last and not re.search(r'[0-9"]\s+["+-]*[0-9]', last) else None


def _cells(line: Line, separator: str | None) -> list[str]:
    if separator is None:
        cells = [cell.strip('",') for cell in line.text.split()]
        return [""] * (line.text.startswith("\t") and _is_counting(cells)) + cells
    try:
        cells = next(csv.reader([line.text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{line.place}: {error}") from None
    cells = [cell.strip() for cell in cells]
    while not cells[-1] and len(cells) > 1:
        cells.pop()
    return cells


def _is_counting(cells: Sequence[str]) -> bool:
    return any(list(cells) == [str(n + first) for n in range(len(cells))] for first in (0, 1))


def without_headings(rows: Rows, sizes: Sequence[int]) -> Rows:
    """The rows of a square grid of one of these sizes, less any row and column that count them."""

    def counts(cells: Sequence[str]) -> bool:
        labels = [cell.upper().lstrip("RC") if len(cell) > 1 else cell.upper() for cell in cells]
        return len(labels) in sizes and (
            _is_counting(labels) or labels == list(string.ascii_uppercase[: len(labels)])
        )

    if len(rows) - 1 in sizes and counts([cell for cell in rows[0][1] if cell][1 - len(rows) :]):
        rows = rows[1:]
    if all(len(cells) > len(rows) for _, cells in rows) and counts([c[0] for _, c in rows]):
        return [(line, cells[1:]) for line, cells in rows]
    return rows


def _without_labels(rows: Rows) -> Rows:
    headed = False
    while len(rows) > 1 and _is_heading(rows[0][1], rows[1:]):
        headed, heading, rows = True, rows[0][1], rows[1:]
        if _has_row_numbers(heading, rows):
            return [(line, cells[1:]) for line, cells in rows]
    firsts = [cells[0] for _, cells in rows]
    lettered = [first.upper() for first in firsts] == list(string.ascii_uppercase[: len(rows)])
    named = headed and all(first[:1].isalpha() for first in firsts)
    if (lettered or named or not any(firsts)) and all(len(cells) > 1 for _, cells in rows):
        return [(line, cells[1:]) for line, cells in rows]
    return rows


def _is_heading(cells: list[str], below: Rows) -> bool:
    """Whether a row is a title or column labels, and not a row of numbers with a slip in it."""
    filled = [cell for cell in cells if cell]
    if not cells[0] and _is_counting(filled) and _has_row_numbers(cells, below):
        return True
    words = sum(any(letter.isalpha() for letter in cell) for cell in filled)
    if words == len(filled):
        return True
    wordy = filled[0][0].isalpha() and 2 * words >= len(filled)
    return wordy and len(cells) != len(below[-1][1])


def _has_row_numbers(heading: list[str], rows: Rows) -> bool:
    """Whether the first column counts the rows, under a heading that leaves room for that."""
    width = len(rows[0][1])
    labels = [cell.upper() for cell in heading[-(width - 1) :]]
    is_labelled = labels == list(string.ascii_uppercase[: width - 1]) or _is_counting(labels)
    return width > 1 and is_labelled and _is_counting([cells[0] for _, cells in rows])
