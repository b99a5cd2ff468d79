"""Games of pieces on a grid. From the grid and the pieces follow their notation and their looks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import IllegalMove, InputError, quote
from ..game import Game, S
from ..primitives.bits import lowest_bit, nth_bit
from ..primitives.memory import Bits
from ..rules.notes import Default
from ..scene import Cell, Gesture, Look, Piece, Preview, Scene
from .grid import HexGrid, Slides
from .layout import owner_of
from .squares import column_letters, counting

PASS = 1023
"""The move of a player who has no other."""

_COMMENTARY = re.compile(r"(?<!\S)[0-9]+\.+(?![0-9])|(?<=[0-9])[!?]+(?!\w)")
_PLACEMENT = re.compile(r"(?i)[a-z][0-9]+|pass")
_FROM_TO = re.compile(r"([A-Za-z][0-9]+)[-x]?([A-Za-z][0-9]+)")


class Position(NamedTuple):
    """The pieces on a board, as the player who is to move sees them."""

    mine: Bits
    theirs: Bits
    to_move: int


class BoardGame(Game[S]):
    """A state is a `Position`, or a NamedTuple of your own that begins with `mine` and `theirs`."""

    grid: Any
    players: Sequence[str] = ("black", "white")
    utility_range = (-1, 1)
    bits: int = Default(lambda self: self.grid.bits)  # pyright: ignore[reportAssignmentType]
    look: Look = "stones"
    colors: Sequence[str] = ("black", "white")
    suits_rave = False
    """Whether a move is about as good whenever it is made, so that `hard` should use RAVE."""
    has_goals = False
    """On hexagons: whether the first player owns the top and bottom, and the second the sides."""

    def pieces(self, state: Any) -> tuple[int, int]:
        """The first player's pieces and the second's."""
        return (state[1], state[0]) if state.to_move == 1 else (state[0], state[1])

    def state_of(self, mine: int, theirs: int, to_move: int) -> S:
        """The state with these pieces. Raises `InputError` if there can be none."""
        return Position(mine, theirs, to_move)  # pyright: ignore[reportReturnType]

    def winning_cells(self, state: S) -> int:
        """Those to point out in a finished game."""
        return 0

    def split_moves(self, text: str) -> list[str]:
        """A written game may number its moves, and mark them with ! or ?."""
        return super().split_moves(_COMMENTARY.sub(" ", text))

    def format_position(self, state: S) -> str:
        """`X../.O./... black`: the rows, with X for the first player, and then the mover."""
        return f"{self.grid.diagram(self.pieces(state), 'XO')} {self.players[self.mover(state)]}"

    def parse_position(self, text: str) -> S:
        diagram, *words = text.split() or [""]
        pieces, names = self.grid.read_diagram(diagram, "XO"), [p.lower() for p in self.players]
        if len(words) != 1 or words[0].lower() not in (*names, "x", "o"):
            raise InputError(f"after the rows, say who is to move: {' or '.join(self.players)}")
        mover = int(words[0].lower() in (names[1], "o"))
        return self.state_of(pieces[mover], pieces[1 - mover], mover)

    def scene(self, state: S) -> Scene:
        grid, pieces, cells = self.grid, self.pieces(state), []
        winning = self.winning_cells(state) if self.finished(state) else 0
        for cell, place in grid.places.items():
            owner, accent = owner_of(pieces, cell), "winning" if winning >> cell & 1 else None
            piece = None if owner is None else Piece(owner)
            cells.append(Cell(grid.name(cell), *place, piece=piece, accent=accent))
        look = "hexes" if isinstance(grid, HexGrid) else self.look
        labels = column_letters(grid.width), counting(grid.height)
        return Scene(cells, look, *labels, self.colors, has_goals=self.has_goals)


class PlacingGame(BoardGame[S]):
    """A move puts a piece on a cell, and is that cell's number, or `PASS`.

    Give `grid`, `start`, `play`, `finished` and `utility`; and `placements`, unless any free
    cell will do.
    """

    def placements(self, state: Any) -> int:
        """The cells on which the mover may put a piece."""
        return self.grid.all & ~(state[0] | state[1])

    def moves(self, state: S) -> Iterator[int]:
        cells = self.placements(state) & self.grid.all
        if not cells:
            yield PASS
        while cells:
            yield lowest_bit(cells)
            cells &= cells - 1

    def pick_move(self, state: S, chance: int) -> int:
        """The move that 31 random bits choose. A rollout then need not list the moves."""
        cells = self.placements(state) & self.grid.all
        return nth_bit(cells, cells.bit_count() * chance >> 31) if cells else PASS

    def move_name(self, state: S, move: int) -> str:
        return "pass" if move == PASS else self.grid.name(move)

    def split_moves(self, text: str) -> list[str]:
        """A transcript runs its moves together, as in f5d6c3."""
        words = super().split_moves(text)
        runs = ([word] if _PLACEMENT.sub("", word) else _PLACEMENT.findall(word) for word in words)
        return [name for run in runs for name in run]

    def refusal(self, state: S, text: str) -> InputError:
        if text.lower() == "pass":
            return IllegalMove("only a player who has no move may pass")
        try:
            cell = self.grid.named(text)
        except InputError as error:
            return error
        is_taken = owner_of(self.pieces(state), cell) is not None
        reason = "is taken" if is_taken else self.objection(state, cell)
        return IllegalMove(f"{self.grid.name(cell)} {reason}")

    def objection(self, state: S, cell: int) -> str:
        """Why a free cell cannot be played, to follow its name."""
        return "cannot be played now"


class MovingGame(BoardGame[S]):
    """A move takes a piece from one cell to another, which `ends` gives; or it is `PASS`.

    Give `grid`, `start`, `slides`, `play`, `finished` and `utility`.
    """

    look = "checks"

    def slides(self, state: S) -> tuple[Slides, ...]:
        """The legal moves, by `grid.slides`, for each direction. Always give as many."""
        raise NotImplementedError

    def ends(self, move: int) -> tuple[int, int]:
        """The cell that a move leaves and the one that it reaches, each as a bitboard."""
        return 1 << (int(move) // 1024 - 1), 1 << int(move) % 1024

    def moves(self, state: S) -> Iterator[int]:
        has_moved = False
        for targets, distance in self.slides(state):
            while targets:
                yield _slide(lowest_bit(targets), distance)
                targets, has_moved = targets & (targets - 1), True
        if not has_moved:
            yield PASS

    def pick_move(self, state: S, chance: int) -> int:
        """The move that 31 random bits choose. A rollout then need not list the moves."""
        slides, count = self.slides(state), 0
        for targets, _ in slides:
            count += targets.bit_count()
        place, chosen = count * chance >> 31, slides[0]
        wanted = place
        for each in slides:
            chosen, wanted = (each, place) if place >= 0 else (chosen, wanted)
            place -= each.targets.bit_count()
        return _slide(nth_bit(chosen.targets, wanted), chosen.distance) if count else PASS

    def _names(self, move: int) -> tuple[str, ...]:
        return tuple(self.grid.name(lowest_bit(end)) for end in self.ends(move))

    def move_name(self, state: S, move: int) -> str:
        return "pass" if move == PASS else "-".join(self._names(move))

    def parse_move(self, state: S, text: str) -> int:
        """`A7-A6`, `a7a6` and `a7xb6` are all read."""
        from_to = _FROM_TO.fullmatch(text.strip())
        return super().parse_move(state, "-".join(from_to.groups()) if from_to else text)

    def refusal(self, state: S, text: str) -> InputError:
        if not (from_to := _FROM_TO.fullmatch(text)):
            return IllegalMove(f"{quote(text)} is not a legal move, which is written like A2-A3")
        try:
            source, target = map(self.grid.named, from_to.groups())
        except InputError as error:
            return error
        names, mover = (self.grid.name(source), self.grid.name(target)), self.mover(state)
        if owner_of(self.pieces(state), source) != mover:
            return IllegalMove(f"{self.players[mover]} has no piece on {names[0]}")
        return IllegalMove("the piece on {} cannot go to {}".format(*names))

    def preview(self, state: S, move: int) -> Preview | None:
        if move == PASS:
            return None
        other = 1 - self.mover(state)
        captured = self.pieces(state)[other] & ~self.pieces(self.play(state, move))[other]
        return Preview(targets=self.grid.names(captured), paths=(self._names(move),))

    def scene(self, state: S) -> Scene:
        moves = () if self.finished(state) else self.moves(state)
        gestures = [Gesture(move, self._names(move)) for move in moves if move != PASS]
        return replace(super().scene(state), gestures=gestures)


def _slide(target: int, distance: int) -> int:
    return (target - distance + 1) * 1024 + target
