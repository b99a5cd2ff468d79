"""The rules of tic-tac-toe. A move is the index of a square's bit:

   A  B  C
1  0  1  2  (3)
2  4  5  6  (7)      The bits in brackets stay empty; see `lines`.
3  8  9 10
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from ...engine.boards.boardgame import PlacingGame
from ...engine.boards.lines import SpacedRows, has_line, lines_through_each, lines_within
from ...engine.boards.squares import MAX_SIDE
from ...engine.chance.coin import HEADS, USUAL_ODDS, possible_sides, side_probability
from ...engine.errors import require_between
from ...engine.game import CHANCE
from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import Bits

X, O, NOBODY = 0, 1, -1  # noqa: E741


class State(NamedTuple):
    crosses: Bits
    noughts: Bits
    to_move: int
    chosen: Bits
    """The square that waits for the coin, as a bitboard."""
    winner: int


class Rules(PlacingGame[State]):
    players = ("X", "O")
    start = State(0, 0, X, 0, NOBODY)
    zero_sum, repeats, compiled = True, False, True

    def __init__(
        self,
        width: Annotated[int, "columns"] = 3,
        height: Annotated[int, "rows"] = 3,
        line: Annotated[int, "marks in a row that win"] = 3,
        coin: Annotated[float, "the chance that a mark is the mover's own", USUAL_ODDS] = 1,
    ) -> None:
        for name, size in (("width", width), ("height", height), ("line", line)):
            require_between(name, size, 1, MAX_SIDE)
        require_between("coin", coin, 0, 1)
        self.width, self.height, self.line, self.coin = width, height, line, float(coin)
        self.grid, self.stride = SpacedRows(width, height), width + 1
        self.board = self.grid.all
        self.lines = tuple(lines_within(self.board, self.stride, line)) or (0,)
        self.lines_through = lines_through_each(self.board, self.stride, line)
        self.has_chance = coin < 1
        self.bits = max(height * self.stride, (line - 1) * (self.stride + 1))

    def pieces(self, state: State) -> tuple[int, int]:
        return state.crosses, state.noughts

    def moves(self, state: State) -> Iterator[int]:
        if state.to_move == CHANCE:
            for side in possible_sides(self.coin):
                yield side
            return
        free = self.board & ~(state.crosses | state.noughts)
        while free:
            yield lowest_bit(free)
            free &= free - 1

    def play(self, state: State, move: int) -> State:
        if state.to_move == CHANCE:
            mover = self.mover(state)
            return self.mark(state, state.chosen, mover if move == HEADS else 1 - mover)
        if self.has_chance:
            return State(state.crosses, state.noughts, CHANCE, 1 << move, NOBODY)
        return self.mark(state, 1 << move, state.to_move)

    def mark(self, state: State, square: int, owner: int) -> State:
        crosses = state.crosses | (square if owner == X else 0)
        noughts = state.noughts | (square if owner == O else 0)
        won = has_line(crosses if owner == X else noughts, self.stride, self.line)
        return State(crosses, noughts, 1 - self.mover(state), 0, owner if won else NOBODY)

    def mover(self, state: State) -> int:
        return (state.crosses | state.noughts).bit_count() & 1

    def probability(self, state: State, move: int) -> float:
        return side_probability(move, self.coin)

    def finished(self, state: State) -> bool:
        return state.winner != NOBODY or state.crosses | state.noughts == self.board

    def utility(self, state: State, player: int) -> float:
        if state.winner == NOBODY:
            return 0
        return 1 if state.winner == player else -1
