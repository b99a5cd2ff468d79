"""A file of JSON Lines that is only added to, so that a run can be stopped at any moment."""

import errno
import io
import json
import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

from ..errors import InputError, cannot
from .outputs import back_up, is_stream, open_stream, require_no_input
from .textinput import open_text

log = logging.getLogger("plyground")

T = TypeVar("T")


def read_entries(path: str | Path, parse: Callable[[Any], T]) -> Iterator[tuple[int, T]]:
    """Each line after the first, with its number. `parse` raises if a line's JSON is amiss."""
    with open_text(path) as file:
        file.readline()
        for number, line in enumerate(file, start=2):
            if not line.strip(" \t\n\x1a"):
                continue
            if not line.endswith("\n") and line.startswith(("{", "[", "\0")) and not is_json(line):
                log.warning(f"{path}, line {number} was cut short, and is left out.")
                continue
            try:
                entry = parse(json.loads(line))
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                message = f"{path}, line {number}: it is damaged; delete that line"
                raise InputError(message) from None
            yield number, entry


def is_json(text: str | bytes) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


class Journal:
    """It is locked against other runs until it is closed."""

    def __init__(self, path: Path, kind: str) -> None:
        self.path, self.kind = path, kind
        require_no_input(path)
        try:
            self._is_stream = is_stream(path)
            self._file: BinaryIO = (
                open_stream(path) if self._is_stream else path.expanduser().open("a+b", buffering=0)
            )
        except (OSError, ValueError, RuntimeError) as error:
            raise cannot(f"write the {kind}", path, error) from None
        if not self._is_stream and not _lock(self._file):
            self._file.close()
            raise InputError(f"another run is writing to {path}")

    def close(self) -> None:
        with suppress(OSError):  # A pipe whose reader has left.
            self._file.close()

    def begin(self, header: dict[str, Any]) -> bool:
        """Write the first line, and return True, unless there is work to carry on with."""
        if not self._is_stream and self._file.seek(0, io.SEEK_END):
            self._file.seek(0)
            start, opening = self._file.read(2**24), json.dumps(header).encode().partition(b",")[0]
            starts_as_ours = start.startswith(opening) or opening.startswith(start)
            if b"\n" in start or b"\r" in start or not starts_as_ours or is_json(start):
                if json.dumps(header["format"]).encode() in start.replace(b"\0", b""):  # Or UTF-16.
                    return False
                try:
                    back_up(self.path)
                except OSError as error:
                    raise cannot("keep a backup of", self.path, error) from None
            self._file.truncate(0)  # It is backed up, or even its first line was cut short.
        self.add(header)
        return True

    def add(self, entry: Any) -> None:
        self._write((json.dumps(entry) + "\n").encode())

    def mend(self) -> None:
        """Get a file that has been read ready for more: finish its last line, or drop the stump."""
        if self._is_stream:
            return
        self._file.seek(0)
        if b"\0" in self._file.read(8):
            raise InputError(f"{self.path} must be saved as UTF-8 before it can be added to")
        end, tail = self._file.seek(0, io.SEEK_END), b""
        while len(tail) < end and b"\n" not in tail:
            self._file.seek(max(0, end - 2 * len(tail) - 4096))
            tail = self._file.read()
        last = tail.rpartition(b"\n")[2].rpartition(b"\r")[2]
        if is_json(last):
            self._write(b"\n")
        elif last:
            self._file.truncate(end - len(last))

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot write the {self.kind} {self.path}: {error.strerror}. "
                "What it holds is safe, and the same command will carry on"
            ) from None


def _lock(file: BinaryIO) -> bool:
    """The system lets go of the lock however the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(2**31 - 2)  # Windows bars readers from a locked byte, so lock a far one.
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Any other cause is a file system without locks.
        return error.errno not in (errno.EAGAIN, errno.EACCES, errno.EDEADLK)
    return True
