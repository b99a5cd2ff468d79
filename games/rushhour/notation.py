"""The notations of Rush Hour, told apart by their looks.

A board is 36 characters, on one line or in rows. A card has a name, a size and a line for each
vehicle. A list is like `IHC3,CVA3,BHB4`. A table has a heading, and a row for each vehicle.
"""

import itertools
import math
import re
import statistics
from collections.abc import Iterator, Sequence

from ...engine.errors import InputError, located, quote
from ...engine.files.grids import GridReader, declared_size, is_series, undress
from ...engine.files.textinput import Leftovers, Line, log, paragraphs
from .boards import FREE_MARKS, SYMBOLS, read_board
from .rules import MAX_SIZE, Lot
from .target import Notice
from .vehicles import (
    LISTED,
    is_on_card,
    is_table_heading,
    read_card,
    read_list,
    read_table,
    words_of,
)

_NAMED_TARGET = re.compile(r"(?i)[\s,;]target=(\w+)")


def _is_cell(cell: str) -> bool:
    return len(cell) < 2 or bool(re.fullmatch("[0-9]{2}", cell))


class _LotReader(GridReader):
    def is_title(self, line: Line) -> bool:
        """Any letters could be vehicles. But a row is short, and a vehicle is in one piece."""
        if _is_whole(line) or declared_size(line.text) or self.is_rule(line):
            return False
        words = words_of(line.text.replace("|", " "))
        runs = [word for word in words if not _is_cell(word)]
        if is_series(words) or re.match(r"(?i)(r|row)?[0-9]+:?$", words[0] if words[2:] else ""):
            return False
        is_prose = any(re.search(r"[A-Z][a-np-wyz]{2}|[a-np-wyz]-?[0-9]|:", run) for run in runs)
        return bool(runs) and (is_prose or len("".join(words)) > MAX_SIZE + 3 or len(runs) > 2)


def _is_lot(rows: list[list[str]]) -> bool:
    try:
        read_board(rows, None, False, lambda _: None)
    except InputError:
        return False
    return True


_READER = _LotReader(_is_cell, SYMBOLS, range(3, MAX_SIZE + 1), _is_lot)


def _is_whole(line: Line) -> bool:
    """Whether a line holds a whole lot."""
    words = words_of(line.text)
    if any(LISTED.fullmatch(word) for word in words) or sum(map(_is_cell, words)) > 15:
        return True
    marks = {"o", "O", *FREE_MARKS}
    return any(len(w) > 15 and marks & {*w} and any(map(str.isalpha, w)) for w in words)


def instances(text: str, source: str) -> Iterator[Sequence[Line]]:
    """The lines of each lot in a file."""
    lines = [line for block in undress(text, source) for line in block.lines]
    if any(map(is_on_card, lines)):
        runs = itertools.groupby(lines, lambda line: words_of(line.text) == ["."])
        yield from ([*card] for is_end, card in runs if not is_end)
        return
    if headings := [n for n, line in enumerate(lines) if is_table_heading(line)]:
        for line in lines[: headings[0]]:
            log.warning(f"{line.place} is taken for a title: {quote(line.text.strip())}")
        yield from (lines[a:b] for a, b in itertools.pairwise([*headings, len(lines)]))
        return
    fields, lots = Leftovers("has more than a lot"), list[Sequence[Line]]()
    for block in _READER.blocks(text, source):
        for is_whole, run in itertools.groupby(block.lines, _is_whole):
            if is_whole:
                lots += ([_board_among_fields(line, fields)] for line in run)
            else:
                lots += _boards([*run])
    fields.report()
    is_counted = lots and len(lots[0]) == 1 and declared_size(lots[0][0].text) == (len(lots) - 1,)
    yield from lots[1:] if is_counted else lots


def _board_among_fields(line: Line, fields: Leftovers) -> Line:
    """A database has the fewest moves before each board, and the number of states after it."""
    named = "".join(found[0] for found in _NAMED_TARGET.finditer(line.text))
    words = words_of(_NAMED_TARGET.sub("", line.text))
    board = max(words, key=len, default="")
    if len(board) < 9 or len(words) == 1:
        return line
    words.remove(board)
    fields.add(line, " ".join(words))
    return line._replace(text=board + named)


def _boards(lines: list[Line]) -> Iterator[Sequence[Line]]:
    """Rows that may hold several boards, parted by blank lines or by nothing."""
    rows = _READER.without_rules(lines)
    filled = [line for line in rows if words_of(line.text)]
    if not filled:
        return
    size = statistics.median_low(len(_READER.cells(line)) for line in filled)
    rows = rows if len(rows) % size == 0 or len(filled) % size else filled
    if len(rows) % size == 0:
        yield from (rows[first : first + size] for first in range(0, len(rows), size))
    elif len(rows) < size + 3:
        yield rows
    else:
        yield from paragraphs(rows)


def read_lot(lines: Sequence[Line], target: str | None, drives_out: bool) -> Lot:
    def notice(text: str) -> None:
        log.warning(f"{lines[0].place}: {text}.")

    if is_table_heading(lines[0]):
        return read_table(lines, target, notice)
    if any(map(is_on_card, lines)):
        return read_card(lines, notice)
    if len(lines) == 1:
        with located(lines[0].place):
            return parse_lot(lines[0].text, target, drives_out, notice)
    rows = [_READER.cells(line) for line in lines]
    if not (drives_out and sum(len(row) != len(rows) for row in rows) == 1):
        rows = [cells for _, cells in _READER.rows(lines)]
    with located(lines[0].place):
        return read_board(rows, target, drives_out, notice)


def parse_lot(text: str, target: str | None, drives_out: bool, notice: Notice = log.warning) -> Lot:
    """A lot on one line, perhaps followed by `target=B`."""
    if named := _NAMED_TARGET.search(text):
        text, target = text.replace(named[0], ""), named[1]
    words = words_of(text.strip().replace("\n", "/"))
    board = max(words, key=len, default="")
    if len(board) < 9 and any(map(LISTED.fullmatch, words)):
        return read_list(words)
    if len(board) >= 9 and len(words) > 1:
        notice(f"only the board is used, and not {quote(text.replace(board, '', 1).strip())}")
    elif len(board) < 9:
        board = "".join(words)
    if "/" in board:
        return read_board(
            [[*row] for row in board.strip("/").split("/")], target, drives_out, notice
        )
    cells = words if len(words) > 15 else [*board]
    size = math.isqrt(len(cells))
    if size * size != len(cells) or size < 3:
        raise InputError(
            f"a board has 36 characters, and {quote(board)} has {len(cells)}; "
            "or list the vehicles, as in IHC3,CVA3,BHB4"
        )
    rows = [cells[first : first + size] for first in range(0, len(cells), size)]
    return read_board(rows, target, False, notice)
