"""Making strings, and searching them."""

from ..words import CHARACTER_TAG, STRING, Value
from .core import allocate, character, is_kind, kind_at, new, plain, require, size
from .iteration import as_sequence, copied_as
from .machine import below, heap, inline, likely, work
from .sequences import copy_words, finished, items_of, spelled_out


@inline
def as_text(value: Value) -> Value:
    """A string with a header, however short."""
    text = spelled_out(value)
    require(kind_at(text) == STRING)
    return text


@inline
def code_of(value: Value) -> int:
    require(value & 7 == CHARACTER_TAG)
    return value >> 3


@inline
def from_code(code: int) -> Value:
    require(below(code, 0x110000))
    return character(code)


@inline
def decimal(number: int) -> Value:
    return character(48 + number) if below(number, 10) else numeral(number, 10)


def numeral(number: int, base: int) -> Value:
    rest, length = (-number if number < 0 else number), 1 + (number < 0)
    higher = rest // base
    while higher:
        higher, length = higher // base, length + 1
    made = new(STRING, length, length)
    heap[made, 1] = character(45)
    for step in range(length - (number < 0)):
        digit, rest = rest % base, rest // base
        heap[made, length - step] = character(digit + (48 if digit < 10 else 87))
    return finished(made)


def joined(separator: Value, parts: Value) -> Value:
    """The result grows at the top of the arena, where nothing else is allocated meanwhile."""
    separator, parts = as_text(separator), as_sequence(parts)
    made, items = allocate(1), items_of(parts)
    for place in range(size(parts)):
        if place and size(separator):
            copy_words(allocate(size(separator)), separator + 8, size(separator))
        part = plain(heap[items, place])
        if likely(part & 7 == CHARACTER_TAG):
            heap[allocate(1), 0] = part
        else:
            require(is_kind(part, STRING))
            copy_words(allocate(size(part)), part + 8, size(part))
    heap[made, 0] = (work.top - made >> 3) - 1 << 32 | STRING
    return finished(made)


def find_text(text: Value, part: Value, start: int) -> int:
    """The first place, from the start on, at which a part of a string begins; or -1."""
    text = as_text(text)
    if likely(part & 7 == CHARACTER_TAG):
        for place in range(start, size(text)):
            if heap[text, 1 + place] == part:
                return place
        return -1
    part = as_text(part)
    for place in range(start, size(text) - size(part) + 1):
        same = 0
        while same < size(part) and heap[text, 1 + place + same] == heap[part, 1 + same]:
            same += 1
        if same == size(part):
            return place
    return -1


@inline
def in_case(letter: Value, first: int) -> Value:
    """A letter in the other case, if it is among the 26 from this code on. Only ASCII is known."""
    require(letter >> 3 < 128)
    return letter ^ 32 << 3 if below((letter >> 3) - first, 26) else letter


@inline
def recased(text: Value, first: int) -> Value:
    return in_case(text, first) if text & 7 == CHARACTER_TAG else recased_text(text, first)


def recased_text(text: Value, first: int) -> Value:
    made = copied_as(STRING, as_text(text))
    for place in range(1, 1 + size(made)):
        heap[made, place] = in_case(heap[made, place], first)
    return finished(made)


@inline
def is_text(value: Value) -> bool:
    return value & 7 == CHARACTER_TAG or is_kind(value, STRING)
