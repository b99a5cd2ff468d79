"""What a guess is made from: random games, and the sizes that a game declares."""

import inspect
import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from ..game import CHANCE, Game, checked_moves, checked_play, sample_games
from .fields import fields_of

Place = tuple[int, int]
"""A row and a column."""
Grid = tuple[tuple[Any, ...], ...]
"""Rows of *symbols*, which are whatever the game keeps in its cells."""

SHORTEST_SIDE, LONGEST_SIDE = 3, 40
STATES_TRIED, MOVES_TRIED = 30, 6

_WIDTH = re.compile(r"(board_?|grid_?|n_?|num_?)?(w|width|cols|columns)")
_HEIGHT = re.compile(r"(board_?|grid_?|n_?|num_?)?(h|height|rows)")
_SIDE = re.compile(r"(board_?|grid_?)?(n|size|side|dim)")


class Reading(NamedTuple):
    """One way to see a board in a state. `read` raises an error if a state does not fit."""

    fields: tuple[str, ...]
    read: Callable[[Any], Grid]
    is_folded: bool = False
    """Whether the cells are numbered along one line, so that the rows are a guess."""
    must_fall: bool = False
    """Whether to believe it only if its pieces fall down columns."""


class Step(NamedTuple):
    """A move by a player, between two states or two grids."""

    before: Any
    after: Any
    mover: int
    name: str = ""


class Evidence:
    def __init__(self, game: Game[Any]) -> None:
        self.game, self.games = game, sample_games(game)
        self.played = [
            Step(before, after, int(before.to_move))
            for states in self.games
            for before, after in pairwise(states)
            if before.to_move != CHANCE
        ]
        spread = self.played[:: 1 + len(self.played) // STATES_TRIED]
        self.choices = [(step.before, checked_moves(game, step.before)) for step in spread]
        """Some states, each with its legal moves."""
        self.openings = [step for first in self.choices[:1] for step in steps(game, *first)]
        """Every move of the first turn."""
        self.named = self.openings + [
            step
            for state, moves in self.choices[1:]
            for step in steps(game, state, moves[:: 1 + len(moves) // MOVES_TRIED])
        ]
        """Moves whose names are known."""
        self.states = [state for states in self.games for state in states]
        self.states += [step.after for step in self.named]
        self.fields = [*fields_of(game.start)]
        self.sizes = [*_declared_sizes(game)]
        """Each height and width that the game's attributes, or its module's, may mean."""

    def values(self, field: str) -> list[Any]:
        return [*map(attrgetter(field), self.states)]

    def folds(self, count: int) -> list[int]:
        """The likely widths of a board with so many cells."""
        widths = [width for height, width in self.sizes if height * width == count]
        is_cube = any(height == width and width**3 == count for height, width in self.sizes)
        side = math.isqrt(count)
        return widths + [side] * (side * side == count and not is_cube)


def steps(game: Game[Any], state: Any, moves: list[int]) -> list[Step]:
    return [
        Step(state, checked_play(game, state, move), state.to_move, game.move_name(state, move))
        for move in moves
    ]


def cells_of(grid: Grid) -> dict[Place, Any]:
    return {(r, c): symbol for r, row in enumerate(grid) for c, symbol in enumerate(row)}


def changes(step: Step) -> dict[Place, tuple[Any, Any]]:
    """For each cell that differs between two grids, its old symbol and its new one."""
    return {
        (r, c): (old, new)
        for r, (was, now) in enumerate(zip(step.before, step.after, strict=True))
        if was != now
        for c, (old, new) in enumerate(zip(was, now, strict=True))
        if old != new
    }


def _declared_sizes(game: Game[Any]) -> Iterator[tuple[int, int]]:
    own = [kind for kind in type(game).__mro__ if kind not in Game.__mro__]
    attributes = {name: value for kind in own[::-1] for name, value in vars(kind).items()}
    modules = [vars(module) for kind in own if (module := inspect.getmodule(kind))]
    for names in (attributes | getattr(game, "__dict__", {}), *modules):
        widths, heights, sides = (
            [
                value
                for name, value in names.items()
                if type(value) is int and 1 < value <= LONGEST_SIDE
                if pattern.fullmatch(name.lower().strip("_"))
            ]
            for pattern in (_WIDTH, _HEIGHT, _SIDE)
        )
        yield from ((height, width) for height in heights for width in widths)
        yield from ((side, side) for side in sides)
