"""Declarations for objects that Python and compiled code both use."""

import ctypes
import inspect
import mmap
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Annotated, Any, TypeVar, get_args, get_origin

from . import ceiling

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])
R = TypeVar("R", bound="Shared")

Constant = Annotated[T, "constant"]
"""Marks an attribute whose value is built into the machine code: `line: Constant[int]`.

Loops over it are unrolled and branches on it vanish, but each new value costs a compile.
"""

Bits = Annotated[int, "bits"]
"""Marks a field of a state that may need as many bits as the game's `bits` says."""

Int16 = Annotated[int, ctypes.c_int16]
Int32 = Annotated[int, ctypes.c_int32]
Float32 = Annotated[float, ctypes.c_float]

_C_TYPES = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}
_C_FUNCTION = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)
_CACHE_LINE, _LARGE, _HUGE = 64, 2**20, 2**23


class NotCompilable(Exception):
    """Why some code has to run interpreted."""


class CompilerFailed(NotCompilable):
    """The compiler is at fault and not the code, so another try may succeed."""


class HandedBack(Exception):
    """Compiled code met something that only Python can answer."""


class _FieldsFromAnnotations(type(ctypes.Structure)):
    def __init__(cls, *arguments: Any) -> None:
        super().__init__(*arguments)
        if hints := inspect.get_annotations(cls):
            cls._fields_ = [
                (name, get_args(hint)[1] if get_origin(hint) else _C_TYPES[hint])
                for name, hint in hints.items()
            ]


class Shared(ctypes.Structure, metaclass=_FieldsFromAnnotations):
    """Named numbers that both sides may change, even while the other is running.

    Fields are declared by annotation and start at zero. Every other object is read-only
    to compiled code.
    """


def words(count: int) -> Any:
    """An array of whole numbers, all zero, that both sides may change."""
    return memoryview(_zeros(8 * count)).cast("q")


def reals(count: int) -> Any:
    """An array of floats, all zero, that both sides may change."""
    return memoryview(_zeros(8 * count)).cast("d")


def singles(count: int) -> Any:
    """An array of 32-bit floats, all zero, that both sides may change."""
    return memoryview(_zeros(4 * count)).cast("f")


def indices(count: int) -> Any:
    """An array of 32-bit whole numbers, all zero, that both sides may change."""
    return memoryview(_zeros(4 * count)).cast("i")


class States:
    """An array of states shaped like an example, for one side to fill and read."""

    def __init__(self, example: Any, count: int) -> None:
        self.example, self.count = example, count
        self._interpreted: dict[int, Any] = {}
        self._compiled: Any = None
        self.owners: list[Any] = []
        """Everyday states lie in the memory of the searches that stored them."""

    def __getitem__(self, index: int) -> Any:
        return self._interpreted[index]

    def __setitem__(self, index: int, state: Any) -> None:
        self._interpreted[index] = state

    def address(self, state_bytes: int) -> int:
        """Where compiled code keeps them."""
        if self._compiled is None:
            self._compiled = _zeros(state_bytes * self.count)
        return self._compiled.ctypes.data


def records(kind: type[R], count: int) -> Sequence[R]:
    """An array of `Shared` records, all zero."""
    array: Any = kind * count
    return array.from_buffer(_zeros(ctypes.sizeof(array)))


def alone(kind: type[R]) -> R:
    """A new record that shares no cache line, for a thread that changes it all the time."""
    record = kind.from_buffer(_zeros(ctypes.sizeof(kind) + _CACHE_LINE))
    record.__init__()
    return record


def _zeros(size: int) -> Any:
    """Memory that starts on a cache line and costs nothing until it is touched."""
    import numpy

    if size >= _LARGE:
        return numpy.frombuffer(untouched(size), numpy.uint8)
    block = numpy.zeros(size + _CACHE_LINE, numpy.uint8)
    first = -block.ctypes.data % _CACHE_LINE
    return block[first : first + size]


def untouched(size: int) -> mmap.mmap:
    """Memory straight from the system. The C library might spend milliseconds on clearing it."""
    with ceiling.room_for(size):
        try:
            block = (
                mmap.mmap(-1, size)
                if sys.platform == "win32"
                else mmap.mmap(-1, size, mmap.MAP_PRIVATE)
            )
        except OSError as error:
            raise MemoryError from error
    if size >= _HUGE and sys.platform == "linux":
        with suppress(OSError):
            block.madvise(mmap.MADV_HUGEPAGE)  # Tables are read at random.
    return block


def primitive(function: F) -> F:
    """Mark a function that is not translated: `intrinsics` gives its machine instructions."""
    function.__dict__["is_primitive"] = True
    return function


def compiled_as(source: Callable[..., Any]) -> Callable[[F], F]:
    """Mark a small function that suits only Python. Compiled code calls `source` in its place."""

    def mark(function: F) -> F:
        function.__dict__["py_func"] = source
        return function

    return mark


@compiled_as(lambda: True)
def is_machine_code() -> bool:
    """Whether the caller runs compiled. Some work, such as prefetching, pays only then."""
    return False


def not_inlined(function: F) -> F:
    """Mark a large function with several callers, whose copies would take long to compile."""
    function.__dict__["is_not_inlined"] = True
    return function


class CallbackFailed(Exception):
    pass


class Callback:
    """A Python test of a number, which compiled code can `ask`.

    Run that code `with` the callback, so that an error in the test is raised again as itself.
    """

    def __init__(self, test: Callable[[int], object]) -> None:
        errors = self._errors = list[BaseException]()

        def answer(number: int) -> int:
            try:
                return bool(test(number))
            except BaseException as error:
                errors.append(error)
                return -1

        self._function = _C_FUNCTION(answer)
        self.address = ctypes.cast(self._function, ctypes.c_void_p).value or 0

    def ask(self, number: int) -> bool:
        answer = call_address(self.address, number)
        if answer < 0:
            raise CallbackFailed
        return answer > 0

    def __enter__(self) -> None:
        self._errors.clear()

    def __exit__(self, *_: object) -> None:
        if self._errors:
            raise self._errors[0] from None


@primitive
def call_address(address: int, number: int) -> int:
    return _C_FUNCTION(address)(number)


@primitive
def prefetch(record: Shared) -> None:
    """Ask the processor to start loading a record that will be wanted soon."""
