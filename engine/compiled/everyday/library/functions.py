"""The built-in functions on collections, and those of `functools` and `operator`."""

import functools
import operator
from collections import deque
from collections.abc import Iterator, MappingView
from typing import Any

from ....primitives.memory import not_inlined
from ..runtime.comparing import is_set
from ..runtime.core import integer, plain
from ..runtime.items import hash_of, length
from ..runtime.iteration import as_sequence, built_in, iterator, next_or
from ..runtime.operators import next_number
from ..runtime.sequences import new_range
from .catalogue import MISSING, assured, is_counted, is_lazy, loops_as, stands_for
from .syntax import is_own_key

END: Any = object()


@stands_for(len)
def len_(items: Any, /) -> int:
    return length(items)


@stands_for(bool, operator.truth)
def bool_(value: Any = False, /) -> bool:
    return not not value  # noqa: SIM208


@stands_for(hash)
def hash_(value: Any, /) -> int:
    return hash_of(value)


@stands_for(operator.index)
def index(value: Any, /) -> int:
    return integer(value)


def counting(start: int, stop: Any = MISSING, step: int = 1, /) -> Iterator[int]:
    number = 0 if stop is MISSING else integer(start)
    end = integer(start if stop is MISSING else stop)
    if step == 1 and type(step) is int:
        while number < end:
            yield number
            number = next_number(number)
    else:
        stride = integer(step)
        assured(stride)
        while number < end if stride > 0 else number > end:
            yield number
            number += stride


@stands_for(range)
@loops_as(counting)
def range_(start: int, stop: Any = MISSING, step: int = 1, /) -> Any:
    return new_range(0, start, 1) if stop is MISSING else new_range(start, stop, step)


@stands_for(iter)
def iter_(source: Any, /) -> Any:
    return iterator(built_in(source))


@stands_for(next)
def next_(source: Any, default: Any = MISSING, /) -> Any:
    item = default
    if is_lazy(source):
        for item in source:  # noqa: B007
            break
    else:
        item = next_or(source, default)
    assured(item is not MISSING)
    return item


@stands_for(any)
def any_(items: Any, /) -> bool:
    for item in items:
        if item:
            return True
    return False


@stands_for(all)
def all_(items: Any, /) -> bool:
    for item in items:
        if not item:
            return False
    return True


@stands_for(enumerate)
def enumerate_(iterable: Any, start: int = 0) -> Iterator[Any]:
    number = integer(start)
    assured(number < 2**60)
    for item in iterable:
        yield number, item
        number = next_number(number)


@stands_for(zip)
def zip_(*sources: Any, strict: bool = False) -> Iterator[Any]:
    if is_counted(sources) and len(sources) == 2:
        others = iter(sources[1])
        for item in sources[0]:
            other = next(others, END)
            if other is END:
                assured(not strict)
                return
            yield item, other
        assured(not strict or next(others, END) is END)
    else:
        listed = list(sources)
        if all(type(source) is tuple for source in listed):  # The rows of a grid, as a rule.
            rows = min(map(len, listed), default=0)
            assured(not strict or all(len(source) == rows for source in listed))
            for row in range(rows):
                yield tuple(source[row] for source in listed)
        else:
            yield from zip_any(listed, strict)


@not_inlined
def zip_any(sources: Any, strict: bool) -> Iterator[Any]:
    cursors = [iter(source) for source in sources]
    while True:
        items = []
        for cursor in cursors:
            item = next(cursor, END)
            if item is END:
                assured(not strict or (not items and all(next(c, END) is END for c in cursors)))
                return
            items.append(item)
        yield tuple(items)


@stands_for(map)
def map_(function: Any, *sources: Any) -> Iterator[Any]:
    if len(sources) == 1:
        for item in sources[0]:
            yield function(item)
    elif len(sources) == 2:
        for first, second in zip(sources[0], sources[1], strict=False):
            yield function(first, second)
    else:
        for items in zip(*sources, strict=False):
            yield function(*items)


@stands_for(filter)
def filter_(function: Any, items: Any, /) -> Iterator[Any]:
    for item in items:
        if item if function is None else function(item):
            yield item


@stands_for(reversed)
def reversed_(source: Any, /) -> Iterator[Any]:
    whole = plain(source)
    assured(isinstance(whole, tuple | list | str | range | dict | deque | MappingView))
    sequence = as_sequence(whole)
    return backwards(sequence, len(sequence))


def backwards(sequence: Any, length: int) -> Iterator[Any]:
    place = length
    while 0 < place <= len(sequence):
        place -= 1
        yield sequence[place]


def extreme(items: Any, key: Any, default: Any, is_max: bool) -> Any:
    best, best_key = default, END
    for item in items:
        rank = item if key is None else key(item)
        if best_key is END or (rank > best_key if is_max else rank < best_key):
            best, best_key = item, rank
    assured(best is not MISSING)
    return best


