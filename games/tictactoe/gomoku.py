"""Gomoku: tic-tac-toe on 15x15, with five in a line."""

from typing import Annotated

from ...engine.boards.boardgame import PlacingGame
from ...engine.primitives.memory import Constant
from .game import TicTacToe
from .rules import State, X

LINE = 5
WORTHS = (1, 6, 40, 250)
"""Of a line that is open to one side only, with one stone in it to four."""
TEMPO, EVEN_ODDS, ALL_BUT_WON = 1.6, 400, 0.98


class Gomoku(TicTacToe):
    """Get five stones in a row on a large board.

    Players take turns to put a stone on a free cell. The first with five or more in a line, across,
    down or diagonally, wins.
    """

    title = "Gomoku"
    look, colors = "crossings", ("black", "white")
    line: Constant[int]
    stride: Constant[int]
    moves, pick_move = PlacingGame.moves, PlacingGame.pick_move

    def __init__(self, size: Annotated[int, "cells along a side", (9, 15, 19)] = 15) -> None:
        super().__init__(size, size, LINE)

    def open_lines(self, own: int, enemy: int) -> tuple[int, int]:
        """What one side's lines are worth, and how many lack only one stone.

        The stones of all lines that run one way are counted at once, as binary numbers whose
        digits are in three bitboards.
        """
        room, worth, fours = self.grid.all & ~enemy, 0, 0
        for step in (1, self.stride - 1, self.stride, self.stride + 1):
            starts, ones, twos, highs = room, own, own & 0, own & 0
            for distance in range(1, LINE):
                stones = own >> distance * step
                starts &= room >> distance * step
                ones, twos, highs = (
                    ones ^ stones,
                    twos ^ ones & stones,
                    highs | twos & ones & stones,
                )
            fours += (starts & highs).bit_count()
            worth += WORTHS[0] * (starts & ones & ~twos).bit_count()
            worth += WORTHS[1] * (starts & twos & ~ones).bit_count()
            worth += WORTHS[2] * (starts & twos & ones).bit_count()
        return worth + WORTHS[3] * fours, fours

    def evaluate(self, state: State, player: int) -> float:
        own, enemy = (
            (state.crosses, state.noughts) if state.to_move == X else (state.noughts, state.crosses)
        )
        (mine, my_fours), (theirs, _) = self.open_lines(own, enemy), self.open_lines(enemy, own)
        lead = TEMPO * mine - theirs
        share = ALL_BUT_WON if my_fours else 0.95 * lead / (abs(lead) + EVEN_ODDS)
        return share if player == state.to_move else -share

    def priority(self, state: State, move: int) -> int:
        """Lengthen a run of either side's stones."""
        merit = 0
        for step in (1, self.stride - 1, self.stride, self.stride + 1):
            for stones in (state.crosses, state.noughts):
                length = 0
                for way in (step, -step):
                    cell = move + way
                    while cell >= 0 and stones >> cell & 1:
                        cell, length = cell + way, length + 1
                merit += length * length * length
        return 32 * merit + self.lines_through[move]
