"""`itertools`."""

import itertools
from collections.abc import Iterator
from typing import Any

from ....primitives.memory import not_inlined
from ..runtime.core import integer, plain
from ..runtime.numbers import is_number
from .catalogue import assured, is_counted, stands_for
from .functions import END


@stands_for(itertools.count)
def count(start: Any = 0, step: Any = 1) -> Iterator[Any]:
    number = plain(start)
    assured(is_number(start) and is_number(step))
    while True:
        yield number
        number += step


@stands_for(itertools.repeat)
def repeat(object: Any, times: Any = END) -> Iterator[Any]:
    item, left = object, 1 if times is END else integer(times)
    while left > 0:
        yield item
        left -= times is not END


@stands_for(itertools.cycle)
def cycle(source: Any, /) -> Iterator[Any]:
    seen = []
    for item in source:
        seen.append(item)
        yield item
    while seen:
        yield from seen


@stands_for(itertools.chain)
def chain(*sources: Any) -> Iterator[Any]:
    for source in sources:
        yield from source


@stands_for(itertools.chain.from_iterable)
def from_iterable(sources: Any, /) -> Iterator[Any]:
    for source in sources:
        yield from source


@stands_for(itertools.takewhile)
def takewhile(test: Any, source: Any, /) -> Iterator[Any]:
    for item in source:
        if not test(item):
            return
        yield item


@stands_for(itertools.dropwhile)
def dropwhile(test: Any, source: Any, /) -> Iterator[Any]:
    has_begun = False
    for item in source:
        has_begun = has_begun or not test(item)
        if has_begun:
            yield item


@stands_for(itertools.filterfalse)
def filterfalse(test: Any, source: Any, /) -> Iterator[Any]:
    for item in source:
        if not (item if test is None else test(item)):
            yield item


@stands_for(itertools.compress)
def compress(data: Any, selectors: Any) -> Iterator[Any]:
    for item, is_chosen in zip(data, selectors, strict=False):
        if is_chosen:
            yield item


@stands_for(itertools.starmap)
def starmap(function: Any, source: Any, /) -> Iterator[Any]:
    for arguments in source:
        yield function(*arguments)


@stands_for(itertools.islice)
def islice(source: Any, first: Any, stop: Any = END, step: Any = None, /) -> Iterator[Any]:
    start = 0 if stop is END or first is None else integer(first)
    end, stride, place = first if stop is END else stop, 1 if step is None else integer(step), 0
    assured(start >= 0 and stride > 0 and (end is None or integer(end) >= 0))
    if end is not None:
        end = max(end, start)
    if end != 0:
        for item in source:
            if place >= start and (place - start) % stride == 0:
                yield item
            place += 1
            if place == end:
                return


@stands_for(itertools.accumulate)
def accumulate(iterable: Any, func: Any = None, *, initial: Any = None) -> Iterator[Any]:
    total = END if initial is None else initial
    if initial is not None:
        yield total
    for item in iterable:
        total = item if total is END else total + item if func is None else func(total, item)
        yield total


@stands_for(itertools.pairwise)
def pairwise(source: Any, /) -> Iterator[Any]:
    before = END
    for item in source:
        if before is not END:
            yield before, item
        before = item


@stands_for(itertools.zip_longest)
def zip_longest(*sources: Any, fillvalue: Any = None) -> Iterator[Any]:
    cursors = [iter(source) for source in sources]
    while True:
        items = [next(cursor, END) for cursor in cursors]
        if all(item is END for item in items):
            return
        yield tuple(fillvalue if item is END else item for item in items)


@stands_for(itertools.groupby)
def groupby(iterable: Any, key: Any = None) -> Iterator[Any]:
    """Each group is used up when the next begins, as in Python."""
    items = tuple(iterable)
    labels, first = [item if key is None else key(item) for item in items], 0
    while first < len(items):
        end = first + 1
        while end < len(items) and labels[first] == labels[end]:
            end += 1
        group = iter(items[first:end])
        yield labels[first], group
        for _ in group:
            pass
        first = end


@stands_for(itertools.product)
def product(*sources: Any, repeat: int = 1) -> Iterator[Any]:
    if is_counted(sources) and len(sources) == 2 and repeat == 1:
        return pairs(tuple(sources[0]), tuple(sources[1]))
    assured(repeat >= 0)
    return odometer([tuple(source) for source in sources] * repeat)


def pairs(firsts: Any, seconds: Any) -> Iterator[Any]:
    for first in firsts:
        for second in seconds:
            yield first, second


@not_inlined
def odometer(pools: list[Any]) -> Iterator[Any]:
    places = [0] * len(pools)
    while all(pools):
        yield tuple(pools[wheel][place] for wheel, place in enumerate(places))
        wheel = len(pools) - 1
        while wheel >= 0 and places[wheel] == len(pools[wheel]) - 1:
            places[wheel], wheel = 0, wheel - 1
        if wheel < 0:
            return
        places[wheel] += 1


@stands_for(itertools.combinations)
def combinations(iterable: Any, r: int) -> Iterator[Any]:
    return choices(tuple(iterable), integer(r), 1)


@stands_for(itertools.combinations_with_replacement)
def combinations_with_replacement(iterable: Any, r: int) -> Iterator[Any]:
    return choices(tuple(iterable), integer(r), 0)


def choices(pool: Any, count: int, gap: int) -> Iterator[Any]:
    """Each rising series of places, in which one is at least `gap` beyond the one before."""
    assured(count >= 0)
    places = [gap * number for number in range(count)]
    while not places or places[-1] < len(pool):
        yield tuple(pool[place] for place in places)
        moving = count - 1
        while moving >= 0 and places[moving] == len(pool) - 1 - gap * (count - 1 - moving):
            moving -= 1
        if moving < 0:
            return
        places[moving] += 1
        for later in range(moving + 1, count):
            places[later] = places[later - 1] + gap


@stands_for(itertools.permutations)
def permutations(iterable: Any, r: Any = None) -> Iterator[Any]:
    pool = tuple(iterable)
    assured(r is None or r >= 0)
    return arrangements(pool, len(pool) if r is None else integer(r), ())


@not_inlined
def arrangements(pool: Any, count: int, chosen: Any) -> Iterator[Any]:
    if count == 0:
        yield chosen
    elif count <= len(pool):
        for place, item in enumerate(pool):
            yield from arrangements(pool[:place] + pool[place + 1 :], count - 1, (*chosen, item))
