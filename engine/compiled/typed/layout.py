"""How Python values lie in memory for compiled code.

An object becomes a block of 8-byte words that holds the attributes the code mentions. Compiled
code is handed its address, so passing a whole game or search around costs one register.
"""

import ctypes
import functools
import inspect
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from types import FunctionType
from typing import Any, NamedTuple, TypeAlias

import numpy

from ...primitives.memory import NotCompilable, Shared, States
from ..everyday.handle import Handle

WORD = 8


@dataclass(frozen=True)
class Number:
    dtype: str
    """As NumPy names it; or, for a number of more than one word, like "wide128"; or "handle"."""


@dataclass(frozen=True)
class Fixed:
    """A `Constant` attribute. It takes no memory."""

    dtype: str
    value: float


@dataclass(frozen=True)
class Group:
    """A tuple or named tuple, item after item."""

    kind: type
    items: tuple["Shape", ...]


@dataclass(frozen=True)
class Grid:
    """The address of an array of numbers, then its dimensions."""

    dtype: str
    dimensions: int
    writable: bool
    is_raw: bool = False
    """Whether it is one of our own, whose indices are never negative and need no checking."""


class Field(NamedTuple):
    name: str
    offset: int
    shape: "Shape"


@dataclass(frozen=True)
class Record:
    """The address of an object."""

    kind: type
    fields: tuple[Field, ...]
    methods: tuple[tuple[str, FunctionType], ...]
    unfit: tuple[tuple[str, str], ...] = ()
    """Attributes that have no machine form, each with the reason."""


@dataclass(frozen=True)
class Records:
    """The address of an array of `Shared` records."""

    record: Record


@dataclass(frozen=True)
class Groups:
    """The address of an array of `States`."""

    item: Number | Group


Shape: TypeAlias = Number | Fixed | Group | Groups | Grid | Record | Records


def size_of(shape: Shape) -> int:
    match shape:
        case Fixed():
            return 0
        case Group():
            return sum(map(size_of, shape.items))
        case Grid():
            return WORD * (1 + shape.dimensions)
        case Number(dtype):
            return max(WORD, item_size(dtype))
        case _:
            return WORD


