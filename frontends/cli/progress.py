"""Signs of life on standard error while a command works."""

import sys
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from rich.live import Live
from rich.progress import MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn
from rich.spinner import Spinner

from ...engine.agent import Turn
from ..text.console import err, plain
from ..wording import count

T = TypeVar("T")

QUIET_SECONDS = 5
"""How often progress is written where it cannot be redrawn, as in a log file."""


@contextmanager
def thinking(turn: Turn) -> Iterator[None]:
    """A spinner with the count of nodes so far."""
    spinner = Spinner("dots")

    def current() -> Spinner:
        spinner.update(text=plain(f"searching: {count(turn.nodes, 'node')}", "dim"))
        return spinner

    if not err.is_terminal:
        yield
        return
    with Live(console=err, get_renderable=current, transient=True, redirect_stdout=False):
        yield


def tracked(items: Sequence[T], verb: str) -> Generator[T, None, None]:
    """The items, with a progress bar below whatever is printed for each."""
    if not err.is_terminal:
        said = time.monotonic()
        for done, item in enumerate(items, start=1):
            yield item
            if time.monotonic() - said > QUIET_SECONDS:
                err.print(f"{verb}: {done:,} of {len(items):,}")
                said = time.monotonic()
        return
    label, bar, _, remaining = Progress.get_default_columns()
    columns = (SpinnerColumn(), label, bar, MofNCompleteColumn(), TimeElapsedColumn(), remaining)
    with Progress(
        *columns, console=err, transient=True, redirect_stdout=sys.stdout.isatty()
    ) as shown:
        yield from shown.track(items, description=verb)
