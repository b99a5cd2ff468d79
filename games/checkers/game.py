"""Checkers as people read it, in Portable Draughts Notation (PDN).

.  1  .  2  .  3  .  4      The dark squares are numbered from black's side.
5  .  6  .  7  .  8  .
.  9  ...
"""

import re

from ...engine.boards.diagrams import impossible
from ...engine.boards.layout import owner_of
from ...engine.errors import IllegalMove, InputError, MalformedMove, quote
from ...engine.networks.attaching import ShipsNetwork
from ...engine.scene import CROWN, Cell, Gesture, Piece, Preview, Scene
from .rules import BLACK, DISTANCES, JUMP, QUIET_PLIES, State
from .strategy import Strategy

CELLS = [cell for cell in range(64) if (cell // 8 + cell) % 2]
"""Of square 1, square 2 and so on."""

_MOVE = re.compile(r"[0-9]{1,2}([-xX×:][0-9]{1,2})+")
_POSITION = re.compile(r"([BW])((?::[BW][K0-9,-]*){2})\.?(?:\s+([0-9]{1,9}))?")
_NOT_MOVES = re.compile(r"\{[^}]*\}|\b[0-9]+\.+|(?<!\S)(1-0|0-1|2-0|0-2|1-1|1/2-1/2|\*)(?!\S)")


def square(cell: int) -> str:
    return str(cell // 2 + 1)


def path_of(move: int) -> list[int]:
    """The cells on which a move's piece stands, from first to last."""
    cells, route = [move % 64], move % JUMP // 64
    for hop in reversed(range(route.bit_length() // 2)):
        cells.append(cells[-1] + DISTANCES[(route >> 2 * hop) % 4] * (2 if move >= JUMP else 1))
    return cells


def squares_of(move: int) -> tuple[str, ...]:
    return tuple(map(square, path_of(move)))


class Checkers(ShipsNetwork, Strategy):
    """Jump over all of your opponent's pieces, or leave them no move.

    A man steps diagonally forwards, and captures by jumping. A capture must be made, and must go
    on while it can. A man that reaches the far row is crowned, and as a king may go backwards too.
    Forty moves each with no capture and no man moved are a draw.
    """

    title = "Checkers"
    untrained_evaluation = Strategy.evaluate

    def move_name(self, state: State, move: int) -> str:
        return ("x" if move >= JUMP else "-").join(squares_of(move))

    def split_moves(self, text: str) -> list[str]:
        """A game in PDN numbers its moves, and may have comments and a result."""
        return super().split_moves(_NOT_MOVES.sub(" ", text))

    def parse_move(self, state: State, text: str) -> int:
        """A multiple jump may be given by its ends, as in 9x27, if that leaves no doubt."""
        if _MOVE.fullmatch(text.strip()) and not self.finished(state):
            named = tuple(str(int(number)) for number in re.findall("[0-9]+", text))
            paths = {move: squares_of(move) for move in self.moves(state)}
            moves = [move for move, path in paths.items() if path == named]
            moves = moves or [m for m, path in paths.items() if (path[0], path[-1]) == named]
            if len(moves) == 1:
                return moves[0]
        return super().parse_move(state, text)

    def refusal(self, state: State, text: str) -> InputError:
        if not _MOVE.fullmatch(text):
            return MalformedMove(f"{quote(text)} is not a move such as 11-15 or 22x15")
        named = tuple(str(int(number)) for number in re.findall("[0-9]+", text))
        if stray := [number for number in named if not 1 <= int(number) <= len(CELLS)]:
            return IllegalMove(f"there is no square {stray[0]}: they run from 1 to 32")
        origin, target = CELLS[int(named[0]) - 1], CELLS[int(named[1]) - 1]
        paths = [squares_of(move) for move in self.moves(state)]
        is_backwards = (target < origin) == (state.to_move == BLACK)
        reasons = (
            (
                not state.mine >> origin & 1,
                f"{self.players[state.to_move]} has no piece on {named[0]}",
            ),
            (any(path[: len(named)] == named for path in paths), "a jump must go on while it can"),
            (any((path[0], path[-1]) == named for path in paths), "give each square of the jump"),
            (self.jumpers(state), "a capture is forced"),
            ((state.mine | state.theirs) >> target & 1, f"square {named[1]} is taken"),
            (is_backwards and not state.kings >> origin & 1, "only a king may go backwards"),
            (True, "a piece steps to the next square diagonally, or jumps over an enemy"),
        )
        return IllegalMove(f"{text} cannot be played: {next(why for it, why in reasons if it)}")

    def format_position(self, state: State) -> str:
        """`B:W21,K30:B9`: the mover and each side's squares, then any plies towards a draw."""
        black, white = (
            ",".join(
                "K" * (state.kings >> cell & 1) + square(cell) for cell in self.grid.each(side)
            )
            for side in self.pieces(state)
        )
        return f"{'BW'[state.to_move]}:W{white}:B{black}" + f" {state.quiet}" * bool(state.quiet)

    def parse_position(self, text: str) -> State:
        bare = re.sub(r'^\[FEN\s*|["\]]|\s+(?=\D)|(?<=[,:])\s+', "", text.strip().upper())
        found = _POSITION.fullmatch(bare)
        parts = {part[0]: part[1:] for part in found[2][1:].split(":")} if found else {}
        if not found or len(parts) != 2:
            raise InputError(f"{quote(text)} is not a position such as B:W21,22,K30:B1-9")
        (black, black_kings), (white, white_kings) = (_read_side(parts[side]) for side in "BW")
        kings, quiet = black_kings | white_kings, int(found[3] or 0)
        if black & white:
            raise impossible(f"square {square((black & white).bit_length() - 1)} has two pieces")
        if (black & self.grid.bottom | white & self.grid.top) & ~kings:
            raise impossible("a man on the far row would have been crowned")
        if max(black.bit_count(), white.bit_count()) > 12:
            raise impossible("a side has at most 12 pieces")
        if quiet > QUIET_PLIES:
            raise impossible(f"the game is drawn after {QUIET_PLIES} quiet plies")
        mine, theirs = (black, white) if found[1] == "B" else (white, black)
        if not theirs:
            raise impossible("the side that has just moved has no piece")
        return State(mine, theirs, "BW".index(found[1]), kings, quiet)

    def preview(self, state: State, move: int) -> Preview:
        taken = state.theirs & ~self.play(state, move).mine
        targets = tuple(map(square, self.grid.each(taken)))
        return Preview(self.move_name(state, move), targets, paths=(squares_of(move),))

    def scene(self, state: State) -> Scene:
        def drawn(cell: int) -> Cell:
            owner, crown = owner_of(self.pieces(state), cell), CROWN * (state.kings >> cell & 1)
            piece = None if owner is None else Piece(owner, crown)
            return Cell(square(cell), cell % 8, cell // 8, piece=piece, corner=square(cell))

        moves = [] if self.finished(state) else [*self.moves(state)]
        notes = ["A capture is forced."] * bool(moves and moves[0] >= JUMP)
        notes += [f"A draw in {QUIET_PLIES - state.quiet} plies."] * (
            bool(moves) and state.quiet > 39
        )
        gestures = [Gesture(move, squares_of(move)) for move in moves]
        return Scene([*map(drawn, CELLS)], "checks", (), (), self.colors, notes, gestures)


def _read_side(text: str) -> tuple[int, int]:
    """The pieces of a list such as `1-4,K9`, and those that are kings."""
    pieces = kings = 0
    for item in filter(None, text.split(",")):
        found = re.fullmatch("(K?)([0-9]{1,2})(?:-([0-9]{1,2}))?", item)
        if not found or not 1 <= int(found[2]) <= int(found[3] or found[2]) <= len(CELLS):
            raise InputError(f"{quote(item)} is not a square from 1 to 32, as in 9, K9 or 1-9")
        cells = sum(1 << cell for cell in CELLS[int(found[2]) - 1 : int(found[3] or found[2])])
        if cells & pieces:
            raise impossible(f"{item} is listed twice")
        pieces, kings = pieces | cells, kings | cells * bool(found[1])
    return pieces, kings
