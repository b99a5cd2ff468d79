"""Wishes as a file: a row for each student, such as `Ann, A1:2, B1:1`."""

import collections
import itertools
import re
from collections.abc import Sequence

from ...engine.errors import InputError, located, quote
from ...engine.files.fields import notice, require_few, split_cells
from ...engine.files.textinput import HASH_COMMENT, Line, split_lines, without_title

MOST_RANKS = 1_000_000

Wishes = dict[str, dict[str, int]]
"""For each student, the rank of each book, best first."""

# A row may start with a student's number, as in `#12, A1:1`.
_COMMENT = re.compile(rf"(?!^#[0-9]+[\s,;]+\w+:[0-9])(?:{HASH_COMMENT.pattern})")


def wish_lines(text: str, source: str) -> list[Line]:
    require_few(text.count(":") + text.count("="), MOST_RANKS, "ranks", source)
    require_few(text.count("\n"), 2 * MOST_RANKS, "lines", source)
    return split_lines(text, source, comment=_COMMENT)


def read_wishes(lines: Sequence[Line]) -> Wishes:
    wishes: Wishes = {}
    rows = without_title(lines, r"[:=]\s*[0-9]")
    for line in rows:
        with located(line.place):
            name, ranks = _read_row(line.text)
            if name in wishes:
                raise InputError(f"{name} is listed twice")
            wishes[name] = dict(sorted(ranks.items(), key=lambda pair: pair[1]))
    _notice_slips(rows, wishes)
    return wishes


def _read_row(text: str) -> tuple[str, dict[str, int]]:
    text = re.sub(r"^([^:,;\t]+):\s+(?=\D)", r"\1,", text)  # "Ann: A1:2"
    name, *cells = split_cells(re.sub(r"(?<!\s)\s*(?::|=(?= *[0-9]))\s*", ":", text)) or [""]
    ranks = {}
    if ":" in name or not cells:
        raise InputError("a row needs a name and then cells such as A1:2")
    spaced = (re.split(r"(?<=:[0-9])\s+|(?<=:[0-9]{2})\s+", cell) for cell in cells)
    for cell in itertools.chain.from_iterable(spaced):
        if not (found := re.fullmatch(r"([^:;\t]+):([0-9]{1,9})", cell)):
            raise InputError(f"{quote(cell)} is not a book and its rank, such as A1:2")
        if (book := found[1].upper()) in ranks:
            raise InputError(f"{found[1]} is ranked twice")
        ranks[book] = int(found[2])
    return name, ranks


def _notice_slips(rows: Sequence[Line], wishes: Wishes) -> None:
    """Name the rows that are well formed, but unlike the others in a way that suggests a slip."""
    readers = collections.Counter(book for ranks in wishes.values() for book in ranks)
    lists = collections.Counter(frozenset(ranks) for ranks in wishes.values())
    usual, count = lists.most_common(1)[0]
    has_one_odd_row = count == len(wishes) - 1 > 1
    for line, (name, ranks) in zip(rows, wishes.items(), strict=True):
        own = [book for book in ranks if readers[book] == 1 < len(wishes)]
        if odd := [book for book in own if has_one_odd_row or not book.isalnum()]:
            notice(line, f"{quote(odd[0])} is taken for a book, which only {name} has ranked")
        elif has_one_odd_row and (missing := usual - ranks.keys()):
            notice(line, f"only {name} has not ranked {min(missing)}, and so cannot get it")
    zeros = [line for line, ranks in zip(rows, wishes.values(), strict=True) if 0 in ranks.values()]
    if zeros:
        notice(zeros[0], "0 is taken for the best rank; leave out a book that is not wanted")
