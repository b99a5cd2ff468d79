"""A table with named columns, as a spreadsheet exports it."""

import csv
import logging
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError, located, quote, require_between, unknown
from .textinput import Line, parse_number, tidy_lines, without_comment

log = logging.getLogger("plyground")

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "?", "-")
MOST_COLUMNS = 1000
_THOUSANDS = "[+-]?[1-9][0-9]{{0,2}}{}[0-9]{{3}}"

Row = tuple[Line, list[str]]


class Sheet(NamedTuple):
    names: list[str]
    rows: list[Row]
    has_decimal_commas: bool = False

    def find(self, name: str) -> int:
        return find_name("column", name, self.names)

    def is_numeric(self, column: int) -> bool:
        """Whether most of a column is numbers, so that anything else in it is a slip."""
        cells = [row[column] for _, row in self.rows if row[column].lower() not in MISSING]
        return 2 * sum(map(_looks_numeric, cells)) > len(cells)

    def numbers(self, column: int) -> list[float | None]:
        """None where a value is missing."""
        cells, numbers = [row[column] for _, row in self.rows], []
        is_unclear = not self.has_decimal_commas or any("." in cell for cell in cells)
        for (line, _), cell in zip(self.rows, cells, strict=True):
            with located(f"{line.place}, column {self.names[column]}"):
                if "," in cell and is_unclear:
                    raise InputError(
                        f"the comma in {cell} may mark thousands or decimals; write "
                        f"{cell.replace(',', '')} or {cell.replace(',', '.')}"
                    )
                if self.has_decimal_commas and re.fullmatch(_THOUSANDS.format(r"\."), cell):
                    raise InputError(f"the point in {cell} may mark thousands; leave it out")
                numbers.append(None if cell.lower() in MISSING else parse_number(cell))
        return numbers


def find_name(kind: str, name: str, names: Sequence[str]) -> int:
    """The place of a name, in either letter case."""
    folded = [known.casefold() for known in names]
    if name.strip().casefold() not in folded:
        raise unknown(kind, name, filter(None, names))
    return folded.index(name.strip().casefold())


def _looks_numeric(cell: str) -> bool:
    """Whether it was meant as a number, as 3.5%, 1 200 and $4 are, and a date is not."""
    return bool(re.fullmatch(r"[-+$€£]*[0-9.,][0-9., ]*([eE][-+]?[0-9]+)? ?%?", cell))


def read_sheet(text: str, source: str, known_name: str = "") -> Sheet:
    """The heading is the line above the numbers that has the known name; or else the last one."""
    whole = _whole_rows(text, source)
    lines = [line for line in whole if re.search(r'[^\s,;"]', without_comment(line.text))]
    if not lines or len(whole) < 2:
        raise InputError(f"{source} needs a line of column names, and then rows")
    separator = _separator(lines[-3:])
    width = max(len(_row(line, separator, 0)) for line in lines[-3:])
    rows = [(line, _row(line, separator, width)) for line in lines]
    first = next((n for n, (_, row) in enumerate(rows) if _is_data(row, width)), len(rows[:2]) - 1)

    # NumPy writes the heading as a comment, and a spreadsheet may name its first column #.
    hashed = (line for line in whole if line.text.startswith("#"))
    comments = [(c, _cells(c._replace(text=c.text.lstrip("# ")), separator)) for c in hashed]
    comments = [(line, row) for line, row in comments if len(row) == width]
    candidates = [c for c in comments if c[0].number < rows[first][0].number] + rows[:first]
    if not candidates:
        raise InputError(f"{lines[0].place}: the first line must name the columns")
    heading, names = _heading(candidates, known_name)

    body = []
    for line, row in rows[:first]:
        if line.number > heading.number and _is_sparse(row):
            body.append((line, row))
        elif line != heading:
            log.warning(f"{line.place} is passed over: {quote(line.text)}")
    if hidden := [line for line, row in comments if line != heading and _is_data(row, width)]:
        log.warning(f"Rows left out as # comments: {len(hidden):,}, from {hidden[0].place}.")
    return _sheet(heading, names, body + rows[first:])


def _separator(lines: Sequence[Line]) -> str:
    bare = [re.sub(r'"[^"]*"', "", without_comment(line.text)) for line in lines]
    return next((m for m in "\t;,|" if 2 * sum(m in text for text in bare) > len(bare)), " ")


def _whole_rows(text: str, source: str) -> list[Line]:
    """The lines that are not blank. A quoted cell may run over several."""
    rows, lines, place = [], tidy_lines(text), 0
    while place < len(lines):
        end = place + 1
        if lines[place].count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*$', lines[place]):
            closing = (n for n in range(end, min(end + 50, len(lines))) if lines[n].count('"') % 2)
            end = next(closing, place) + 1
        if row := " ".join(lines[place:end]).strip(" "):
            rows.append(Line(source, place + 1, row))
        place = end
    return rows


def _row(line: Line, separator: str, width: int) -> list[str]:
    """A # starts a comment, unless the row is too short without what follows, as "# of doors"."""
    cells = _cells(line._replace(text=without_comment(line.text)), separator)
    if "#" in line.text and len(cells) - (cells[-1:] == [""]) < width:
        uncut = _cells(line, separator)
        return uncut if len(uncut) == width else cells
    return cells


def _heading(candidates: list[Row], known_name: str) -> Row:
    for line, row in reversed(candidates):
        if known_name and known_name.casefold() in map(str.casefold, row):
            return line, row
    return ([(line, row) for line, row in candidates if not _is_sparse(row)] or candidates)[-1]


def _is_sparse(row: list[str]) -> bool:
    """Whether a row with few numbers or none is data all the same."""
    return any(_looks_numeric(cell) or cell.lower() in MISSING[1:] for cell in row)


def _is_data(row: list[str], width: int) -> bool:
    filled = [cell for cell in row if cell]
    return 2 * len(filled) > width and any(map(_looks_numeric, filled))


def _sheet(heading: Line, names: list[str], rows: list[Row]) -> Sheet:
    with located(heading.place):
        require_between("the number of columns", len(names), 1, MOST_COLUMNS)
        for name, count in Counter(name.casefold() for name in names if name).items():
            if count > 1:
                raise InputError(f"two columns are named {quote(name)}")
    while len(names) > 1 and not names[-1]:
        names.pop()
    is_numbered = all(row[:1] == [str(n)] for n, (_, row) in enumerate(rows, start=1))
    if all(len(row) == len(names) + 1 and row[-1] for _, row in rows) and (
        is_numbered or not any(_looks_numeric(row[0]) for _, row in rows)
    ):
        names = ["", *names]  # R gives the rows' labels no heading.
    for line, row in rows:
        if len(row) < len(names) or any(row[len(names) :]):
            raise InputError(
                f"{line.place}: it has {len(row)} cells, but line {heading.number} names "
                f"{len(names)} columns"
            )
    commas = (cell for _, row in rows for cell in row if re.fullmatch("-?[0-9]+,[0-9]+", cell))
    return Sheet(names, rows, any(not re.fullmatch(_THOUSANDS.format(","), c) for c in commas))


def _cells(line: Line, separator: str) -> list[str]:
    text = line.text.strip() if separator == " " else line.text
    try:
        row = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{line.place}: {error}") from None
    return [cell.strip() for cell in row]
