"""What the compiler writes in place of some pieces of syntax."""

from collections.abc import Mapping, Sequence
from typing import Any

from ....rules.successors import successor_moves, successors
from ..runtime.comparing import is_set
from ..runtime.copying import memorise, recall
from ..runtime.core import plain
from ..runtime.iteration import extend as extend_list
from ..runtime.numbers import is_number
from ..runtime.path import listed_before, note_listed
from ..runtime.sequences import append
from ..runtime.sets import union_with_one
from .catalogue import MISSING, assured, is_lazy, stands_for


def nothing() -> None:
    pass


def positive(value: Any) -> Any:
    assured(is_number(plain(value)))
    return plain(value)


def with_one(left: Any, key: Any) -> Any:
    """`left | {key}`."""
    assured(is_set(left))
    return union_with_one(left, key)


def is_in_union(item: Any, left: Any, right: Any) -> bool:
    """`item in left | right`."""
    if is_set(left) and is_set(right):
        return item in left or item in right
    both = left | right
    return item in both


def extend(items: Any, source: Any) -> None:
    if is_lazy(source):
        for item in source:
            append(items, item)
    else:
        extend_list(items, source)


def at_most(source: Any, count: int) -> list[Any]:
    """The items to unpack. A generator that has too many might never end."""
    items = []
    for item in source:
        assured(len(items) < count)
        items.append(item)
    return items


def with_star(source: Any, before: int, after: int) -> list[Any]:
    """The items for `a, *b, c = source`."""
    items = list(source)
    end = len(items) - after
    assured(before <= end)
    items[before:end] = [items[before:end]]
    return items


def set_stepped_slice(items: Any, start: Any, stop: Any, step: Any, source: Any) -> None:
    places, values = range(len(items))[start:stop:step], list(source)
    assured(type(items) is list)
    for place, value in zip(places, values, strict=True):
        items[place] = value


def matches_sequence(subject: Any, count: int, has_star: bool) -> bool:
    if not isinstance(subject, Sequence) or isinstance(subject, str):
        return False
    return len(subject) >= count if has_star else len(subject) == count


def without(table: Any, keys: Any) -> dict[Any, Any]:
    return {key: value for key, value in table.items() if key not in keys}


def member_with_value(members: Any, values: Any, value: Any) -> Any:
    for place, each in enumerate(values):
        if each == value:
            return members[place]
    return members[members.index(value)]


def cached(function: Any, key: Any, arguments: Any) -> Any:
    whole_key = settled(key)
    known = recall(whole_key, MISSING)
    return memorise(whole_key, function(*arguments)) if known is MISSING else known


def settled(value: Any) -> Any:
    """A tuple that is built here, once, and not wherever it is used."""
    return plain(value)


def remembered_next_states(next_states: Any, state: Any) -> Any:
    """The rules often ask whether a state has moves, just before the search asks which."""
    listed = listed_before(state)
    if listed is None:
        listed = next_states(state)
        note_listed(state, listed)
    return listed.copy() if isinstance(listed, list | dict) else listed


@stands_for(successor_moves)
def moves_by_next_states(game: Any, state: Any) -> Any:
    listed = game.next_states(state)
    if isinstance(listed, Mapping) and all(type(key) is int for key in listed):
        return listed.keys()
    return range(len(listed if isinstance(listed, Mapping | Sequence) else list(listed)))


@stands_for(successors)
def successors_by_move(game: Any, state: Any) -> Any:
    listed = game.next_states(state)
    if not isinstance(listed, Mapping):
        return list(listed)
    return listed if all(type(key) is int for key in listed) else list(listed.values())
