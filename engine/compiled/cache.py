"""The user's cache folder: one file a key, written whole or not at all, and checked when read."""

import functools
import hashlib
import logging
import os
from pathlib import Path

from platformdirs import user_cache_path

from ..storage import write_whole

log = logging.getLogger("plyground")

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


def _checksum(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


@functools.cache
def _warn_once(place: Path, cause: str) -> None:
    log.warning(f"Cannot write to the cache {place} ({cause}). Set PLYGROUND_CACHE to move it.")
