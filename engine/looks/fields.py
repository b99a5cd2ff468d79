"""A state as labelled fields."""

import dataclasses
import enum
from collections.abc import Collection, Mapping, Set
from contextlib import suppress
from typing import Any

from ..game import Game

LONGEST_NOTE = 80


def has_notation(game: Game[Any]) -> bool:
    return type(game).format_position is not Game.format_position


def text_of(game: Game[Any], state: Any) -> str:
    """What to show of a state that has no scene. It may have several lines."""
    if not has_notation(game) and type(state).__str__ is object.__str__:
        with suppress(Exception):
            if lines := labelled(state):
                return "\n".join(lines)
    return game.format_position(state)


def labelled(state: Any, without: Collection[str] = ()) -> list[str]:
    fields = fields_of(state).items()
    return [f"{name}: {written(value)}" for name, value in fields if name not in without]


def notes_beside(state: Any, drawn: Collection[str]) -> list[str]:
    """The fields that the board does not show, each cut short if it is long."""
    lines = labelled(state, drawn)
    return [line if len(line) <= LONGEST_NOTE else f"{line[:LONGEST_NOTE]}..." for line in lines]


def fields_of(state: Any) -> dict[str, Any]:
    """All but `to_move`. An object that holds collections is opened up, as `board.cells`."""
    fields = {}
    for name, value in _members(state).items():
        inner = {} if isinstance(value, enum.Enum | Mapping | Set) else _members(value)
        if any(isinstance(part, Collection) for part in inner.values()):
            fields |= {f"{name}.{key}": part for key, part in inner.items()}
        elif name != "to_move":
            fields[name] = value
    return fields


def _members(record: Any) -> dict[str, Any]:
    if dataclasses.is_dataclass(record):
        names = [field.name for field in dataclasses.fields(record)]
    else:
        names = getattr(record, "_fields", None) or [
            *getattr(record, "__dict__", ()),
            *getattr(record, "__slots__", ()),
        ]
    return {name: getattr(record, name) for name in names if not name.startswith("_")}


def unwrapped(value: Any) -> Any:
    """A NumPy array or number as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def written(value: Any, is_inner: bool = False) -> str:
    """
    >>> written((1, 3, 5)), written(frozenset({(1, 0), (0, 2)})), written(True), written(())
    ('1, 3, 5', '(0, 2), (1, 0)', 'yes', 'none')
    """
    value = unwrapped(value)
    if isinstance(value, enum.Enum):
        return value.name or str(value.value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) or not isinstance(value, Collection):
        return "none" if value is None else str(value)
    if isinstance(value, Mapping):
        parts = [f"{written(key, True)}={written(item, True)}" for key, item in value.items()]
    else:
        parts = [written(item, True) for item in value]
    if isinstance(value, Set):
        parts.sort(key=lambda part: (len(part), part))  # So that 10 comes after 9.
    return f"({', '.join(parts)})" if is_inner else ", ".join(parts) or "none"
