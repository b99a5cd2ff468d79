"""`table.keys()` as a set: `&`, `|`, `-` and `^`."""

from ..words import (
    DICT,
    SET,
    VIEW,
    Value,
)
from .comparing import is_set
from .core import (
    kind_at,
    require,
    shape_of,
    size,
)
from .items import contains, length
from .iteration import advance, iterator
from .machine import (
    heap,
)
from .numbers import (
    AND,
    OR,
    SUBTRACT,
    XOR,
)
from .sets import (
    difference_update,
    intersection,
    new_set,
    set_add,
    set_update,
    symmetric_difference_update,
    to_set,
)


def set_of_keys(keys: Value) -> Value:
    """A new set from `table.keys()`, or from a set."""
    require(shape_of(keys) == VIEW or is_set(keys))
    is_of_plain_dict = shape_of(keys) == VIEW and shape_of(heap[keys, 1]) == DICT
    return to_set(SET, heap[keys, 1] if is_of_plain_dict else keys)


def operation_on_keys(operation: int, a: Value, b: Value) -> Value:
    require(shape_of(b) == VIEW or is_set(b))
    made = set_of_keys(a)
    if operation == AND:
        return common_keys(a, b) if shape_of(a) == VIEW else common_keys(b, a)
    if operation == OR:
        set_update(made, b)
    elif operation == XOR:
        symmetric_difference_update(made, b)
    else:
        require(operation == SUBTRACT)
        difference_update(made, b)
    return made


def common_keys(keys: Value, other: Value) -> Value:
    """Which side is gone through decides the order, so it is chosen as CPython does."""
    if kind_at(other) == SET and length(keys) <= size(other):
        return intersection(other, keys)
    if kind_at(other) == VIEW and length(other) > length(keys):
        keys, other = other, keys
    made, cursor = new_set(SET), iterator(other)
    key = advance(cursor)
    while key:
        if contains(keys, key):
            set_add(made, key)
        key = advance(cursor)
    return made
