"""Boards that list every cell: rows, one long line, columns that grow, or a history of moves."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any

from .evidence import SHORTEST_SIDE, Evidence, Grid, Reading
from .fields import unwrapped

Getter = Callable[[Any], Any]


def tables(evidence: Evidence, field: str) -> Iterator[Reading]:
    """The ways to read one field, or one property, of a state."""
    get, fields = attrgetter(field), (field, *_sources(evidence, field))
    first = _items(get(evidence.game.start))
    if first and all(isinstance(unwrapped(row), tuple | list | str | bytes) for row in first):
        lengths = {len(row) for value in evidence.values(field) for row in _items(value)}
        if len(lengths) == 1 and min(lengths) > 1:
            yield Reading(fields, lambda state: tuple(map(_items, _items(get(state)))))
        elif max(lengths) >= SHORTEST_SIDE:
            height = _column_height(evidence, len(first), max(lengths))
            yield Reading(fields, _stacked(get, height), must_fall=True)
    for width in evidence.folds(len(first)):
        yield Reading(fields, _folded(get, width), is_folded=True)
    for width in range(SHORTEST_SIDE, len(first) // SHORTEST_SIDE + 1):
        if len(first) % width == 0 and len(evidence.openings) in (width, len(first) // width):
            yield Reading(fields, _folded(get, width), must_fall=True)


def dropped(evidence: Evidence, field: str) -> Iterator[Reading]:
    """A history of the columns that were played."""
    get, players = attrgetter(field), len(evidence.game.players)
    if not is_history(evidence, field):
        return
    names = sorted(get(step.after)[-1] for step in evidence.openings)
    tallest = max(max(Counter(value).values(), default=0) for value in evidence.values(field))
    height = _column_height(evidence, len(names), tallest)

    def columns(state: Any) -> list[list[int]]:
        stacks: dict[Any, list[int]] = {name: [] for name in names}
        for ply, name in enumerate(get(state)):
            stacks[name].append(ply % players)
        return [*stacks.values()]

    if height >= SHORTEST_SIDE and all(
        len(moves) == sum(len(column) < height for column in columns(state))
        for state, moves in evidence.choices
    ):
        is_bounded = any(len(moves) < len(names) for _, moves in evidence.choices)
        if is_bounded or (height, len(names)) in evidence.sizes:
            yield Reading((field,), _stacked(columns, height), must_fall=True)


def is_history(evidence: Evidence, field: str) -> bool:
    """Whether the players take turns, and each move adds one item to the end of this field."""
    get, players = attrgetter(field), len(evidence.game.players)
    return (
        players > 1
        and isinstance(get(evidence.game.start), tuple | str)
        and all(
            get(step.after)
            and get(step.after)[:-1] == get(step.before)
            and len(get(step.before)) % players == step.mover
            for step in evidence.played
        )
    )


def _sources(evidence: Evidence, field: str) -> list[str]:
    """The collections that a property is made from, such as the bytes behind an array."""
    start = evidence.game.start
    function = getattr(getattr(type(start), field, None), "fget", None)
    names = function.__code__.co_names if function else ()
    return [name for name in evidence.fields if name in names and _items(getattr(start, name))]


def _items(value: Any) -> tuple[Any, ...]:
    """The items of a sequence, or the lines of a text that has several."""
    value = unwrapped(value)
    if isinstance(value, str) and len(lines := re.split(r"[\n/]", value.strip("\n"))) > 2:
        return tuple(lines)
    return tuple(value) if isinstance(value, Sequence) else ()


def _column_height(evidence: Evidence, width: int, tallest: int) -> int:
    declared = (height for height, across in evidence.sizes if across == width)
    return next((height for height in declared if height >= tallest), tallest)


def _folded(get: Getter, width: int) -> Callable[[Any], Grid]:
    def read(state: Any) -> Grid:
        line = _items(get(state))
        return tuple(line[first : first + width] for first in range(0, len(line), width))

    return read


def _stacked(get: Getter, height: int) -> Callable[[Any], Grid]:
    def read(state: Any) -> Grid:
        columns = ((None,) * (height - len(stack)) + _items(stack)[::-1] for stack in get(state))
        return tuple(zip(*columns, strict=True))

    return read
