"""The rules of Ultimate tic-tac-toe. A move is 9 times the small board, plus the cell in it:

 0  1  2 |  9 10 11 | 18 19 20      So a small board is nine bits together, and so is the large
 3  4  5 | 12 13 14 | 21 22 23      one. A table tells which of the 512 sets of nine have a line.
 6  7  8 | 15 16 17 | 24 25 26
---------+----------+---------
27 28 29 | ...
"""

from typing import NamedTuple

from ...engine.boards.boardgame import PlacingGame
from ...engine.boards.grid import Grid
from ...engine.boards.layout import Layout
from ...engine.primitives.memory import Bits

X, O = 0, 1  # noqa: E741
SMALL = 2**9 - 1
LINES = (0o7, 0o70, 0o700, 0o111, 0o222, 0o444, 0o421, 0o124)


class NineBoards(Layout):
    def index(self, column: int, row: int) -> int:
        return 9 * (row // 3 * 3 + column // 3) + row % 3 * 3 + column % 3

    @property
    def short_lines(self) -> list[list[int]]:
        """For a network: those of each small board."""
        return [[*self.each(line << 9 * board)] for board in range(9) for line in LINES]


class State(NamedTuple):
    mine: Bits
    theirs: Bits
    to_move: int
    my_boards: int
    their_boards: int
    open_cells: Bits
    """The free cells of the boards that nobody has won."""
    legal: Bits


def small_board(cells: int, board: int) -> int:
    return int(cells >> 9 * board & SMALL)


class Rules(PlacingGame[State]):
    players = ("X", "O")
    zero_sum, repeats, has_chance, compiled = True, False, False, True
    grid = NineBoards(9)
    start = State(0, 0, X, 0, 0, grid.all, grid.all)
    has_line = tuple(Grid(3).has_line(cells, 3) for cells in range(SMALL + 1))

    def placements(self, state: State) -> int:
        return state.legal

    def play(self, state: State, move: int) -> State:
        board, sent_to = move // 9, move % 9
        mine, boards = state.mine | 1 << move, state.my_boards
        open_cells = state.open_cells & ~mine
        if self.has_line[small_board(mine, board)]:
            boards |= int(1 << board)
            open_cells = 0 if self.has_line[boards] else open_cells & ~(SMALL << 9 * board)
        legal = open_cells & SMALL << 9 * sent_to or open_cells
        mover = 1 - state.to_move
        return State(state.theirs, mine, mover, state.their_boards, boards, open_cells, legal)

    def finished(self, state: State) -> bool:
        return not state.legal

    def utility(self, state: State, player: int) -> float:
        if not self.has_line[state.their_boards]:
            return 0
        return -1 if player == state.to_move else 1
