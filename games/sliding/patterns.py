"""Additive pattern databases for the sliding puzzle (Korf and Felner, 2002).

The tiles are split into groups. For each way that one group can lie, its database holds the fewest
moves *of those tiles* that bring them home, with all other tiles alike and free to move. No move
counts for two groups, so the sum over the groups is never too high.

A way of lying is indexed as a number with one digit, a cell, for each tile of the group.
A goal is first turned or mirrored so that the blank's home is as near to cell 0 as it can be.
So all goals with the blank in a corner share their databases.
"""

import functools
import math
from collections.abc import Sequence

import numpy

from ...engine.compiled import cache
from ...engine.compiled.bridge import specialise
from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import Constant, Shared, indices
from ...engine.puzzle import Progress

VERSION = 1
MOST_CELLS = 25
MOST_ENTRIES = 2**24
STRETCH = 50_000
"""How many entries are expanded between two reports of progress."""

_FIFTEEN = ((4, 5, 8, 9, 12, 13), (6, 7, 10, 11, 14, 15), (1, 2, 3))
"""Tiles that lie close together get in each other's way most, so compact groups tell most."""


def groups_for(width: int, height: int, blank: int) -> Sequence[tuple[int, ...]]:
    """The home cells of each group. Cell 0 takes the place of the blank's home."""
    groups = _groups_beside_corner(width, height)
    return [tuple(0 if cell == blank else cell for cell in group) for group in groups]


