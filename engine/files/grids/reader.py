"""The reader: which lines are titles, and which cells are the grid itself.

A first row of 1, 2, 3 may be labels or values. So every *reading* is tried, with and without each
part that could be a label, and the game says which of them make a grid that it can use.
"""

import itertools
import math
import re
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import InputError, located, quote
from ..textinput import Leftovers, Line, log
from .cells import Row, cells_of, is_number
from .dress import undress
from .labels import columns_named, declared_size, has_corner, is_name, is_series
from .lists import Block

LONGEST_LINE = 10_000

_STATED_SIZE = re.compile(r"(?i)\b([0-9]+) ?[x×] ?([0-9]+)\b|([0-9]+) rows\D+([0-9]+) col")
_ROW_LABEL = re.compile(r"(?i)(r|row)[0-9]+:?|[0-9]+:")
_RULE = re.compile(r"(?=.*(?:[-=─━═]{2}|[-=]\+[-=]|\+[-=]\+))[-=+*|!'.:\s─-╿]*+")


class Reading(NamedTuple):
    rows: list[Row]
    heading: Row | None = None
    columns: int = 0
    """How many the heading names."""
    labels: Sequence[str] = ()
    """Those of the rows."""

    @property
    def grid(self) -> list[list[str]]:
        return [cells for _, cells in self.rows]

    @property
    def width(self) -> int:
        return len(self.rows[0][1])

    @property
    def shape(self) -> str:
        return f"{len(self.rows)} rows of {self.width}"


