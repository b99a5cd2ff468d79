"""Sudokus as people write them: on one line, or in rows, with any usual blank and decoration."""

import itertools
import math
import re
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.errors import InputError, located, quote
from ...engine.files.grids import Block, GridReader, declared_size
from ...engine.files.textinput import Leftovers, Line, paragraphs

SIZES = (4, 9, 16)
FROM_ONE, FROM_ZERO = "123456789ABCDEFG", "0123456789ABCDEF"
BLANKS = ".0_X*-?·"
BLANK_WORDS = ("", "-1", "NA", "NAN", "NONE", "NULL", "..", "__", "--")

_SYMBOLS = FROM_ONE + BLANKS + (FROM_ONE + BLANKS).lower()
_LONG_RUN = re.compile(r'[^\s,;:="\'|]{17,}')
_ANSWER = re.compile(r"(?i)solution|solved|answer")


class Clues(NamedTuple):
    values: tuple[int | None, ...]
    symbols: str


def _plain(cell: str) -> str:
    """A cell in capitals, without the decimals of a spreadsheet, and with a dot for no number."""
    if len(cell) > 1:
        cell = re.sub(r"(?<=[0-9])(\.0*|,00?)$", "", cell)
        if re.fullmatch(r"-?[0-9](\.[0-9]+)?[eE]\+0[01]", cell):
            cell = f"{float(cell):.15g}"
    return "." if cell.upper() in BLANK_WORDS else cell.upper()


def _is_cell(cell: str) -> bool:
    cell = _plain(cell)
    return (len(cell) == 1 and cell in _SYMBOLS) or cell in map(str, range(10, 17))


_READER = GridReader(_is_cell, _SYMBOLS, SIZES)


def _cells(line: Line) -> list[str]:
    return _READER.cells(_undecorated(line))


def _undecorated(line: Line) -> Line:
    """Boxes may be parted by other marks than bars, and rows on one line by slashes."""
    text = re.sub(r"(?<![eE])\+|[!/]", "|", line.text)
    return line._replace(text=text.strip("| ") if "|" not in line.text else text)


def instances(text: str, source: str) -> Iterator[Sequence[Line]]:
    """The lines of each sudoku in a file."""
    if re.match(r"\s*<", text):
        yield from _in_xml(text, source)
        return
    if re.match(r"(?:[1-9 ]{9}\n){8}", text) and "  " in text:
        text = text.replace(" ", ".")  # Nine characters a line, with a space for a blank.
    blocks = _without_answers(_READER.blocks(text, source))
    fields = Leftovers("has more than a sudoku")
    found: list[Sequence[Line]] = []
    for block in blocks:
        for is_whole, run in itertools.groupby(block.lines, _is_whole):
            if is_whole:
                found += ([_sudoku_among_fields(line, fields)] for line in run)
            else:
                found += _grids([*run])
    fields.report()
    yield from _without_count(found)


def _in_xml(text: str, source: str) -> Iterator[Sequence[Line]]:
    """OpenSudoku's format, in which each `game` element has its cells in `data`."""
    text = re.sub(r"(?s)<!--.*?-->", lambda comment: "\n" * comment[0].count("\n"), text)
    number, at, unread = 1, 0, Leftovers("has a game without data")
    for game in re.finditer(r"<game\b[^<>]*", text):
        number, at = number + text.count("\n", at, game.start()), game.start()
        if data := re.search(r"""\bdata\s*=\s*(["'])(.*?)\1""", game[0]):
            yield [Line(source, number, data[2])]
        else:
            unread.add(Line(source, number, ""), game[0])
    unread.report()
    if not at:
        raise InputError(f"{source} is XML, but not OpenSudoku's: it has no <game data=...>")
    if "</opensudoku>" not in text and "<opensudoku" in text:
        raise InputError(f"{source} is cut short: </opensudoku> is missing")


def _without_answers(blocks: list[Block]) -> list[Block]:
    """A list that is named as the solution of another is no puzzle."""
    answers, puzzles = Leftovers("is taken for a solution, and passed over"), []
    for block in blocks:
        if block.is_list and _ANSWER.search(block.name) and len(blocks) > 1:
            answers.add(block.lines[0], block.name)
        else:
            puzzles.append(block)
    answers.report()
    return puzzles


