"""What may stand round a grid: a line with its size, and the labels of its columns and rows."""

import re
import string
from collections.abc import Callable, Sequence

_SIZE_WORD = r"(?:[a-z]* ?(?:size|shape|dimensions?|rows|cols|columns|width|height)|[nm])\s*[:=]?"
_SIZE_LINE = re.compile(
    rf'[\s"]*(?:{_SIZE_WORD})?[\s,;"]*([1-9][0-9]{{0,8}})'
    rf'(?:(?:\s*(?:[x×*]|by)\s*|[ "]*[\s,;][ "]*(?:{_SIZE_WORD}\s*)?)([1-9][0-9]{{0,8}}))?[\s,;"]*',
    re.IGNORECASE,
)
_CORNERS = {"id", "index", "row", "rows", "no", "nr", "#", "name", "label", "unnamed: 0"}


def declared_size(text: str) -> tuple[int, ...]:
    """The one or two numbers of a line that could give a size.

    >>> declared_size("3"), declared_size("Size: 4x3"), declared_size("1 2 3")
    ((3,), (4, 3), ())
    """
    found = _SIZE_LINE.fullmatch(text) if len(text) < 80 else None
    return tuple(int(number) for number in found.groups() if number) if found else ()


def is_series(labels: Sequence[str]) -> bool:
    """Whether labels count up or down, by numbers or letters.

    >>> [is_series(text.split()) for text in ("0 1 2", "V1 V2", "a b c", "3 2 1", "2 3 4")]
    [True, True, True, True, False]
    """
    bare = [label.lower().rstrip(":).") for label in labels]
    prefix = re.match(r"[^0-9]*(?=[0-9])|", bare[0] if bare else "")
    stem = prefix[0] if prefix else ""
    counts = [[f"{stem}{first + n}" for n in range(len(bare))] for first in (0, 1)]
    counts.append(list(string.ascii_lowercase[: len(bare)]))
    counts.append(list(string.ascii_lowercase.replace("i", "")[: len(bare)]))
    return len(bare) > 1 and (bare in counts or bare[::-1] in counts)


def columns_named(cells: Sequence[str], is_cell: Callable[[str], bool]) -> int:
    """How many columns of the grid a row names, if it could be a heading; or else 0."""
    filled = [cell for cell in cells if cell]
    if is_series(filled):
        return len(filled)
    if is_series(filled[1:]):
        return len(filled) - 1
    if len(filled) > 1 and all(is_name(cell, is_cell) or cell == "#" for cell in filled):
        return len(filled) - has_corner(filled)
    return 0


def has_corner(cells: Sequence[str]) -> bool:
    """Whether a heading begins with the name of the rows' labels."""
    return cells[0].lower() in _CORNERS


def is_name(cell: str, is_cell: Callable[[str], bool]) -> bool:
    return cell[:1].isalpha() and not is_cell(cell) and not re.fullmatch("[lIoOS]+[0-9]+", cell)
