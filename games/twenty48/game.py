"""2048 as people read it."""

import re

from ...engine.boards.diagrams import impossible
from ...engine.boards.squares import parse_square, square_name
from ...engine.errors import IllegalMove, InputError, MalformedMove, quote
from ...engine.game import CHANCE
from ...engine.scene import Cell, Gesture, Piece, Preview, Scene
from .rules import State, rank_on
from .strategy import Strategy

WAYS = ("left", "right", "up", "down")
PAINTS = (
    "grey",
    "brown",
    "orange",
    "red",
    "pink",
    "purple",
    "indigo",
    "blue",
    "teal",
    "green",
    "yellow",
    "lime",
)
MOST_RANK = 25


class Twenty48(Strategy):
    """Slide the tiles together, and make 2048.

    The arrow keys slide all tiles as far as they go. Two equal tiles that meet become one of twice
    the value, which is added to the score. Then a new 2, or now and then a 4, appears. The game
    ends when nothing can move.
    """

    title = "2048"

    def name_of(self, cell: int) -> str:
        return square_name(cell % self.size, cell // self.size)

    def move_name(self, state: State, move: int) -> str:
        if state.to_move == CHANCE:
            return f"{2 + 2 * (move % 2)}@{self.name_of(move // 2)}"
        return WAYS[move]

    def parse_move(self, state: State, text: str) -> int:
        """The first letter of a way is enough."""
        initials = {way[0]: way for way in WAYS}
        return super().parse_move(state, initials.get(text.strip().lower(), text))

    def refusal(self, state: State, text: str) -> InputError:
        if state.to_move != CHANCE:
            if text.lower() in WAYS:
                return IllegalMove(f"no tile can slide {text.lower()}")
            return MalformedMove(f"{quote(text)} is not left, right, up or down")
        if not re.match("[24]@", text):
            return IllegalMove(f"{quote(text)} is not a new tile, such as 2@A1, which comes first")
        try:
            return IllegalMove(
                f"{square_name(*parse_square(text[2:], self.size, self.size))} is taken"
            )
        except InputError as error:
            return error

    def format_position(self, state: State) -> str:
        """`2,0/4,8 20`: the rows and the score, then a + for each tile that chance owes."""
        tiles = [str(_value(rank_on(state.board, cell))) for cell in range(self.size**2)]
        rows = (",".join(tiles[n : n + self.size]) for n in range(0, len(tiles), self.size))
        return f"{'/'.join(rows)} {state.score} {'+' * state.due}".rstrip()

    def parse_position(self, text: str) -> State:
        found = re.fullmatch(r"([0-9.,/]+)(?:\s+([0-9]{1,15}))?(?:\s*(\+{1,2}))?", text.strip())
        rows = (
            [row.split(",") if "," in row else [*row] for row in found[1].split("/")]
            if found
            else []
        )
        if not found or [*map(len, rows)] != [self.size] * self.size:
            raise InputError(
                f"{quote(text)} is not a position: write {self.size} rows such as 2,0,16,4, joined "
                "by /, and then the score"
            )
        ranks = {str(_value(rank)): rank for rank in range(MOST_RANK + 1)} | {".": 0, "": 0}
        tiles, due = [tile for row in rows for tile in row], len(found[3] or "")
        if stray := [tile for tile in tiles if tile not in ranks]:
            raise impossible(f"{quote(stray[0])} is no tile: 2, 4, 8 and so on, to 2^{MOST_RANK}")
        board = sum(ranks[tile] << 5 * cell for cell, tile in enumerate(tiles))
        if not (board or due) or due > sum(not ranks[tile] for tile in tiles):
            raise impossible("the board is empty, or has no room for the tile that is due")
        return State(board, int(found[2] or 0), CHANCE if due else 0, due)

    def preview(self, state: State, move: int) -> Preview:
        paths = []
        for line in range(self.size):
            cells, placed, last = [self.cell(move, line, n) for n in range(self.size)], 0, 0
            for cell in (cell for cell in cells if rank_on(state.board, cell)):
                rank = rank_on(state.board, cell)
                placed, last = (placed, 0) if rank == last else (placed + 1, rank)
                if cell != cells[placed - 1]:
                    paths.append((self.name_of(cell), self.name_of(cells[placed - 1])))
        return Preview(paths=tuple(paths))

    def scene(self, state: State) -> Scene:
        def drawn(cell: int) -> Cell:
            rank = rank_on(state.board, cell)
            piece = Piece(0, str(2**rank), PAINTS[(rank - 1) % len(PAINTS)]) if rank else None
            return Cell(self.name_of(cell), cell % self.size, cell // self.size, piece=piece)

        moves = () if state.to_move == CHANCE else self.moves(state)
        gestures = [Gesture(move, (), WAYS[move]) for move in moves]
        return Scene([*map(drawn, range(self.size**2))], "tiles", gestures=gestures)


def _value(rank: int) -> int:
    return 2**rank if rank else 0
