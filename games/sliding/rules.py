"""The rules of the sliding puzzle. A move is the cell whose tile slides into the blank.

 0  1  2  3      Cells are numbered in reading order. A state keeps the cell of each tile
 4  5  6  7      in a *field* of one number: tile 1 in the lowest bits, tile 2 next, and so on.
 8  9 10 11
12 13 14 15      A tile's *home* is its cell in the goal.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import Bits, Constant
from ...engine.puzzle import Puzzle


class State(NamedTuple):
    places: Bits
    blank: int
    to_move: int = 0


class Rules(Puzzle[State]):
    compiled = reversible = knows_every_flaw = True
    goal: Any
    width: Constant[int]
    cells: Constant[int]
    field: Constant[int]

    def lay_out(self, width: int, height: int, goal: Sequence[int]) -> None:
        self.width, self.height, self.cells = width, height, width * height
        self.field = (self.cells - 1).bit_length()
        self.field_mask = 2**self.field - 1
        self.bits = self.field * (self.cells - 1)
        self.ones = sum(1 << (self.field * index) for index in range(self.cells - 1))
        """The lowest bit of every field."""
        self.wanted = 2**self.bits - 1
        """The fields of the tiles that must get home. A subgoal wants only some."""
        self.spare = 0
        """The lowest bit of a field that is not wanted."""
        self.start = self.goal = self.state_of(goal)

    def state_of(self, tiles: Sequence[int]) -> State:
        """From the tile on each cell, 0 for the blank."""
        fields = (cell << (self.field * (tile - 1)) for cell, tile in enumerate(tiles) if tile)
        return State(sum(fields), tiles.index(0))

    def tiles(self, state: State) -> list[int]:
        tiles = [0] * self.cells
        for tile in range(1, self.cells):
            tiles[self.cell_of(state, tile)] = tile
        return tiles

    def cell_of(self, state: State, tile: int) -> int:
        return int(state.places >> (self.field * (tile - 1)) & self.field_mask)

    def field_at(self, state: State, cell: int) -> int:
        """The lowest bit of the field that holds this cell, found in all fields at once.

        The xor makes that field zero. Taking 1 from each field then sets the top bit of the zero
        one first.
        """
        differences = state.places ^ (self.ones * cell)
        zeros = ((differences - self.ones) & ~differences) >> (self.field - 1) & self.ones
        return zeros & -zeros

    def tile_at(self, state: State, cell: int) -> int:
        return 1 + lowest_bit(self.field_at(state, cell)) // self.field

    def moves(self, state: State) -> Iterator[int]:
        blank = state.blank
        if blank >= self.width:
            yield blank - self.width
        if blank % self.width > 0:
            yield blank - 1
        if blank % self.width < self.width - 1:
            yield blank + 1
        if blank + self.width < self.cells:
            yield blank + self.width

    def play(self, state: State, move: int) -> State:
        return State(state.places ^ self.field_at(state, move) * (move ^ state.blank), move, 0)

    def solved(self, state: State) -> bool:
        return (state.places ^ self.goal.places) & self.wanted == 0

    def key(self, state: State) -> int:
        """To a subgoal, all the tiles that it does not want are alike, but the blank is not."""
        return state.places & self.wanted | state.blank * self.spare

    def is_solvable(self, state: State) -> bool:
        """Each move swaps two cells, and takes the blank one step nearer its home or further."""
        homes = {tile: cell for cell, tile in enumerate(self.tiles(self.goal))}
        order, swaps = [homes[tile] for tile in self.tiles(state)], 0
        for cell in range(self.cells):
            while (home := order[cell]) != cell:
                order[cell], order[home], swaps = order[home], home, swaps + 1
        return (swaps + self.steps(state.blank, self.goal.blank)) % 2 == 0

    def steps(self, cell: int, other: int) -> int:
        across = abs(cell % self.width - other % self.width)
        return across + abs(cell // self.width - other // self.width)

    def flaw(self) -> str:
        return "" if self.is_solvable(self.start) else "the tiles are an odd number of swaps off"
