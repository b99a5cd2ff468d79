"""The short lines of a board. What each holds is one input, as in an n-tuple network (Lucas, 2008).

A line's *pattern* is its cells as a number in base 3: free, the first side's, the second side's.
That is a sum over the stones, so one product with a matrix gives the patterns of all lines at once.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy

from ..boards.grid import HexGrid
from ..boards.layout import Layout
from ..boards.squares import MAX_SIDE
from ..primitives.memory import Constant
from ..primitives.vectors import LANES, aligned, broadcast, scratch_floats, store, sum_rows

MOST_LINES, MOST_STONES = 1024, 1024
LONGEST_LINE, PATTERN_ROOM = 5, 256
MOST_OVERLAPPING = 80
"""Of more lines than this, every second one is left out, since an evaluation pays for each."""
MOST_APART = 150
"""More lines than this share their inputs, which then tell only how many have each pattern."""


def lines_of(grid: Layout) -> list[list[int]]:
    """Lines of four, or on a large board of five, unless the layout has its own `short_lines`.

    >>> len(lines_of(Layout(7, 6))), len(lines_of(Layout(3)))
    (69, 8)
    """
    if own := getattr(grid, "short_lines", None):
        return own
    length = min(4 if len(grid.places) <= 150 else LONGEST_LINE, max(grid.width, grid.height))
    ways = [(1, 0), (0, 1), (-1, 1), (1, 1)][: 3 if isinstance(grid, HexGrid) else 4]
    cells = {place: cell for cell, place in grid.places.items()}
    rays = [
        [
            cells[place]
            for n in range(MAX_SIDE)
            if (place := (x + n * across, y + n * down)) in cells
        ]
        for across, down in ways
        for x, y in cells
        if (x - across, y - down) not in cells
    ]
    lines, fewer = (
        [ray[n : n + length] for ray in rays for n in range(0, len(ray) - length + 1, step)]
        for step in (1, 2)
    )
    lines = fewer if len(lines) > MOST_OVERLAPPING and length < LONGEST_LINE else lines
    return lines if length > 2 and len(lines) <= MOST_LINES else []


class Lines:
    line_count: Constant[int]
    padded_count: Constant[int]
    spacing: Constant[int]

    def __init__(self, lines: Sequence[Sequence[int]], cells: int, first: int) -> None:
        """Their inputs are numbered from `first`."""
        self.line_count, self.padded_count = len(lines), -(-len(lines) // LANES) * LANES
        patterns = 3 ** len(lines[0]) if lines else 0
        self.spacing = patterns if len(lines) <= MOST_APART else 0
        self.first, self.end = first, first + max(patterns, self.spacing * len(lines))
        worths = numpy.zeros((cells, 2, self.padded_count))
        for number, line in enumerate(lines):
            for place, cell in enumerate(line):
                worths[cell, :, number] = 3**place, 2 * 3**place
        self.worths, self.ones = aligned(worths), aligned(numpy.ones(MOST_STONES))

    def add(self, stones: Any, stone_count: int, rows: Any, amounts: Any, count: int) -> int:
        """Add the input of each line that is not empty. A stone is 2 × its cell + its side."""
        if self.line_count:
            patterns = scratch_floats(MOST_LINES)
            sum_rows(self.worths, self.padded_count, stones, self.ones, stone_count, patterns)
            if not self.spacing:
                return self.add_shared(patterns, rows, amounts, count)
            for line in range(self.line_count):
                pattern = int(patterns[line])
                rows[count], amounts[count] = self.first + line * self.spacing + pattern, 1.0
                count += pattern > 0
        return count

    def add_shared(self, patterns: Any, rows: Any, amounts: Any, count: int) -> int:
        """The root of each pattern's count, so that common ones do not drown those that matter."""
        counts, first = scratch_floats(PATTERN_ROOM), count
        for lane in range(0, PATTERN_ROOM, LANES):
            store(counts, lane, broadcast(0.0))
        for line in range(self.line_count):
            pattern = int(patterns[line])
            if pattern:
                rows[count] = self.first + pattern
                count += 0 if counts[pattern] else 1
                counts[pattern] += 1
        for place in range(first, count):
            amounts[place] = math.sqrt(float(counts[rows[place] - self.first]))
        return count
