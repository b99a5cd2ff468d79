"""The constructors and methods of tuples, lists, deques, sets and dicts."""

from collections import deque
from typing import Any

from .. import words
from ..runtime import dicts, iteration, sequences, sets
from ..runtime.comparing import is_set, is_subset
from ..runtime.core import kind_of
from ..runtime.items import count_item, find_item
from ..runtime.iteration import built_in
from .catalogue import MISSING, assured, is_lazy, methods_of, stands_for
from .functions import sort
from .syntax import extend


@stands_for(list)
def list_(items: Any = (), /) -> Any:
    if not is_lazy(items):
        return iteration.to_list(items)
    made = sequences.new_list(0)
    for item in items:
        sequences.push(made, item)
    return made


@stands_for(tuple)
def tuple_(items: Any = (), /) -> Any:
    return (
        sequences.list_as(words.TUPLE, list(items)) if is_lazy(items) else iteration.to_tuple(items)
    )


def new_set(kind: int, items: Any) -> Any:
    if not is_lazy(items):
        return sets.to_set(kind, built_in(items))
    made = sets.new_set(kind)
    for item in items:
        sets.set_add(made, item)
    return made


@stands_for(set)
def set_(items: Any = MISSING, /) -> Any:
    return sets.new_set(words.SET) if items is MISSING else new_set(words.SET, items)


@stands_for(frozenset)
def frozenset_(items: Any = (), /) -> Any:
    return new_set(words.FROZENSET, items)


@stands_for(dict)
def dict_(source: Any = (), /, **named: Any) -> Any:
    made = dicts.new_dict(words.DICT)
    _Dict.update(made, source, **named)
    return made


def update(table: Any, source: Any) -> None:
    if not is_lazy(source) and isinstance(source, dict):
        dicts.dict_update(table, source)
    else:
        for key, value in source:
            dicts.dict_set(table, key, value)


@stands_for(dict.fromkeys)
def fromkeys(keys: Any, value: Any = None, /) -> Any:
    return {key: value for key in keys}  # noqa: C420


@stands_for(deque)
def deque_(iterable: Any = ()) -> Any:
    return sequences.as_deque(list(iterable))


@methods_of(tuple, list, deque)
class _Sequence:
    def count(self: Any, item: Any, /) -> int:
        return count_item(self, item)

    def index(self: Any, item: Any, start: int = 0, stop: Any = None, /) -> int:
        place = find_item(self, item, sequences.bound(start, len(self), 0, False))
        assured(0 <= place < sequences.bound(stop, len(self), len(self), False))
        return place


@methods_of(range)
class _Range:
    def count(self: Any, item: Any, /) -> int:
        return int(item in self)

    def index(self: Any, item: Any, /) -> int:
        return list(self).index(item)


@methods_of(type({}.keys()))
class _Keys:
    def isdisjoint(self: Any, other: Any, /) -> bool:
        return not any(item in self for item in other)


@methods_of(tuple, list, str, dict)
class _Subscripted:
    def __getitem__(self: Any, key: Any, /) -> Any:
        return self[key]


@methods_of(tuple, list, str, dict, set, frozenset)
class _Searched:
    def __contains__(self: Any, item: Any, /) -> bool:
        return item in self