@dataclass(frozen=True)
class GridReader:
    """Reads the grids of one game. By default they are rectangles of numbers."""

    is_cell: Callable[[str], bool] = is_number
    symbols: str = ""
    """The cells of one character, which may be run together."""
    sides: Sequence[int] = ()
    """If the grid is a square in which any cell may be empty: the sides that it may have."""
    fits: Callable[[list[list[str]]], bool] = lambda grid: True
    """Whether a rectangle of cells makes sense in the game."""

    def cells(self, line: Line) -> list[str]:
        with located(line.place):
            cells = cells_of(line.text)
        if not self.symbols:
            return cells
        cells = [part for cell in cells for part in cell.split() or [""]]
        filled = [cell for cell in cells if cell]
        if len(filled) > 2 and is_series(filled):
            return cells
        label = cells[:1] if len(filled) > 1 and _ROW_LABEL.fullmatch(cells[0]) else []
        words = filled[len(label) :]
        runs = [word for word in words if len(word) > 1 and not self.is_cell(word)]
        if not any(map(self._is_run, runs)) and (len(words) > 1 or len(cells) > 2):
            return cells
        return label + [cell for word in words for cell in (word if self._is_run(word) else [word])]

    def _is_run(self, word: str) -> bool:
        """A run with one slip in it is still a run, so that the slip can be named."""
        return sum(letter not in self.symbols for letter in word) <= (len(word) > 3)

    def is_rule(self, line: Line) -> bool:
        return bool(_RULE.fullmatch(line.text))

    def without_rules(self, lines: Sequence[Line]) -> list[Line]:
        """Where a dash is a blank cell, a line of as many dashes as a row has cells is a row."""
        rows = [line for line in lines if not self.is_rule(line)]
        if not any(re.search(r"\w[\s,;]*-|-[\s,;]*\w", n.text) for n in rows):
            return rows
        width = statistics.median_low(len(self.cells(line)) for line in rows)
        return [n for n in lines if not self.is_rule(n) or self.cells(n) == ["-"] * width]

    def is_title(self, line: Line) -> bool:
        """Whether a line has at least as many words as cells, and is no heading or size."""
        if not re.search(r"[^\W\d_]{2}|^\s*(//|%)", line.text) or declared_size(line.text):
            return False
        tokens = re.findall(r'[^\s,;:="|()\[\]]+', line.text)
        others = [t for t in tokens if not self.is_cell(t) and not self._is_wholly_run(t)]
        words = [token for token in others if re.search(r"[^\W\d_]{2}", token)]
        if len(words) < max(1, len(tokens) - len(others)) or any(map(self._is_long_run, tokens)):
            return bool(re.match(r"\s*(//|%)", line.text))
        with located(line.place):
            cells = cells_of(line.text)
        is_heading = not cells[0] or has_corner(cells) or is_series(cells) or is_series(cells[1:])
        return not (is_heading and columns_named(cells, self.is_cell))

    def _is_wholly_run(self, word: str) -> bool:
        return not word.strip(self.symbols) and not re.fullmatch("[A-Z][a-z]+", word)

    def _is_long_run(self, word: str) -> bool:
        return (
            len(word) > 8
            and sum(letter not in self.symbols for letter in word) < len(word) / 4
            and not word.istitle()
        )

    def blocks(self, text: str, source: str) -> list[Block]:
        """A file's lists, and its runs of lines between titles. One notice names the titles."""
        blocks, titles, title = list[Block](), Leftovers("is taken for a title"), ""
        for block in undress(text, source, keeps_empty_rows=bool(self.sides)):
            for line in block.lines:
                if len(line.text) > LONGEST_LINE:
                    raise InputError(f"{line.place} is past the limit of {LONGEST_LINE:,} letters")
            for is_title, run in itertools.groupby(
                block.lines, self._titles_in(block).__contains__
            ):
                if is_title:
                    for line in run:
                        titles.add(line, title := line.text.strip())
                else:
                    blocks.append(block._replace(lines=[*run], name=block.name or title))
                    title = ""
        titles.report()
        return blocks

    def _titles_in(self, block: Block) -> set[Line]:
        """Column names are a title too, above lines that each hold a whole grid as one word."""
        titles = {*filter(self.is_title, block.lines)}
        for line, below in itertools.pairwise(block.lines[:3]):
            words = re.findall(r'[^\s,;"]+', line.text)
            is_wordy = all(is_name(word, self.is_cell) and not self._is_run(word) for word in words)
            if words and is_wordy and any(map(self._is_long_run, re.split("[,;\t]", below.text))):
                titles.add(line)
        return titles

    def only_grid(self, text: str, source: str) -> list[Line]:
        """The lines of a file that holds one grid."""
        blocks = [b for b in self.blocks(text, source) if not all(map(self.is_rule, b.lines))]
        lines = [line for block in blocks for line in block.lines]
        if footer := re.search(r"\[([0-9]+) rows x ([0-9]+) columns\]", text):  # As pandas prints.
            lines[:0] = [line._replace(text=f"{footer[1]}x{footer[2]}") for line in lines[:1]]
        grids = [b for b in blocks if b.is_list or not all(declared_size(n.text) for n in b.lines)]
        for block in blocks:
            stated = _STATED_SIZE.search("" if block.is_list else block.name)
            if stated and not declared_size(lines[0].text):
                lines.insert(0, lines[0]._replace(text="x".join(filter(None, stated.groups()))))
                break
        if len(grids) > 1:
            place = grids[1].lines[0].place
            raise InputError(f"{place}: a second grid begins here, and a file may hold only one")
        lines = [line for line in lines if not self.is_rule(line)]
        if len(blocks) == 1 and blocks[0].is_list and lines:  # Its brackets tell its size.
            cells = self.cells(lines[0])
            if len(lines) > 1 and all(map(self.is_cell, cells)):
                return [lines[0]._replace(text=f"{len(lines)}x{len(cells)}"), *lines]
        return lines

    def rows(self, lines: Sequence[Line]) -> list[Row]:
        """The grid in some lines: a rectangle, without its size line and labels."""
        rows = [(line, self.cells(line)) for line in lines]
        size_rows = self._size_rows(rows)
        size = [number for line, _ in size_rows for number in declared_size(line.text)]
        readings = [*self._readings(rows[len(size_rows) :])]
        faults = [self._faults(reading, size) for reading in readings]
        best = readings[faults.index(min(faults))]
        self._require_rectangle(best)
        if size and not self._has_size(best, size):
            raise InputError(
                f"{lines[0].place}: it gives the size as {'x'.join(map(str, size))}, but the grid "
                f"has {best.shape}; if it is a row, it needs {best.width} cells"
            )
        for rival, fault in zip(readings, faults, strict=True):
            if rival is not best and not fault:
                _weigh(best, rival)
        self._report(best, size_rows)
        if not self.sides and all(_has_gap(cells) for _, cells in rows[-len(best.rows) :]):
            log.warning(f"{best.rows[0][0].place}: an empty column is left out of the grid.")
        return best.rows

    def _size_rows(self, rows: list[Row]) -> list[Row]:
        """The first row or two, if they give the size."""
        count = sum(1 for _ in itertools.takewhile(lambda r: declared_size(r[0].text), rows[:2]))
        if count == 2 and any(len(declared_size(line.text)) > 1 for line, _ in rows[:2]):
            count = 1
        if not 0 < count < len(rows):
            return []
        whole = [*self._readings(rows)]
        if not any(self._faults(reading, ()) == 0 for reading in whole):
            is_slip = len(rows[0][1]) == len(rows[-1][1]) and not self._is_sized(rows)
            return [] if is_slip else rows[: 1 if self._is_sized(rows) else count]
        if len(rows) > 2 and self._is_sized(rows) and self._faults(whole[0], ()) == 0:
            raise InputError(
                f"{rows[0][0].place} may be the first of {whole[0].shape}, or the size of the "
                f"rest. To keep it as a row, put the size {len(rows)}x{whole[0].width} above it; "
                "or else delete it"
            )
        return []

    def _is_sized(self, rows: list[Row]) -> bool:
        size = declared_size(rows[0][0].text)
        return any(self._faults(reading, size) == 0 for reading in self._readings(rows[1:]))

    def _readings(self, rows: list[Row]) -> Iterator[Reading]:
        """The plainest comes first."""
        top, bottom = (columns_named(rows[n][1], self.is_cell) for n in (0, -1))
        framed = [Reading(rows)]
        if top and len(rows) > 1:
            is_repeated = len(rows) > 2 and rows[0][1] == rows[-1][1]
            framed.append(Reading(rows[1:], rows[0], top))
            framed += [Reading(rows[1:-1], rows[0], top)] * is_repeated
        if bottom and len(rows) > 1 and self._faults(Reading(self._trim(rows)), ()):
            framed += [Reading(rows[:-1], rows[-1], bottom)] * is_series(rows[-1][1])
        for reading in framed:
            yield reading._replace(rows=self._trim(reading.rows))
            body = _without_margin(reading.rows)
            labels = [cells[0] if cells else "" for _, cells in body]
            if self._are_labels(labels, reading.heading) and all(cells[1:] for _, cells in body):
                ends = -1 if all(c[-1] == c[0] and c[2:] for _, c in body) and self.sides else None
                inner = [(line, cells[1:ends]) for line, cells in body]
                yield reading._replace(rows=self._trim(inner), labels=labels)

    def _are_labels(self, labels: list[str], heading: Row | None) -> bool:
        are_names = len(labels) > 1 and all(is_name(label, self.is_cell) for label in labels)
        has_room = heading and not any(map(self.is_cell, filter(None, heading[1])))
        return is_series(labels) or are_names or bool(has_room and len({*labels}) == len(labels))

    def _trim(self, rows: list[Row]) -> list[Row]:
        """Without the empty cells that a spreadsheet puts round a grid, or between its parts."""
        used = sorted({n for _, cells in rows for n, cell in enumerate(cells) if cell})
        if self.sides and len(used) != len(rows):
            last = max([*used[-1:], len(rows) - 1])
            used = range(min([*used[:1], last + 1 - len(rows)]), last + 1)
        trimmed = [(line, [cells[n] for n in used if n < len(cells)]) for line, cells in rows]
        usual = statistics.median_high(len(cells) for _, cells in rows)
        width = statistics.median_high(_filled_length(cells) for _, cells in trimmed)
        for (_, cells), (_, kept) in zip(rows, trimmed, strict=True):
            if len(cells) < usual:  # It has lost a cell, which a spare separator must not hide.
                del kept[max(len(used) - (usual - len(cells)), _filled_length(kept)) :]
            if not self.sides:
                del kept[max(width, _filled_length(kept)) :]
        return trimmed

    def _faults(self, reading: Reading, size: Sequence[int]) -> int:
        """How many things are wrong with a reading."""
        grid = reading.grid
        faults = sum(not self.is_cell(cell) for cells in grid for cell in cells)
        faults += sum(len(cells) != len(grid[-1]) or not cells for cells in grid)
        faults += bool(reading.heading) and reading.columns != reading.width
        faults += bool(self.sides) and not len(grid) == reading.width in self.sides
        faults += bool(size) and not self._has_size(reading, size)
        return faults or not self.fits(grid)

    def _has_size(self, reading: Reading, size: Sequence[int]) -> bool:
        """Either side may come first. A sudoku may give the side of a box."""
        sides, found = sorted([size[0], size[-1]]), sorted([len(reading.rows), reading.width])
        if self.symbols and sides[0] == sides[1] == math.prod(found) - 1:
            return True  # As the 8 of an 8-puzzle.
        return sides == found or (bool(self.sides) and [side**2 for side in sides] == found)

    def _require_rectangle(self, reading: Reading) -> None:
        first, rows = reading.rows[0][0], reading.rows
        if self.sides:
            width = statistics.median_high(map(len, reading.grid))
            side = min(self.sides, key=lambda side: abs(side - width))
            for line, cells in rows:
                if len(cells) != side:
                    raise InputError(
                        f"{line.place}: a row needs {side} cells, and this has {len(cells)}"
                    )
            if len(rows) != side:
                raise InputError(f"{first.place}: the grid has {len(rows)} rows, and needs {side}")
        for line, cells in rows:
            if len(cells) != reading.width or not cells:
                raise InputError(
                    f"{line.place}: this row has {len(cells)} cell{'s' * (len(cells) != 1)}, but "
                    f"line {first.number} has {reading.width}; all rows must be equally long"
                )
        if reading.heading and reading.columns != reading.width:
            raise InputError(
                f"{reading.heading[0].place} names {reading.columns} columns, but the grid has "
                f"{reading.width}"
            )

    def _report(self, reading: Reading, size_rows: list[Row]) -> None:
        """Name what was left out and might have been meant. Labels that count are checked."""
        for line, cells in size_rows:
            if len(cells) == reading.width - 1 > 0 and not re.search("[^\\W\\d]", line.text):
                log.warning(f"{line.place} is taken for the size: {quote(line.text.strip())}")
        if reading.heading:
            line, cells = reading.heading
            names = [cell for cell in cells if cell][-reading.columns :]
            is_backwards = names[0] > names[1] if len(names) > 1 else False
            if not is_series(names) or is_backwards or (cells[0] and all(map(is_number, names))):
                log.warning(f"{line.place} is taken for a heading: {quote(line.text.strip())}")
        if reading.labels and not is_series(reading.labels):
            place, labels = reading.rows[0][0].place, quote(", ".join(reading.labels))
            log.warning(f"{place}: the first column is taken for the rows' labels: {labels}")


