"""Ultimate tic-tac-toe as people read it."""

import re
from dataclasses import replace

from ...engine.boards.diagrams import impossible
from ...engine.boards.layout import owner_of
from ...engine.scene import Preview, Scene
from .rules import LINES, SMALL, State, X, small_board
from .strategy import Strategy

BOARD_NAMES = (
    *("top left", "top", "top right", "left", "middle", "right"),
    *("bottom left", "bottom", "bottom right"),
)


class Ultimate(Strategy):
    """Win three small boards of tic-tac-toe in a line.

    Where you mark a small board tells which board your opponent must play on: a mark in its top
    left cell sends them to the top left board. A player who is sent to a board that is won or full
    may play on any open one.
    """

    title = "Ultimate tic-tac-toe"
    look, colors = "marks", ("red", "blue")

    def _board_in_play(self, state: State) -> int | None:
        return None if state.legal == state.open_cells else (state.legal.bit_length() - 1) // 9

    def objection(self, state: State, cell: int) -> str:
        board = self._board_in_play(state)
        if board is None or not state.open_cells >> cell & 1:
            return "is on a board that has been won"
        return f"is not on the {BOARD_NAMES[board]} board, where the last move sent you"

    def format_position(self, state: State) -> str:
        """After the mover comes the board to play on, from 1 to 9, unless any will do."""
        board = self._board_in_play(state)
        return super().format_position(state) + ("" if board is None else f" {board + 1}")

    def parse_position(self, text: str) -> State:
        board = re.search(r"\s([1-9])\s*$", text)
        state = super().parse_position(text[: board.start()] if board else text)
        if not board:
            return state
        if not (legal := state.open_cells & SMALL << 9 * (int(board[1]) - 1)):
            raise impossible(f"board {board[1]} is won or full, so nobody must play on it")
        if not any(small_board(state.theirs, n) >> int(board[1]) - 1 & 1 for n in range(9)):
            raise impossible(f"no mark of the side that has just moved sends to board {board[1]}")
        return state._replace(legal=legal)

    def state_of(self, mine: int, theirs: int, to_move: int) -> State:
        if theirs.bit_count() - mine.bit_count() != to_move:
            raise impossible(f"after these marks it is not the turn of {self.players[to_move]}")
        my_boards, their_boards = (
            sum(self.has_line[small_board(cells, board)] << board for board in range(9))
            for cells in (mine, theirs)
        )
        if my_boards & their_boards or self.has_line[my_boards]:
            raise impossible("play went on after a line was complete")
        closed = SMALL if self.has_line[their_boards] else my_boards | their_boards
        open_cells = sum(SMALL << 9 * n for n in range(9) if not closed >> n & 1) & ~(mine | theirs)
        return State(mine, theirs, to_move, my_boards, their_boards, open_cells, open_cells)

    def winning_cells(self, state: State) -> int:
        lines = [line for line in LINES if state.their_boards & line == line]
        return sum(SMALL << 9 * n for n in range(9) if any(line >> n & 1 for line in lines))

    def preview(self, state: State, move: int) -> Preview:
        child, other = self.play(state, move), self.players[1 - state.to_move]
        if self.finished(child):
            return Preview()
        board = move % 9 if small_board(child.open_cells, move % 9) else None
        where = "any open board" if board is None else f"the {BOARD_NAMES[board]} board"
        return Preview(f"{self.grid.name(move)} sends {other} to {where}")

    def scene(self, state: State) -> Scene:
        scene, boards = super().scene(state), (state.my_boards, state.their_boards)
        boards = boards if state.to_move == X else boards[::-1]
        cells = [
            replace(cell, owner=owner_of(boards, self.grid.index(cell.column, cell.row) // 9))
            for cell in scene.cells
        ]
        return replace(scene, cells=cells, block=3)
