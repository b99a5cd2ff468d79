"""Which of a user's classes compile, and how their objects are laid out."""

import collections
import dataclasses
import enum
import inspect
from collections.abc import Sized
from typing import Any, NamedTuple

from ..libraries import LIBRARIES, is_library, names_stored_in
from . import words
from .refusal import Refusal

_IN_PLACE = ["iadd", "isub", "imul", "itruediv", "ifloordiv", "imod", "ior", "iand", "ixor"]
_NEVER = ["eq", "ne", "hash", "getattr", "getattribute", "setattr", "new", *_IN_PLACE]
"""Special methods that compiled code would pass by."""
_NOT_ON_A_TUPLE = ["getitem", "len", "iter", "bool", "lt", "le", "gt", "ge"]
_NOT_ON_A_SINGLETON = ["bool", "len", "gt"]
_NOT_ON_A_NUMBER = ["pow", "lshift", "rshift", "lt", "le", "ge", "index", "format"]

AS_DATACLASS = "make it a NamedTuple or a frozen dataclass, and let Python write that method"
AS_PLAIN = "use numbers, strings, tuples, lists, sets, dicts, enums or frozen dataclasses"


class Layout(NamedTuple):
    python: Any
    kind: int
    fields: tuple[str, ...] = ()
    traits: int = 0

    @property
    def first(self) -> int:
        """The word of the first field."""
        return 1 if self.kind == words.TUPLE else 2


def layout_of(kind: type) -> Layout:
    if kind in (collections.Counter, collections.defaultdict):
        return Layout(kind, words.DICT)
    if is_library(kind) or kind.__module__ == "builtins":
        raise foreign(kind)
    if issubclass(kind, tuple) and hasattr(kind, "_fields"):
        _refuse_methods(kind, _NEVER + _NOT_ON_A_TUPLE + ["init"])
        return Layout(kind, words.TUPLE, getattr(kind, "_fields"))  # noqa: B009
    if any(
        is_library(base) and base.__module__ not in ("typing", "abc") for base in kind.__mro__[:-1]
    ):
        raise foreign(kind)
    _refuse_methods(kind, [*_NEVER, "gt"])
    stored = [
        name
        for base in kind.__mro__
        for member in vars(base).values()
        if inspect.isfunction(method := member.fset if isinstance(member, property) else member)
        for name in names_stored_in(inspect.unwrap(method).__code__)
        if not isinstance(inspect.getattr_static(kind, name, None), property)
    ]
    if not dataclasses.is_dataclass(kind):
        return Layout(kind, words.OBJECT, tuple(dict.fromkeys(stored)))
    options, fields = getattr(kind, "__dataclass_params__"), dataclasses.fields(kind)  # noqa: B009
    compared = [field.name for field in fields if field.compare]
    traits = len(compared) << words.TRAIT_BITS
    if not options.eq and kind.__eq__ is not object.__eq__:
        raise Refusal(f"{kind.__name__} has eq=False, but inherits ==", "take out the eq=False")
    if options.order:
        _refuse_methods(kind, ["lt", "le", "ge"])
    if options.eq:
        is_hashable = kind.__hash__ and all(field.hash in (None, field.compare) for field in fields)
        traits |= (
            words.BY_VALUE | words.ORDERED * options.order | words.HASHABLE * bool(is_hashable)
        )
    names = dict.fromkeys([*compared, *(field.name for field in fields), *stored])
    return Layout(kind, words.OBJECT, tuple(names), traits)


def require_singleton(value: Any) -> None:
    """A singleton is true, and is equal only to itself or, in an IntEnum, to its value."""
    kind = type(value)
    if value is None or isinstance(value, type) or inspect.isroutine(value):
        return
    if isinstance(value, enum.Flag):
        raise Refusal(f"{kind.__name__} is a Flag", "use an Enum, or the bits of an integer")
    is_mixed = isinstance(value, enum.Enum) and isinstance(value, int | str)
    _refuse_methods(kind, ["eq", "ne", "hash", *_NOT_ON_A_SINGLETON, *_NOT_ON_A_NUMBER * is_mixed])
    if not is_mixed and (kind.__eq__ is not object.__eq__ or isinstance(value, Sized)):
        raise foreign(kind)


def is_frozen(kind: type) -> bool:
    return getattr(getattr(kind, "__dataclass_params__", None), "frozen", False)


def foreign(kind: type) -> Refusal:
    package = kind.__module__.partition(".")[0]
    if package == "numpy":
        return Refusal("NumPy is not compiled", "keep the board in a tuple, or a tuple of tuples")
    return Refusal(f"a value of type {kind.__name__} is not compiled", AS_PLAIN)


def own_method(kind: type, name: str) -> Any:
    """A method that the user has written, and not a library or `@dataclass`; or None."""
    method = inspect.getattr_static(kind, name, None)
    method = getattr(method, "__func__", method)
    undecorated = inspect.unwrap(method) if callable(method) else None
    return method if inspect.isfunction(undecorated) and is_written(undecorated) else None


def is_written(function: Any) -> bool:
    """Whether a function is a user's or Plyground's, and neither generated nor a library's."""
    package = function.__globals__.get("__name__", "").partition(".")[0]
    is_generated = (
        package.startswith("namedtuple_") or "__create_fn__" in function.__code__.co_qualname
    )
    return not (is_generated or package in LIBRARIES)


def _refuse_methods(kind: type, names: list[str]) -> None:
    for name in names:
        if own_method(kind, f"__{name}__"):
            raise Refusal(f"{kind.__name__} has its own __{name}__", AS_DATACLASS)
