"""Signs of life on standard error while a command works."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from rich.console import Group, RenderableType
from rich.live import Live
from rich.progress import MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn
from rich.spinner import Spinner

from ...engine.primitives.budget import StopFlag
from ..text.console import err
from ..wording import count, plain

QUIET_SECONDS = 5
"""How often progress is written where it cannot be redrawn, as in a log file."""


@contextmanager
def thinking(stop_flag: StopFlag) -> Iterator[None]:
    """A spinner with the count of nodes so far."""
    spinner = Spinner("dots")

    def current() -> Spinner:
        spinner.update(text=plain(f"searching: {count(stop_flag.nodes, 'node')}", "dim"))
        return spinner

    if not err.is_terminal:
        yield
        return
    with Live(console=err, get_renderable=current, transient=True, redirect_stdout=False):
        yield


@contextmanager
def building() -> Iterator[Callable[[str, float], None]]:
    """A bar for each long preparation that is reported, and nothing if there is none."""
    with ExitStack() as stack:
        gauges: dict[str, Gauge] = {}

        def report(what: str, share: float) -> None:
            if what not in gauges:
                if not err.is_terminal:
                    err.print(plain(f"{what}, once.", "dim"))
                gauges[what] = stack.enter_context(Gauge(what, 100))
            gauges[what].show(round(100 * share))
            if share == 1:
                stack.close()

        yield report


class Gauge:
    """A progress bar, with anything else under it, below whatever is printed meanwhile."""

    def __init__(self, verb: str, total: int | None) -> None:
        label, bar, _, remaining = Progress.get_default_columns()
        columns = (label, bar, MofNCompleteColumn(), TimeElapsedColumn(), remaining)
        self._bar = Progress(SpinnerColumn(), *columns, console=err)
        self._task, self._verb, self._total = self._bar.add_task(verb, total=total), verb, total
        self._live = Live(
            self._bar, console=err, transient=True, redirect_stdout=sys.stdout.isatty()
        )
        self._shown = time.monotonic()

    def __enter__(self) -> "Gauge":
        if err.is_terminal:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def show(self, done: int, more: Callable[[], RenderableType] = str, note: str = "") -> None:
        """`more` goes under the bar. Where there can be no bar, the `note` ends the line."""
        if time.monotonic() - self._shown < (0.25 if err.is_terminal else QUIET_SECONDS):
            return
        if err.is_terminal:
            self._bar.update(self._task, completed=done)
            self._live.update(Group(self._bar, more()))
        else:
            total = f" of {self._total:,}" if self._total else ""
            err.print(f"{self._verb}: {done:,}{total}" + (f", {note}" if note else ""))
        self._shown = time.monotonic()