def width_for(bits: int) -> int:
    """The width of the signed machine integers that hold so many bits."""
    return 64 if bits < 64 else 128 * (bits // 128 + 1)


@functools.cache
def item_size(dtype: str) -> int:
    if dtype == "handle":
        return WORD
    return int(dtype[4:]) // 8 if dtype.startswith("wide") else numpy.dtype(dtype).itemsize


@functools.cache
def holds_bits(kind: type) -> tuple[bool, ...]:
    """For each field of a named tuple, whether it is marked `Bits`."""
    return tuple(_is_marked(kind, name, "Bits") for name in getattr(kind, "_fields", ()))


def value_shape(value: Any, width: int = 64, is_wide: bool = False) -> Number | Group:
    """The shape of a state or a number: something that is passed by value."""
    if isinstance(value, Handle):
        return Number("handle")
    if isinstance(value, numpy.number) and value.dtype not in ("int64", "float64"):
        raise NotCompilable(f"NumPy's {value.dtype} has its own arithmetic; use int or float")
    if isinstance(value, bool | numpy.bool_):
        return Number("bool")
    if isinstance(value, int | numpy.integer):
        width = width if is_wide else 64
        if not -(1 << width - 1) <= value < 1 << width - 1:
            raise NotCompilable(
                f"a number needs more than {width - 1} bits. For a bitboard, set the game's bits "
                f"to its full size (at least {int(value).bit_length()}), and annotate its field "
                "as Bits"
            )
        return Number("int64" if width == 64 else f"wide{width}")
    if isinstance(value, float | numpy.floating):
        return Number("float64")
    if isinstance(value, tuple):
        if type(value).__eq__ is not tuple.__eq__:
            raise NotCompilable(f"a {type(value).__name__} has an __eq__ of its own")
        parts = zip(value, holds_bits(type(value)) or [False] * len(value), strict=True)
        return Group(type(value), tuple(value_shape(part, width, mark) for part, mark in parts))
    raise NotCompilable(f"a {type(value).__name__} is not a number or a tuple of numbers")


def object_shape(thing: Any, names: frozenset[str], width: int) -> Record:
    """The shape of an object, as far as code that mentions only these names can see it."""
    return _Shapes(names, width).of_object(thing)


class _Shapes:
    def __init__(self, names: frozenset[str], width: int) -> None:
        self.names, self.width = names, width
        self._met: dict[int, tuple[Any, Record | None]] = {}
        """By identity. An object has no shape yet while its own attributes are being visited."""

    def of_object(self, thing: Any) -> Record:
        if isinstance(thing, Shared):
            return _shared_shape(type(thing), self.names)
        if id(thing) not in self._met:
            self._met[id(thing)] = thing, None
            self._met[id(thing)] = thing, self._record(thing)
        if (record := self._met[id(thing)][1]) is None:
            raise NotCompilable("it refers back to its owner")
        return record

    def _record(self, thing: Any) -> Record:
        kind, fields, unfit, offset = type(thing), [], [], 0
        methods, is_ours = _methods(kind, self.names), str(kind.__module__).startswith("plyground.")
        present = _members(kind, self.names).union(self.names & vars(thing).keys())
        for name in sorted(present - dict(methods).keys()):
            try:
                value = getattr(thing, name)
                shape = self._of_attribute(value, is_ours)
            except NotCompilable as reason:
                unfit.append((name, str(reason)))
                continue
            if isinstance(shape, Number) and _is_marked(kind, name, "Constant"):
                shape = Fixed(shape.dtype, value)
            fields.append(Field(name, offset, shape))
            offset += size_of(shape)
        return Record(kind, tuple(fields), methods, tuple(unfit))

    def _of_attribute(self, value: Any, is_ours: bool) -> Shape:
        if isinstance(value, States):
            return Groups(value_shape(value.example, self.width))
        if isinstance(value, ctypes.Array):
            return Records(_shared_shape(value._type_, self.names))
        if self.width > 64 and type(value) in (list, tuple) and any(map(_outgrows_a_word, value)):
            return Grid(f"wide{self.width}", 1, False)
        if isinstance(value, numpy.ndarray | memoryview | list) or type(value) is tuple:
            array = _as_array(value)
            is_writable = (
                isinstance(value, memoryview) or array is value
            ) and array.flags.writeable
            is_raw = is_ours and array.ndim == 1 and not isinstance(value, numpy.ndarray)
            return Grid(_dtype_name(array.dtype), array.ndim, is_writable, is_raw)
        if (
            hasattr(value, "__dict__")
            and not isinstance(value, int | tuple)
            and not callable(value)
        ):
            return self.of_object(value)
        return value_shape(value, self.width, _outgrows_a_word(value))


@functools.cache
def _dtype_name(dtype: numpy.dtype) -> str:
    return dtype.name


def _outgrows_a_word(value: Any) -> bool:
    return isinstance(value, int) and not -(2**63) <= value < 2**63


def _as_array(value: Any) -> numpy.ndarray:
    try:
        array = numpy.ascontiguousarray(value)
    except ValueError:
        raise NotCompilable("its rows differ in length") from None
    if array.dtype.kind not in "bif" and not isinstance(value, numpy.ndarray | memoryview):
        raise NotCompilable("its items are not all numbers of at most 64 bits")
    if array.dtype.kind == "f" and isinstance(value, list | tuple) and _rounds(value, array):
        raise NotCompilable("it mixes floats with whole numbers that a float cannot hold")
    if array.dtype.kind not in "biuf":
        raise NotCompilable("its items are not numbers")
    return array


def _rounds(items: Any, floats: numpy.ndarray) -> bool:
    is_large = bool((numpy.isfinite(floats) & (abs(floats) >= 2**53)).any())
    every = numpy.array(items, object).flat if is_large else ()
    return any(isinstance(item, int) and abs(item) > 2**53 for item in every)


@functools.lru_cache(maxsize=1024)
def _shared_shape(kind: Any, names: frozenset[str]) -> Record:
    fields = tuple(
        Field(name, getattr(kind, name).offset, Number(numpy.dtype(c_type).name))
        for base in reversed(kind.__mro__)
        for name, c_type in vars(base).get("_fields_", ())
    )
    return Record(kind, fields, _methods(kind, names))


@functools.lru_cache(maxsize=1024)
def _members(kind: type, names: frozenset[str]) -> frozenset[str]:
    return names.intersection(dir(kind))


@functools.lru_cache(maxsize=1024)
def _methods(kind: type, names: frozenset[str]) -> tuple[tuple[str, FunctionType], ...]:
    present = sorted(_members(kind, names))
    members = ((name, inspect.getattr_static(kind, name)) for name in present)
    return tuple((name, member) for name, member in members if inspect.isfunction(member))


@functools.cache
def _is_marked(kind: type, name: str, mark: str) -> bool:
    hints = (inspect.get_annotations(base).get(name) for base in kind.__mro__)
    return any(
        mark.lower() in getattr(hint, "__metadata__", ())
        or str(getattr(hint, "__forward_arg__", hint)).partition("[")[0] == mark
        for hint in hints
    )


def records_in(shape: Shape) -> Iterator[Record]:
    """Every object that can be reached from a shape."""
    if isinstance(shape, Records):
        yield shape.record
    elif isinstance(shape, Record):
        yield shape
        for field in shape.fields:
            yield from records_in(field.shape)


def contents(value: Any, shape: Shape) -> Any:
    """The data that compiled code can read from a value."""
    if isinstance(shape, Record):
        return tuple(contents(getattr(value, name), part) for name, _, part in shape.fields)
    return _as_array(value) if isinstance(shape, Grid) and "wide" not in shape.dtype else value


def pack(value: Any, shape: Shape, keep: dict[int, Any]) -> bytes:
    """A value's bytes. Whatever they point to is added to `keep`, which must outlive them."""
    match shape:
        case Number(dtype) if dtype.startswith("wide"):
            return int(value).to_bytes(item_size(dtype), sys.byteorder, signed=True)
        case Grid(dtype) if dtype.startswith("wide"):
            items = b"".join(pack(item, Number(dtype), keep) for item in value)
            block = ctypes.create_string_buffer(items)
            keep[id(block)] = block
            return struct.pack("2q", ctypes.addressof(block), len(value))
        case Number(dtype):
            return struct.pack("d" if dtype == "float64" else "q", value)
        case Fixed():
            return b""
        case Group(_, items):
            return b"".join(pack(*pair, keep) for pair in zip(value, items, strict=True))
        case Grid():
            array = _as_array(value)
            keep[id(array)] = array
            return struct.pack(f"{1 + array.ndim}q", array.ctypes.data, *array.shape)
        case Groups(item):
            keep[id(value)] = value
            return struct.pack("q", value.address(size_of(item)))
        case Record() if not isinstance(value, Shared):
            if id(value) not in keep:
                fields = (pack(getattr(value, name), part, keep) for name, _, part in shape.fields)
                keep[id(value)] = value, ctypes.create_string_buffer(b"".join(fields))
            return struct.pack("q", ctypes.addressof(keep[id(value)][1]))
    keep[id(value)] = value
    return struct.pack("q", ctypes.addressof(value))
