"""Playing a plan into a log, or what is left of it."""

import random
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

from ..errors import require_between
from .arena import Arena
from .inputs import note_inputs_of
from .log import Entry, Log
from .plan import Plan
from .runner import play_all


def contest(
    plan: Plan,
    count: Callable[[Entry], object],
    has_seed: bool,
    log_path: Path | None,
    jobs: int = 1,
    cluster: str | None = None,
    is_decided: Callable[[], bool] = lambda: False,
    arena_for: Callable[[Plan], Arena] = Arena,
) -> Generator[Entry, None, None]:
    """Count what the log already holds, then play, log, count and give each game that is left."""
    require_between("--jobs", jobs, 1, 1024)
    plan, done = plan if has_seed else replace(plan, seed=random.randrange(2**32)), set[int]()

    def recall(entry: Entry) -> None:
        count(entry)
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
        for entry in stack.enter_context(
            closing(play_all(plan, numbers, jobs, cluster, arena_for))
        ):
            if log:
                log.add(entry)
            count(entry)
            yield entry
            if is_decided():
                return


def culprit_of(entry: Entry) -> str | None:
    """The agent that forfeited a game, if one did."""
    fault = entry["forfeit"]
    return fault and entry["agents"][entry["players"].index(fault["player"])]
