"""A table with named columns, as a spreadsheet exports it: finding its heading, rows and cells.

Every line is the heading, a row or a comment, or else it is named in a notice.
"""

import csv
import logging
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError, quote, unknown
from .numerals import is_missing, looks_numeric
from .textinput import Line, tidy_lines

log = logging.getLogger("plyground")

MOST_COLUMNS = 1000
SAMPLE_LINES = 60
SAMPLE_CHARACTERS = 2**20

_NO_CONTENT = re.compile(r'[\s,;"|]*|\s*```.*|"?sep=.["\s,;]*|[\s|:+]*(?:[-=─]{3}|:-)[-=─\s|:+]*')
# A spreadsheet's error, such as #N/A or #DIV/0!, is a bad cell and not a comment.
_QUOTED_OR_COMMENT = re.compile(r'("[^"]*")|(?<![^\s,;])#(?!N/A|[A-Z/0]+[!?]).*')


class Row(NamedTuple):
    line: Line
    cells: list[str]


class Sheet(NamedTuple):
    names: list[str]
    rows: list[Row]
    separator: str

    def find(self, name: str) -> int:
        return find_name("column", name, self.names)

    def column(self, index: int) -> list[str]:
        return [row.cells[index] for row in self.rows]


def find_name(kind: str, name: str, names: Sequence[str]) -> int:
    """The place of a name, in either letter case."""
    folded = [known.casefold() for known in names]
    if name.strip().casefold() not in folded:
        raise unknown(kind, name, filter(None, names))
    return folded.index(name.strip().casefold())


def read_sheet(text: str, source: str, known_name: str = "") -> Sheet:
    """The heading is the line that has the known name, or else the last one above the numbers.

    The layout is found from the first lines alone, so a table that is too wide is refused at once.
    """
    sample = _whole_rows(text[:SAMPLE_CHARACTERS], source)
    if len(sample) < 2 and len(text) <= SAMPLE_CHARACTERS:
        raise InputError(f"{source} needs a line of column names, and then rows")
    separator, (heading, names) = _layout(sample, known_name.strip().casefold(), source)
    while len(names) > 1 and not names[-1]:
        names.pop()
    _require_usable(heading, names)
    lines = sample if len(text) <= SAMPLE_CHARACTERS else _whole_rows(text, source)
    for line in lines:
        if line.number < heading.number and not _is_comment(line):
            _pass_over(line)
    rows = _body([line for line in lines if line.number > heading.number], names, separator)
    if not rows:
        raise InputError(f"{source} has no rows under its column names, on line {heading.number}")
    if _has_row_labels(rows, len(names)):
        names = ["", *names]
    for line, cells in rows:
        if len(cells) < len(names) or any(cells[len(names) :]):
            raise InputError(
                f"{line.place}: it has {len(cells)} cells, but line {heading.number} names "
                f"{len(names)} columns"
            )
    return Sheet(names, rows, separator)


def _whole_rows(text: str, source: str) -> list[Line]:
    """The lines that are not blank, or rules. A quoted cell may run over several."""
    rows, lines, place = [], tidy_lines(text), 0
    while place < len(lines):
        end = place + 1
        if lines[place].count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*$', lines[place]):
            closing = (n for n in range(end, min(end + 50, len(lines))) if lines[n].count('"') % 2)
            end = next(closing, place) + 1
        if not _NO_CONTENT.fullmatch(row := " ".join(lines[place:end]).strip(" ")):
            rows.append(Line(source, place + 1, row))
        place = end
    return rows


def _layout(lines: list[Line], known_name: str, source: str) -> tuple[str, Row]:
    """The separator and the heading."""
    if not lines:
        raise InputError(f"{source} needs a line of column names, and then rows")
    remarks = {line for line in lines if re.match(r"#(?:[\s#]|$)", line.text)}
    sample = ([line for line in lines if line not in remarks] or lines)[:SAMPLE_LINES]
    bare = [re.sub(r'"[^"]*"', "", line.text) for line in sample]
    separators = [mark for mark in "\t;,|" if 2 * sum(mark in text for text in bare) >= len(bare)]
    layouts = []
    for separator in [*separators, " "]:
        rows = [Row(line, _cells(line, separator)) for line in sample]
        width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
        # NumPy writes the heading as a comment, and a spreadsheet may name its first column #.
        hashed = [line for line in lines if _is_comment(line) and line.number <= sample[-1].number]
        unhashed = [
            Row(line, _split(line._replace(text=line.text.lstrip("# ")), separator))
            for line in hashed[-SAMPLE_LINES:]
        ]
        plain = [
            Row(line, _cells(line, separator, width)) for line in sample if not _is_comment(line)
        ]
        if named := _named_heading(plain, unhashed, width, known_name):
            return separator, named
        layouts.append((separator, plain, unhashed, width))
    separator, plain, unhashed, width = layouts[0]
    data = [row for row in plain if _is_data(row.cells, width)]
    first = data[0].line.number if data else sample[:2][-1].number
    above = [row for row in unhashed if len(row.cells) == width] + plain
    above = [row for row in above if row.line.number < first and not _has_values(row.cells)]
    if above:
        return separator, max(reversed(above), key=lambda row: sum(map(bool, row.cells)))
    if data and not all(looks_numeric(cell) for cell in data[0].cells if cell):
        if known_name:
            name = quote(known_name)
            raise InputError(f"{data[0].line.place}: it must name the columns, {name} among them")
        return separator, data[0]
    raise InputError(f"{sample[0].place}: the first line must name the columns")


