"""The one way out for a file that a person names, so that no output destroys anything.

1. An output is never one of the command's inputs, nor another of its outputs.
2. Content that Plyground did not write is first kept under a backup name, with a notice.
3. Symbolic links, pipes and devices are written through.

A receipt, which is a hash of a file's name and content, tells that Plyground wrote a file and that
nobody has edited it since. A lost receipt costs only a needless backup.
"""

import errno
import hashlib
import itertools
import logging
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError, cannot
from .storage import drafting, home, write_whole

log = logging.getLogger("plyground")

RECEIPTS_KEPT = 1000

FileId = tuple[int, int]
"""A device and an inode: the same for every link to a file, and for every spelling of its name."""

_inputs: list[set[FileId]] = []
"""What the running command has read, if a command is running."""


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Around one command: what is read inside cannot be written inside."""
    _inputs.append(set())
    try:
        yield
    finally:
        _inputs.pop()


def note_input(path: str | Path) -> None:
    """Tell of a file that the command reads, now or later. `-` is standard input."""
    if _inputs and (file := _file_id(0 if path == "-" else path)):
        _inputs[-1].add(file)


def check_outputs(outputs: Mapping[str, str | Path | None]) -> None:
    """Before the work starts, refuse any that cannot be written. Each is named by its flag."""
    taken: dict[FileId | Path, str] = {}
    for flag, path in outputs.items():
        if path is None:
            continue
        with _writing(path):
            require_no_input(path)
            if is_stream(path):
                continue
            real = _real(path)
            _require_writable(real)
        if (other := taken.setdefault(_file_id(real) or real, flag)) != flag:
            raise InputError(f"{other} and {flag} both name {path}; give each a file of its own")


def require_no_input(path: str | Path) -> None:
    """The Python files that have been run count as inputs, a game's neighbours among them."""
    if file := _file_id(path):
        sources = (vars(m).get("__file__") for m in [*sys.modules.values()] if type(m) is type(sys))
        if any(file in read for read in _inputs) or file in map(_file_id, filter(None, sources)):
            raise InputError(f"{path} is an input of this command; write to another file")


def write_output(path: str | Path, content: bytes) -> None:
    with output(path) as write:
        write(content)


@contextmanager
def output(path: str | Path) -> Iterator[Callable[[bytes], None]]:
    """Write a file a part at a time. It takes its name only once it is whole."""
    check_outputs({"": path})
    digest = hashlib.sha256()

    def write(content: bytes) -> None:
        digest.update(content)
        with _writing(path):
            file.write(content)

    with ExitStack() as stack:
        with _writing(path):
            real, is_through = _real(path), is_stream(path)
            mode = stat.S_IMODE(real.stat().st_mode) if real.is_file() else None
            file = stack.enter_context(open_stream(path) if is_through else drafting(real, mode))
        yield write
        with _writing(path):
            is_in_the_way = not is_through and real.exists() and real.stat().st_size
            if is_in_the_way and not _is_ours(real, digest.digest()):
                back_up(path)
            stack.close()
    if is_through:
        return
    with suppress(OSError):
        receipts = [*_receipts(), _receipt(real, digest.digest())]
        write_whole(home() / "receipts.txt", "\n".join(receipts[-RECEIPTS_KEPT:]).encode())


def back_up(path: str | Path) -> None:
    """Copy marks.csv to marks.backup-1.csv, or to the first such name that is free."""
    real = _real(path)
    names = (real.with_name(f"{real.stem}.backup-{n}{real.suffix}") for n in itertools.count(1))
    backup = claim_first_free(names, stat.S_IMODE(real.stat().st_mode) | stat.S_IWUSR)
    try:
        with real.open("rb") as source, backup.open("wb") as copy:
            shutil.copyfileobj(source, copy)
    except OSError:
        backup.unlink()
        raise
    log.warning(f"{path} held something else, which is kept as {backup}")


def claim_first_free(paths: Iterator[Path], mode: int = 0o666) -> Path:
    """Make an empty file under the first name that nothing has, even if others try at once."""
    while True:
        with suppress(FileExistsError):
            (path := next(paths)).touch(mode, exist_ok=False)
            return path


def is_stream(path: str | Path) -> bool:
    """Whether it is a pipe, a device, or the file that the command's own printing goes to."""
    path = Path(path).expanduser()
    if path.is_file():
        return _file_id(path) in (_file_id(1), _file_id(2))
    return path.exists() and not path.is_dir()


def holds_something(path: str | Path) -> bool:
    """Whether it is an ordinary file with content that writing to it would replace."""
    path = Path(path).expanduser()
    return path.is_file() and not is_stream(path) and path.stat().st_size > 0


def open_stream(path: str | Path) -> BinaryIO:
    sys.stdout.flush()
    for descriptor in (1, 2):  # Opened afresh, the file would be written from its start.
        if (file := _file_id(path)) and file == _file_id(descriptor):
            return os.fdopen(os.dup(descriptor), "wb")
    return Path(path).expanduser().open("wb")


@contextmanager
def _writing(path: str | Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot("write", path, error) from None


def _real(path: str | Path) -> Path:
    return Path(path).expanduser().resolve()


def _file_id(file: str | Path | int) -> FileId | None:
    """None for all but an ordinary file that exists. A number is a file descriptor."""
    with suppress(OSError, ValueError, RuntimeError):
        found = os.fstat(file) if isinstance(file, int) else Path(file).expanduser().stat()
        if stat.S_ISREG(found.st_mode):
            return found.st_dev, found.st_ino
    return None


def _require_writable(real: Path) -> None:
    folder = next(parent for parent in (*real.parents, real) if parent.exists())
    if real.is_dir():
        fault = errno.EISDIR
    elif not folder.is_dir():
        fault = errno.ENOTDIR
    elif not all(os.access(place, os.W_OK) for place in (folder, real) if place.exists()):
        fault = errno.EACCES
    else:
        return
    raise OSError(fault, os.strerror(fault))


def _is_ours(real: Path, new_digest: bytes) -> bool:
    with real.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").digest()
    return digest == new_digest or _receipt(real, digest) in _receipts()


def _receipt(real: Path, digest: bytes) -> str:
    return hashlib.sha256(bytes(real) + digest).hexdigest()[:32]


def _receipts() -> list[str]:
    try:
        return (home() / "receipts.txt").read_text("ascii").split()
    except (OSError, ValueError):
        return []
