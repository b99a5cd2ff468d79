"""Tags, headers and allocation."""

from ..words import (
    BIG,
    BOOL_TAG,
    BOOLEAN,
    CHARACTER_TAG,
    FALSE,
    INTEGER,
    LARGEST,
    MEMBER,
    MUTATION,
    OUT_OF_ROOM,
    SHAPE,
    SINGLETON,
    SMALLEST,
    STRING,
    TOO_DEEP,
    TOO_LARGE,
    TOO_LONG,
    TRUE,
    UNANSWERED,
    Value,
)
from .machine import (
    attributes,
    below,
    escape,
    heap,
    inline,
    likely,
    shifted_down,
    stack_pointer,
    work,
)

CALL_BYTES = 64 << 20
"""The most that one call of the rules may allocate."""
LONGEST = CALL_BYTES // 8


@attributes("cold noinline noreturn")
def hand_back(reason: int) -> Value:
    """Give up the current call of the rules. Python will make it instead."""
    work.reason = reason
    escape()


@inline
def require(condition: bool) -> None:
    if not condition:
        hand_back(UNANSWERED)


@inline
def burn_fuel() -> None:
    work.fuel -= 1
    if work.fuel < 0:
        hand_back(TOO_LONG)


@inline
def check_depth() -> None:
    if stack_pointer() < work.stack_limit:
        hand_back(TOO_DEEP)


@inline
def allocate(words: int) -> int:
    start = work.top & -8
    end = start + 8 * words
    if end > work.limit:
        hand_back(OUT_OF_ROOM)
    work.top = end
    return start


@inline
def new(kind: int, length: int, words: int) -> Value:
    """An object with a header, and room for so many words after it."""
    made = allocate(1 + words)
    heap[made, 0] = length << 32 | kind
    return made


@inline
def require_fresh(changed: Value) -> None:
    """Rules may change what they have just made, but not a state or a table of the game."""
    if not below(changed - work.fresh, CALL_BYTES):
        hand_back(MUTATION)


@inline
def is_object(value: Value) -> bool:
    return value & 7 == 0


@inline
def is_kind(value: Value, kind: int) -> bool:
    return is_object(value) and heap[value, 0] & 255 == kind


@inline
def kind_at(address: Value) -> int:
    return heap[address, 0] & 255


@inline
def size(address: Value) -> int:
    return shifted_down(heap[address, 0], 32)


@inline
def resize_by(address: Value, change: int) -> None:
    heap[address, 0] += change << 32


@inline
def shape_of(value: Value) -> int:
    if likely(is_object(value)):
        return heap[value, 0] & SHAPE
    if value & 1:
        return INTEGER
    if value & 7 == CHARACTER_TAG:
        return STRING
    return BOOLEAN if value & 7 == BOOL_TAG else value >> 3 << 8 | SINGLETON


@inline
def kind_of(value: Value) -> int:
    return shape_of(value) & 255


@inline
def tagged(number: int) -> Value:
    """For a number that is known to fit."""
    return number << 1 | 1


@inline
def fits(number: int) -> bool:
    return SMALLEST <= number <= LARGEST


@inline
def boolean(condition: bool) -> Value:
    return TRUE if condition else FALSE


@inline
def character(code: int) -> Value:
    return code << 3 | CHARACTER_TAG


@inline
def plain(value: Value) -> Value:
    """A bool as an integer, and a member of an IntEnum or a StrEnum as its value."""
    if value & 3:
        return value
    if value & BOOL_TAG:
        return tagged(value >> 3)
    return heap[value, 1] if kind_at(value) == MEMBER else value


@inline
def integer(value: Value) -> int:
    """The number in a value that is used as an index or a count."""
    if likely(value & 1):
        return value >> 1
    return unusual_integer(value)


def unusual_integer(value: Value) -> int:
    value = plain(value)
    if not value & 1:
        hand_back(TOO_LARGE if is_kind(value, BIG) else UNANSWERED)
    return value >> 1
