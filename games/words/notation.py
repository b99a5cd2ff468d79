"""Word lists, and puzzles: a size, then lines like `emotion: 4, 5, 7`."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...engine.errors import InputError, cannot, located, quote, require_between, unknown
from ...engine.files.fields import named_cells, notice, pass_over, take_for_title
from ...engine.files.textinput import (
    Line,
    log,
    read_lines,
    require_small,
    split_lines,
    without_title,
)

MAX_SIZE, MOST_SLOTS = 10_000, 1000
MOST_KILOBYTES = 1024

_SIZE = r"""(?i)^[\s"]*(?:(?:size|length|n)[\s":=,;]+)?([0-9]{1,9})[\s",;]*$"""
_WORD = re.compile(r"\w+(?:['\u2019-]\w+)*")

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
        if file.name.startswith("."):
            continue
        if file.suffix.lower() not in ("", ".txt", ".csv"):
            log.warning(f"{file} is passed over: a category's file ends in .txt or .csv")
            continue
        lines = read_lines(file)
        _add(lexicon, file.stem, [(line, re.split("[,;\t]", line.text)) for line in lines])
    return lexicon


def read_lexicon(lines: Sequence[Line]) -> Lexicon:
    lexicon: Lexicon = {}
    has_colons = any(":" in line.text for line in lines)
    category, is_open = "", False
    for line in without_title(lines, ":") if has_colons else lines:
        name, entries = named_cells(line.text)
        if ":" in line.text:
            category = name
        elif is_open:
            entries = [name, *entries]
        elif entries:
            category = name
            if has_colons:
                notice(line, f"{quote(name)} has no colon, and is taken for a category")
        elif line is lines[0]:
            take_for_title(line)
            continue
        else:
            raise InputError(f"{line.place}: {quote(name)} is not like 'animal: ANT, APE'")
        _add(lexicon, category, [(line, entries)])
        # A list goes on in the next line after a comma, or if it has not begun.
        is_open = has_colons and (
            line.text.rstrip().endswith((",", ":")) or (is_open and ":" not in line.text)
        )
    return lexicon


def _add(lexicon: Lexicon, category: str, rows: Sequence[tuple[Line, list[str]]]) -> None:
    """Add the entries of some lines to a category. Each should be one word."""
    entries = [
        (line, words)
        for line, cells in rows
        for cell in cells
        if (words := re.findall(r'[^\s,;"]+', cell.upper()))
    ]
    phrases = [(line, words) for line, words in entries if len(words) > 1]
    if 0 < len(phrases) < len(entries):
        line, words = phrases[0]
        notice(line, f"{quote(' '.join(words))} is taken for {len(words)} words, not for one")
    odd = [line for line, words in entries if not all(map(_WORD.fullmatch, words))]
    pass_over([*dict.fromkeys(odd)], "punctuation is taken for letters")
    lexicon.setdefault(_folded(category), []).extend(w for _, words in entries for w in words)


def _folded(category: str) -> str:
    return " ".join(category.casefold().split())


def slot_lines(text: str, source: str) -> list[Line]:
    require_small(text, source, MOST_KILOBYTES, "a word puzzle")
    return split_lines(text, source)


def read_slots(lines: Sequence[Line], lexicon: Lexicon) -> tuple[int, list[Slot]]:
    lines = without_title(lines, _SIZE + r"""|[0-9][\s"]*[,;\t][\s"]*[0-9]""")
    with located(lines[0].place):
        if not (found := re.match(_SIZE, lines[0].text)):
            raise InputError("the first line must be the size of the array, such as 9")
        require_between("the size", size := int(found[1]), 1, MAX_SIZE)
        require_between("the number of words", len(lines) - 1, 0, MOST_SLOTS)
        if len(lines) == 1:
            raise InputError("lines such as 'emotion: 4, 5, 7' must follow the size")
    slots = []
    for line in lines[1:]:
        with located(line.place):
            if re.search(r'[0-9][ "]*([,;\t])[ "]*\1[\s",;]*[0-9]', line.text):
                raise InputError("a position is missing between two separators")
            slots.append(slot := _slot(*named_cells(line.text), size, lexicon))
        if len(slot.positions) not in map(len, lexicon[slot.category]):
            notice(line, f"no word of {quote(slot.category)} has {len(slot.positions)} letters")
    return size, slots


def _slot(category: str, cells: list[str], size: int, lexicon: Lexicon) -> Slot:
    numbers = re.sub(r"^[(\[{](.*)[)\]}]$", r"\1", " ".join(cells)).split()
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
