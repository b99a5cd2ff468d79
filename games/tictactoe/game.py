"""Tic-tac-toe as people read it: notation and looks."""

from ...engine.boards.diagrams import format_diagram, impossible, parse_diagram
from ...engine.boards.lines import cells_in_lines, has_line
from ...engine.boards.squares import (
    column_letters,
    counting,
    parse_square,
    square_name,
    square_refusal,
)
from ...engine.chance.coin import SIDES
from ...engine.errors import InputError, quote
from ...engine.game import CHANCE
from ...engine.scene import Cell, Piece, Scene
from .rules import NOBODY, O, State, X
from .strategy import Strategy


class TicTacToe(Strategy):
    """Get three marks in a row, or more on a larger board.

    Players take turns to mark a free square. The first to own a whole line, across, down or
    diagonally, wins. With a coin, each mark is flipped for: on tails it is the opponent's.
    """

    title = "Tic-tac-toe"

    def move_name(self, state: State, move: int) -> str:
        if state.to_move == CHANCE:
            return SIDES[move]
        return square_name(move % self.stride, move // self.stride)

    def refusal(self, state: State, text: str) -> InputError:
        if state.to_move == CHANCE:
            return super().refusal(state, text)
        return square_refusal(text, self.width, self.height)

    def format_position(self, state: State) -> str:
        """`X../.O./... X`: the rows and the mover, then the square that waits for the coin."""

        def symbol(column: int, row: int) -> str:
            owner = self._owner(state, column, row)
            return "." if owner is None else self.players[owner]

        words = [format_diagram(self.width, self.height, symbol), self.players[self.mover(state)]]
        if state.chosen:
            words.append(self.move_name(self.start, state.chosen.bit_length() - 1))
        return " ".join(words)

    def parse_position(self, text: str) -> State:
        diagram, *words = text.split() or [""]
        crosses, noughts = parse_diagram(diagram, self.width, self.height, "XO", self.bit)
        mover = (crosses | noughts).bit_count() % 2
        if not self.has_chance and crosses.bit_count() - noughts.bit_count() != mover:
            raise impossible("X starts, so X has as many marks as O or one more")
        if words and words.pop(0).upper() != self.players[mover]:
            raise impossible(f"after these marks it is the turn of {self.players[mover]}")
        state = State(crosses, noughts, mover, 0, self._winner((crosses, noughts), mover))
        if self.has_chance and len(words) == 1:
            parse_square(words[0], self.width, self.height)
            return self.play(state, self.parse_move(state, words[0]))
        if words:
            raise InputError(f"unexpected {quote(' '.join(words))} after the position")
        return state

    def _winner(self, marks: tuple[int, int], mover: int) -> int:
        winners = [side for side in (X, O) if has_line(marks[side], self.stride, self.line)]
        if not winners:
            return NOBODY
        own = marks[winners[0]]
        before_each = (own ^ 1 << bit for bit in range(own.bit_length()) if own >> bit & 1)
        if (
            len(winners) > 1
            or (winners[0] == mover and not self.has_chance)
            or all(has_line(before, self.stride, self.line) for before in before_each)
        ):
            raise impossible("play went on after a line was complete")
        return winners[0]

    def _owner(self, state: State, column: int, row: int) -> int | None:
        square = self.bit(column, row)
        return X if state.crosses & square else O if state.noughts & square else None

    def scene(self, state: State) -> Scene:
        winning = cells_in_lines(state.crosses, self.stride, self.line)
        winning |= cells_in_lines(state.noughts, self.stride, self.line)

        def cell(column: int, row: int) -> Cell:
            owner, bit = self._owner(state, column, row), self.bit(column, row)
            piece = None if owner is None else Piece(owner)
            accent = "winning" if winning & bit else "pending" if state.chosen & bit else None
            return Cell(square_name(column, row), column, row, piece=piece, accent=accent)

        cells = [cell(column, row) for row in range(self.height) for column in range(self.width)]
        return Scene(
            cells, "marks", column_letters(self.width), counting(self.height), ("red", "blue")
        )
