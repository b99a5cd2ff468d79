"""Tuples, strings and lists. A string is a tuple of characters; a list holds its items apart."""

from ..words import (
    CAPACITY,
    CHARACTER_TAG,
    DEQUE,
    ITEMS,
    LIST,
    NONE,
    OUT_OF_ROOM,
    RANGE,
    STRING,
    Value,
)
from .core import (
    LONGEST,
    allocate,
    hand_back,
    integer,
    is_object,
    kind_at,
    new,
    plain,
    require,
    require_fresh,
    resize_by,
    size,
    tagged,
)
from .machine import below, heap, inline, likely, move_words

SMALL_LIST = 4


@inline
def items_of(sequence: Value) -> int:
    """The address of the first item."""
    return heap[sequence, ITEMS] if kind_at(sequence) >= LIST else sequence + 8


@inline
def copy_words(target: int, source: int, count: int) -> None:
    """Most copies are of a few words, and for those a call of C's library takes too long."""
    if count > 16:
        move_words(target, source, count)
        return
    if count & 1:
        heap[target, 0] = heap[source, 0]
    place = count & 1
    while place < count:
        heap[target, place], heap[target, place + 1] = heap[source, place], heap[source, place + 1]
        place += 2


@inline
def new_list(length: int) -> Value:
    capacity = length if length > SMALL_LIST else SMALL_LIST
    made = new(LIST, length, 2 + capacity)
    heap[made, ITEMS], heap[made, CAPACITY] = made + 24, capacity
    return made


@inline
def new_sequence(kind: int, length: int) -> Value:
    return new_list(length) if kind == LIST else new(kind, length, length)


@inline
def finished(made: Value) -> Value:
    """A string of one character is that character."""
    return heap[made, 1] if heap[made, 0] == 1 << 32 | STRING else made


@inline
def spelled_out(value: Value) -> Value:
    """The reverse of `finished`, so that one piece of code serves every sequence."""
    if likely(is_object(value) and kind_at(value) <= LIST):
        return value
    value = plain(value)
    if value & 7 != CHARACTER_TAG:
        require(is_object(value))
        return value
    made = new(STRING, 1, 1)
    heap[made, 1] = value
    return made


@inline
def sequence_of(kind: int, items: int, length: int) -> Value:
    made = new_sequence(kind, length)
    copy_words(made + (24 if kind == LIST else 8), items, length)
    return made


def concatenation(a: Value, b: Value) -> Value:
    a, b = spelled_out(a), spelled_out(b)
    require(kind_at(a) == kind_at(b) and kind_at(a) <= LIST)
    first, second = size(a), size(b)
    made = new_sequence(kind_at(a), first + second)
    items = items_of(made)
    copy_words(items, items_of(a), first)
    copy_words(items + 8 * first, items_of(b), second)
    return finished(made)


def repetition(sequence: Value, times: int) -> Value:
    sequence = spelled_out(sequence)
    require(kind_at(sequence) <= LIST)
    length, times = size(sequence), times if times > 0 else 0
    if times > LONGEST:
        hand_back(OUT_OF_ROOM)
    made = new_sequence(kind_at(sequence), length * times)
    for turn in range(times):
        copy_words(items_of(made) + 8 * length * turn, items_of(sequence), length)
    return finished(made)


@inline
def position(index: int, length: int) -> int:
    """An index that may count from the end."""
    index = index + length if index < 0 else index
    require(below(index, length))
    return index


@inline
def bound(given: Value, length: int, default: int, is_backwards: bool) -> int:
    """One end of a slice."""
    if given == NONE:
        return default
    index = integer(given)
    if index < 0:
        return index + length if index + length >= 0 else -is_backwards
    return index if index < length else length - is_backwards


