"""Sliding puzzles as people write them: a grid, or all the tiles on one line after any id."""

import math
import re
from collections.abc import Iterator, Sequence

from ...engine.errors import InputError, located, quote
from ...engine.files.grids import (
    Block,
    GridReader,
    cells_of,
    declared_size,
    is_number,
    joined,
    whole_number,
)
from ...engine.files.textinput import Leftovers, Line, log, paragraphs

MAX_SIDE = 10
GOAL = "goal"
"""Among the lines of an instance, the one that stands before its own goal."""

Grid = list[list[int]]

_BLANK = re.compile(r"(?i)[_.*-]{0,3}|[xb?□]|-1|na|nan|none|null|blank|empty")
_GOAL_NAME = re.compile(r"(?i)(?<![a-z])(goal|target|final|end)")
_NAMED_LINE = re.compile(
    r"(?i)\s*((?:goal|target|final|start|initial)(?: state)?)\s*[:= ]\s*(?=\d)"
)


def _is_tile(cell: str) -> bool:
    return bool(_BLANK.fullmatch(cell)) or (is_number(cell) and not re.fullmatch("[0-9]{3,}", cell))


def _tile(cell: str) -> int:
    return 0 if _BLANK.fullmatch(cell) else whole_number(cell)


def _is_board(cells: list[list[str]]) -> bool:
    try:
        _require_tiles(_with_blank([[*map(_tile, row)] for row in cells]), [""] * len(cells))
    except InputError:
        return False
    return True


_READER = GridReader(_is_tile, "0123456789_.*xXbB", fits=_is_board)


def _words(text: str) -> list[str]:
    """The cells of a line that holds a whole board. Only one can be empty, and not the last."""
    text = re.sub(r"^\s*([0-9]+)\.(?=\s[^.]*$)", r"\1", re.sub(r"[:()\[\]]", " ", text))
    text = re.sub(r"^\s*([^\s,;]+)\s+(?=[^\s,;]+[,;])", r"\1" + max(",;", key=text.count), text)
    if len(words := cells_of(text)) < 5:  # Small tiles may be run together.
        words = _READER.cells(Line("", 0, text))
    filled = [word for word in words if word]
    has_blank = any(_BLANK.fullmatch(word) or word == "0" for word in filled)
    return filled if has_blank or len(words) != len(filled) + 1 else words


def _numbers(line: Line) -> list[int]:
    words = _words(line.text)
    return [
        _tile(w) for w in words if _BLANK.fullmatch(w) or re.fullmatch(r"[0-9]{1,9}([.,]0?)?", w)
    ]


def instances(text: str, source: str) -> list[Sequence[Line]]:
    """The lines of each puzzle in a file. A grid that is named as the goal is no puzzle."""
    starts, goals, ids = list[Sequence[Line]](), list[Sequence[Line]](), Leftovers("has an id")
    for block in _named_apart(_READER.blocks(text, source)):
        lines = [line for line in block.lines if not _READER.is_rule(line)]
        boards = [*_boards(lines, ids)] if lines else []
        (goals if _GOAL_NAME.search(block.name) else starts).extend(boards[:1])
        starts += boards[1:]
    ids.report()
    starts = _without_count(starts)
    if not goals or not starts:
        return starts or goals
    if len(goals) not in (1, len(starts)):
        raise InputError(f"{source} has {len(goals)} goals for {len(starts)} puzzles")
    goals *= len(starts) // len(goals)
    return [[*s, g[0]._replace(text=GOAL), *g] for s, g in zip(starts, goals, strict=True)]


def _named_apart(blocks: list[Block]) -> Iterator[Block]:
    """A line such as `goal: 1 2 3 0` is a block of its own."""
    for block in blocks:
        part = block._replace(lines=[])
        for line in block.lines:
            if named := _NAMED_LINE.match(line.text):
                yield part
                part = Block([], named[1])
            part.lines.append(line._replace(text=line.text[named.end() :]) if named else line)
        yield part


