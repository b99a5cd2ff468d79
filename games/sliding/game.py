"""The sliding puzzle as people meet it: options, scrambles, notation and looks."""

import copy
from collections.abc import Iterable, Sequence
from typing import Annotated, Literal, Self

from ...engine.boards.squares import parse_size, square_name
from ...engine.chance.seeded import Seeded
from ...engine.editions import Edition
from ...engine.errors import IllegalMove, InputError, MalformedMove, located, quote, unknown
from ...engine.files.textinput import Line
from ...engine.puzzle import Written
from ...engine.scene import Cell, Gesture, Piece, Scene
from .notation import MAX_SIDE, Grid, instances, parse_tiles, read_instance
from .patterns import MOST_CELLS
from .rules import State
from .strategy import HEURISTICS, Strategy

PATIENCE = 2 * 10**8
"""Over the square of its cells: the nodes that a large board gets before optimality is given up."""

Heuristic = Literal["auto", "misplaced", "manhattan", "conflict", "patterns"]


class Sliding(Strategy):
    """Slide the tiles into order.

    Click a tile beside the blank, or use the arrow keys. Every scramble can be solved.
    """

    title = "Sliding tiles"
    editions = (Edition(title, {}, ("size", "seed", "goal")),)

    def __init__(
        self,
        size: Annotated[str, "as 4, or 4x3 for width and height", (3, 4, 5, "4x3")] = "3",
        seed: Annotated[int, "of the scramble"] = 1,
        goal: Annotated[str, "where the blank ends, or all the tiles", ("last", "first")] = "last",
        heuristic: Annotated[Heuristic, "auto is patterns for 4x4, or else conflict"] = "auto",
    ) -> None:
        if heuristic not in ("auto", *HEURISTICS):
            raise unknown("heuristic", heuristic, HEURISTICS)
        self._heuristic, self._size = heuristic, parse_size(str(size), 2, MAX_SIDE)
        self._goal: Grid | str = goal.lower()
        if self._goal not in ("last", "first"):
            if goal.isalpha():
                raise unknown("value of goal", goal, ("last", "first", "tiles such as 123804765"))
            with located("goal"):
                self._goal = parse_tiles(goal, self._size)
            self._size = len(self._goal[0]), len(self._goal)
        tiles = self._goal_of(*self._size)
        self._boards = {(self._size, tiles): self}
        self.lay_out(*self._size, tiles)
        tiles = Seeded(seed).shuffled(range(self.cells))
        if not self.is_solvable(self.state_of(tiles)):
            tiles = [{1: 2, 2: 1}.get(tile, tile) for tile in tiles]
        self.start = self.state_of(tiles)

    def _goal_of(self, width: int, height: int) -> tuple[int, ...]:
        if isinstance(self._goal, str):
            tiles = range(1, width * height)
            return (0, *tiles) if self._goal == "first" else (*tiles, 0)
        if (width, height) != (len(self._goal[0]), len(self._goal)):
            shape = f"{len(self._goal[0])}x{len(self._goal)}"
            raise InputError(f"this board is {width}x{height}, but the goal is {shape}")
        return tuple(tile for row in self._goal for tile in row)

    def lay_out(self, width: int, height: int, goal: Sequence[int]) -> None:
        super().lay_out(width, height, goal)
        usual = "patterns" if 12 < self.cells <= 16 else "conflict"
        self.estimator = HEURISTICS.index(usual if self._heuristic == "auto" else self._heuristic)
        if self._heuristic == "patterns" and self.cells > MOST_CELLS:
            raise InputError(f"pattern databases are for boards of up to {MOST_CELLS} cells")
        self.methods = (
            ("idastar",)
            if self.cells <= 16
            else (f"idastar:nodes={PATIENCE // self.cells**2}", "subgoals")
        )

    def _with_grid(self, grid: Grid) -> Self:
        size = len(grid[0]), len(grid)
        goal = self._goal_of(*size)
        if (size, goal) not in self._boards:
            board = copy.copy(self)
            board.lay_out(*size, goal)
            self._boards[size, goal] = board
        board = self._boards[size, goal]
        return board.starting_at(board.state_of([tile for row in grid for tile in row]))

    def pose(self, position: str) -> Self:
        return self._with_grid(parse_tiles(position.strip().replace("\n", "/"), self._size))

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """The position tells all."""
        return saved._replace(instance=None) if saved.position else saved

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return instances(text, source)

    def read(self, lines: Sequence[Line]) -> Self:
        start, goal = read_instance(lines, self._size)
        with located(lines[0].place):
            if goal is None:
                return self._with_grid(start)
            if not isinstance(self._goal, str) and goal != self._goal:
                raise InputError("the file has one goal, and goal= another; leave one out")
            twin = copy.copy(self)
            twin._goal = goal
            return twin._with_grid(start)

    def format_position(self, state: State) -> str:
        """The tiles in reading order. Unless the board is square, slashes part the rows."""
        words = [*map(str, self.tiles(state))]
        rows = (words[first : first + self.width] for first in range(0, self.cells, self.width))
        return (" " if self.width == self.height else " / ").join(map(" ".join, rows))

    def move_name(self, state: State, move: int) -> str:
        return str(self.tile_at(state, move))

    def refusal(self, state: State, text: str) -> InputError:
        if text in map(str, range(1, self.cells)):
            return IllegalMove(f"tile {text} is not beside the blank")
        return MalformedMove(f"{quote(text)} is not the number of a tile")

    def scene(self, state: State) -> Scene:
        def cell(index: int, tile: int) -> Cell:
            row, column = divmod(index, self.width)
            swatch = "green" if self.homes[tile] == index else "blue"
            piece = Piece(0, str(tile), swatch) if tile else None
            return Cell(square_name(column, row), column, row, piece=piece)

        cells = [cell(*pair) for pair in enumerate(self.tiles(state))]
        arrows = {1: "left", -1: "right", self.width: "up", -self.width: "down"}
        gestures = [Gesture(move, (cells[move].name,)) for move in self.moves(state)]
        gestures += [Gesture(move, (), arrows[move - state.blank]) for move in self.moves(state)]
        return Scene(cells, "tiles", notes=self._goal_in_words(), gestures=gestures)

    def _goal_in_words(self) -> list[str]:
        tiles = self.tiles(self.goal)
        if self.goal.blank in (0, self.cells - 1) and [*filter(None, tiles)] == sorted(tiles)[1:]:
            return [f"The blank ends {'last' if self.goal.blank else 'first'}."]
        rows = (tiles[first : first + self.width] for first in range(0, self.cells, self.width))
        return ["Goal: " + " / ".join(" ".join(str(tile or "_") for tile in row) for row in rows)]
