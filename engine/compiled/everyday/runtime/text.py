"""Making strings, and searching them."""

from ..words import CHARACTER_TAG, NONE, STRING, Value
from .core import allocate, character, is_kind, kind_at, new, plain, require, size, tagged
from .iteration import as_sequence, copied_as
from .machine import below, bits_of, heap, inline, likely, magnitude, work
from .numbers import (
    DIVIDE,
    MODULO,
    absolute,
    arithmetic,
    in_decimals,
    is_negative,
    real_of,
    whole_power,
    whole_quotient,
)
from .sequences import (
    concatenation,
    copy_words,
    finished,
    get_slice,
    items_of,
    repetition,
    spelled_out,
)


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


def digits_in(number: Value, base: int) -> Value:
    """The digits of an integer of any size, without its sign."""
    rest = absolute(number)
    if rest & 1:
        return numeral(rest >> 1, base)
    unit = whole_power(tagged(base), tagged(14))
    lowest = numeral(arithmetic(MODULO, rest, unit) >> 1, base)
    return concatenation(digits_in(whole_quotient(rest, unit), base), with_zeros(lowest, 14))


def with_zeros(digits: Value, width: int) -> Value:
    return concatenation(repetition(character(48), width - size(as_text(digits))), digits)


def with_minus(digits: Value, is_needed: bool) -> Value:
    return concatenation(character(45), digits) if is_needed else digits


def whole_text(number: Value) -> Value:
    return with_minus(digits_in(number, 10), is_negative(plain(number)))


def fixed_point(number: Value, places: int) -> Value:
    """`f"{number:.{places}f}"`."""
    digits = with_zeros(digits_in(in_decimals(number, places), 10), places + 1)
    if places:
        before = concatenation(get_slice(digits, NONE, tagged(-places)), character(46))
        digits = concatenation(before, get_slice(digits, tagged(-places), NONE))
    return with_minus(digits, bits_of(real_of(number)) < 0)


def float_text(number: Value) -> Value:
    """No two numbers of up to 15 digits are the same float. Longer ones are left to Python."""
    real, places = magnitude(real_of(number)), 1
    require(real >= 1e-4 or real == 0.0)
    while True:
        digits = in_decimals(number, places)
        require(digits & 1 != 0 and digits >> 1 < 1000000000000000)
        if real_of(arithmetic(DIVIDE, digits, whole_power(tagged(10), tagged(places)))) == real:
            return fixed_point(number, places)
        places += 1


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


def is_symbol(code: int) -> bool:
    """The dots, arrows, shapes and pictures that boards are drawn with. None is a letter."""
    return (
        code == 0xB7
        or 0x2190 <= code < 0x2400
        or 0x2500 <= code < 0x2776
        or 0x2B00 <= code < 0x2C00
        or 0x1F300 <= code < 0x1FB00
    )


@inline
def require_known(letter: Value) -> None:
    if letter >> 3 >= 128:
        require(is_symbol(letter >> 3))


@inline
def in_case(letter: Value, first: int) -> Value:
    """A letter in the other case, if it is among the 26 from this code on."""
    require_known(letter)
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
