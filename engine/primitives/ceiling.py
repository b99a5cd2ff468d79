"""A ceiling on the process's memory, a little above what it uses, while users' rules run.

One step of Python, such as `list(itertools.count())`, can fill the machine while no other thread
gets a turn. Under the ceiling it raises MemoryError instead. The watchdog keeps raising the
ceiling, so a search may grow as large as it likes. Only Linux enforces such a limit.
"""

import mmap
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

if sys.platform != "win32":
    import resource

MOST_BYTES = 2**30
"""What one call of a rule may take."""

TOO_MUCH = "has taken more than a gigabyte of memory in one call. Does a list grow without end?"
WAIVER = "If it is meant to, set PLYGROUND_UNGUARDED=1"

_STATISTICS = Path("/proc/self/statm")
_lock = threading.RLock()
_holders = _room = 0
_usual: tuple[int, int] | None = None
"""While the ceiling is in place, the limits that it replaced."""


class Usage(NamedTuple):
    """In bytes, or 0 where the system does not tell."""

    resident: int
    reserved: int


def usage() -> Usage:
    if sys.platform == "darwin":
        return Usage(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, 0)
    with suppress(OSError):
        pages = _STATISTICS.read_bytes().split()
        return Usage(int(pages[1]) * mmap.PAGESIZE, int(pages[5]) * mmap.PAGESIZE)
    return Usage(0, 0)


def is_waived() -> bool:
    return bool(os.environ.get("PLYGROUND_UNGUARDED"))


@contextmanager
def held() -> Iterator[None]:
    """Keep the ceiling in place during a block. Blocks may overlap, in any threads."""
    _change(holders=1)
    try:
        yield
    finally:
        _change(holders=-1)


@contextmanager
def room_for(size: int) -> Iterator[None]:
    """Let the engine reserve so many bytes, as for a table, however low the ceiling is."""
    _change(room=size)
    try:
        yield
    finally:
        _change(room=-size)


def _change(holders: int = 0, room: int = 0) -> None:
    global _holders, _room
    with _lock:
        _holders, _room = _holders + holders, _room + room
        if room or not (_holders and _usual):
            follow()


def follow() -> None:
    """Put the ceiling above what is used now, or remove it if nobody holds it."""
    global _usual
    if sys.platform != "linux":
        return
    with _lock:
        if _holders and not is_waived() and (now := usage()).reserved:
            # A large dict grows by doubling, so the more is in use, the more room is left.
            limit = now.reserved + now.resident + MOST_BYTES + _room
            _usual = soft, hard = _usual or resource.getrlimit(resource.RLIMIT_DATA)
            limit = limit if soft == resource.RLIM_INFINITY else min(limit, soft)
            resource.setrlimit(resource.RLIMIT_DATA, (limit, hard))
        elif _usual:
            resource.setrlimit(resource.RLIMIT_DATA, _usual)
            _usual = None
