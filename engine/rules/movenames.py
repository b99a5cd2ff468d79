"""Names of one word for the moves of a game that gives only `next_states`."""

import dataclasses
import enum
import re
from collections import Counter
from typing import Any

from .successors import Expansion


def names_in(expansion: Expansion) -> dict[int, str]:
    """By move. Those of a list are numbered from 1, and so are keys that cannot be told apart."""
    if expansion.names is None:
        spelled = spellings_in(expansion)
        names = dict(zip(spelled, map(word_for, expansion.keys or spelled.values()), strict=True))
        claims = Counter(word for move in names for word in {names[move], spelled[move]})
        for place, (move, name) in enumerate(names.items(), start=1):
            if not name or claims[name] > 1:
                names[move] = f"{name}#{place}"
        expansion.names = names
    return expansion.names


def spellings_in(expansion: Expansion) -> dict[int, str]:
    """Each key as Python prints it. Saved games may name a move so, and it is read too."""
    moves = list(expansion.moves)
    keys = expansion.keys or range(1, len(moves) + 1)
    return {move: "_".join(str(key).split()) for move, key in zip(moves, keys, strict=True)}


def word_for(key: Any) -> str:
    """
    >>> word_for((2, 3)), word_for(((0, 1), (1, -1))), word_for("take two")
    ('2_3', '0_1-1_-1', 'take_two')
    """
    parts = _parts_of(key)
    if parts is None:
        is_named = isinstance(key, enum.Enum) and type(key).__str__ in _PLAIN_ENUMS and key.name
        return "_".join(re.findall(r"[^\s,;]+", key.name if is_named else str(key)))
    is_nested = any(_parts_of(part) is not None for part in parts)
    return ("-" if is_nested else "_").join(map(word_for, parts)) or "none"


_PLAIN_ENUMS = (enum.Enum.__str__, enum.Flag.__str__, enum.IntEnum.__str__)


def _parts_of(key: Any) -> list[Any] | None:
    """What a key is made of, unless its class says how to print it."""
    if type(key).__str__ is not object.__str__:
        return None
    if isinstance(key, tuple):
        return list(key)
    if isinstance(key, frozenset):
        return sorted(key, key=word_for)
    if dataclasses.is_dataclass(key) and not isinstance(key, type):
        return [getattr(key, field.name) for field in dataclasses.fields(key) if field.compare]
    return None
