"""What to write along a board's edges: only what agrees with the names of the game's moves."""

import re
import string
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from .evidence import Place, Step, changes


class Labels(NamedTuple):
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    is_row_first: bool = False

    def places_in(self, name: str) -> list[Place]:
        """The cells that a move's name mentions.

        >>> Labels("321", "abc").places_in("a1-b2")
        [(2, 0), (1, 1)]
        """
        words = re.findall(r"[a-z]+|[0-9]+", name.lower().replace("x", " "))
        pairs = zip(words[::2], words[1::2], strict=False)
        return [
            (self.rows.index(row), self.columns.index(column))
            for row, column in (pair if self.is_row_first else pair[::-1] for pair in pairs)
            if row in self.rows and column in self.columns
        ]


def labels_of(named: Sequence[Step]) -> Labels:
    """The labels by which moves name cells that they change, if there are such."""
    moves = [(step.name, {*moved}) for step in named if (moved := changes(step))]
    grid = named[0].before

    def fits(labels: Labels) -> bool:
        found = ((labels.places_in(name), moved) for name, moved in moves)
        return sum(bool(places) and moved >= {*places} for places, moved in found) > 0.9 * len(
            moves
        )

    choices = product(_countings(len(grid)), _countings(len(grid[0])), (True, False))
    return next(filter(fits, (Labels(*choice) for choice in choices)), Labels())


def column_names(openings: Sequence[Step], named: Sequence[Step]) -> Labels:
    """Where pieces are dropped: the name of the move for each column."""
    names = {column: step.name for step in openings for _, column in changes(step)}
    is_steady = all(names[column] == step.name for step in named for _, column in changes(step))
    is_short = max(map(len, names.values())) <= 3
    return Labels(columns=[names[n] for n in sorted(names)] if is_steady and is_short else ())


def _countings(count: int) -> list[list[str]]:
    ways = [[str(first + n) for n in range(count)] for first in (1, 0)]
    ways += [[*string.ascii_lowercase[:count]]] * (count <= len(string.ascii_lowercase))
    return ways + [way[::-1] for way in ways]
