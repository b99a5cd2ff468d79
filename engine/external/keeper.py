"""A small process that runs a program, and sees to it that nothing of the program is left.

    Plyground ── lifeline ── keeper ── program ── whatever the program starts

The lifeline is a socket. The system closes it however Plyground ends, even by `kill -9`, and the
keeper then kills the rest. A program cannot be trusted to notice: it may be stuck in a loop.
If the program ends first, the keeper sends back one line, a forfeit's reason and its detail.

This file is run as a script. It imports nothing of Plyground's, so that it starts quickly.
"""

import ctypes
import mmap
import os
import select
import signal
import subprocess
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

TICK_SECONDS = 0.05
_PR_SET_CHILD_SUBREAPER = 36


def keep(lifeline: int, megabytes: int, command: list[str]) -> str:
    """Run a program to its end, and say why it ended. With 0 megabytes there is no limit."""
    if sys.platform == "linux":  # Adopt orphans, so that even a daemon stays a descendant.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    try:
        program = subprocess.Popen(command, start_new_session=True)
    except OSError as error:
        return f"crash cannot start {command[0]}: {error.strerror}"
    try:
        os.close(0)  # The input and output now belong to the program alone.
        os.close(1)
        strangers = set[int]()
        while not select.select([lifeline], [], [], TICK_SECONDS)[0]:
            if (status := _reap(program.pid)) is not None:
                return f"crash its process ended, with status {status}"
            if megabytes and _use_more_than(_descendants(strangers), megabytes * 2**20):
                return f"memory it took more than {megabytes:,} MB; --memory sets the limit"
        return "crash it was ended"
    finally:
        _kill_all(program.pid)


def _reap(program: int) -> int | None:
    """Collect the children that have ended. Returns the program's exit status, if it is one."""
    while (ended := os.waitpid(-1, os.WNOHANG))[0]:
        if ended[0] == program:
            return os.waitstatus_to_exitcode(ended[1])
    return None


def _kill_all(group: int) -> None:
    with suppress(OSError):
        os.killpg(group, signal.SIGKILL)
    with suppress(ChildProcessError):  # It is raised when no child is left to wait for.
        while True:
            for process in _descendants(set()):
                with suppress(OSError):
                    os.kill(process, signal.SIGKILL)
            os.wait()


def _descendants(strangers: set[int]) -> list[int]:
    """Only Linux tells. `strangers` gathers the other processes, so that each is read only once."""
    if sys.platform != "linux":
        return []
    living = {0, *(int(name) for name in os.listdir("/proc") if name.isdigit())}  # noqa: PTH208
    strangers.intersection_update(living)
    strangers.add(0)  # The parent of the first process.
    found, children = [os.getpid()], defaultdict[int, list[int]](list)
    for process in sorted(living - strangers - {*found}):
        with suppress(OSError, IndexError):  # The process has just ended.
            parent = int(Path(f"/proc/{process}/stat").read_bytes().rpartition(b")")[2].split()[1])
            if parent in strangers:
                strangers.add(process)
            children[parent].append(process)
    for parent in found:
        found += children.pop(parent, [])
    return found[1:]


def _use_more_than(processes: list[int], size: int) -> bool:
    """Memory in use counts, and memory that is only reserved does not."""
    folders = [Path(f"/proc/{process}") for process in processes]
    if sum(map(_resident, folders)) <= size:
        return False
    return sum(map(_own_share, folders)) > size


def _resident(folder: Path) -> int:
    words = _words(folder / "statm")
    return int(words[1]) * mmap.PAGESIZE if words else 0


def _own_share(folder: Path) -> int:
    """Slower to find than `_resident`, but a page that several processes share counts once."""
    words = _words(folder / "smaps_rollup")
    return 1024 * int(words[words.index(b"Pss:") + 1]) if b"Pss:" in words else _resident(folder)


def _words(file: Path) -> list[bytes]:
    try:
        return file.read_bytes().split()
    except OSError:  # The process has just ended.
        return []


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    ending = keep(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
    with suppress(OSError):
        os.write(int(sys.argv[1]), ending.encode(errors="replace"))
