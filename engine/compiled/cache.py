"""The user's cache folder: one file a key, written whole or not at all, and checked when read."""

import functools
import hashlib
import logging
import os
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from ..files.storage import write_whole

log = logging.getLogger("plyground")

MOST_BYTES = 2**30
_SUFFIXES = (".kernel", ".patterns", ".values")
_CHECKSUM_BYTES = 32


def folder() -> Path:
    chosen = os.environ.get("PLYGROUND_CACHE")
    return Path(chosen) if chosen else user_cache_path("plyground")


def load(key: str) -> bytes | None:
    """What was saved under a key, or None if that is missing or damaged."""
    try:
        stored = (folder() / key).read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if checksum == _checksum(key, content) else None


def save(key: str, content: bytes) -> None:
    try:
        write_whole(folder() / key, _checksum(key, content) + content)
    except OSError as error:
        _warn_once(folder(), error.strerror)
    with suppress(OSError):
        _prune()


def _prune() -> None:
    """Delete the oldest of our own files that are past the limit."""
    ours = (path for path in folder().iterdir() if path.suffix in _SUFFIXES)
    room = MOST_BYTES
    for details, path in sorted(((p.stat(), p) for p in ours), key=lambda pair: -pair[0].st_mtime):
        room -= details.st_size
        if room < 0:
            path.unlink()


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


@functools.cache
def _warn_once(place: Path, cause: str) -> None:
    log.warning(f"Cannot write to the cache {place} ({cause}). Set PLYGROUND_CACHE to move it.")
