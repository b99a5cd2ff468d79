"""Connect Four as people read it: notation and looks."""

import re
from pathlib import Path

from ...engine.boards.diagrams import impossible
from ...engine.boards.layout import owner_of
from ...engine.boards.lines import cells_in_lines, has_line
from ...engine.boards.squares import (
    counting,
    square_name,
)
from ...engine.editions import Edition
from ...engine.errors import IllegalMove, InputError, MalformedMove, quote
from ...engine.game import CHANCE
from ...engine.networks.attaching import ShipsNetwork
from ...engine.referee import Referee
from ...engine.scene import Cell, Gesture, Piece, Preview, Scene
from .rules import NO_COLUMN, RED, YELLOW, State
from .strategy import Strategy

_PATIENCE = 50_000
"""How many ways of taking stones back are tried before a diagram is given the benefit of doubt."""


class ConnectFour(ShipsNetwork, Strategy):
    """Drop stones into columns and get four in a row.

    Players take turns to drop a stone into a column. The first to own a whole line, across, down
    or diagonally, wins. With dice, a roll before each move closes one column for that turn.
    """

    title = "Connect Four"
    untrained_evaluation = Strategy.evaluate
    editions = (
        Edition("Connect Four", {}, ("width", "height", "line"), is_featured=True),
        Edition("Connect Four with a die", {"dice": "true"}, ("width", "height", "line")),
    )

    @property
    def in_force(self) -> str:
        return (
            f"Players take turns to drop a stone into a column. The first with {self.line} stones "
            "in a line, across, down or diagonally, wins."
        ) + self.has_chance * " Before each move, a die closes a column for that turn."

    def plies_to_end(self, state: State, score: int) -> int:
        """How long a game lasts that the mover wins or loses with this exact score."""
        free = self.cells - (state.mine | state.theirs).bit_count()
        return 2 * ((free + 1) // 2 - score) + 1 if score > 0 else 2 * (free // 2 + score + 1)

    @property
    def is_standard(self) -> bool:  # pyright: ignore[reportIncompatibleVariableOverride]
        return (self.width, self.height, self.line, self.has_chance) == (7, 6, 4, False)

    @property
    def opening_book(self) -> Path | None:  # pyright: ignore[reportIncompatibleVariableOverride]
        return Path(__file__).with_name("book.jsonl") if self.is_standard else None

    def move_name(self, state: State, move: int) -> str:
        return f"r{move + 1}" if state.to_move == CHANCE else str(move + 1)

    def refusal(self, state: State, text: str) -> InputError:
        if state.to_move == CHANCE:
            return IllegalMove(f"{quote(text)} is not a roll, and the die is rolled first")
        if not re.fullmatch(r"[0-9]{1,9}", text):
            return MalformedMove(f"{quote(text)} is not a column number")
        if text not in counting(self.width):
            return IllegalMove(f"there is no column {text}")
        closed = int(text) - 1 == state.closed
        return IllegalMove(f"column {text} is {'closed by the die' if closed else 'full'}")

    def split_moves(self, text: str) -> list[str]:
        words = super().split_moves(text)
        if self.width > 9:
            return words
        runs = (re.fullmatch(r"(?:[rR]?[0-9])+", word) for word in words)
        return [
            name
            for word, run in zip(words, runs, strict=True)
            for name in (re.findall(r"[rR]?[0-9]", word) if run else [word])
        ]

    def format_position(self, state: State) -> str:
        """`.../.y./.r. red`: the rows and the mover, then the roll (`r0` if it closed nothing)."""
        words = [self.grid.diagram(self._stones(state), "ry"), self.players[self.mover(state)]]
        if self.has_chance and state.to_move != CHANCE and not self.finished(state):
            words.append(f"r{state.closed + 1}")
        return " ".join(words)

    def parse_position(self, text: str) -> State:
        """A diagram, or the moves that lead to the position."""
        if "/" not in text and not re.match(r"\s*[ry.]+(\s|$)", text, re.IGNORECASE):
            referee = Referee(self)
            referee.play_all(text)
            return referee.state
        diagram, *words = text.lower().split()
        state = self._state_of_diagram(diagram)
        if words and words.pop(0) != self.players[self.mover(state)]:
            raise impossible(f"after these stones {self.players[self.mover(state)]} is to move")
        if state.to_move == CHANCE and words == ["r0"]:
            return state._replace(to_move=self.mover(state))
        if state.to_move == CHANCE and len(words) == 1:
            return self.play(state, self.parse_move(state, words[0]))
        if words:
            raise InputError(f"unexpected {quote(' '.join(words))} after the position")
        return state

    def parse_instance(self, line: str) -> State:
        """A position, or all the cells. Moves that are run together may be followed by a score."""
        if "/" in line:
            return self.parse_position(line.strip(' \t,;"'))
        words = re.findall(r'[^\s,;"]+', line.lower())
        cells = words[:-1] if words[-1:] in (["win"], ["loss"], ["draw"]) else words
        if len(cells) == self.width * self.height and not {*cells} <= {*counting(self.width)}:
            return self._state_of_cells(cells)
        if self.width <= 9 and len(words) == 2 and re.fullmatch(r"[+-]?[0-9]{1,2}", words[1]):
            words.pop()
        return self.parse_position(" ".join(words))

    def _state_of_cells(self, cells: list[str]) -> State:
        """In reading order; but the UCI data set, with b for a blank, goes up each column."""
        if "b" in cells:
            cells = ["." if cell == "b" else cell for cell in cells]
            rows = [cells[row :: self.height] for row in reversed(range(self.height))]
        else:
            rows = [cells[first : first + self.width] for first in range(0, len(cells), self.width)]
        return self._state_of_diagram("/".join(map(",".join, rows)))

    def _state_of_diagram(self, diagram: str) -> State:
        stones = self.grid.read_diagram(diagram, "ry")
        if not {*"ry"} & {*diagram} and stones[YELLOW].bit_count() > stones[RED].bit_count():
            stones.reverse()  # By other names, red is whichever began.
        both = stones[RED] | stones[YELLOW]
        if both & (both + self.bottom):
            raise impossible("a stone floats above a free cell")
        mover = stones[RED].bit_count() - stones[YELLOW].bit_count()
        if mover not in (RED, YELLOW):
            raise impossible("red starts, so red has as many stones as yellow or one more")
        mine, theirs = stones[mover], stones[1 - mover]
        earlier = [theirs ^ top for top in self._tops(both) if top & theirs]
        unwon = [before for before in earlier if not has_line(before, self.stride, self.line)]
        if has_line(mine, self.stride, self.line) or (earlier and not unwon):
            raise impossible("play went on after a line was complete")
        if both and not self._can_be_unplayed([(mine, before) for before in unwon]):
            raise impossible("no order of alternating moves stacks the stones like this")
        return self.state_of(mine, theirs, has_line(theirs, self.stride, self.line))

    def _tops(self, stones: int) -> list[int]:
        tops = stones & ~(stones >> 1)
        return [tops & column for column in self.columns if tops & column]

    def _can_be_unplayed(self, pending: list[tuple[int, int]]) -> bool:
        """Whether taking top stones in turn, from the first of a pair first, empties a board."""
        seen = set(pending)
        while pending and len(seen) < _PATIENCE:
            last, other = pending.pop()
            if not last:
                return True
            tops = sorted(self._tops(last | other), key=lambda top: top.bit_length() % self.stride)
            earlier = [(other, last ^ top) for top in tops if top & last]
            pending += [pair for pair in earlier if pair not in seen]
            seen.update(earlier)
        return bool(pending)

    def _stones(self, state: State) -> tuple[int, int]:
        """Red's and yellow's."""
        return (
            (state.mine, state.theirs) if self.mover(state) == RED else (state.theirs, state.mine)
        )

    def preview(self, state: State, move: int) -> Preview:
        stones = ((state.mine | state.theirs) & self.columns[move]).bit_count()
        return Preview(cell=square_name(move, self.height - 1 - stones))

    def scene(self, state: State) -> Scene:
        winning = cells_in_lines(state.theirs, self.stride, self.line)

        def cell(index: int) -> Cell:
            (column, row), owner = self.grid.places[index], owner_of(self._stones(state), index)
            piece = None if owner is None else Piece(owner)
            closed = column == state.closed and owner is None
            accent = "winning" if winning >> index & 1 else "closed" if closed else None
            return Cell(self.grid.name(index), column, row, piece=piece, accent=accent)

        cells = [*map(cell, self.grid.places)]
        notes = [] if state.closed == NO_COLUMN else [f"The die closed column {state.closed + 1}."]
        legal = () if self.finished(state) or state.to_move == CHANCE else {*self.moves(state)}
        gestures = [Gesture(cell.column, (cell.name,)) for cell in cells if cell.column in legal]
        return Scene(cells, "discs", counting(self.width), (), self.players, notes, gestures)