def _named_heading(plain: list[Row], hashed: list[Row], width: int, name: str) -> Row | None:
    """Of the lines that have the name, the one most like a heading. It may hold numbers."""
    first = next((row.line.number for row in plain if _is_data(row.cells, width)), None)
    above = [row for row in hashed if first is None or row.line.number < first]
    if looks_numeric(name):  # Further down, it would be a value.
        plain = [row for row in plain if first is None or row.line.number <= first]
    fitting = [
        row
        for row in [*plain, *(row for row in above if len(row.cells) == width)]
        if name and name in map(str.casefold, row.cells) and len(row.cells) >= width / 2
    ]
    best = max(
        fitting, key=lambda row: (sum(map(bool, row.cells[:width])) > 1, row in plain), default=None
    )
    if best and all(looks_numeric(cell) for cell in best.cells if cell):
        log.warning(f"{best.line.place} is taken for the column names: {quote(best.line.text)}")
    return best if best and len(best.cells) > 1 else None


def _require_usable(heading: Line, names: list[str]) -> None:
    if len(names) > MOST_COLUMNS:
        raise InputError(f"{heading.place}: it has more than the limit of {MOST_COLUMNS:,} columns")
    for name, count in Counter(name.casefold() for name in names if name).items():
        if count > 1:
            raise InputError(f"{heading.place}: two columns are named {quote(name)}")


def _body(lines: list[Line], names: list[str], separator: str) -> list[Row]:
    """The rows, less a line of units, a repeated heading, and notes at the foot."""
    width = len(names)
    rows = [Row(line, _cells(line, separator, width)) for line in lines if not _is_comment(line)]
    hashed = [Row(line, _split(line, separator)) for line in lines if _is_comment(line)]
    hashed = [r for r in hashed if len(r.cells) >= width and _is_data(r.cells, width)]
    if len(hashed) > len(rows) and not any(looks_numeric(row.cells[0]) for row in rows):
        rows = sorted(rows + hashed)  # The first column holds names such as #1 or #ff0000.
    elif hashed:
        log.warning(
            f"Rows left out as # comments: {len(hashed):,}, from {hashed[0].line.place}. "
            "To keep one, put its first cell in quotes."
        )
    with_values = [row.line.number for row in rows if _has_values(row.cells)] or [0]
    kept = []
    for row in rows:
        line, cells = row
        is_units = line.number < with_values[0]
        is_note = 0 < with_values[-1] < line.number and sum(map(bool, cells)) <= max(1, width // 2)
        if is_units or is_note or cells[:width] == names:
            _pass_over(line)
        else:
            kept.append(row)
    return kept


def _has_row_labels(rows: list[Row], width: int) -> bool:
    """R and pandas give the rows' labels no heading."""
    if not all(len(cells) == width + 1 and cells[-1] for _, cells in rows):
        return False
    labels = [row.cells[0] for row in rows]
    numberings = ([str(start + n) for n in range(len(rows))] for start in (0, 1))
    return labels in numberings or not any(map(looks_numeric, labels))


def _pass_over(line: Line) -> None:
    log.warning(f"{line.place} is passed over: {quote(line.text)}")


def _is_comment(line: Line) -> bool:
    return line.text.startswith("#") and bool(_QUOTED_OR_COMMENT.match(line.text))


def _has_values(cells: list[str]) -> bool:
    return any(looks_numeric(cell) or (cell and is_missing(cell)) for cell in cells)


def _is_data(cells: list[str], width: int) -> bool:
    filled = [*filter(None, cells)]
    return 2 * len(filled) > width and any(map(looks_numeric, filled))


def _cells(line: Line, separator: str, width: int = 0) -> list[str]:
    """A # starts a comment, unless the row is too short without what follows, as "# of doors"."""
    if "#" not in line.text or _is_comment(line):
        return _split(line, separator)
    cells = _split(line._replace(text=_QUOTED_OR_COMMENT.sub(r"\1", line.text)), separator)
    if len(cells) - (cells[-1:] == [""]) < width and len(uncut := _split(line, separator)) >= width:
        return uncut
    return cells


def _split(line: Line, separator: str) -> list[str]:
    text = line.text.strip() if separator in " |" else line.text
    if separator == "|" and text.startswith("|") and text.endswith("|"):  # Markdown.
        text = text[1:-1]
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{line.place}: {error}") from None
    return [*map(str.strip, cells)] or [""]
