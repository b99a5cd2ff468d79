"""The rules of 2048.

The board is one number with five bits for each cell, in reading order. They hold the tile's
*rank*: 0 for none, 1 for a 2, 2 for a 4 and so on. An outcome of chance is 2 times a cell, plus 1
for a 4.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from ...engine.errors import require_between
from ...engine.game import CHANCE, Game
from ...engine.primitives.memory import Bits, Constant

LEFT, RIGHT, UP, DOWN = range(4)
CHANCE_OF_4 = 0.1


class State(NamedTuple):
    board: Bits
    score: int
    to_move: int
    due: int
    """How many tiles chance has still to put down."""


def rank_on(board: int, cell: int) -> int:
    return int(board >> 5 * cell & 31)


class Rules(Game[State]):
    players = ("you",)
    start = State(0, 0, CHANCE, 2)
    utility_range = (0, float("inf"))
    has_chance, zero_sum, repeats, compiled = True, False, False, True
    digit_bits = 5
    size: Constant[int]

    def __init__(self, size: Annotated[int, "cells along a side", (3, 4, 5)] = 4) -> None:
        require_between("size", size, 2, 8)
        self.size, self.bits = size, 5 * size * size
        self.ones = sum(1 << 5 * cell for cell in range(size * size))
        """The lowest bit of every cell."""
        self.inner = sum(1 << 5 * cell for cell in range(size * size) if (cell + 1) % size)
        """That of every cell that has another to its right."""

    def cell(self, way: int, line: int, place: int) -> int:
        """A cell of a row or a column, counted from the edge towards which the tiles slide."""
        along = place if way in (LEFT, UP) else self.size - 1 - place
        return line * self.size + along if way < UP else along * self.size + line

    def filled(self, board: int) -> int:
        return (board | board >> 1 | board >> 2 | board >> 3 | board >> 4) & self.ones

    def can_slide(self, board: int, way: int) -> bool:
        """Whether a tile has a free cell ahead of it, or its equal."""
        gap = 5 if way < UP else 5 * self.size
        firsts = self.inner if way < UP else self.ones >> gap
        first, second = self.filled(board) & firsts, self.filled(board) >> gap & firsts
        ahead, behind = (first, second) if way in (LEFT, UP) else (second, first)
        return behind & ~(ahead & self.filled(board ^ board >> gap)) != 0

    def moves(self, state: State) -> Iterator[int]:
        if state.to_move == CHANCE:
            for cell in range(self.size * self.size):
                if not rank_on(state.board, cell):
                    yield 2 * cell
                    yield 2 * cell + 1
            return
        for way in range(4):
            if self.can_slide(state.board, way):
                yield way

    def play(self, state: State, move: int) -> State:
        if state.to_move == CHANCE:
            board = state.board | (1 + move % 2) << 5 * (move // 2)
            return State(board, state.score, CHANCE if state.due > 1 else 0, state.due - 1)
        board, score = 0, state.score
        for line in range(self.size):
            placed = last = 0  # `last` is the rank that the next tile would merge with.
            for place in range(self.size):
                rank = rank_on(state.board, self.cell(move, line, place))
                if rank and rank == last:
                    board += 1 << 5 * self.cell(move, line, placed - 1)
                    score, last = score + int(2 << rank), 0
                elif rank:
                    board += rank << 5 * self.cell(move, line, placed)
                    placed, last = placed + 1, rank
        return State(board, score, CHANCE, 1)

    def probability(self, state: State, move: int) -> float:
        free = self.size * self.size - self.filled(state.board).bit_count()
        return (CHANCE_OF_4 if move % 2 else 1 - CHANCE_OF_4) / free

    def mover(self, state: State) -> int:
        return 0

    def finished(self, state: State) -> bool:
        if state.to_move == CHANCE or self.filled(state.board) != self.ones:
            return False
        return not (self.can_slide(state.board, LEFT) or self.can_slide(state.board, UP))

    def utility(self, state: State, player: int) -> float:
        return state.score

    def points(self, state: State) -> tuple[int]:
        return (state.score,)
