"""What `match` and `tournament` share: their options, and playing a plan into a log."""

import random
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ...engine.errors import require_between
from ...engine.tournament.clock import Clock
from ...engine.tournament.inputs import note_inputs_of
from ...engine.tournament.log import Entry, Log
from ...engine.tournament.plan import Plan
from ...engine.tournament.runner import play_all
from ...engine.tournament.standings import Standings

LogFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write each game here. The same command resumes."),
]
Opening = Annotated[
    int | None, typer.Option(metavar="PLIES", help="Random plies that both games of a pair share.")
]
MoveTime = Annotated[float | None, typer.Option(metavar="SECONDS", help="The limit for each move.")]
ClockControl = Annotated[
    str | None, typer.Option(metavar="60+0.5", help="Seconds for the game, and for each move made.")
]
Timeout = Annotated[
    float, typer.Option(metavar="SECONDS", help="With no clock, when an outside agent has hung.")
]
Margin = Annotated[
    float, typer.Option(metavar="SECONDS", help="How far an agent may overrun, in all, in a game.")
]
Memory = Annotated[
    int, typer.Option(metavar="MEGABYTES", help="The most that an outside agent may use.")
]
Cluster = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Play on the workers of a Dask scheduler.")
]


def clock_of(move_time: float | None, control: str | None, margin: float, timeout: float) -> Clock:
    base, increment = Clock.parse_control(control) if control else (None, 0.0)
    return Clock(move_time, base, increment, margin, timeout)


def contest(
    plan: Plan,
    standings: Standings,
    has_seed: bool,
    log_path: Path | None,
    jobs: int,
    cluster: str | None,
    is_decided: Callable[[], bool] = lambda: False,
) -> Generator[Entry, None, None]:
    """Count what the log already holds, then play, log, count and give each game that is left."""
    require_between("--jobs", jobs, 1, 1024)
    plan, done = plan if has_seed else replace(plan, seed=random.randrange(2**32)), set[int]()

    def recall(entry: Entry) -> None:
        standings.add(entry)
        done.add(entry["number"])

    note_inputs_of(plan)
    with ExitStack() as stack:
        log = stack.enter_context(closing(Log(log_path))) if log_path else None
        if log:
            plan = log.resume(plan, not has_seed, recall)
        numbers = range(len(done) + 1, plan.size + 1)
        if max(done, default=0) != len(done):
            numbers = [number for number in range(1, plan.size + 1) if number not in done]
        if is_decided() or not numbers:
            return
        for entry in stack.enter_context(closing(play_all(plan, numbers, jobs, cluster))):
            if log:
                log.add(entry)
            standings.add(entry)
            yield entry
            if is_decided():
                return