def _boards(lines: list[Line], ids: Leftovers) -> Iterator[Sequence[Line]]:
    """A line that is a whole puzzle has a blank of its own, and no tile beyond its length."""
    rows = [row for row in map(_numbers, lines) if len(row) > 3]
    is_whole = [0 in row and max(row[1:]) < len(row) for row in rows]
    is_long = [len(row) > 7 and sorted(row)[-3] < len(row) for row in rows]
    listed = len(lines) - bool(declared_size(lines[0].text))
    if len(lines) == 1 or 2 * max(sum(is_whole), sum(is_long)) > max(len(rows), listed / 2):
        if len(lines) > 1 and not declared_size(lines[0].text) and _is_heading(lines[0]):
            log.warning(f"{lines[0].place} is taken for a heading: {quote(lines[0].text.strip())}")
            lines = lines[1:]
        yield from ([line] for line in _without_ids(lines, ids))
        return
    parts = paragraphs(lines)
    blanks = [any(0 in _numbers(line) for line in part) for part in parts]
    if sum(len(part) > 1 for part in parts) > 1 and sum(blanks) != 1:
        yield from parts
    else:
        yield lines


def _is_heading(line: Line) -> bool:
    return len(_numbers(line)) < 2 and any(map(str.isalpha, line.text))


def _without_ids(lines: Sequence[Line], ids: Leftovers) -> Sequence[Line]:
    """Drop the first field of each line, if a square is left and they cannot all be tiles."""
    rows = [_words(line.text) for line in lines]
    if len(rows) < 3 or not all(math.isqrt(len(row)) ** 2 == len(row) - 1 > 1 for row in rows):
        return lines
    if all(row[0].isdigit() and row[0] not in row[1:] for row in rows):
        return lines
    for line, row in zip(lines, rows, strict=True):
        ids.add(line, row[0])
    return [line._replace(text=joined(row[1:])) for line, row in zip(lines, rows, strict=True)]


def _without_count(boards: list[Sequence[Line]]) -> list[Sequence[Line]]:
    """A first line of its own gives the number of puzzles, or else their size."""
    if len(boards) < 2 or len(boards[0]) > 1 or len(_words(boards[0][0].text)) > 3:
        return boards
    (first,), *rest = boards
    if not (numbers := declared_size(first.text)):
        return boards
    if numbers == (len(rest),):
        return rest
    cells = sum(len(_words(line.text)) for line in rest[0])
    if numbers[0] * numbers[-1] not in (cells, cells - 1):
        raise InputError(
            f"{first.place}: {quote(first.text.strip())} is neither the size of the board nor "
            f"the number of puzzles that follow, {len(rest)}"
        )
    return [[first, *lines] for lines in rest]


def read_instance(lines: Sequence[Line], usual: tuple[int, int]) -> tuple[Grid, Grid | None]:
    """The start, and the goal if the file has one."""
    texts = [line.text for line in lines]
    if GOAL not in texts:
        return _read_grid(lines, usual), None
    start = _read_grid(lines[: texts.index(GOAL)], usual)
    return start, _read_grid(lines[texts.index(GOAL) + 1 :], (len(start[0]), len(start)))


def _read_grid(lines: Sequence[Line], usual: tuple[int, int]) -> Grid:
    size = declared_size(lines[0].text) if len(lines) == 2 else ()
    if size and len(_words(lines[1].text)) > max(3, len(_words(lines[0].text))):
        with located(lines[0].place):
            usual = _declared_shape(size, usual)
        lines = lines[1:]
    if len(lines) == 1:
        with located(lines[0].place):
            return parse_tiles(lines[0].text, usual)
    rows, grid = _READER.rows(_with_spaced_blank(lines)), []
    for line, cells in rows:
        with located(line.place):
            grid.append([*map(_tile, cells)])
    _require_tiles(grid := _with_blank(grid), [f"{line.place}: " for line, _ in rows])
    return grid


