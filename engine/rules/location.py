"""Tells an error in a user's own code from one in Plyground."""

import functools
import inspect
import sysconfig
import traceback
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import Any

_NOT_THE_USERS = (
    *(Path(__file__).parents[2] / part for part in ("engine", "games", "agents", "frontends")),
    *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib", "scripts")),
)


@functools.lru_cache(maxsize=1024)
def is_users(file: Path) -> bool:
    is_python = file.suffix == ".py" or file.name.startswith("<ipython-input")
    return is_python and not any(map(file.is_relative_to, _NOT_THE_USERS))


def name_of_source(file: str | Path) -> str:
    """A cell of a notebook is run from a file whose name means nothing."""
    path = Path(file)
    is_cell = path.parent.name.startswith("ipykernel_") or path.name.startswith("<ipython-input")
    return "a notebook cell" if is_cell else path.name


def is_plygrounds(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith("plyground.")


def place_of(frame: FrameType, line: int | None = None) -> str | None:
    """Where a call has got to, if that is in a user's file."""
    file = Path(frame.f_code.co_filename)
    if not is_users(file):
        return None
    return f"{name_of_source(file)}, line {line or frame.f_lineno}, in {frame.f_code.co_name}"


def definition_of(rule: Callable[..., Any]) -> str:
    """A method's name, after its file and line if it is a user's."""
    code = getattr(inspect.unwrap(rule), "__code__", None)
    name = getattr(rule, "__name__", "a rule")
    if code is None or not is_users(Path(code.co_filename)):
        return name
    return f"{name_of_source(code.co_filename)}, line {code.co_firstlineno}: {name}"


def places_in(error: BaseException) -> list[str]:
    """The lines of users' files that an error passed through, the innermost first."""
    steps = reversed(list(traceback.walk_tb(error.__traceback__)))
    return [place for frame, line in steps if (place := place_of(frame, line))]


def error_location(error: BaseException) -> str | None:
    """The last line of a user's file that an error passed through, and the error, if any did."""
    if not (places := places_in(error)):
        return None
    cause = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, RecursionError):  # The line that recurs tells more than the last one.
        return f"{Counter(places).most_common()[0][0]}: {cause}. Does it call itself without end?"
    return f"{places[0]}: {cause}"
