"""Sudokus as people write them: on one line, or in rows, with any usual blank and decoration."""

import itertools
import math
import re
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.errors import InputError, located, quote, require_between
from ...engine.files.grids import without_headings
from ...engine.files.textinput import Line, paragraphs, row_cells

SIZES = (4, 9, 16)
LONGEST_LINE = 2000
FROM_ONE, FROM_ZERO = "123456789ABCDEFG", "0123456789ABCDEF"
BLANKS = ".0_X*-?·"

_RULE = re.compile(r"(?=.*[-=─━═]{2})[-=+*|!'.:\s─-╿]*+")
_RUN = re.compile(r'[^\s,;:"|]{17,}')
_WORD = re.compile(r"[^\W\dxX_a-gA-G].*[^\W\dxX_a-gA-G]|[^\W\d_xX]{3}\s+[0-9]+\W*$|^\s*(//|%)")


class Clues(NamedTuple):
    values: tuple[int | None, ...]
    symbols: str


def _cells(text: str) -> list[str]:
    """A line's cells; or if it has a long run of them among other fields, those."""
    if run := _RUN.search(text):
        return [*run[0].replace("/", "").upper()]
    text = re.sub(r"[|!+/\[\]│┃║]", " ", text.upper())
    cells = row_cells(text) if re.search("[,;\t]", text) else text.split()
    cells = [re.sub(r"(?<=[0-9])[.,]0$", "", cell) for cell in cells]
    filled = [cell for cell in cells if cell]
    is_spaced = len(cells) > 4 and all(len(c) < 3 for c in cells)
    return cells if is_spaced or all(len(cell) == 1 for cell in filled) else [*"".join(filled)]


def _is_title(line: Line) -> bool:
    run = _RUN.search(line.text)
    if re.search("[,;\t][0-9][,;\t].*[,;\t]", line.text) and not run:
        return False  # A row with a slip in it.
    return (
        bool(_WORD.search(run[0] if run else line.text))
        and (not run or sum(map(str.isalpha, run[0])) > len(run[0]) / 2)
        and sum(map(str.isdigit, line.text)) + line.text.count(".") < 7
    )


def instances(lines: Sequence[Line]) -> Iterator[Sequence[Line]]:
    for line in lines:
        require_between(f"{line.place}: its length", len(line.text), 0, LONGEST_LINE)
    dash_is_blank = any(
        re.search(r"[0-9]\s*-|-\s*[0-9]", "".join(_cells(n.text)))
        for n in lines[:40]
        if not _is_title(n)
    )
    for is_title, run in itertools.groupby(lines, _is_title):
        if not is_title:
            for is_long, part in itertools.groupby(run, lambda line: _is_whole(line)):
                block = [*part]
                yield from ([line] for line in block) if is_long else _grids(block, dash_is_blank)


def _is_whole(line: Line) -> bool:
    return sum(map(bool, _cells(line.text))) > 20 and not _RULE.fullmatch(line.text)


def _grids(block: list[Line], dash_is_blank: bool) -> Iterator[Sequence[Line]]:
    def is_rule(line: Line) -> bool:
        is_blank_row = dash_is_blank and "".join(_cells(line.text)) in ("-" * n for n in SIZES)
        return bool(_RULE.fullmatch(line.text)) and not is_blank_row

    rows = [line for line in block if not is_rule(line)]
    filled = [line for line in rows if re.search(r'[^\s,;"]', line.text)]
    if not filled:
        return
    width = statistics.median_low(len(_cells(line.text)) for line in filled)
    size = min(SIZES, key=lambda size: abs(size - width))
    symbols = {cell for line in filled for cell in _cells(line.text)}
    if size == 16 and len(symbols - {*BLANKS, *"1234"}) <= 1:
        yield from ([line] for line in filled)
        return
    rows = rows if len(rows) % size == 0 or len(filled) % size else filled
    if len(rows) % size == 0:
        yield from (rows[first : first + size] for first in range(0, len(rows), size))
    elif len(rows) < size + 2:
        yield rows
    else:
        parts = ([line for line in part if not is_rule(line)] for part in paragraphs(block))
        yield from filter(None, parts)


def read_clues(lines: Sequence[Line]) -> Clues:
    if len(lines) == 1:
        with located(lines[0].place):
            return parse_clues(lines[0].text)
    rows = without_headings([(line, _cells(line.text)) for line in lines], SIZES)
    size = min(SIZES, key=lambda size: abs(size - statistics.median(len(r) for _, r in rows)))
    for line, cells in rows:
        if len(cells) < size or any(cells[size:]):
            raise InputError(f"{line.place}: a row needs {size} cells, and this has {len(cells)}")
    if len(rows) != size:
        raise InputError(f"{lines[0].place}: this sudoku has {len(rows)} rows, and needs {size}")
    symbols, values = _symbols([cell for _, cells in rows for cell in cells], size), []
    for line, cells in rows:
        with located(line.place):
            values += [_value(cell, symbols) for cell in cells[:size]]
    return Clues(tuple(values), symbols)


def parse_clues(text: str) -> Clues:
    cells = _cells(text)
    if len(cells) not in (size * size for size in SIZES):
        cells = _cells(" ".join(re.findall(r'[^\s,;"]+', text)[:1] if len(cells) == 32 else [text]))
        while len(cells) > 16 and math.isqrt(len(cells)) ** 2 != len(cells) and not cells[-1]:
            cells.pop()
    if len(cells) not in (size * size for size in SIZES):
        raise InputError(f"a sudoku has 81 cells (or 16, or 256), and this has {len(cells)}")
    symbols = _symbols(cells, math.isqrt(len(cells)))
    return Clues(tuple(_value(cell, symbols) for cell in cells), symbols)


def _symbols(cells: list[str], size: int) -> str:
    """In a 16x16, 0 is a digit unless there is a G, or there are too many to be one."""
    is_digit = size == 16 and 0 < cells.count("0") <= 16 and not {"G", "16"} & {*cells}
    return FROM_ZERO if is_digit else FROM_ONE[:size]


def _value(cell: str, symbols: str) -> int | None:
    if len(cell) == 1 and cell in symbols:
        return symbols.index(cell) + 1
    if len(symbols) == 16 and cell in map(str, range(10, 17)):
        return int(cell) + (symbols == FROM_ZERO)
    if len(cell) > 1 or cell not in BLANKS:
        raise InputError(f"{quote(cell)} is not {symbols[0]} to {symbols[-1]}, or a blank (. or 0)")
    return None