def _groups_beside_corner(width: int, height: int) -> Sequence[tuple[int, ...]]:
    if (width, height) == (4, 4):
        return _FIFTEEN
    cells = width * height
    most = min(6, int(math.log(MOST_ENTRIES, cells)))
    size = math.ceil((cells - 1) / math.ceil((cells - 1) / most))
    in_bands = sorted(range(1, cells), key=lambda cell: (cell // width // 2, cell % width))
    return [tuple(in_bands[first : first + size]) for first in range(0, cells - 1, size)]


def _symmetries(width: int, height: int) -> list[list[int]]:
    """For each way to turn or mirror the board, where each cell goes."""
    rows, columns = range(height), range(width)
    flips = [(r, c) for r in (rows, rows[::-1]) for c in (columns, columns[::-1])]
    views = [[row * width + column for row in r for column in c] for r, c in flips]
    if width == height:
        views += [[cell % width * width + cell // width for cell in view] for view in views]
    return views


class Patterns:
    """The databases of one board and goal, end to end in `moves`.

    A group's index is the sum of one term for each of its tiles, chosen by the tile's cell.
    """

    groups: Constant[int]
    group_size: Constant[int]

    def __init__(self, width: int, height: int, goal: Sequence[int]) -> None:
        self.width, self.height, cells = width, height, width * height
        self.moves = numpy.zeros(1, numpy.uint8).data
        symmetries, home = _symmetries(width, height), goal.index(0)
        self.blank = min(view[home] for view in symmetries)
        views = [view for view in symmetries if view[home] == self.blank]
        groups = groups_for(width, height, self.blank) if cells <= MOST_CELLS else [(1,)]
        self.groups, self.group_size = len(groups), max(map(len, groups))
        tiles, terms = [], []
        for view in (views[0], views[-1])[: 1 + (width == height)]:
            tile_at_home, first = {view[cell]: tile for cell, tile in enumerate(goal)}, 0
            for group in groups:
                for slot in range(self.group_size):
                    is_used = slot < len(group)
                    tiles.append(tile_at_home[group[slot]] if is_used else 1)
                    terms += [is_used * cells**slot * cell + first * (slot == 0) for cell in view]
                first += cells ** len(group)
        self.tiles, self.terms = tuple(tiles), numpy.array(terms, numpy.int32).data

    def load(self, progress: Progress) -> None:
        """From memory, from the cache, or else by building them."""
        if len(self.moves) > 1:
            return
        key = f"sliding-{self.width}x{self.height}-{self.blank}-{VERSION}.patterns"
        stored = _from_cache(key)
        if stored is None:
            stored = _build(self.width, self.height, self.blank, progress)
            cache.save(key, stored)
            _from_cache.cache_clear()
        self.moves = numpy.frombuffer(stored, numpy.uint8).copy().data  # A copy has large pages.


_from_cache = functools.lru_cache(maxsize=1)(cache.load)


def _build(width: int, height: int, blank: int, progress: Progress) -> bytes:
    groups, parts, done = groups_for(width, height, blank), [], 0
    total = sum(math.perm(width * height, len(group)) for group in groups)
    what = f"Building the {width}x{height} pattern databases"
    for group in groups:
        builder = Builder(width, height, group, blank)
        advance = specialise(Builder.advance, builder, None, "the pattern database builder")
        while advance(STRETCH):
            progress(what, min(0.99, (done + builder.queue.patterns) / total))
        done += builder.queue.patterns
        parts.append(builder.moves.tobytes())
    progress(what, 1.0)
    return b"".join(parts)


class Queue(Shared):
    head: int
    tail: int
    patterns: int


class Builder:
    """Breadth-first search from a group's homes. The blank roams its free region at no cost.

    It is not the `bfs` method, which stores and hashes whole states. Here a pattern is its own
    index into the database, and no path is kept.
    """

    cells: Constant[int]

    def __init__(self, width: int, height: int, homes: tuple[int, ...], blank: int) -> None:
        self.width, self.cells, self.size = width, width * height, len(homes)
        self.board = 2**self.cells - 1
        self.left_column = sum(1 << cell for cell in range(0, self.cells, width))
        self.weights = tuple(self.cells**slot for slot in range(self.size))
        self.moves = numpy.zeros(self.cells**self.size, numpy.uint8)
        self.visited = indices(len(self.moves))
        """For each pattern, the cells where the blank has been."""
        most = math.perm(self.cells, self.size) * (self.cells - self.size)
        self.patterns, self.blanks = indices(most), numpy.zeros((most, 2), numpy.uint8).data
        self.queue = Queue()
        home = sum(cell * weight for cell, weight in zip(homes, self.weights, strict=True))
        self.visit(home, blank, sum(1 << cell for cell in homes), 0)

    def advance(self, steps: int) -> int:
        """Expand so many entries. Returns how many are waiting."""
        queue = self.queue
        for _ in range(steps):
            if queue.head < queue.tail:
                blank, moves = self.blanks[queue.head, 0], self.blanks[queue.head, 1]
                self.expand(int(self.patterns[queue.head]), int(blank), int(moves))
                queue.head += 1
        return queue.tail - queue.head

    def expand(self, pattern: int, blank: int, moves: int) -> None:
        taken, digits = 0, pattern
        for _ in range(self.size):
            taken, digits = taken | 1 << digits % self.cells, digits // self.cells
        region, digits = self.region(blank, taken), pattern
        for weight in self.weights:
            cell, digits = digits % self.cells, digits // self.cells
            targets = self.around(1 << cell) & region
            while targets:
                target = lowest_bit(targets)
                after = taken ^ 1 << cell | 1 << target
                self.visit(pattern + (target - cell) * weight, cell, after, moves + 1)
                targets &= targets - 1

    def visit(self, pattern: int, blank: int, taken: int, moves: int) -> None:
        before, queue = self.visited[pattern], self.queue
        if before >> blank & 1:
            return
        if before == 0:
            self.moves[pattern] = moves
            queue.patterns += 1
        self.visited[pattern] = before | int(self.region(blank, taken))
        self.patterns[queue.tail] = pattern
        self.blanks[queue.tail, 0], self.blanks[queue.tail, 1] = blank, moves
        queue.tail += 1

    def region(self, blank: int, taken: int) -> int:
        """The cells that the blank can reach without moving the group."""
        region, grown = 0, 1 << blank
        while grown != region:
            region, grown = grown, (grown | self.around(grown)) & ~taken
        return region

    def around(self, cells: int) -> int:
        sideways = (cells << 1) & ~self.left_column | (cells & ~self.left_column) >> 1
        return (sideways | cells << self.width | cells >> self.width) & self.board
