"""What the compiler writes in place of some pieces of syntax."""

from collections.abc import Mapping, Sequence
from typing import Any

from ....rules.successors import successor_moves, successors
from ..runtime.comparing import is_set
from ..runtime.copying import memorise, recall
from ..runtime.core import integer, is_kind, plain
from ..runtime.dicts import dict_get
from ..runtime.iteration import built_in
from ..runtime.iteration import extend as extend_list
from ..runtime.numbers import is_number
from ..runtime.operators import is_small
from ..runtime.path import listed_before, note_listed
from ..runtime.sequences import append
from ..runtime.sets import set_update, union_with_one
from ..runtime.text import is_text
from ..words import DICT
from .catalogue import MISSING, assured, is_lazy, stands_for

ABSENT: Any = object()
NO_KEYWORDS: Any = {}
"""The `**parameter` of a function of the library, in a call that has no keywords."""


def nothing() -> None:
    pass


def positive(value: Any) -> Any:
    return plain(value) if is_number(plain(value)) else value.__pos__()


def checked_bool(answer: Any) -> bool:
    assured(answer is True or answer is False)
    return answer


def checked_length(answer: Any) -> int:
    assured(integer(answer) >= 0)
    return answer


def with_one(left: Any, key: Any) -> Any:
    """`left | {key}`."""
    if is_set(left):
        return union_with_one(left, key)
    right = {key}
    return left | right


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
        extend_list(items, built_in(source))


def add_all(members: Any, source: Any) -> None:
    set_update(members, built_in(source))


def is_in_enum(item: Any, kind: Any) -> bool:
    """What Python says of anything but a member depends on its version."""
    assured(isinstance(item, kind))
    return True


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


def delete_stepped_slice(items: Any, start: Any, stop: Any, step: Any) -> None:
    places = range(len(items))[start:stop:step]
    items[:] = [item for place, item in enumerate(items) if place not in places]


def keyword_table(table: Any) -> Any:
    """What follows `**` in a call."""
    assured(is_kind(table, DICT))
    return table


def merged(table: Any, other: Any) -> Any:
    both = {**table, **other}
    assured(len(both) == len(table) + len(other))
    return both


def require_only(table: Any, names: Any) -> None:
    for name in table:
        assured(name in names)


def keyword(table: Any, name: str, default: Any = ABSENT) -> Any:
    value = dict_get(table, name, default)
    assured(value is not ABSENT)
    return value


def parted(table: Any, names: Any, others: Any) -> Any:
    """The keywords that have these names. The rest are added to `others`."""
    named = {}
    for name, value in table.items():
        assured(is_text(name) and name not in others)
        (named if name in names else others)[name] = value
    return named


def present(value: Any) -> Any:
    assured(value is not MISSING)
    return value


def require_other_name(name: Any, names: Any) -> None:
    assured(is_text(name) and name not in names)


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


def is_own_key(argument: Any) -> bool:
    """Python's caches take 1 and 1.0 for the same, except as the only argument."""
    return is_small(argument) or is_text(argument)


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
