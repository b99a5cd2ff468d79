"""Boards that list only their pieces: sets of cells, pairs of a cell and a piece, or a history."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from operator import attrgetter
from typing import Any

from .evidence import LONGEST_SIDE, Evidence, Grid, Place, Reading
from .fields import fields_of
from .tables import Getter, is_history

Pieces = Callable[[Any], Iterable[tuple[Any, Any]]]
"""For a state, each cell that is taken, as the game writes it, and the symbol on it."""


class Layers(tuple[str, ...]):
    """As a symbol, the names of the sets that a cell is in: ("black", "kings")."""


def items(evidence: Evidence, field: str) -> Iterator[Reading]:
    """A dict from cells to pieces, or its items, or triples of a row, a column and a piece."""
    get = attrgetter(field)

    def pieces(state: Any) -> Iterator[tuple[Any, Any]]:
        value = get(state)
        for item in value.items() if isinstance(value, Mapping) else value:
            *cell, symbol = item
            if isinstance(item, str) or (_is_pair(item) and not isinstance(value, Mapping)):
                raise ValueError("it is a cell, with no piece")
            yield (cell[0] if len(cell) == 1 else tuple(cell)), symbol

    yield from _placed(evidence, (field,), pieces)


def history(evidence: Evidence, field: str) -> Iterator[Reading]:
    """A history of cells. It tells the board only if any free cell may be played, and stays."""
    get, players = attrgetter(field), len(evidence.game.players)
    if is_history(evidence, field) and all(
        len(moves) + len(get(state)) == len(evidence.openings) for state, moves in evidence.choices
    ):
        yield from _placed(
            evidence,
            (field,),
            lambda state: ((cell, ply % players) for ply, cell in enumerate(get(state))),
        )


def sets(evidence: Evidence) -> Iterator[Reading]:
    """All the sets of cells together, with any pawns that walk among them."""
    for is_cell in (_is_coordinates, _is_number):
        groups, pawns, fields = dict[str, Getter](), dict[str, Getter](), list[str]()
        for field in evidence.fields:
            for parts in _parts(evidence, field):
                if all(_is_pawn(evidence, get) for get in parts.values()):
                    pawns |= parts
                elif all(_is_group(evidence, get, is_cell) for get in parts.values()):
                    groups |= parts
                else:
                    continue
                fields.append(field)
                break
        # A lone set of numbers could be anything.
        if len(groups) >= (2 if is_cell is _is_number else 1):
            yield from _placed(evidence, tuple(fields), _layered(groups, pawns))


def _parts(evidence: Evidence, field: str) -> Iterator[dict[str, Getter]]:
    """A field as one part for each player, if it can be; and as a whole."""
    get, players = attrgetter(field), evidence.game.players
    if all(isinstance(v, tuple) and len(v) == len(players) for v in evidence.values(field)):
        yield {name: lambda state, n=seat: get(state)[n] for seat, name in enumerate(players)}
    if not is_history(evidence, field):
        yield {field.rpartition(".")[2]: get}


def _is_group(evidence: Evidence, get: Getter, is_cell: Callable[[Any], bool]) -> bool:
    values = [*map(get, evidence.states)]
    kinds = frozenset if is_cell is _is_number else frozenset | tuple
    return (
        all(isinstance(value, kinds) for value in values)
        and any(values)
        and all(map(is_cell, {cell for value in values for cell in value}))
    )


def _is_pawn(evidence: Evidence, get: Getter) -> bool:
    """Whether it is a pair that one player moves to and fro, as a pair of scores is not."""
    if not all(_is_pair(get(state)) for state in evidence.states):
        return False
    moved = [step for step in evidence.played if get(step.before) != get(step.after)]
    directions = {_place(get(step.before)) < _place(get(step.after)) for step in moved}
    return len({step.mover for step in moved}) == 1 and len(directions) == 2


def _layered(groups: dict[str, Getter], pawns: dict[str, Getter]) -> Pieces:
    def pieces(state: Any) -> Iterable[tuple[Any, Any]]:
        layers = {name: [get(state)] for name, get in pawns.items()}
        found: dict[Any, Layers] = {}
        for name, cells in (layers | {name: get(state) for name, get in groups.items()}).items():
            if len({*cells}) < len(cells):
                raise ValueError("these pairs are not cells, for one is listed twice")
            for cell in cells:
                found[cell] = Layers((*found.get(cell, ()), name))
        return (
            found.items() if len(layers) + len(groups) > 1 else dict.fromkeys(found, True).items()
        )

    return pieces


def _placed(evidence: Evidence, fields: tuple[str, ...], pieces: Pieces) -> Iterator[Reading]:
    """The board that holds all the cells that have been seen."""
    seen = {cell for state in evidence.states for cell, _ in pieces(state)}
    if all(map(_is_number, seen)):
        for width in evidence.folds(len(seen)) if seen == {*range(len(seen))} else ():
            places = {cell: divmod(cell, width) for cell in seen}
            size = len(seen) // width, width
            yield Reading(fields, _reader(pieces, places.__getitem__, size), is_folded=True)
        return
    places = [*map(_place, seen)]
    if all(r <= c for r, c in places) or all(r >= c for r, c in places):
        return  # These are the edges of a graph, or dominoes.
    rows, columns = zip(*places, strict=True)
    (top, left), size = _extent(rows, columns, evidence.sizes)

    def locate(cell: Any) -> Place:
        row, column = _place(cell)
        return row - top, column - left

    if max(size) <= LONGEST_SIDE:
        reading = Reading(fields, _reader(pieces, locate, size))
        is_x_first = size not in evidence.sizes and size[::-1] in evidence.sizes
        turned = Reading(fields, lambda state: tuple(zip(*reading.read(state), strict=True)))
        yield turned if is_x_first else reading


def _extent(
    rows: Collection[int], columns: Collection[int], sizes: list[tuple[int, int]]
) -> tuple[Place, tuple[int, int]]:
    """The first cell, and the height and width: as declared, if that fits what has been seen."""
    for height, width in sizes + [size[::-1] for size in sizes]:
        for first in (0, 1):
            is_inside = {*rows} <= {*range(first, first + height)}
            if is_inside and {*columns} <= {*range(first, first + width)}:
                return (first, first), (height, width)
    top, left = min(rows), min(columns)
    return (top, left), (max(rows) - top + 1, max(columns) - left + 1)


def _reader(
    pieces: Pieces, locate: Callable[[Any], Place], size: tuple[int, int]
) -> Callable[[Any], Grid]:
    height, width = size

    def read(state: Any) -> Grid:
        grid: list[list[Any]] = [[None] * width for _ in range(height)]
        for cell, symbol in pieces(state):
            row, column = locate(cell)
            if min(row, column) < 0 or grid[row][column] is not None:
                raise ValueError("a piece is off the board, or on another")
            grid[row][column] = symbol
        return tuple(map(tuple, grid))

    return read


def _place(cell: Any) -> Place:
    """
    >>> _place((2, 0)), _place("a3")
    ((2, 0), (2, 0))
    """
    if isinstance(cell, str) and (found := re.fullmatch(r"([a-z])([0-9]+)", cell.lower())):
        return int(found[2]) - 1, ord(found[1]) - ord("a")
    row, column = cell if isinstance(cell, tuple) else fields_of(cell).values()
    if not (_is_number(row) and _is_number(column)):
        raise ValueError("it is not a cell")
    return row, column


def _is_number(value: Any) -> bool:
    return type(value) is int


def _is_coordinates(value: Any) -> bool:
    with suppress(ValueError):
        return bool(_place(value))
    return False


def _is_pair(value: Any) -> bool:
    return not isinstance(value, str) and _is_coordinates(value)
