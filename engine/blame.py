"""Tells an error in a user's own code from one in Plyground."""

import sysconfig
import traceback
from pathlib import Path

_NOT_THE_USERS = (
    *(Path(__file__).parents[1] / part for part in ("engine", "games", "agents", "frontends")),
    *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib", "scripts")),
)


def is_users(file: Path) -> bool:
    return file.suffix == ".py" and not any(map(file.is_relative_to, _NOT_THE_USERS))


def blame(error: BaseException) -> str | None:
    """The last line of a user's file that an error passed through, and the error, if any did."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        if is_users(file):
            cause = f"{type(error).__name__}: {error}".removesuffix(": ")
            return f"{file.name}, line {frame.lineno}, in {frame.name}: {cause}"
    return None
