"""A lock that compiled threads can take."""

import threading
from typing import Any

from .memory import primitive, words

_exchanging = threading.Lock()


@primitive
def exchange(array: Any, number: int) -> int:
    """Put a number in the first word of an array, and return the old one, in one step."""
    with _exchanging:
        old, array[0] = array[0], number
    return old


@primitive
def fence() -> None:
    """Keep writes before this from being seen after later ones, and reads likewise."""


class SpinLock:
    """For a few instructions that cannot fail. A thread that has to wait keeps trying."""

    def __init__(self, is_needed: bool) -> None:
        self.is_needed, self.is_held = is_needed, words(1)

    def acquire(self) -> None:
        while self.is_needed and exchange(self.is_held, 1):
            pass

    def release(self) -> None:
        if self.is_needed:
            exchange(self.is_held, 0)
