"""One function, compiled for one kind of context and state, and callable from Python."""

import ctypes
import inspect
import logging
import os
import struct
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...primitives.budget import interruptibly
from ...primitives.memory import CompilerFailed, NotCompilable
from ...rules.guard import collecting_seldom
from .. import cache, machine
from ..everyday.handle import Handle
from .dependencies import identify
from .layout import Group, pack, value_shape, width_for

log = logging.getLogger("plyground")

_CODE, _USERS_CODE, _REFUSAL = b"code:", b"users:", b"refusal:"
_CODES = {int: "q", bool: "q", float: "d"}
_loaded: dict[str, Callable[[bytes], Any]] = {}
_lock = threading.Lock()


class Kernel:
    """`function(context, ...)` as machine code.

    The context's attributes are read once, here; only its arrays and `Shared` records stay live.
    Other parameters are annotated `int`, `float` or `bool`, or else are states like `start`.
    If it `wraps`, a user's whole numbers wrap round at the machine's width and are not checked.
    A call raises `HandedBack` if a user's function fails, or meets what only Python can answer.
    """

    def __init__(
        self,
        function: Any,
        context: Any,
        start: Any,
        title: str,
        bits: int = 63,
        wraps: bool = False,
    ) -> None:
        require_compiler()
        width = width_for(bits)
        signature = inspect.signature(function)
        hints = [parameter.annotation for parameter in signature.parameters.values()][1:]
        examples = tuple(hint() if hint in _CODES else start for hint in hints)
        self._arguments = Group(tuple, tuple(value_shape(example, width) for example in examples))
        is_real = signature.return_annotation is float
        shape, key = identify(function, context, width, self._arguments, is_real, wraps)
        self._keep: dict[int, Any] = {}
        self._context = pack(context, shape, self._keep)

        def build() -> bytes:
            from .translate import translate

            log.warning(f"Compiling {title}. This takes a few seconds, once.")
            try:
                made = translate(function, shape, self._arguments, is_real, width, wraps)
                label = _USERS_CODE if made.has_users_code else _CODE
                return label + machine.assemble(made.assembly, made.entry)
            except CompilerFailed:
                raise
            except NotCompilable as reason:
                return _REFUSAL + str(reason).encode()

        with _lock, blaming_the_compiler(), collecting_seldom():
            if key not in _loaded:
                _loaded[key] = _load(key, build, ctypes.c_double if is_real else ctypes.c_int64)
        self._call = _loaded[key]
        codes = [_CODES.get(hint, "q" * isinstance(start, Handle)) for hint in hints]
        self._pack_numbers = struct.Struct("".join(codes)).pack if all(codes) else None

    def __call__(self, *arguments: Any) -> Any:
        if self._pack_numbers:
            return self._call(self._context + self._pack_numbers(*arguments))
        return self._call(self._context + pack(arguments, self._arguments, self._keep))


def require_compiler() -> None:
    """Raises `CompilerFailed` if the user has switched Numba off."""
    if os.environ.get("NUMBA_DISABLE_JIT", "").strip("0 "):
        raise CompilerFailed("NUMBA_DISABLE_JIT is set")


@contextmanager
def blaming_the_compiler() -> Iterator[None]:
    """Turns any error that is not a refusal into `CompilerFailed`."""
    try:
        yield
    except NotCompilable:
        raise
    except MemoryError as error:
        raise CompilerFailed("the compiler ran out of memory") from error
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise CompilerFailed(f"the compiler failed ({cause})") from error


def _load(key: str, build: Callable[[], bytes], result_type: Any) -> Callable[[bytes], Any]:
    built = cache.load(f"{key}.kernel")
    if built is None:
        built = interruptibly(build)
        cache.save(f"{key}.kernel", built)
    if built.startswith(_REFUSAL):
        raise NotCompilable(built.removeprefix(_REFUSAL).decode())
    code = built.partition(b":")[2]
    # Most kernels start without importing Numba. On Windows it also supplies the C library.
    if machine.needs_runtime(code) or sys.platform == "win32":
        from .translate import start_runtime

        start_runtime()
    return machine.load(code, result_type, built.startswith(_USERS_CODE))
