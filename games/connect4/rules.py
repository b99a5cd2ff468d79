"""The rules of Connect Four. A move is a column, from 0. Bits run up each column in turn:

(6)(13)(20)(27)(34)(41)(48)      The bits in brackets stay empty; see `lines`.
 5  12  19  26  33  40  47
 4  11  18  25  32  39  46       Adding the bottom row to the stones carries a bit
 3  10  17  24  31  38  45       to the first free cell of every column at once.
 2   9  16  23  30  37  44
 1   8  15  22  29  36  43       A *threat* is a free cell that would complete a line.
 0   7  14  21  28  35  42
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from ...engine.boards.lines import SpacedColumns, completing_cells
from ...engine.boards.squares import MAX_SIDE
from ...engine.errors import require_between
from ...engine.game import CHANCE, Game
from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import Bits, Constant

RED, YELLOW = 0, 1
NO_COLUMN = -1


class State(NamedTuple):
    """A position as the side about to drop a stone sees it."""

    mine: Bits
    theirs: Bits
    my_threats: Bits
    their_threats: Bits
    to_move: int
    lost: bool
    """Whether the last stone completed a line."""
    closed: int
    """The column that the die has closed."""


class Rules(Game[State]):
    players = ("red", "yellow")
    utility_range = (-1, 1)
    zero_sum, repeats, compiled = True, False, True
    line: Constant[int]
    stride: Constant[int]

    def __init__(
        self,
        width: Annotated[int, "columns"] = 7,
        height: Annotated[int, "rows"] = 6,
        line: Annotated[int, "stones in a row that win"] = 4,
        dice: Annotated[bool, "a die closes one column before each move"] = False,
    ) -> None:
        for name, size in (("width", width), ("height", height), ("line", line)):
            require_between(name, size, 1, MAX_SIDE)
        self.width, self.height, self.line, self.has_chance = width, height, line, dice
        self.stride = height + 1
        self.cells = width * height
        self.grid = SpacedColumns(width, height)
        self.columns = tuple(map(self.grid.column, range(width)))
        self.bottom, self.board = self.grid.bottom, self.grid.all
        self.bits = max(width * self.stride, (line - 1) * (self.stride + 1))
        self.start = self.state_of(0, 0, False)

    def state_of(self, mine: int, theirs: int, lost: bool) -> State:
        """The state with these stones, before any roll of the die."""
        free = self.board & ~(mine | theirs)
        threats = self.threats(mine, free), self.threats(theirs, free)
        return State(
            mine, theirs, *threats, self.next_to_move(mine | theirs, lost), lost, NO_COLUMN
        )

    def threats(self, stones: int, free: int) -> int:
        on_top = -1
        for count in range(1, self.line):
            on_top &= stones << count
        across = completing_cells(stones, self.stride, self.line)
        rising = completing_cells(stones, self.stride + 1, self.line)
        falling = completing_cells(stones, self.stride - 1, self.line)
        return (on_top | across | rising | falling) & free

    def next_to_move(self, stones: int, lost: bool) -> int:
        rolls = self.has_chance and not lost and stones != self.board
        return CHANCE if rolls else stones.bit_count() & 1

    def mover(self, state: State) -> int:
        return (state.mine | state.theirs).bit_count() & 1

    def playable(self, state: State) -> int:
        """The cells where a stone can land."""
        cells = ((state.mine | state.theirs) + self.bottom) & self.board
        if self.has_chance and state.closed != NO_COLUMN:
            return cells & ~self.columns[state.closed]
        return cells

    def moves(self, state: State) -> Iterator[int]:
        return self.columns_of(self.bottom if self.is_rolling(state) else self.playable(state))

    def columns_of(self, cells: int) -> Iterator[int]:
        """The columns of some cells, of which no two share one."""
        while cells:
            yield lowest_bit(cells) // self.stride
            cells &= cells - 1

    def is_rolling(self, state: State) -> bool:
        return self.has_chance and state.to_move == CHANCE

    def play(self, state: State, move: int) -> State:
        if self.is_rolling(state):
            return self.close(state, move)
        stone = self.playable(state) & self.columns[move]
        stones = state.mine | state.theirs | stone
        won = stone & state.my_threats != 0
        return State(
            state.theirs,
            state.mine | stone,
            state.their_threats & ~stone,
            self.threats(state.mine | stone, self.board & ~stones),
            self.next_to_move(stones, won),
            won,
            NO_COLUMN,
        )

    def close(self, state: State, column: int) -> State:
        """The die's column is closed, if it has room and is not the only one that has."""
        cells, barred = self.playable(state), self.columns[column]
        closed = column if cells & barred and cells & ~barred else NO_COLUMN
        mine, theirs, my_threats, their_threats = state[:4]
        return State(mine, theirs, my_threats, their_threats, self.mover(state), False, closed)

    def probability(self, state: State, move: int) -> float:
        return 1 / self.width

    def finished(self, state: State) -> bool:
        return state.lost or state.mine | state.theirs == self.board

    def utility(self, state: State, player: int) -> float:
        if not state.lost:
            return 0
        return -1 if self.mover(state) == player else 1
