"""`copy`, and the functions of `dataclasses`."""

import copy
import dataclasses
import enum
from collections import deque
from typing import Any

from ....primitives.memory import not_inlined
from ..runtime.copying import shallow_copy
from ..runtime.items import field_count, field_or, set_field
from ..runtime.sets import is_itself
from .catalogue import MISSING, assured, stands_for

_ORDINARY_FIELD = vars(dataclasses)["_FIELD"]


@stands_for(copy.copy)
def copy_(value: Any, /) -> Any:
    if isinstance(value, deque | dict | enum.Enum) or not hasattr(value, "__copy__"):
        return plain_copy(value)
    return value.__copy__()


def plain_copy(value: Any) -> Any:
    if isinstance(value, list | set | frozenset | dict | deque):
        return value.copy()
    return value if isinstance(value, range | enum.Enum) else shallow_copy(value)


@stands_for(copy.deepcopy)
def deepcopy(value: Any, /) -> Any:
    return deep_copy(value, [])


@not_inlined
def deep_copy(value: Any, copies: list[Any]) -> Any:
    """What can change is copied only once, however often it is met."""
    if isinstance(value, int | float | str | range | enum.Enum | None):
        return value
    assured(not hasattr(value, "__deepcopy__"))
    if isinstance(value, tuple):
        items = [deep_copy(item, copies) for item in value]
        return tuple(items) if type(value) is tuple else value._make(items)  # pyright: ignore
    if isinstance(value, frozenset):
        return frozenset([deep_copy(item, copies) for item in value])
    for original, earlier in copies:
        if is_itself(original, value):
            return earlier
    made = set() if isinstance(value, set) else plain_copy(value)
    copies.append((value, made))
    if isinstance(made, set):
        made.update([deep_copy(item, copies) for item in value])
    elif isinstance(value, dict):
        for key, item in value.items():
            made[key] = deep_copy(item, copies)
    elif isinstance(value, list | deque):
        for place, item in enumerate(value):
            made[place] = deep_copy(item, copies)
    else:
        for place in range(field_count(value)):
            if (item := field_or(value, place, MISSING)) is not MISSING:
                set_field(made, place, deep_copy(item, copies))
    return made


@stands_for(dataclasses.fields)
def fields(value: Any, /) -> Any:
    listed = value.__dataclass_fields__.values()
    return tuple(field for field in listed if field._field_type is _ORDINARY_FIELD)


@stands_for(dataclasses.astuple)
def astuple(value: Any, /) -> Any:
    return tuple(taken_apart(getattr(value, field.name), False) for field in fields(value))


@stands_for(dataclasses.asdict)
def asdict(value: Any, /) -> Any:
    return {field.name: taken_apart(getattr(value, field.name), True) for field in fields(value)}


@not_inlined
def taken_apart(value: Any, as_dict: bool) -> Any:
    if hasattr(value, "__dataclass_fields__"):
        return asdict(value) if as_dict else astuple(value)
    if not isinstance(value, tuple | list):
        assured(not isinstance(value, dict))
        return deepcopy(value)
    items = [taken_apart(item, as_dict) for item in value]
    if type(value) is list:
        return items
    return tuple(items) if type(value) is tuple else value._make(items)  # pyright: ignore