def _is_whole(line: Line) -> bool:
    """Whether a line is too long to be a row."""
    if any(not _is_cell(run) for run in _LONG_RUN.findall(line.text)):
        return not _READER.is_rule(line)
    cells = _cells(line)
    return not _READER.is_rule(line) and (sum(map(bool, cells)) > 20 or len(cells) in (81, 256))


def _sudoku_among_fields(line: Line, fields: Leftovers) -> Line:
    """Collections put a rating, an id or the solution beside each puzzle."""
    runs = [run for run in _LONG_RUN.findall(line.text) if not _is_cell(run)]
    whole = [run for run in runs if len(run) in (81, 256)]
    if not whole and (len(runs) != 1 or len(_cells(line)) in (81, 256)):
        return line
    run = max(whole or runs, key=lambda run: sum(map(run.count, BLANKS)))
    if rest := line.text.replace(run, "", 1).strip(" \t,;:\"'|"):
        fields.add(line, rest)
    return line._replace(text=run)


def _grids(lines: list[Line]) -> Iterator[Sequence[Line]]:
    """Rows that may hold several sudokus, parted by blank lines, by rules or by nothing."""
    rows = _READER.without_rules(lines)
    filled = [line for line in rows if any(_cells(line))]
    if not filled:
        return
    width = statistics.median_low(len(_cells(line)) for line in filled)
    size = min(SIZES, key=lambda size: abs(size - width))
    symbols = {cell.upper() for line in filled for cell in _cells(line)}
    if size == 16 and len(symbols - {*BLANKS, *"1234"}) <= 1:  # Each line is a whole 4x4.
        yield from ([line] for line in filled)
        return
    rows = rows if len(rows) % size == 0 or len(filled) % size else filled
    if len(rows) % size == 0 and not _is_lone_number(rows[0]):
        yield from (rows[first : first + size] for first in range(0, len(rows), size))
    elif len(rows) < size + 3:
        yield rows
    elif _is_lone_number(rows[0]) and (len(rows) - 1) % size == 0:
        yield rows[:1]
        yield from _grids(rows[1:])
    else:
        yield from filter(None, map(_READER.without_rules, paragraphs(lines)))


def _is_lone_number(line: Line) -> bool:
    """Whether a line is a size or a count, and no row."""
    return bool(declared_size(line.text)) and len(_cells(line)) not in SIZES


def _without_count(found: list[Sequence[Line]]) -> list[Sequence[Line]]:
    """A first line may give the number of sudokus, or their size."""
    if len(found) < 2 or not (numbers := declared_size(found[0][0].text)):
        return found
    first, *rows = found[0]
    if not rows and len(numbers) == 1 and numbers[0] == len(found) - 1:
        return found[1:]
    if rows:
        is_count = _is_lone_number(first) and numbers == (len(found),)
        return [rows, *found[1:]] if is_count else found
    side = len(found[1]) if len(found[1]) > 1 else math.isqrt(len(_cells(found[1][0])))
    if all(side in (number, number**2) for number in numbers):
        return found[1:]
    raise InputError(
        f"{first.place}: {quote(first.text.strip())} is neither the size, {side}, nor the number "
        f"of sudokus that follow, {len(found) - 1}"
    )


def read_clues(lines: Sequence[Line]) -> Clues:
    if len(lines) == 1:
        with located(lines[0].place):
            return parse_clues(lines[0].text)
    rows = _READER.rows([*map(_undecorated, lines)])
    symbols, values = _symbols([_plain(c) for _, cells in rows for c in cells], len(rows)), []
    for line, cells in rows:
        with located(line.place):
            values += [_value(_plain(cell), symbols) for cell in cells]
    return Clues(tuple(values), symbols)


def parse_clues(text: str) -> Clues:
    """A whole sudoku on one line."""
    counts, line = [size * size for size in SIZES], Line("--position", 1, text)
    if _LONG_RUN.fullmatch(text):
        cells = [*text.replace("/", "")]
    elif len(cells := _cells(line)) not in counts:
        fields = Leftovers("has more than a sudoku")
        cells = _cells(_sudoku_among_fields(line, fields))
        fields.report()
    while len(cells) not in counts and cells and not cells[-1]:
        cells.pop()
    if len(cells) not in counts:
        raise InputError(f"a sudoku has 81 cells (or 16, or 256), and this has {len(cells)}")
    cells = [*map(_plain, cells)]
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
