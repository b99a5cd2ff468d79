"""The memory in which one search runs a program, as Python sees it."""

import ctypes
import itertools
import sys
import weakref
from collections.abc import Callable, Sequence
from typing import Any

from ...primitives.memory import untouched
from ...primitives.memory import words as new_words
from . import cpython, words
from .native import Native
from .runtime import copying, path
from .runtime.machine import Workspace as Fields

ARENA_BYTES, MEMO_BYTES = 256 << 20, 32 << 20
"""Only the pages that are touched cost memory."""

Answerer = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * 3)

_serial = itertools.count(1)
_libc = ctypes.CDLL("msvcrt" if sys.platform == "win32" else None)


def address_of(block: Any) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(block))


class Workspace:
    def __init__(
        self,
        native: Native,
        hashes: Any,
        constants: Sequence[int] = (),
        arena_bytes: int = ARENA_BYTES,
    ) -> None:
        self.native, self._hashes = native, hashes
        header = ctypes.sizeof(Fields) // 8
        self._block = new_words(header + max(len(constants), 8192))
        for place, word in enumerate(constants, start=header):
            self._block[place] = word
        self.fields = fields = Fields.from_buffer(self._block)
        self.address = address_of(self._block)

        sizes = (path.PLY_BYTES * path.MOST_PLIES, 16 * copying.MEMO_SLOTS, MEMO_BYTES, arena_bytes)
        self._memory = untouched(sum(sizes))
        ends = itertools.accumulate(sizes, initial=address_of(self._memory))
        fields.path, fields.memo, fields.memo_top, fields.arena, fields.arena_end = ends
        fields.memo_end, fields.last, fields.ticket = fields.arena, fields.path, next(_serial) << 44
        fields.hashes, fields.secret = address_of(hashes), cpython.hash_secret()
        fields.requests = ctypes.addressof(native.requests)
        self._first_ply = (ctypes.c_int64 * path.PLY_WORDS).from_address(fields.path)
        self.clear()
        weakref.finalize(self, _free_chunks, fields).atexit = False

    def clear(self) -> None:
        """Drop the line of play, and all else in the arena."""
        self._first_ply[:] = [0] * path.PLY_WORDS
        self.fields.last = self.fields.path
        self.fields.top = self._first_ply[path.TOP] = self.fields.arena

    def drop_scratch(self) -> None:
        """Drop what a call that was handed back has allocated, except what the path now holds."""
        held = ctypes.c_int64.from_address(self.fields.last + 8 * path.TOP).value
        self.fields.top = max(self.fields.fresh, held)

    def request(self, function: Any, a: int, b: int = 0, c: int = 0) -> int:
        return self.native.function(function)(self.address, a, b, c)

    def run(self, code: int, a: int, b: int = words.NONE) -> int:
        """Call the function at an address. Returns 0 if it hands back."""
        return self.request(path.run, code, a, b)

    def copy_in(self, word: int) -> int:
        """A copy of a value in the arena, or 0."""
        return self.run(self.native.address_of(copying.copy_of), word, 0)

    def answer_with(self, answer: Callable[[int, int], int]) -> None:
        """Name the function that is given the calls which compiled code hands back."""
        self._answerer = Answerer(lambda _work, state, argument: answer(state, argument))
        self.fields.python = ctypes.cast(self._answerer, ctypes.c_void_p).value or 0


def _free_chunks(fields: Fields) -> None:
    while chunk := fields.chunks:
        fields.chunks = ctypes.c_int64.from_address(chunk).value
        _libc.free(ctypes.c_void_p(chunk))
