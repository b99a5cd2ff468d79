"""Sliding puzzles as people write them: a grid, or all the tiles on one line after any id."""

import math
import re
from collections.abc import Iterator, Sequence

from ...engine.errors import InputError, located
from ...engine.files.grids import parse_grid, whole_number
from ...engine.files.textinput import Line, paragraphs

MAX_SIDE = 10

Grid = list[list[int]]

_BLANK = re.compile(r'(?<![^\s,;"])[_.*-]+(?![^\s,;"])')


def _words(text: str) -> list[str]:
    words = re.findall(r'[^\s,;:"()\[\]|]+', _BLANK.sub("0", text))
    if len(words) == 1 and len(words[0]) < 10 and words[0].isdigit():
        return [*words[0]]  # Small tiles may be run together.
    return [words[0].removesuffix("."), *words[1:]] if words else []


def _numbers(line: Line) -> list[int]:
    return [int(word) for word in _words(line.text) if re.fullmatch("[0-9]{1,9}", word)]


def instances(lines: Sequence[Line]) -> Iterator[Sequence[Line]]:
    """A line that is a whole puzzle has a blank of its own, and no tile beyond its length."""
    rows = [row for row in map(_numbers, lines) if len(row) > 3]
    is_whole = [0 in row and max(row[1:]) < len(row) for row in rows]
    is_long = [len(row) > 7 and sorted(row)[-3] < len(row) for row in rows]
    if len(lines) == 1 or 2 * max(sum(is_whole), sum(is_long)) > max(len(rows), len(lines) / 2):
        headed = len(lines) > 1 and len(_numbers(lines[0])) < 4
        yield from ([line] for line in _without_ids(lines[headed:]))
    elif sum(0 in _numbers(line) for line in lines) > 1:
        yield from (part for part in paragraphs(lines) if any(len(_numbers(p)) > 1 for p in part))
    elif lines:
        yield lines


def read_grid(lines: Sequence[Line], usual: tuple[int, int]) -> Grid:
    if len(lines) == 1:
        with located(lines[0].place):
            return parse_tiles(lines[0].text, usual)
    numbered = [
        line._replace(
            text=re.sub(
                r"^\s*[0-9]{2,3}\s*$", lambda run: " ".join(run[0]), _BLANK.sub("0", line.text)
            )
        )
        for line in lines
    ]
    grid = parse_grid(numbered, lines[0].source)
    _require_tiles(grid, [f"{line.place}: " for line in lines[-len(grid) :]])
    return grid


def parse_tiles(text: str, usual: tuple[int, int]) -> Grid:
    """Rows between slashes; or else the usual width and height if they fit, or a square."""
    if "/" in text:
        grid = [[whole_number(word) for word in _words(row)] for row in text.strip("/ ").split("/")]
        if len({*map(len, grid)}) > 1:
            raise InputError("the rows between the slashes must be equally long")
    else:
        words = _words(text)
        width, height = _shape(len(words), usual)
        tiles = [whole_number(word) for word in words[-width * height :]]
        if {*words} == {*map(str, range(width * height + 1))} and not _begins_with_id(words):
            raise InputError(f"{len(words)} tiles make no square; put a / between the rows")
        grid = [tiles[first : first + width] for first in range(0, len(tiles), width)]
    _require_tiles(grid, [""] * len(grid))
    return grid


def _begins_with_id(words: list[str]) -> bool:
    """Whether numbers that are all the tiles of a larger board can only be an id and a square."""
    sides = range(2, MAX_SIDE + 1)
    return words[0] == str(len(words) - 1) and all(len(words) / side not in sides for side in sides)


def _without_ids(lines: Sequence[Line]) -> Sequence[Line]:
    """Drop the first number of each line, if those count the lines and a square is left."""
    rows = [*map(_numbers, lines)]
    if len(rows) < 3 or not all(row and math.isqrt(len(row)) ** 2 == len(row) - 1 for row in rows):
        return lines
    if any(row[0] != rows[0][0] + place for place, row in enumerate(rows)):
        return lines
    return [line._replace(text=" ".join(_words(line.text)[1:])) for line in lines]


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
