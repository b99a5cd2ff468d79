"""The errors that Plyground raises on purpose. Each message is fit to show to a person."""

import difflib
import numbers
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Something that a person typed or supplied is wrong."""

    def _render_traceback_(self) -> list[str]:
        """A notebook shows this: the lines of its own cells, without those of the engine."""
        calls = traceback.walk_tb(self.__traceback__)
        own = (call for call in calls if call[0].f_globals.get("__name__") == "__main__")
        lines = [f"line {at.lineno}: {at.line}" for at in traceback.StackSummary.extract(own)]
        return [*lines, f"{type(self).__name__}: {self}"]


class MalformedMove(InputError):
    """The text does not name a move of this game."""


class IllegalMove(InputError):
    """The move is well formed, but the position does not allow it."""


class Unsupported(InputError):
    """An agent cannot play this kind of game."""


class RuleError(InputError):
    """A game's rules break the protocol."""


class GaveUp(Exception):
    """A search met a limit before it had the exact answer that was asked for."""


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the nearest one that does.

    >>> print(unknown("game", "conect4", ["connect4", "war"]))
    unknown game 'conect4'. Did you mean 'connect4'? Choose from: connect4, war
    """
    names = list(known)
    nearest = difflib.get_close_matches(name.lower(), names[:5000], n=1, cutoff=0.5)
    guess = f" Did you mean {nearest[0]!r}?" if nearest else ""
    shown = names if len(names) <= 30 else [*names[:20], "..."]
    choices = f" Choose from: {', '.join(shown)}" if names else " There are none."
    return InputError(f"unknown {kind} {quote(name)}.{guess}{choices}")


def cannot(verb: str, path: object, error: Exception) -> InputError:
    """The error for a file that cannot be read or written."""
    return InputError(f"cannot {verb} {path}: {getattr(error, 'strerror', error)}")


def missing_extra(what: str, extra: str) -> InputError:
    """The error for a feature whose optional package is not installed."""
    return InputError(f'{what} needs the extra "{extra}": in the clone, pip install ".[{extra}]"')


def quote(text: str) -> str:
    """Someone's text inside a message: quoted, escaped and cut short."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def brief(value: object) -> str:
    """A value inside a message, on one line and cut short."""
    text = " ".join(repr(value).split())
    return text if len(text) <= 100 else text[:97] + "..."


def require_between(name: str, value: float | None, low: float, high: float) -> None:
    """Refuse an option that is given and outside its limits."""
    if value is not None and not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number, not {brief(value)}")
    if value is not None and not low <= value <= high:  # pyright: ignore
        raise InputError(f"{name} must be from {low:,} to {high:,}, not {value}")


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place, such as a file and line, in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None
