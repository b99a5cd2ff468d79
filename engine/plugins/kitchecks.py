"""The slips that are easy to make on the board kit, in words that say how to mend them."""

from typing import Any, get_args

from ..boards.boardgame import PASS, BoardGame, MovingGame, PlacingGame
from ..errors import RuleError, unknown
from ..game import CHANCE
from ..scene import SWATCHES, Look


def examine_board(game: BoardGame[Any], state: Any) -> None:
    if state is game.start:
        _examine_looks(game)
    first, second = game.pieces(state)
    if (first | second) & ~game.grid.all:
        raise RuleError("a piece is off the board. Mask the cells that play adds with grid.all")
    if shared := game.grid.names(first & second):
        raise RuleError(f"both sides have a piece on {shared[0]}. Does play remove what it takes?")
    if isinstance(game, PlacingGame) and game.placements(state) & ~game.grid.all:
        raise RuleError("placements gives cells that are off the board. Add & grid.all")
    is_kits = type(game).moves in (PlacingGame.moves, MovingGame.moves)
    if is_kits and not game.finished(state):
        _examine_moves(game, state)


def _examine_looks(game: BoardGame[Any]) -> None:
    colors = ("black", "white", *SWATCHES)
    for kind, names, known in (
        ("look", [game.look], get_args(Look)),
        ("color", game.colors, colors),
    ):
        for name in names:
            if name not in known:
                raise RuleError(str(unknown(kind, str(name), known)))


def _examine_moves(game: BoardGame[Any], state: Any) -> None:
    moves = [*game.moves(state)]
    children = [game.play(state, move) for move in moves]
    if moves == [PASS]:
        if any(pieces & ~game.grid.all for pieces in game.pieces(children[0])):
            raise RuleError(
                "the mover has no move, and play takes the PASS that follows for a cell. "
                "Test for move == PASS in play, or let finished be true here"
            )
        return
    if state is not game.start or CHANCE in (child.to_move for child in children):
        return
    # Later a game may do anything, but a first move puts a piece of the mover's where it says.
    is_placing = isinstance(game, PlacingGame)
    cells = [1 << move if is_placing else game.ends(move)[1] for move in moves]  # pyright: ignore
    sides = [game.pieces(child) for child in children]
    own, other = state.to_move, 1 - state.to_move
    if all(pieces[other] & cell for pieces, cell in zip(sides, cells, strict=True)):
        raise RuleError(
            "each move's piece becomes the opponent's. After a move the sides change places, "
            "so play gives Position(theirs, mine, ...)"
        )
    if (
        is_placing
        and len(moves) > 2
        and all(p[own] == m for p, m in zip(sides, moves, strict=True))
    ):
        raise RuleError("play takes the move for a bitboard, but it is a cell: use 1 << move")
