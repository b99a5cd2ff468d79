"""Where games are kept. Each is saved after every move, and again for good if a person asks."""

import itertools
import os
import re
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ...engine.errors import InputError
from ...engine.files.outputs import claim_first_free
from ...engine.files.storage import home
from ...engine.plugins.registry import parse_spec
from ...engine.records import Record, read_record

AUTOSAVES_KEPT = 30


def is_own(path: Path) -> bool:
    """Whether this user's Plyground wrote a file, so that the code it names may be run."""
    return path.resolve().is_relative_to(home())


def is_autosave(path: Path) -> bool:
    return path.resolve().parent == home() / "recent"


def new_autosave() -> Path:
    """A name for a new game's running record. The oldest ones make way."""
    for path in [path for path in saved_games() if is_autosave(path)][AUTOSAVES_KEPT:]:
        with suppress(OSError, InputError):
            read_record(path)  # One that is damaged is left for its owner to look at.
            path.unlink()
    return home() / "recent" / f"{time.strftime('%Y%m%d-%H%M%S')}-{uuid.uuid4().hex[:6]}.json"


def keep(record: Record) -> Path:
    """Save a game under a new name."""
    return keep_new("saved", short_name(record.game), ".json", record.save)


def keep_picture(record: Record, png: bytes) -> Path:
    return keep_new("pictures", short_name(record.game), ".png", lambda path: path.write_bytes(png))


def keep_new(folder: str, stem: str, suffix: str, write: Callable[[Path], object] = id) -> Path:
    """A file in one of the user's folders, under the first name that is free."""
    paths = (home() / folder / f"{stem}-{n}{suffix}" for n in itertools.count(1))
    try:
        (home() / folder).mkdir(parents=True, exist_ok=True)
        write(path := claim_first_free(paths))
    except OSError as error:
        raise InputError(f"cannot save in {home()}: {error.strerror}") from None
    return path


def short_name(game: str) -> str:
    spec = parse_spec(game)
    return re.sub(r"\W", "", spec.name or Path(spec.path or "").stem)


def find(name: str | None) -> Path:
    """A file by its path, or by its name among the kept games. With no name, the latest game."""
    if name is not None:
        kept = home() / "saved" / name
        return kept if not os.path.exists(name) and os.path.exists(kept) else Path(name)  # noqa: PTH110
    if not (paths := saved_games()):
        raise InputError("no game has been saved yet; name a file, or play one first")
    return paths[0]


def saved_games() -> list[Path]:
    """The newest first."""
    return _newest_first("recent/*.json", "saved/*.json")


def logs() -> list[Path]:
    return _newest_first("logs/*.jsonl")


def _newest_first(*patterns: str) -> list[Path]:
    dated = []
    with suppress(OSError):
        for path in (path for pattern in patterns for path in home().glob(pattern)):
            with suppress(OSError):
                dated.append((path.stat().st_mtime_ns, path))
    return [path for _, path in sorted(dated, reverse=True)]
