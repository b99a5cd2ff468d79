"""`Counter` and `defaultdict`."""

from collections import Counter, defaultdict
from typing import Any

from ....primitives.memory import not_inlined
from ..runtime import dicts, numbers
from ..runtime.core import shape_of
from .catalogue import assured, is_lazy, methods_of, stands_for
from .containers import update

_NO_COUNTS, _NO_DEFAULTS = Counter[Any](), defaultdict[Any, Any]()


@stands_for(defaultdict)
def defaultdict_(factory: Any = None, source: Any = (), /) -> Any:
    assured(factory is None or callable(factory))
    made = dicts.new_dict(shape_of(_NO_DEFAULTS))
    dicts.set_factory(made, factory)
    update(made, source)
    return made


@methods_of(defaultdict)
class _DefaultDict:
    def __getitem__(self: Any, key: Any, /) -> Any:
        if key not in self:
            self[key] = dicts.factory_of(self)()
        return dicts.dict_get(self, key, None)

    def copy(self: Any) -> Any:
        return dicts.dict_copy(self)


@stands_for(Counter)
def counter(items: Any = (), /, **named: Any) -> Any:
    made = dicts.new_dict(shape_of(_NO_COUNTS))
    count_into(made, items, 1)
    if named:
        count_into(made, named, 1)
    return made


def count_into(counts: Any, items: Any, sign: int) -> None:
    if is_lazy(items) or not isinstance(items, dict):
        for item in items:
            dicts.dict_set(counts, item, dicts.dict_get(counts, item, 0) + sign)
    else:
        add_counts(counts, items, sign)


@not_inlined
def add_counts(counts: Any, other: Any, sign: int) -> None:
    for key, count in other.items():
        assured(type(count) is int)
        counts[key] = dicts.dict_get(counts, key, 0) + sign * count


@not_inlined
def combined(counts: Any, operation: int, other: Any) -> Any:
    """Change a Counter as `+=`, `-=`, `|=` or `&=` does."""
    assured(type(other) is Counter)
    if operation == numbers.AND:
        for key, count in list(counts.items()):
            counts[key] = min(count, other[key])
    elif operation == numbers.OR:
        for key, count in other.items():
            counts[key] = max(counts[key], count)
    else:
        assured(operation in (numbers.ADD, numbers.SUBTRACT))
        add_counts(counts, other, 1 if operation == numbers.ADD else -1)
    for key in [key for key, count in counts.items() if count <= 0]:
        dicts.dict_delete(counts, key)
    return counts


@methods_of(Counter)
class _Counter:
    def __getitem__(self: Any, key: Any, /) -> Any:
        return dicts.dict_get(self, key, 0)

    def __delitem__(self: Any, key: Any, /) -> None:
        if key in self:
            dicts.dict_delete(self, key)

    def __add__(self: Any, other: Any, /) -> Any:
        return combined(dicts.dict_copy(self), numbers.ADD, other)

    def __sub__(self: Any, other: Any, /) -> Any:
        return combined(dicts.dict_copy(self), numbers.SUBTRACT, other)

    def __and__(self: Any, other: Any, /) -> Any:
        return combined(dicts.dict_copy(self), numbers.AND, other)

    def __or__(self: Any, other: Any, /) -> Any:
        return combined(dicts.dict_copy(self), numbers.OR, other)

    def __in_place__(self: Any, operation: int, other: Any, /) -> Any:
        return combined(self, operation, other)

    def __pos__(self: Any) -> Any:
        return combined(dicts.dict_copy(self), numbers.ADD, Counter())

    def __le__(self: Any, other: Any, /) -> bool:
        assured(type(other) is Counter)
        return all(self[key] <= other[key] for counts in (self, other) for key in counts)

    def update(self: Any, items: Any, /) -> None:
        count_into(self, items, 1)

    def subtract(self: Any, items: Any, /) -> None:
        count_into(self, items, -1)

    def total(self: Any) -> Any:
        return sum(self.values())

    def most_common(self: Any, n: Any = None) -> Any:
        ranked = sorted(self.items(), key=lambda pair: pair[1], reverse=True)
        return ranked if n is None else ranked[: max(n, 0)]

    def elements(self: Any) -> Any:
        return (key for key, count in self.items() for _ in range(count))

    def copy(self: Any) -> Any:
        return dicts.dict_copy(self)
