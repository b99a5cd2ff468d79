"""Choosing among the ways to see a board in a game's states, and making the scene."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..game import CHANCE, Game, checked_moves
from ..scene import CROWN, PLAYER_COLORS, SWATCHES, Cell, Piece, Scene
from . import scatter, tables
from .evidence import Evidence, Grid, Place, Reading, Step, cells_of, steps
from .fields import notes_beside
from .gestures import cell_name, gestures_for
from .labels import Labels, column_names, labels_of
from .layout import Layout, Sample, layout_of
from .likeness import is_like_a_board
from .symbols import Symbols, exchanged, looks_empty, name_of

_NO_BOARD = re.compile(r"heap|pile|pits|houses|score|dice|hand|card|deck")


@dataclass(frozen=True)
class Board:
    """How one game's states are drawn. It is kept in the notes, so must not hold the game."""

    reading: Reading
    size: tuple[int, int]
    layout: Layout
    symbols: Symbols
    labels: Labels
    pieces: dict[Any, Piece]
    """By symbol."""
    colors: Sequence[str]

    def grid(self, state: Any) -> Grid:
        return self.layout.arrange(_read(self.reading, self.size, state))

    def scene(self, game: Game[Any], state: Any) -> Scene:
        grid, (look, _, block) = self.grid(state), self.layout
        moves = (
            [] if game.finished(state) or state.to_move == CHANCE else checked_moves(game, state)
        )
        choices = {
            move: step._replace(before=grid, after=self.grid(step.after))
            for move, step in zip(moves, steps(game, state, moves), strict=True)
        }
        return Scene(
            [self._cell(place, symbol) for place, symbol in cells_of(grid).items()],
            look,
            self.labels.columns,
            self.labels.rows,
            self.colors,
            notes_beside(state, self.reading.fields),
            gestures_for(choices, self.symbols, self.labels, look == "discs"),
            block=block,
        )

    def _cell(self, place: Place, symbol: Any) -> Cell:
        piece, (row, column) = self.pieces.get(symbol), place
        label = "" if piece else self.symbols.label(symbol)
        is_outside = looks_empty(symbol) and symbol != self.symbols.blank
        accent = "closed" if is_outside and symbol not in self.symbols.moving else None
        return Cell(cell_name(place), column, row, label, piece=piece, accent=accent)


def guess_board(game: Game[Any]) -> Board | None:
    """The best board that fits every sampled state."""
    evidence, boards = Evidence(game), list[Board]()
    for source in _sources(evidence):
        with suppress(Exception):  # Each source simply tries, and most fields are not for it.
            for reading in source():
                boards += filter(None, [_board_from(evidence, reading)])
    return max(boards, key=_merit, default=None)


def _merit(board: Board) -> tuple[bool, int, bool]:
    """Players' pieces count most, and then size. Pieces do not seem to fall by accident."""
    return bool(board.pieces), board.size[0] * board.size[1], board.layout.look == "discs"


def _sources(evidence: Evidence) -> Iterator[Callable[[], Iterator[Reading]]]:
    members = vars(type(evidence.game.start)).items()
    properties = [name for name, member in members if isinstance(member, property)]
    fields = [name for name in properties + evidence.fields if not _NO_BOARD.search(name.lower())]
    for source in (tables.tables, scatter.items, scatter.history, tables.dropped):
        yield from (partial(source, evidence, field) for field in fields)
    yield partial(scatter.sets, evidence)


def _read(reading: Reading, size: tuple[int, int], state: Any) -> Grid:
    grid = reading.read(state)
    if [*map(len, grid)] != [size[1]] * size[0]:
        raise ValueError("the board has changed its shape")
    return grid


def _board_from(evidence: Evidence, reading: Reading, is_absolute: bool = False) -> Board | None:
    game, first = evidence.game, reading.read(evidence.game.start)
    size = len(first), len(first[0])
    grids = {id(state): _read(reading, size, state) for state in evidence.states}

    def read(moves: Sequence[Step], arrange: Callable[[Grid], Grid] = tuple) -> list[Step]:
        return [
            Step(arrange(grids[id(before)]), arrange(grids[id(after)]), mover, name)
            for before, after, mover, name in moves
        ]

    endings = [step for step in evidence.played if game.finished(step.after)]
    sample = Sample(*map(read, (evidence.played, evidence.openings, evidence.named, endings)))
    if not is_absolute and len(game.players) == 2 and (twins := exchanged(sample.played)):
        board = _board_from(evidence, _for_the_first_player(reading, twins), is_absolute=True)
        return board if board and board.pieces else None
    symbols = Symbols([*grids.values()], sample.played, len(game.players))
    if not is_like_a_board(reading, sample, symbols):
        return None
    layout = layout_of(sample, symbols, game.players)
    named = read(evidence.named, layout.arrange)
    if layout.look == "discs":
        labels = column_names(named[: len(evidence.openings)], named)
    elif reading.must_fall:
        return None
    else:
        labels = labels_of(named)
    pieces = _pieces(symbols, layout, len(game.players))
    return Board(reading, size, layout, symbols, labels, pieces, _colors(symbols, game.players))


def _for_the_first_player(reading: Reading, twins: dict[Any, Any]) -> Reading:
    """A board that is kept as its mover sees it, with the sides put back."""

    def read(state: Any) -> Grid:
        swaps = twins if state.to_move == 1 else {}
        return tuple(tuple(swaps.get(s, s) for s in row) for row in reading.read(state))

    return reading._replace(read=read)


def _pieces(symbols: Symbols, layout: Layout, players: int) -> dict[Any, Piece]:
    """A player's pieces are labelled only if they are of several kinds."""
    pieces = {}
    for seat in range(players):
        own = symbols.of(seat)
        labels = [symbols.label(symbol) for symbol in own]
        if len(own) == 1:
            labels = [""]
        elif len(own) == 2 and layout.look == "checks" and len(symbols.at_start & {*own}) == 1:
            labels = ["" if symbol in symbols.at_start else CROWN for symbol in own]
        pieces |= {symbol: Piece(seat, label) for symbol, label in zip(own, labels, strict=True)}
    return pieces


def _colors(symbols: Symbols, players: Sequence[str]) -> Sequence[str]:
    """Those that the players, or their pieces, are named after."""
    pieces = [name_of(symbol) for seat in range(len(players)) for symbol in symbols.of(seat)[:1]]
    for names in (players, pieces):
        colors = [name.lower() for name in names]
        if len({*colors} & {"black", "white", *SWATCHES}) == len(players):
            return colors
    return PLAYER_COLORS