def _with_spaced_blank(lines: Sequence[Line]) -> Sequence[Line]:
    """Where the tiles stand in columns and one is left out, the gap is the blank."""
    ends = [{word.end() for word in re.finditer(r"[0-9]+", line.text)} for line in lines]
    columns, is_plain = max(ends, key=len), all(re.fullmatch("[0-9 ]+", n.text) for n in lines)
    gaps = [(n, end) for n, found in enumerate(ends) for end in columns ^ found]
    if not is_plain or len(gaps) != 1 or any(0 in _numbers(line) for line in lines):
        return lines
    ((row, end),) = gaps
    log.warning(f"{lines[row].place}: the gap among the tiles is taken for the blank.")
    text = lines[row].text.ljust(end)
    filled = lines[row]._replace(text=f"{text[: end - 1]}0{text[end:]}")
    return [*lines[:row], filled, *lines[row + 1 :]]


def _declared_shape(size: Sequence[int], usual: tuple[int, int]) -> tuple[int, int]:
    if size[0] == size[-1]:
        return size[0], size[0]
    if sorted(size) != sorted(usual):
        raise InputError(
            f"the board may be {size[0]} wide or {size[1]} wide; write a row a line, or give "
            "size=WIDTHxHEIGHT"
        )
    return usual


def parse_tiles(text: str, usual: tuple[int, int]) -> Grid:
    """Rows between slashes or in lists; or else the usual width and height, or a square."""
    text = re.sub(r"[\])]\s*,?\s*[\[(]", "/", text)
    if "/" in text:
        grid = [[*map(_tile, _words(row))] for row in text.strip("/ ").split("/")]
        if len({*map(len, grid)}) > 1:
            raise InputError("the rows between the slashes must be equally long")
    else:
        words = _words(text)
        width, height = _shape(len(words), usual)
        tiles = [*map(_tile, words[-width * height :])]
        if {*words} == {*map(str, range(width * height + 1))} and not _begins_with_id(words):
            raise InputError(f"{len(words)} tiles make no square; put a / between the rows")
        grid = [tiles[first : first + width] for first in range(0, len(tiles), width)]
        if len(words) > len(tiles) and _is_board([[*map(str, row)] for row in grid]):
            log.warning(f"{quote(words[0])} is taken for the id of {quote(text.strip())}")
    _require_tiles(grid := _with_blank(grid), [""] * len(grid))
    return grid


def _with_blank(grid: Grid) -> Grid:
    """Where there is no 0, the tile after the last is the blank, as 16 in a 15-puzzle."""
    tiles = [tile for row in grid for tile in row]
    return grid if 0 in tiles else [[tile * (tile != len(tiles)) for tile in row] for row in grid]


def _begins_with_id(words: list[str]) -> bool:
    """Whether numbers that are all the tiles of a larger board can only be an id and a square."""
    sides = range(2, MAX_SIDE + 1)
    return words[0] == str(len(words) - 1) and all(len(words) / side not in sides for side in sides)


def _shape(count: int, usual: tuple[int, int]) -> tuple[int, int]:
    for cells in (count, count - 1):  # The second allows for an id in front.
        if cells == usual[0] * usual[1]:
            return usual
        if cells > 1 and math.isqrt(cells) ** 2 == cells:
            return math.isqrt(cells), math.isqrt(cells)
    raise InputError(
        f"{count} numbers make no square board: is a tile missing? Write 0 for the blank, "
        "and for another shape put a / between the rows"
    )


def _require_tiles(grid: Grid, places: list[str]) -> None:
    width, height = len(grid[0]), len(grid)
    if not (2 <= width <= MAX_SIDE and 2 <= height <= MAX_SIDE):
        raise InputError(f"{places[0]}a side must be from 2 to {MAX_SIDE}, not {width}x{height}")
    unused = {*range(width * height)}
    missing = sorted(unused.difference(*grid))
    for row, place in zip(grid, places, strict=True):
        for tile in row:
            if tile not in unused:
                fault = "is repeated" if 0 <= tile < width * height else "is not on this board"
                lost = f"tile {missing[0]}" if missing[0] else "the blank, 0,"
                raise InputError(f"{place}tile {tile} {fault}, and {lost} is missing")
            unused.remove(tile)
