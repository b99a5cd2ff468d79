"""Our own files: strict JSON that names its format and version, and is never seen half written."""

import json
import math
import os
import uuid
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from platformdirs import user_data_path

from ..errors import InputError, quote


def home() -> Path:
    """The folder for saved games, and for the receipts of outputs."""
    chosen = os.environ.get("PLYGROUND_HOME")
    return (Path(chosen) if chosen else user_data_path("plyground")).resolve()


def write_whole(path: Path, content: bytes, mode: int | None = None) -> None:
    with drafting(path, mode) as file:
        file.write(content)


@contextmanager
def drafting(path: Path, mode: int | None = None) -> Iterator[BinaryIO]:
    """Write a draft and rename it into place. A failure, or a rival writer, damages nothing."""
    draft = path.with_name(f"{path.name}.{uuid.uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if mode is not None:
            draft.touch()
            with suppress(OSError):  # Some file systems have no permissions.
                draft.chmod(mode)
        with draft.open("wb") as file:
            yield file
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def to_json(value: Any) -> str:
    """One line. Whole numbers have no decimal point, and what JSON has no number for is null."""
    return json.dumps(_tidy(value))


def _tidy(value: Any) -> Any:
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, dict):
        return {key: _tidy(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_tidy(item) for item in value]
    return json_number(float(value))


def json_number(number: float | None) -> float | None:
    """A number that JSON can hold."""
    if number is None or not math.isfinite(number):
        return None
    return int(number) if number == int(number) else float(number)


def parse_versioned(text: str, name: str, newest: int, what: str) -> dict[str, Any]:
    """A JSON object that says it has this format, in a version that this release can read."""
    try:
        fields = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is damaged, or not {what} ({error})") from None
    if not isinstance(fields, dict) or fields.get("format") != name:
        raise InputError(f"it is not {what}")
    if not 1 <= field(fields, "version", int) <= newest:
        raise InputError(f"its format, version {fields['version']}, needs a newer Plyground")
    return fields


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would keep the last value of a name, and drop the others in silence."""
    for name, count in Counter(name for name, _ in pairs).most_common(1):
        if count > 1:
            raise ValueError(f"{quote(name)} is given twice")
    return dict(pairs)


def field(fields: dict[str, Any], name: str, kind: Any) -> Any:
    if name not in fields or not isinstance(fields[name], kind):
        raise InputError(f"it is damaged: {name!r} is missing or of the wrong kind")
    return fields[name]


def strings(fields: dict[str, Any], name: str) -> list[str]:
    if not all(isinstance(item, str) for item in field(fields, name, list)):
        raise InputError(f"it is damaged: {name!r} holds something that is not text")
    return fields[name]
