"""Tic-tac-toe as people read it: notation and looks."""

from dataclasses import replace

from ...engine.boards.diagrams import impossible
from ...engine.boards.lines import cells_in_lines, has_line
from ...engine.chance.coin import SIDES
from ...engine.editions import Edition
from ...engine.errors import InputError, quote
from ...engine.game import CHANCE, Game
from ...engine.scene import Scene
from .rules import NOBODY, O, State, X
from .strategy import Strategy


class TicTacToe(Strategy):
    """Get three marks in a row, or more on a larger board.

    Players take turns to mark a free square. The first to own a whole line, across, down or
    diagonally, wins. With a coin, each mark is flipped for: on tails it is the opponent's.
    """

    title = "Tic-tac-toe"
    look, colors = "marks", ("red", "blue")
    editions = (
        Edition("Tic-tac-toe", {}, ("width", "height", "line")),
        Edition("Coin-flip tic-tac-toe", {"coin": "0.75"}, ("coin", "width", "height", "line")),
    )

    @property
    def in_force(self) -> str:
        return (
            f"Players take turns to mark a free square. The first with {self.line} marks in a "
            "line, across, down or diagonally, wins."
        ) + self.has_chance * (
            f" A coin is flipped for each mark: {self.coin:.0%} of the time it is your own, and "
            "otherwise it is your opponent's."
        )

    def move_name(self, state: State, move: int) -> str:
        return SIDES[move] if state.to_move == CHANCE else self.grid.name(move)

    def refusal(self, state: State, text: str) -> InputError:
        is_flipping = state.to_move == CHANCE
        return Game.refusal(self, state, text) if is_flipping else super().refusal(state, text)

    def format_position(self, state: State) -> str:
        """`X../.O./... X`: the rows and the mover, then the square that waits for the coin."""
        return " ".join([super().format_position(state), *self.grid.names(state.chosen)])

    def parse_position(self, text: str) -> State:
        diagram, *words = text.split() or [""]
        crosses, noughts = self.grid.read_diagram(diagram, "XO")
        mover = (crosses | noughts).bit_count() % 2
        if not self.has_chance and crosses.bit_count() - noughts.bit_count() != mover:
            raise impossible("X starts, so X has as many marks as O or one more")
        if words and words.pop(0).upper() != self.players[mover]:
            raise impossible(f"after these marks it is the turn of {self.players[mover]}")
        state = State(crosses, noughts, mover, 0, self._winner((crosses, noughts), mover))
        if self.has_chance and len(words) == 1:
            self.grid.named(words[0])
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

    def winning_cells(self, state: State) -> int:
        crosses = cells_in_lines(state.crosses, self.stride, self.line)
        return crosses | cells_in_lines(state.noughts, self.stride, self.line)

    def scene(self, state: State) -> Scene:
        scene, chosen = super().scene(state), self.grid.names(state.chosen)
        cells = [replace(c, accent="pending") if c.name in chosen else c for c in scene.cells]
        return replace(scene, cells=cells)
