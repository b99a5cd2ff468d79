"""A table with named columns, as a spreadsheet exports it."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from .errors import InputError, located, unknown
from .textinput import Line, parse_number

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "?", "-")
MOST_COLUMNS = 1000
_THOUSANDS = "[+-]?[1-9][0-9]{{0,2}}{}[0-9]{{3}}"


class Sheet(NamedTuple):
    names: list[str]
    rows: list[tuple[Line, list[str]]]
    has_decimal_commas: bool = False

    def find(self, name: str) -> int:
        folded = [known.casefold() for known in self.names]
        if name.strip().casefold() not in folded:
            raise unknown("column", name, self.names)
        return folded.index(name.strip().casefold())

    def is_numeric(self, column: int) -> bool:
        """Whether most of a column is numbers, so that anything else in it is a slip."""
        cells = [row[column] for _, row in self.rows if row[column].lower() not in MISSING]
        return 2 * sum(map(_looks_numeric, cells)) > len(cells)

    def numbers(self, column: int) -> list[float | None]:
        """None where a value is missing."""
        cells, numbers = [row[column] for _, row in self.rows], []
        commas = [cell for cell in cells if "," in cell]
        is_unclear = all(re.fullmatch(_THOUSANDS.format(","), cell) for cell in commas)
        is_mixed = any("." in cell for cell in cells)
        for (line, _), cell in zip(self.rows, cells, strict=True):
            with located(f"{line.place}, column {self.names[column]}"):
                if "," in cell and (is_unclear or is_mixed):
                    raise InputError(
                        f"the comma in {cell} may mark thousands or decimals; use a point"
                    )
                if self.has_decimal_commas and re.fullmatch(_THOUSANDS.format(r"\."), cell):
                    raise InputError(f"the point in {cell} may mark thousands; leave it out")
                numbers.append(None if cell.lower() in MISSING else parse_number(cell))
        return numbers


def _looks_numeric(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+$€£]*[0-9.,][0-9.,eE+\- %]*", cell))


def read_sheet(lines: Sequence[Line], source: str) -> Sheet:
    """The heading is the last line before the first with numbers; any earlier ones are titles."""
    if len(lines) < 2:
        raise InputError(f"{source} needs a line of column names, and then rows")
    last = [re.sub(r'"[^"]*"', "", line.text) for line in lines[-3:]]
    marks = (mark for mark in "\t;,|" if 2 * sum(mark in row for row in last) > len(last))
    separator = next(marks, " ")
    rows = [(line, _cells(line, separator)) for line in lines]
    width = len(rows[-1][1])
    first = next((n for n, (_, row) in enumerate(rows) if _is_data(row, width)), 1)
    if first == 0:
        raise InputError(f"{lines[0].place}: the first line must name the columns")
    (heading, names), rows = rows[first - 1], rows[first:]
    folded = [name.casefold() for name in names if name]
    if len({*folded}) < len(folded) or len(names) > MOST_COLUMNS:
        raise InputError(f"{heading.place}: the names must differ, and be at most {MOST_COLUMNS:,}")
    while len(names) > 1 and not names[-1]:
        names.pop()
    for line, row in rows:
        if len(row) < len(names) or any(row[len(names) :]):
            raise InputError(f"{line.place}: it has {len(row)} cells for {len(names)} columns")
    cells = (cell for _, row in rows for cell in row)
    return Sheet(names, rows, any(re.fullmatch("-?[0-9]+,[0-9]+", cell) for cell in cells))


def _is_data(row: list[str], width: int) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * len(filled) > width and any(map(_looks_numeric, filled))


def _cells(line: Line, separator: str) -> list[str]:
    text = line.text.strip() if separator == " " else line.text
    try:
        row = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{line.place}: {error}") from None
    return [cell.strip() for cell in row]
