"""Writing: strict JSON, and files that are never seen half written."""

import json
import math
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any


def write_whole(path: Path, content: bytes) -> None:
    """Write a draft and rename it into place. A failure, or a rival writer, damages nothing."""
    draft = path.with_name(f"{path.name}.{uuid.uuid4().hex}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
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
