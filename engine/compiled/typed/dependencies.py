"""Everything that a kernel's machine code depends on, reduced to one cache key.

The key is taken from the code and values that are loaded, not from files or their dates. It
follows every function, method and global constant that the kernel can reach, in whatever module,
so an edit to any of them makes a new key and an edit to anything else does not.
"""

import dataclasses
import enum
import functools
import hashlib
import inspect
import struct
import sys
import threading
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy

from .. import machine
from ..libraries import is_library
from .layout import Record, holds_bits, object_shape, records_in


@functools.cache
def names_in(code: CodeType) -> frozenset[str]:
    """The global and attribute names that a piece of code mentions."""
    inner = (names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return frozenset(code.co_names).union(*inner)


def mentioned(function: FunctionType, scope: dict[str, Any]) -> dict[str, Any]:
    """The part of a module's scope that a function mentions."""
    return {name: scope[name] for name in sorted(names_in(function.__code__)) if name in scope}


class DependencyScan:
    """The reach of `function(context, ...)`."""

    def __init__(self, function: FunctionType, context: Any, width: int = 64) -> None:
        self._width = width
        self.names: frozenset[str] = frozenset()
        self._numbers: dict[FunctionType, int] = {}
        self._descriptions: list[str] = []
        self._describe(function)
        # Methods mention names, and names reach further attributes and methods.
        while True:
            known = len(self.names)
            self.context: Record = object_shape(context, self.names, width)
            for record in records_in(self.context):
                self._describe(record.methods)
            if len(self.names) == known:
                break

    def key(self, *shapes: Any) -> str:
        described = self._describe((self.context, self._width, shapes))
        text = "\n".join([_toolchain(), described, *self._descriptions])
        return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:32]

    def _describe(self, value: Any, user: FunctionType | None = None, depth: int = 0) -> str:
        def each(values: Iterable[Any]) -> str:
            return ",".join(self._describe(item, user, depth + 1) for item in values)

        value = getattr(value, "py_func", value)
        if inspect.isfunction(value) and not is_library(value):
            return f"function {self._visit(value)}"
        if isinstance(value, CodeType):
            signature = (value.co_argcount, value.co_kwonlyargcount, value.co_varnames)
            body = (value.co_code, value.co_exceptiontable, value.co_names, value.co_freevars)
            return f"code({signature},{body},{each(value.co_consts)})"
        if isinstance(value, ModuleType):
            if is_library(value) or user is None or depth > 8:
                return f"module {value.__name__}"
            return f"module({each(mentioned(user, vars(value)).items())})"
        if isinstance(value, type):
            return f"class {value.__qualname__}({each(_class_contents(value))})"
        if isinstance(value, numpy.ndarray):
            return f"array({value.dtype},{value.shape},{hashlib.sha256(value.tobytes()).digest()})"
        if isinstance(value, tuple):
            return f"{self._describe(type(value))}({each(value)})"
        if isinstance(value, type(threading.Lock())):
            return "a lock"
        if isinstance(value, frozenset):
            return f"set{sorted(map(self._describe, value))}"
        if dataclasses.is_dataclass(value):
            parts = (getattr(value, field.name) for field in dataclasses.fields(value))
            return f"{type(value).__name__}({each(parts)})"
        if callable(value) and hasattr(value, "__qualname__"):
            return f"{getattr(value, '__module__', '')}.{value.__qualname__}"
        return f"struct {value.format}" if isinstance(value, struct.Struct) else repr(value)

    def _visit(self, function: FunctionType) -> int:
        if function not in self._numbers:
            self._numbers[function] = number = len(self._numbers)
            self.names |= names_in(function.__code__)
            parts = (
                function.__code__,
                function.__defaults__,
                tuple(cell.cell_contents for cell in function.__closure__ or ()),
                tuple(mentioned(function, function.__globals__).items()),
            )
            self._descriptions.append(f"{number}: {self._describe(parts, function)}")
        return self._numbers[function]

    @property
    def is_built_in(self) -> bool:
        return all(map(is_built_in, self._numbers))


def is_built_in(function: FunctionType) -> bool:
    return (function.__module__ or "").startswith("plyground.")


_remembered: dict[Any, tuple[DependencyScan, str]] = {}


def identify(function: FunctionType, context: Any, width: int, *shapes: Any) -> tuple[Record, str]:
    """The shape of a context, and the cache key of a kernel.

    Each puzzle of a file has a kernel of its own, so what is found for built-in code, which cannot
    change, is remembered.
    """
    if known := _remembered.get((function, type(context), width, shapes)):
        scan, key = known
        if object_shape(context, scan.names, width) == scan.context:
            return scan.context, key
    scan = DependencyScan(function, context, width)
    key = scan.key(*shapes)
    if scan.is_built_in:
        _remembered[function, type(context), width, shapes] = scan, key
    return scan.context, key


def _class_contents(kind: type) -> Iterator[Any]:
    """What compiled code can learn from a class that it names."""
    if issubclass(kind, enum.Enum):
        yield from ((name, member.value) for name, member in kind.__members__.items())
    elif issubclass(kind, tuple):
        yield from zip(getattr(kind, "_fields", ()), holds_bits(kind), strict=True)
        yield from getattr(kind, "_field_defaults", {}).items()


@functools.cache
def _toolchain() -> str:
    """The bridge's own source, the compilers' versions and the processor."""
    here = Path(__file__).parent
    others = [
        "machine",
        "../primitives/memory",
        "../primitives/bits",
        "../primitives/leaves",
        "everyday/runtime/machine",
        "everyday/runtime/path",
    ]
    files = [*sorted(here.glob("*.py")), *(here.parent / f"{name}.py" for name in others)]
    sources = b"".join(path.read_bytes() for path in files)
    versions = (sys.version, version("numba"), numpy.__version__)
    return f"{hashlib.sha256(sources).hexdigest()} {versions} {machine.identity()}"
