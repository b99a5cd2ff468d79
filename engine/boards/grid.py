"""Boards as bitboards: whole numbers with one bit for each cell.

       A  B  C
    1  0  1  2       A set of cells is a number, so `a | b` is their union and `a & ~b` their
    2  3  4  5       difference. One shift moves all its cells at once: by 1 to the right, by the
    3  6  7  8       width downwards. Those that would wrap round an edge are masked off first.

A direction is two numbers, *across* and *down*: (1, 0) is to the right and (-1, -1) up and left.
"""

from functools import cached_property
from typing import NamedTuple

from ..primitives.memory import Constant
from .layout import Layout

_FORWARDS = ((1, 0), (-1, 1), (0, 1), (1, 1))
"""The directions in which cells' numbers grow."""


class Slides(NamedTuple):
    """Moves that all go the same way."""

    targets: int
    distance: int
    """Each target's number, less that of the cell that the piece comes from."""


class AnyGrid(Layout):
    """A grid whose size is data to compiled code, so that all sizes share their machine code."""

    axes: Constant[int] = 4
    """How many of `_FORWARDS` a line can run along."""

    def step(self, cells: int, across: int, down: int) -> int:
        """The cells moved in a direction. Those that leave the board are lost.

        >>> grid = Grid(3)
        >>> grid.names(grid.step(grid.top, 1, 1))
        ('B2', 'C2')
        """
        cells &= self.all
        for _ in range(across):
            cells = (cells & ~self.right) << 1
        for _ in range(-across):
            cells = (cells & ~self.left) >> 1
        return self._shift(cells, down * self.width if abs(down) < self.height else self.bits)

    def _shift(self, cells: int, distance: int) -> int:
        return (cells << distance if distance > 0 else cells >> -distance) & self.all

    def neighbours(self, cells: int) -> int:
        """The cells that share a side with any of these."""
        cells &= self.all
        sideways = (cells & ~self.right) << 1 | (cells & ~self.left) >> 1
        return (sideways | cells << self.width | cells >> self.width) & self.all

    def around(self, cells: int) -> int:
        """The cells that share a side or a corner with any of these."""
        sideways = self.step(cells, 1, 0) | self.step(cells, -1, 0)
        return sideways | self.step(cells | sideways, 0, 1) | self.step(cells | sideways, 0, -1)

    def flood(self, seeds: int, within: int) -> int:
        """Flood fill: the cells of `within` that a chain of neighbours joins to a seed in it."""
        reached = frontier = seeds & within & self.all
        while frontier:
            frontier = self.neighbours(frontier) & within & ~reached
            reached |= frontier
        return reached

    def ray(self, cells: int, across: int, down: int, through: int) -> int:
        """The unbroken runs of `through` that begin one step from these cells.

        >>> grid = Grid(4, 1)
        >>> grid.names(grid.ray(0b0001, 1, 0, through=0b0110))
        ('B1', 'C1')

        This is the Kogge-Stone fill, in which each round doubles the length that is covered.
        """
        through &= self.step(self.all, across, down)
        distance, length = across + down * self.width, 1
        reached = self._shift(cells & self.all, distance) & through
        while length < max(self.width, self.height) - 1:
            reached |= through & self._shift(reached, distance * length)
            through &= self._shift(through, distance * length)
            length *= 2
        return reached

    @cached_property
    def rays(self) -> tuple[int, ...]:
        """For each cell in turn, the cells beyond it in each of eight directions."""
        directions = [*_FORWARDS, *((-across, -down) for across, down in _FORWARDS)]
        return tuple(self.ray(1 << at, *way, self.all) for at in self.places for way in directions)

    def enclosed(self, cell: int, through: int, ends: int) -> int:
        """The runs of `through` that lie in a line between a cell and one of `ends`.

        >>> grid = Grid(4, 1)
        >>> grid.names(grid.enclosed(0, through=0b0110, ends=0b1000))
        ('B1', 'C1')
        """
        runs, first = 0, 8 * max(0, min(cell, self.bits - 1))
        for way in range(self.axes):
            ray = self.rays[first + way] & self.all
            stop = -(ray & ~through) & ray & ~through & ends  # The lowest bit that breaks the run.
            runs |= (stop - 1) & ray if stop else 0
            ray = self.rays[first + way + 4] & self.all
            stop = (1 << (ray & ~through | 1).bit_length() - 1) & ray & ends  # Here, the highest.
            runs |= -2 * stop & ray
        return runs

    def has_line(self, cells: int, length: int) -> bool:
        """Whether so many of these cells lie in a line: across, down or diagonally."""
        for way in range(self.axes):
            ends, (across, down) = cells & self.all, _FORWARDS[way]
            for _ in range(length - 1):
                ends = self.step(ends, across, down) & cells
            if ends:
                return True
        return False

    def slides(self, pieces: int, across: int, down: int, onto: int) -> Slides:
        """The moves of these pieces by one step in a direction, onto any of some cells."""
        return Slides(self.step(pieces, across, down) & onto, across + down * self.width)


class Grid(AnyGrid):
    """A board of squares, of any size up to 26x26. `Grid(8)` is 8x8, and `Grid(7, 6)` 7 wide."""

    width: Constant[int]
    height: Constant[int]
    bits: Constant[int]
    all: Constant[int]
    top: Constant[int]
    bottom: Constant[int]
    left: Constant[int]
    right: Constant[int]


class HexGrid(Grid):
    """A rhombus of hexagons. Each row lies half a cell further right than the one above.

    A1 B1 C1        The neighbours of B2 are B1 and C1,
     A2 B2 C2       A2 and C2,
      A3 B3 C3      A3 and B3. So (1, 1) and (-1, -1) are no directions here.
    """

    axes = 3

    def around(self, cells: int) -> int:
        return self.neighbours(cells)

    def neighbours(self, cells: int) -> int:
        right, left = self.step(cells, 1, 0), self.step(cells, -1, 0)
        return right | left | self.step(cells | right, 0, -1) | self.step(cells | left, 0, 1)
