"""The words and number formats that every front end shares."""

from rich.text import Text

from ..engine.agent import Learned
from ..engine.errors import GaveUp, InputError
from ..engine.rules.location import error_location
from ..engine.words import count as count
from ..engine.words import printable as printable


def duration(seconds: float) -> str:
    """
    >>> duration(0.00042), duration(0.0421), duration(4.21), duration(421)
    ('0.42 ms', '42 ms', '4.21 s', '421 s')
    """
    if seconds < 1:
        return f"{1000 * seconds:.{2 if seconds < 0.01 else 0}f} ms"
    return f"{seconds:.{2 if seconds < 100 else 0}f} s"


def some_of(names: list[str], most: int = 300) -> str:
    return " ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def compact(number: float) -> str:
    """
    >>> compact(950), compact(12_345), compact(8_400_000)
    ('950', '12k', '8.4M')
    """
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if number >= size:
            return f"{number / size:.{int(number < 10 * size)}f}{suffix}"
    return f"{number:.0f}"


def signed(value: float | None, digits: int = 4) -> str:
    """
    >>> signed(113.0), signed(-0.123456), signed(0), signed(None)
    ('+113', '-0.1235', '0', 'unknown')
    """
    if value is None:
        return "unknown"
    text = f"{value:+.{digits}f}".rstrip("0").rstrip(".")
    return text if float(text) else "0"


def prospect(learned: Learned, value: float) -> str:
    """What a network's value means.

    >>> prospect(Learned(True, -1, 1), 0.24), prospect(Learned(False, -3, 3), 0.24)
    ('62% to win', '+0.24 points expected')
    """
    if learned.counts_wins:
        return f"{max(0.01, min(learned.win_chance(value), 0.99)):.0%} to win"
    return f"{signed(value, 2 if abs(value) < 100 else 0)} points expected"


def effort(depth: int, nodes: int, seconds: float) -> str:
    return f"depth {depth}, {count(nodes, 'node')}, {duration(seconds)}"


def problem_of(error: Exception) -> str:
    """Any error as one line for a screen."""
    is_plain = isinstance(error, InputError | GaveUp)
    return printable(str(error) if is_plain else error_location(error) or repr(error))


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style)