def _without_margin(rows: list[Row]) -> list[Row]:
    margin = min(next((n for n, cell in enumerate(cells) if cell), 0) for _, cells in rows)
    return [(line, cells[margin:]) for line, cells in rows]


def _has_gap(cells: list[str]) -> bool:
    filled = [n for n, cell in enumerate(cells) if cell]
    return bool(filled) and filled[-1] - filled[0] >= len(filled)


def _filled_length(cells: list[str]) -> int:
    return max((n + 1 for n, cell in enumerate(cells) if cell), default=0)


def _weigh(plain: Reading, rival: Reading) -> None:
    """Refuse a grid whose first row or column is as likely to be labels as values."""
    counted = [cell for cell in rival.heading[1] if cell] if rival.heading else rival.labels
    if plain.heading or plain.labels or len(counted) < 3 or counted[-1] in ("0", "1"):
        return
    rest = rival.grid[0][0] if rival.heading else plain.grid[0][1]
    if not (rival.heading and rival.labels) and is_series([*counted, rest]):
        return  # The values themselves count on.
    parts = ["row"] * bool(rival.heading) + ["column"] * bool(rival.labels)
    place, what = plain.rows[0][0].place, f"the first {' and '.join(parts)}"
    if len(rival.rows) == rival.width or (rival.heading and counted[0] == "0"):
        raise InputError(
            f"{place}: {what} may be labels, which leaves {rival.shape}, or values, which makes "
            f"{plain.shape}. To choose, put the size above the grid: "
            f"{len(rival.rows)}x{rival.width} or {len(plain.rows)}x{plain.width}"
        )
    if len(counted) > 3 or counted[0] == "0":
        log.warning(f"{place}: {what} counts up like labels, but is read as values.")
