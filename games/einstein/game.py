"""EinStein as people read it: notation and looks."""

import re

from ...engine.boards.diagrams import format_diagram, impossible
from ...engine.boards.squares import (
    column_letters,
    counting,
    square_name,
)
from ...engine.errors import IllegalMove, InputError, MalformedMove, quote
from ...engine.game import CHANCE
from ...engine.scene import Cell, Gesture, Piece, Preview, Scene
from .rules import (
    ALL_GONE,
    BLUE,
    CUBES,
    GOAL,
    GONE,
    NOT_ROLLED,
    RED,
    SIZE,
    State,
    packed,
    square_of,
)
from .strategy import Strategy

SYMBOLS = ("123456", "abcdef")
"""Red's cubes and blue's in a diagram."""


def seen_by(side: int, square: int) -> int:
    """Turn a square of red's into one of this side's, or back."""
    return square if side == RED else GOAL - square


def name_of(square: int) -> str:
    return square_name(square % SIZE, square // SIZE)


class EinStein(Strategy):
    """Race a numbered cube to the far corner; a die says which one may move.

    The die names your cube. If that one is gone, move the next higher or the next lower. A cube
    steps one square towards the far corner, across, along or diagonally, and captures whatever
    stands there, even your own. Reach the far corner or capture every enemy cube to win.
    """

    title = "EinStein würfelt nicht!"

    def ends(self, state: State, move: int) -> tuple[str, str]:
        """The squares that a move leaves and reaches."""
        origin = square_of(state.own, move >> 3)
        target = origin + (move & 7)
        return name_of(seen_by(state.mover, origin)), name_of(seen_by(state.mover, target))

    def move_name(self, state: State, move: int) -> str:
        return str(move + 1) if state.to_move == CHANCE else "-".join(self.ends(state, move))

    def parse_move(self, state: State, text: str) -> int:
        with_dash = re.sub(r"^\s*([A-Za-z][0-9])\s*([A-Za-z][0-9])\s*$", r"\1-\2", text)
        return super().parse_move(state, with_dash)

    def refusal(self, state: State, text: str) -> InputError:
        if state.to_move == CHANCE:
            return IllegalMove(f"{quote(text)} is not a roll, and the die is rolled first")
        if not re.fullmatch(r"[A-Ea-e][1-5]-[A-Ea-e][1-5]", text):
            return MalformedMove(f"{quote(text)} is not a move: write two squares, as in A1-B2")
        return IllegalMove(f"{text.upper()} is not allowed with a roll of {state.die + 1}")

    def _cubes(self, state: State) -> dict[int, tuple[int, int]]:
        """The side and cube on each occupied square, as red numbers them."""
        return {
            seen_by(side, square_of(cubes, cube)): (side, cube)
            for side, cubes in ((state.mover, state.own), (1 - state.mover, state.enemy))
            for cube in range(CUBES)
            if square_of(cubes, cube) != GONE
        }

    def format_position(self, state: State) -> str:
        """The rows, with red's cubes as 1 to 6 and blue's as a to f; the mover; the roll."""
        symbols = {
            square: SYMBOLS[side][cube] for square, (side, cube) in self._cubes(state).items()
        }
        diagram = format_diagram(SIZE, SIZE, lambda c, r: symbols.get(r * SIZE + c, "."))
        roll = f" {state.die + 1}" * (state.die != NOT_ROLLED)
        return f"{diagram} {self.players[state.mover]}{roll}"

    def parse_position(self, text: str) -> State:
        row = r"[1-6a-f.]{5}"
        pattern = rf"({row}(?:/{row}){{4}})(?:\s+(red|blue))?(?:\s+([1-6]))?"
        found = re.fullmatch(pattern, text.strip().lower())
        if not found:
            raise InputError(
                f"{quote(text)} is not a position: write five rows with red's cubes as 1 to 6 and "
                "blue's as a to f, the mover and any roll, as in "
                "'123../45.../6...f/...ed/..cba red 3'"
            )
        cells, mover = found[1].replace("/", ""), BLUE if found[2] == "blue" else RED
        for symbol in "".join(SYMBOLS):
            if cells.count(symbol) > 1:
                raise impossible(f"the cube {symbol} appears more than once")
        own, enemy = (
            [seen_by(side, cells.index(s)) if s in cells else GONE for s in SYMBOLS[side]]
            for side in (mover, 1 - mover)
        )
        lost = GOAL in enemy or packed(own) == ALL_GONE
        if GOAL in own or packed(enemy) == ALL_GONE or (lost and found[3]):
            raise impossible("play went on after the game was won")
        state = State(
            packed(own), packed(enemy), mover, mover if lost else CHANCE, NOT_ROLLED, lost
        )
        return self.play(state, int(found[3]) - 1) if found[3] else state

    def preview(self, state: State, move: int) -> Preview:
        origin, target = self.ends(state, move)
        victims = {name_of(square): cube for square, cube in self._cubes(state).items()}
        text = f"Cube {(move >> 3) + 1} from {origin} to {target}"
        if target not in victims:
            return Preview(text)
        side, cube = victims[target]
        return Preview(f"{text}, capturing {self.players[side]}'s {cube + 1}", (target,))

    def scene(self, state: State) -> Scene:
        cubes = self._cubes(state)

        def cell(square: int) -> Cell:
            side, cube = cubes.get(square, (None, 0))
            piece = None if side is None else Piece(side, str(cube + 1))
            accent = "winning" if side is not None and seen_by(side, square) == GOAL else None
            (row, column), is_goal = divmod(square, SIZE), square in (0, GOAL)
            return Cell(name_of(square), column, row, "", None, piece, accent, float(is_goal))

        cells = [cell(square) for square in range(SIZE * SIZE)]
        notes = ["Red runs to E5, blue to A1."]
        if state.die != NOT_ROLLED:
            notes.append(f"The die shows {state.die + 1}.")
        legal = () if state.die == NOT_ROLLED else self.moves(state)
        gestures = [Gesture(move, self.ends(state, move)) for move in legal]
        labels = column_letters(SIZE), counting(SIZE)
        return Scene(cells, "tiles", *labels, self.players, notes, gestures)
