"""The rules of Othello. A move is a cell, or `PASS`."""

from typing import Annotated

from ...engine.boards.boardgame import PASS, PlacingGame, Position
from ...engine.boards.grid import Grid
from ...engine.errors import InputError

BLACK, WHITE = 0, 1


class Rules(PlacingGame[Position]):
    zero_sum, repeats, has_chance, compiled = True, False, False, True

    def __init__(self, size: Annotated[int, "cells along a side", (4, 6, 8, 10)] = 8) -> None:
        if size not in range(4, 27, 2):
            raise InputError(f"size must be an even number from 4 to 26, not {size}")
        self.grid = grid = Grid(size)
        near, far = size // 2 - 1, size // 2
        black = grid.bit(far, near) | grid.bit(near, far)
        white = grid.bit(near, near) | grid.bit(far, far)
        self.start = Position(black, white, BLACK)

    def outflanking(self, own: int, enemy: int) -> int:
        """The free cells from which a run of the enemy's discs leads to one of one's own."""
        cells = self.run_ends(own, enemy, 1, 0) | self.run_ends(own, enemy, 0, 1)
        cells |= self.run_ends(own, enemy, 1, 1) | self.run_ends(own, enemy, 1, -1)
        return cells & ~(own | enemy)

    def run_ends(self, own: int, enemy: int, across: int, down: int) -> int:
        grid = self.grid
        forwards = grid.step(grid.ray(own, across, down, enemy), across, down)
        return forwards | grid.step(grid.ray(own, -across, -down, enemy), -across, -down)

    def placements(self, state: Position) -> int:
        return self.outflanking(state.mine, state.theirs)

    def play(self, state: Position, move: int) -> Position:
        mine, theirs = state.mine, state.theirs
        if move != PASS:
            flipped = self.grid.enclosed(move, theirs, mine)
            mine, theirs = mine | flipped | 1 << move, theirs ^ flipped
        return Position(theirs, mine, 1 - state.to_move)

    def finished(self, state: Position) -> bool:
        return not self.placements(state) and not self.outflanking(state.theirs, state.mine)

    def utility(self, state: Position, player: int) -> float:
        lead = state.mine.bit_count() - state.theirs.bit_count()
        return ((lead > 0) - (lead < 0)) * (1 if player == state.to_move else -1)

    def points(self, state: Position) -> tuple[int, int]:
        black, white = self.pieces(state)
        return black.bit_count(), white.bit_count()