@methods_of(list, deque)
class _Growing:
    def append(self: Any, item: Any, /) -> None:
        sequences.append(self, item)

    def extend(self: Any, items: Any, /) -> None:
        extend(self, items)

    def insert(self: Any, place: int, item: Any, /) -> None:
        sequences.insert(self, place, item)

    def remove(self: Any, item: Any, /) -> None:
        sequences.pop(self, _Sequence.index(self, item))

    def clear(self: Any) -> None:
        sequences.splice(self, 0, len(self), 0, 0)

    def reverse(self: Any) -> None:
        for place in range(len(self) // 2):
            self[place], self[~place] = self[~place], self[place]


@methods_of(list)
class _List:
    def pop(self: Any, place: int = -1, /) -> Any:
        return sequences.pop(self, place)

    def copy(self: Any) -> Any:
        return list(self)

    def sort(self: Any, *, key: Any = None, reverse: bool = False) -> None:
        sort(self, self if key is None else [key(item) for item in self], reverse)


@methods_of(deque)
class _Deque:
    def pop(self: Any) -> Any:
        return sequences.pop(self, -1)

    def popleft(self: Any) -> Any:
        return sequences.pop(self, 0)

    def appendleft(self: Any, item: Any, /) -> None:
        sequences.insert(self, 0, item)

    def extendleft(self: Any, items: Any, /) -> None:
        for item in list(items):
            sequences.insert(self, 0, item)

    def copy(self: Any) -> Any:
        return deque(self)

    def rotate(self: Any, steps: int = 1, /) -> None:
        for _ in range(steps % len(self) if self else 0):
            sequences.insert(self, 0, sequences.pop(self, -1))


@methods_of(set, frozenset)
class _AnySet:
    def copy(self: Any) -> Any:
        return self if type(self) is frozenset else sets.set_copy(words.SET, self)

    def union(self: Any, *others: Any) -> Any:
        made = sets.set_copy(kind_of(self), self)
        for other in others:
            if not sets.is_itself(self, other):
                sets.set_update(made, other)
        return made

    def intersection(self: Any, *others: Any) -> Any:
        made = self if others else sets.set_copy(kind_of(self), self)
        for other in others:
            made = sets.intersection(made, other)
        return made

    def difference(self: Any, other: Any, /, *others: Any) -> Any:
        made = sets.difference(self, other)
        for another in others:
            sets.difference_update(made, another)
        return made

    def symmetric_difference(self: Any, other: Any, /) -> Any:
        return sets.symmetric_difference(self, other)

    def issubset(self: Any, other: Any, /) -> bool:
        return is_subset(self, other if is_set(other) else set(other))

    def issuperset(self: Any, other: Any, /) -> bool:
        return all(item in self for item in other)

    def isdisjoint(self: Any, other: Any, /) -> bool:
        return not any(item in self for item in other)


@methods_of(set)
class _Set:
    def add(self: Any, item: Any, /) -> None:
        sets.set_add(self, item)

    def discard(self: Any, item: Any, /) -> None:
        sets.set_discard(self, item)

    def remove(self: Any, item: Any, /) -> None:
        assured(sets.set_discard(self, item))

    def pop(self: Any) -> Any:
        return sets.set_pop(self)

    def clear(self: Any) -> None:
        sets.set_clear(self)

    def update(self: Any, *others: Any) -> None:
        for other in others:
            sets.set_update(self, built_in(other))

    def intersection_update(self: Any, other: Any, /) -> None:
        sets.intersection_update(self, other)

    def difference_update(self: Any, *others: Any) -> None:
        for other in others:
            sets.difference_update(self, other)

    def symmetric_difference_update(self: Any, other: Any, /) -> None:
        sets.symmetric_difference_update(self, other)


@methods_of(dict)
class _Dict:
    def get(self: Any, key: Any, default: Any = None, /) -> Any:
        return dicts.dict_get(self, key, default)

    def keys(self: Any) -> Any:
        return dicts.view(self, words.KEYS)

    def values(self: Any) -> Any:
        return dicts.view(self, words.VALUES)

    def items(self: Any) -> Any:
        return dicts.view(self, words.PAIRS)

    def copy(self: Any) -> Any:
        return dicts.dict_copy(self)

    def pop(self: Any, key: Any, default: Any = MISSING, /) -> Any:
        return dicts.dict_delete(self, key) if default is MISSING or key in self else default

    def popitem(self: Any) -> Any:
        key = list(self)[-1]
        return key, dicts.dict_delete(self, key)

    def setdefault(self: Any, key: Any, default: Any = None, /) -> Any:
        if key not in self:
            self[key] = default
        return self[key]

    def update(self: Any, source: Any = (), /, **named: Any) -> None:
        update(self, source)
        if named:
            dicts.dict_update(self, named)

    def clear(self: Any) -> None:
        for key in list(self):
            del self[key]
