"""A file of a game's positions: one a line, or each as a grid."""

import logging
import re
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from .errors import InputError, quote
from .files.grids import GridReader, undress, whole_number
from .files.textinput import Leftovers, Line, log, name_of, paragraphs, read_text
from .game import Game

MOST_LINES = 60
"""In the picture of one position."""

_SMALL_NUMBER = re.compile(r"-?[0-9](\.0*|,00?)?([eE]\+00)?")
_READER = GridReader(
    lambda cell: len(cell) < 2 or bool(_SMALL_NUMBER.fullmatch(cell)),
    string.ascii_letters + string.digits + ".-_·",
)
_MOVER = re.compile(r'(?i)[\s"]*(\w+)(?: to (?:move|play)\.?)?[\s,;"]*')


def position_lines(game: Game[Any], file: str) -> Sequence[Line]:
    """Each position as one line, for `parse_instance`."""
    if own_reader := getattr(game, "_positions_in", None):
        return own_reader(read_text(file), name_of(file))
    lines, titles = list[Line](), Leftovers("is taken for a title")
    for block in undress(read_text(file), name_of(file), keeps_empty_rows=True):
        for part in [block.lines] if block.is_list else paragraphs(block.lines):
            while part and _is_title(game, part[0]):
                titles.add(part[0], part[0].text.strip())
                part = part[1:]
            filled = [line for line in part if re.search(r'[^\s,;"]', line.text)]
            is_grid = len(part) > 1 and not all(_reads(game, n.text) for n in filled[:MOST_LINES])
            lines += (_as_grid(game, part) if is_grid else None) or filled
    titles.report()
    if not lines:
        raise InputError(f"{name_of(file)} holds no positions; write one a line")
    _name_unused_field(game, lines)
    return lines


def _name_unused_field(game: Game[Any], lines: Sequence[Line]) -> None:
    """Test sets put the answer after each position. One notice stands for the whole file."""
    names = {player.lower() for player in game.players}
    for line in lines:
        parts = re.fullmatch(r'(.*[^\s,;"])[\s,;"]+([^\s,;"]+)[\s,;"]*', line.text)
        if parts and parts[2].lower() not in names:
            with suppress(InputError), unheard():
                if game.parse_instance(parts[1]) == game.parse_instance(line.text):
                    break
    else:
        return
    log.warning(
        f"{line.place}: {quote(parts[2])} follows the position, and such fields are not used."
    )


def _is_title(game: Game[Any], line: Line) -> bool:
    has_position = re.search(r"/|^\W*[0-9]|\b[A-Za-z][0-9]", line.text)
    has_words = re.search(r"(?i)[^\W\d_xorybgw]\w|\w[^\W\d_xorybgw]", line.text)
    is_row = len(re.findall(r"\b\w\b", line.text)) > 8
    return bool(has_words) and not has_position and not is_row and not _reads(game, line.text)


def _as_grid(game: Game[Any], lines: list[Line]) -> list[Line] | None:
    """The one line of a position that is drawn in rows, perhaps with the mover below them."""
    mover = _MOVER.fullmatch(lines[-1].text)
    names = [player.lower() for player in game.players]
    words = [mover[1]] if mover and mover[1].lower() in names else []
    if len(lines) > MOST_LINES or any("/" in line.text for line in lines):
        return None
    rows = _READER.without_rules(lines[: len(lines) - len(words)])
    texts = [line.text for line in rows]
    reader = replace(_READER, fits=lambda grid: _reads(game, _diagram(grid, words)))
    try:
        grid = [_READER.cells(line) for line in rows]
        if len(rows) > 1 and not reader.fits(grid):
            grid = [cells for _, cells in reader.rows(rows)]
    except InputError:
        if _is_picture(game, texts):
            raise
        return None
    if len(grid) < 2 or not (reader.fits(grid) or _is_picture(game, texts)):
        return None
    return [rows[0]._replace(text=_diagram(grid, words))]


def _is_picture(game: Game[Any], rows: list[str]) -> bool:
    """Whether lines that are no positions look like a board all the same: mostly three marks.

    A list of positions with a bad line is no board, even if it has few kinds of mark.
    """
    counts = Counter(re.findall(r"[\w.]", "".join(rows)))
    is_ragged = 2 * max(Counter(map(len, rows)).values(), default=0) <= len(rows)
    if is_ragged and any(_reads(game, row) for row in rows):
        return False
    return sum(count for _, count in counts.most_common(3)) > 0.8 * counts.total()


def _diagram(grid: list[list[str]], words: list[str]) -> str:
    squares = [[*map(_square, cells)] for cells in grid]
    mark = "," if any(len(square) > 1 for row in squares for square in row) else ""
    return " ".join(["/".join(map(mark.join, squares)), *words])


def _square(cell: str) -> str:
    return str(whole_number(cell)) if _SMALL_NUMBER.fullmatch(cell) else cell or "."


def _reads(game: Game[Any], text: str) -> bool:
    try:
        with unheard():
            game.parse_instance(text)
    except InputError:
        return False
    return True


@contextmanager
def unheard() -> Iterator[None]:
    """A reading that is only tried gives no notices."""
    level = log.level
    log.setLevel(logging.ERROR)
    try:
        yield
    finally:
        log.setLevel(level)
