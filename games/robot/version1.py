"""The floor of a saved game of version 1, rewritten so that it keeps the meaning it had.

That version dropped every first row that was mostly letters, and kept a column of row numbers
unless the heading above it counted too.
"""

import re
import string

from ...engine.files.grids import cells_of, is_series
from ...engine.files.textinput import split_lines


def upgraded(text: str) -> str:
    """With a size line, which leaves no doubt about labels."""
    rows = [[*filter(None, cells_of(line.text))] for line in split_lines(text, "its puzzle")]
    heading: list[str] = []
    while len(rows) > 1 and _is_heading(rows[0], rows[1:]):
        heading = rows.pop(0)
    firsts = [cells[0] for cells in rows]
    is_numbered = _leaves_room(heading, rows)
    if is_numbered or all(first[0].isalpha() for first in firsts):
        rows = [cells[1:] for cells in rows]
    return "\n".join([f"{len(rows)}x{len(rows[0])}" if rows else "", *map(" ".join, rows)])


def _is_heading(cells: list[str], below: list[list[str]]) -> bool:
    words = sum(bool(re.search(r"[^\W\d_]", cell)) for cell in cells)
    if len(cells) == len(below[-1]):
        return words == len(cells)
    return bool(words) or _leaves_room(cells, below)


def _leaves_room(heading: list[str], rows: list[list[str]]) -> bool:
    width = len(rows[0]) - 1 if rows else 0
    labels = [cell.upper() for cell in heading[-width:]]
    counts = ([str(first + n) for n in range(width)] for first in (0, 1))
    is_labelled = labels in (list(string.ascii_uppercase[:width]), *counts)
    firsts = [cells[0] for cells in rows]
    return width > 0 and is_labelled and (is_series(firsts) or firsts in (["0"], ["1"]))
