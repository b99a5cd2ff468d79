"""A file of JSON Lines that is only added to, so that a run can be stopped at any moment."""

import io
import json
import sys
from pathlib import Path
from typing import Any, BinaryIO

from .errors import InputError, cannot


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
        try:
            self._file: BinaryIO = path.open("a+b", buffering=0)
        except (OSError, ValueError) as error:
            raise cannot(f"write the {kind}", path, error) from None
        if not _lock(self._file):
            self._file.close()
            raise InputError(f"another run is writing to {path}")

    def close(self) -> None:
        self._file.close()

    def begin(self, header: dict[str, Any]) -> bool:
        """Write the first line, and return True, unless the file holds something already."""
        self._file.seek(0)
        start, ours = self._file.read(2**24), json.dumps(header).encode()
        if b"\n" in start or start[:27] != ours[: min(27, len(start))] or is_json(start):
            return False
        if start:  # Even the first line was cut short.
            self._file.truncate(0)
        self.add(header)
        return True

    def add(self, entry: Any) -> None:
        self._write((json.dumps(entry) + "\n").encode())

    def mend(self) -> None:
        """Get a file that has been read ready for more: finish its last line, or drop the stump."""
        self._file.seek(0)
        if b"\0" in self._file.read(8):
            raise InputError(f"{self.path} must be saved as UTF-8 before it can be added to")
        end, tail = self._file.seek(0, io.SEEK_END), b""
        while len(tail) < end and b"\n" not in tail:
            self._file.seek(max(0, end - 2 * len(tail) - 4096))
            tail = self._file.read()
        last = tail.rpartition(b"\n")[2]
        if is_json(last):
            self._write(b"\n")
        elif last:
            self._file.truncate(end - len(last))

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._file.write(data) :]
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
    except OSError:
        return False
    return True
