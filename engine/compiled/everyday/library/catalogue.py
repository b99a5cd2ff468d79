"""Which of the library's functions stands for which of Python's."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])
C = TypeVar("C", bound=type)

FUNCTIONS: dict[Any, Any] = {}
METHODS: dict[type, dict[str, Any]] = {}
LOOPS: dict[Any, Any] = {}
"""For a function that makes an object, such as a range: a generator to loop over in its place."""

MISSING: Any = object()


def stands_for(*originals: Any) -> Callable[[F], F]:
    return lambda function: FUNCTIONS.update(dict.fromkeys(originals, function)) or function


def loops_as(generator: Any) -> Callable[[F], F]:
    return lambda function: LOOPS.update({function: generator}) or function


def methods_of(*kinds: type) -> Callable[[C], C]:
    def register(holder: C) -> C:
        methods = {name: each for name, each in vars(holder).items() if inspect.isfunction(each)}
        for kind in kinds:
            METHODS.setdefault(kind, {}).update(methods)
        return holder

    return register


def is_lazy(_value: Any) -> bool:
    """Whether the compiler knows this to be a generator, whose body a loop can take inline."""
    return False


def is_counted(_value: Any) -> bool:
    """Whether the compiler knows how many items this tuple has."""
    return False


def assured(condition: Any) -> None:
    """Leave the call to Python unless this holds."""
    if not condition:
        raise ValueError
