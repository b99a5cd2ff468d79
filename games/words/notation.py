"""Word lists, and puzzles: a size, then lines like `emotion: 4, 5, 7`."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...engine.errors import InputError, cannot, located, quote, require_between, unknown
from ...engine.files.fields import named_cells
from ...engine.files.textinput import Line, read_lines, without_title

MAX_SIZE, MOST_SLOTS = 10_000, 1000

Lexicon = dict[str, list[str]]
"""The words of each category. Categories are in lower case and words in upper."""


class Slot(NamedTuple):
    category: str
    positions: tuple[int, ...]
    """From 0."""
    words: list[str]
    """Those of the category that fit, taken alone."""


def load_lexicon(path: str) -> Lexicon:
    """A file of `category: WORD, WORD` lines, or a folder with a file for each category."""
    try:
        folder = Path(path).expanduser()
        files = sorted(f for f in folder.iterdir() if f.is_file()) if folder.is_dir() else None
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot("read", path, error) from None
    if files is None:
        return read_lexicon(read_lines(path))
    lexicon: Lexicon = {}
    for file in files:
        if not file.name.startswith(".") and file.suffix.lower() in ("", ".txt", ".csv"):
            for line in read_lines(file):
                _add(lexicon, file.stem, line.text)
    return lexicon


def read_lexicon(lines: Sequence[Line]) -> Lexicon:
    lexicon: Lexicon = {}
    for line in without_title(lines, ":") if any(":" in line.text for line in lines) else lines:
        category, words = named_cells(line.text)
        if words:
            _add(lexicon, category, " ".join(words))
        elif line is not lines[0] and ":" not in line.text:
            raise InputError(f"{line.place}: {quote(category)} is not like 'animal: ANT, APE'")
    return lexicon


def _add(lexicon: Lexicon, category: str, text: str) -> None:
    lexicon.setdefault(_folded(category), []).extend(re.findall(r'[^\s,;"]+', text.upper()))


def _folded(category: str) -> str:
    return " ".join(category.casefold().split())


def read_slots(lines: Sequence[Line], lexicon: Lexicon) -> tuple[int, list[Slot]]:
    lines = without_title(lines, r"""^[\s"]*[0-9]+[\s",;]*$|[0-9][\s"]*[,;\t][\s"]*[0-9]""")
    with located(lines[0].place):
        if not (found := re.fullmatch(r'[\s"]*([0-9]{1,9})[\s",;]*', lines[0].text)):
            raise InputError("the first line must be the size of the array, such as 9")
        require_between("the size", size := int(found[1]), 1, MAX_SIZE)
        require_between("the number of words", len(lines) - 1, 0, MOST_SLOTS)
        if len(lines) == 1:
            raise InputError("lines such as 'emotion: 4, 5, 7' must follow the size")
    slots = []
    for line in lines[1:]:
        with located(line.place):
            slots.append(_slot(*named_cells(line.text), size, lexicon))
    return size, slots


def _slot(category: str, cells: list[str], size: int, lexicon: Lexicon) -> Slot:
    numbers = " ".join(cells).split()
    if not numbers:
        raise InputError(f"{quote(category)} is not like 'emotion: 4, 5, 7'")
    if _folded(category) not in lexicon:
        raise unknown("category", category, lexicon)
    for number in numbers:
        if not re.fullmatch("[0-9]{1,9}", number) or not 1 <= int(number) <= size:
            raise InputError(f"position {quote(number)} is outside the array, 1 to {size}")
    positions = tuple(int(number) - 1 for number in numbers)
    words = [
        word
        for word in dict.fromkeys(lexicon[_folded(category)])
        if len(word) == len(positions)
        and len({*zip(positions, word, strict=True)}) == len({*positions})
    ]
    return Slot(_folded(category), positions, words)