@stands_for(max)
def max_(*values: Any, key: Any = None, default: Any = MISSING) -> Any:
    assured(default is MISSING or len(values) == 1)
    if is_counted(values) and len(values) == 2 and key is None:
        return values[1] if values[1] > values[0] else values[0]
    return extreme(values[0] if len(values) == 1 else values, key, default, True)


@stands_for(min)
def min_(*values: Any, key: Any = None, default: Any = MISSING) -> Any:
    assured(default is MISSING or len(values) == 1)
    if is_counted(values) and len(values) == 2 and key is None:
        return values[1] if values[1] < values[0] else values[0]
    return extreme(values[0] if len(values) == 1 else values, key, default, False)


@stands_for(sorted)
def sorted_(source: Any, /, *, key: Any = None, reverse: bool = False) -> list[Any]:
    items = list(source)
    sort(items, items if key is None else [key(item) for item in items], reverse)
    return items


@not_inlined
def sort(items: list[Any], keys: list[Any], reverse: bool) -> None:
    """Merge sort, with insertion sort for short lists. Equal keys keep their order."""
    if len(items) > 12:
        half = len(items) // 2
        left, left_keys, right, right_keys = items[:half], keys[:half], items[half:], keys[half:]
        sort(left, left_keys, reverse)
        sort(right, right_keys, reverse)
        a = b = 0
        for place in range(len(items)):
            if a == half or (b < len(right) and precedes(right_keys[b], left_keys[a], reverse)):
                items[place], keys[place], b = right[b], right_keys[b], b + 1
            else:
                items[place], keys[place], a = left[a], left_keys[a], a + 1
        return
    for end in range(1, len(items)):
        item, key, place = items[end], keys[end], end
        while place and precedes(key, keys[place - 1], reverse):
            items[place], keys[place] = items[place - 1], keys[place - 1]
            place -= 1
        items[place], keys[place] = item, key


def precedes(key: Any, other: Any, reverse: bool) -> bool:
    """Sets are only partly ordered, so their order would depend on the method of sorting."""
    assured(not is_set(key))
    return other < key if reverse else key < other


@stands_for(functools.reduce)
def reduce(function: Any, items: Any, initial: Any = MISSING, /) -> Any:
    total = initial
    for item in items:
        total = item if total is MISSING else function(total, item)
    assured(total is not MISSING)
    return total


@stands_for(functools.partial)
def partial(function: Any, /, *first: Any, **named: Any) -> Any:
    return lambda *rest, **others: function(*first, *rest, **named, **others)


@stands_for(functools.cache)
def cache(function: Any, /) -> Any:
    """For a function inside another. Its results last as long as it does."""
    results = {}

    def remembering(*arguments: Any) -> Any:
        key = arguments[0] if len(arguments) == 1 and is_own_key(arguments[0]) else arguments
        result = results.get(key, END)
        if result is END:
            result = results[key] = function(*arguments)
        return result

    return remembering


@stands_for(functools.lru_cache)
def lru_cache(maxsize: Any = 128) -> Any:
    return cache(maxsize) if callable(maxsize) else cache


@stands_for(operator.itemgetter)
def itemgetter(*keys: Any) -> Any:
    return lambda source: source[keys[0]] if len(keys) == 1 else tuple(source[key] for key in keys)


@stands_for(operator.attrgetter)
def attrgetter(*names: str) -> Any:
    if len(names) == 1:
        return lambda source: getattr(source, names[0])
    return lambda source: tuple(getattr(source, name) for name in names)


@stands_for(operator.methodcaller)
def methodcaller(name: str, /, *arguments: Any) -> Any:
    return lambda source: getattr(source, name)(*arguments)


for _original, _function in (
    (operator.add, lambda a, b: a + b),
    (operator.sub, lambda a, b: a - b),
    (operator.mul, lambda a, b: a * b),
    (operator.truediv, lambda a, b: a / b),
    (operator.floordiv, lambda a, b: a // b),
    (operator.mod, lambda a, b: a % b),
    (operator.and_, lambda a, b: a & b),
    (operator.or_, lambda a, b: a | b),
    (operator.xor, lambda a, b: a ^ b),
    (operator.eq, lambda a, b: a == b),
    (operator.ne, lambda a, b: a != b),
    (operator.lt, lambda a, b: a < b),
    (operator.le, lambda a, b: a <= b),
    (operator.gt, lambda a, b: a > b),
    (operator.ge, lambda a, b: a >= b),
    (operator.contains, lambda a, b: b in a),
    (operator.getitem, lambda a, b: a[b]),
    (operator.is_, lambda a, b: a is b),
    (operator.is_not, lambda a, b: a is not b),
    (operator.neg, lambda a: -a),
    (operator.not_, lambda a: not a),
):
    stands_for(_original)(_function)
