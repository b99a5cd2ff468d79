"""From assembly to running machine code, for the runtime and for each game's program."""

import ctypes
import functools
import hashlib
import inspect
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...primitives.budget import interruptibly
from .. import cache, machine
from . import lowlevel
from .assembly import PRELUDE
from .runtime import (
    comparing,
    copying,
    core,
    dicts,
    hashing,
    items,
    iteration,
    leaves,
    numbers,
    operators,
    path,
    sequences,
    sets,
    text,
    views,
)
from .runtime.machine import DECLARATIONS

log = logging.getLogger("plyground")

_MODULES = (
    comparing,
    copying,
    core,
    dicts,
    hashing,
    items,
    iteration,
    leaves,
    numbers,
    operators,
    path,
    sequences,
    sets,
    text,
    views,
)

Request = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * 4)
"""A function of the workspace and three words."""


class Native:
    """A program's machine code, loaded together with the runtime."""

    def __init__(self, *objects: bytes) -> None:
        self._engine = machine.link(_runtime(), *objects)
        requests = [self.address_of(each) for each in path.REQUESTS]
        self.requests = (ctypes.c_int64 * len(requests))(*requests)

    def address(self, name: str) -> int:
        return self._engine.get_function_address(name)

    def address_of(self, function: Any) -> int:
        return self.address(lowlevel.symbol(function))

    @functools.cache  # noqa: B019
    def function(self, function: Any) -> Callable[[int, int, int, int], int]:
        """One of the runtime's that takes three words, to call from Python."""
        return Request(self.address_of(function))


@functools.cache
def runtime_alone() -> Native:
    return Native()


@functools.lru_cache(maxsize=64)
def program(assembly: str, title: str) -> Native:
    """The assembly holds all of a game's code and none of its data, so it is the cache key."""
    return Native(_cached(assembly, lambda: assembly, title))


@functools.cache
def _runtime() -> bytes:
    def assembly() -> str:
        functions = [
            function
            for module in _MODULES
            for _, function in inspect.getmembers(module, lowlevel.is_runtime)
            if not hasattr(function, "is_inline") and function.__module__ == module.__name__
        ]
        return "\n".join([PRELUDE, DECLARATIONS, lowlevel.whole(functions)])

    return _cached("", assembly, None)


@functools.cache
def _sources() -> bytes:
    here = Path(__file__).parent
    files = [
        *sorted(here.glob("runtime/*.py")),
        *sorted(here.glob("*.py")),
        here.parent / "machine.py",
    ]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


def _cached(description: str, assembly: Callable[[], str], title: str | None) -> bytes:
    text = (machine.identity() + description).encode(errors="backslashreplace")
    key = f"{hashlib.sha256(_sources() + text).hexdigest()[:32]}.kernel"
    code = cache.load(key)
    if code is None:
        if title:
            log.warning(f"Compiling {title}. This takes a few seconds, once.")
        code = interruptibly(lambda: machine.assemble_plain(assembly()))
        cache.save(key, code)
    return code