def get_slice(sequence: Value, start: Value, stop: Value) -> Value:
    sequence = spelled_out(sequence)
    if kind_at(sequence) > LIST:
        return get_stepped_slice(sequence, start, stop, NONE)
    length = size(sequence)
    first, end = bound(start, length, 0, False), bound(stop, length, length, False)
    items = items_of(sequence) + 8 * first
    return finished(sequence_of(kind_at(sequence), items, end - first if end > first else 0))


@inline
def steps_between(first: int, end: int, step: int) -> int:
    if step > 0:
        return (end - first - 1) // step + 1 if first < end else 0
    require(step != 0)
    return (first - end - 1) // -step + 1 if end < first else 0


def new_range(first: int, end: int, step: int) -> Value:
    length = steps_between(first, end, step)
    require(below(length, 1 << 31))
    made = new(RANGE, length, 2)
    heap[made, 1], heap[made, 2] = first, step
    return made


def get_stepped_slice(sequence: Value, start: Value, stop: Value, stride: Value) -> Value:
    sequence, step = spelled_out(sequence), 1 if stride == NONE else integer(stride)
    length, back = size(sequence), step < 0
    first = bound(start, length, length - 1 if back else 0, back)
    end = bound(stop, length, -1 if back else length, back)
    if kind_at(sequence) == RANGE:
        origin, unit = heap[sequence, 1], heap[sequence, 2]
        require(-LONGEST < step < LONGEST and -LONGEST < unit < LONGEST)
        return new_range(origin + unit * first, origin + unit * end, unit * step)
    require(kind_at(sequence) <= LIST)
    made = new_sequence(kind_at(sequence), steps_between(first, end, step))
    source, target = items_of(sequence), items_of(made)
    for place in range(size(made)):
        heap[target, place] = heap[source, first + place * step]
    return finished(made)


def make_room(items: Value, length: int) -> None:
    if length > heap[items, CAPACITY]:
        larger = allocate(2 * length + SMALL_LIST)
        copy_words(larger, heap[items, ITEMS], size(items))
        heap[items, ITEMS], heap[items, CAPACITY] = larger, 2 * length + SMALL_LIST


@inline
def push(items: Value, item: Value) -> None:
    """Append to a list that is known to be fresh."""
    length = size(items)
    if likely(length < heap[items, CAPACITY]):
        resize_by(items, 1)
    else:
        make_room(items, length + 1)
        resize_by(items, 1)
    heap[heap[items, ITEMS], length] = item


@inline
def append(items: Value, item: Value) -> None:
    require_fresh(items)
    push(items, item)


def splice(items: Value, first: int, end: int, source: int, count: int) -> None:
    """Replace some of a list's items by the words at an address."""
    require_fresh(items)
    length = size(items)
    make_room(items, length + count - (end - first))
    start = heap[items, ITEMS]
    if end < length:
        move_words(start + 8 * (first + count), start + 8 * end, length - end)
    copy_words(start + 8 * first, source, count)
    resize_by(items, count - (end - first))


def insert(items: Value, index: Value, item: Value) -> None:
    place, source = bound(tagged(integer(index)), size(items), 0, False), allocate(1)
    heap[source, 0] = item
    splice(items, place, place, source, 1)


@inline
def pop(items: Value, index: int) -> Value:
    require_fresh(items)
    place = position(index, size(items))
    item = heap[heap[items, ITEMS], place]
    if place == size(items) - 1:
        resize_by(items, -1)
    elif place == 0:
        heap[items, ITEMS] += 8
        heap[items, CAPACITY] -= 1
        resize_by(items, -1)
    else:
        splice(items, place, place + 1, 0, 0)
    return item


@inline
def as_deque(items: Value) -> Value:
    heap[items, 0] += DEQUE - LIST
    return items


@inline
def list_as(kind: int, items: Value) -> Value:
    """Turn a list that nothing else refers to into a tuple or a string, where it lies."""
    if heap[items, ITEMS] != items + 24:
        return finished(sequence_of(kind, heap[items, ITEMS], size(items)))
    heap[items, 2] = size(items) << 32 | kind
    return finished(items + 16)
