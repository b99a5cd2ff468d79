"""The rules of Hex. To swap, white plays on black's first stone."""

from typing import Annotated, NamedTuple

from ...engine.boards.boardgame import PlacingGame
from ...engine.boards.grid import HexGrid
from ...engine.errors import require_between
from ...engine.primitives.memory import Bits

BLACK, WHITE = 0, 1


class State(NamedTuple):
    mine: Bits
    theirs: Bits
    to_move: int
    joined: Bits
    """The black stones that are joined to the top, and the white ones joined to the left."""


class Rules(PlacingGame[State]):
    start = State(0, 0, BLACK, 0)
    zero_sum, repeats, has_chance, compiled = True, False, False, True

    def __init__(
        self,
        size: Annotated[int, "cells along a side", (5, 7, 9, 11, 13, 19)] = 11,
        swap: Annotated[bool, "white may take over black's first move"] = True,
    ) -> None:
        require_between("size", size, 1, 26)
        self.grid, self.may_swap = HexGrid(size), swap

    def placements(self, state: State) -> int:
        if self.may_swap and state.to_move == WHITE and not state.mine:
            return self.grid.all
        return self.grid.all & ~(state.mine | state.theirs)

    def play(self, state: State, move: int) -> State:
        grid, stone, theirs, joined = self.grid, 1 << move, state.theirs, state.joined
        if stone & theirs:  # The swap mirrors the stone, since white plays the other way.
            stone, theirs, joined = grid.bit(move // grid.width, move % grid.width), 0, 0
        home = grid.top if state.to_move == BLACK else grid.left
        if stone & (home | grid.neighbours(joined & state.mine)):
            joined |= grid.flood(stone, (state.mine | stone) & ~joined)
        return State(theirs, state.mine | stone, 1 - state.to_move, joined)

    def finished(self, state: State) -> bool:
        far_edge = self.grid.right if state.to_move == BLACK else self.grid.bottom
        return state.joined & state.theirs & far_edge != 0

    def utility(self, state: State, player: int) -> float:
        return -1 if player == state.to_move else 1
