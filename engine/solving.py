"""Putting a puzzle to a method."""

import functools
import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, get_args

from .agent import Turn
from .compiled.bridge import persistently
from .errors import GaveUp, Unsupported, located, require_between, unknown
from .game import Game
from .method import Answer, Method, Task, Wanted
from .plugins.registry import load_method
from .primitives.budget import Stopped
from .protocol import require_protocol
from .puzzle import Puzzle, as_puzzle
from .tracing.recorder import current_recorder

T = TypeVar("T")

MOST_MEGABYTES = 65_536
FALLBACK_SECONDS = 60
"""The time for a method that stands in for one that is not installed, unless another is given."""

_warn_once = functools.cache(logging.getLogger("plyground").warning)


class NotInstalled(Unsupported):
    """A method needs a package that is missing. The message says how to install it."""


def solve(
    puzzle: Game[Any],
    method: str | None = None,
    wanted: Wanted = "one",
    time: float | None = None,
    memory: int | None = None,
    seed: int = 0,
) -> Answer:
    """Solve a puzzle from its start: by default with the method that suits it best.

    `time` is in seconds and `memory` in megabytes. At either limit the answer is "gave-up".

    >>> from plyground.engine import load_game
    >>> solve(load_game("missionaries"), "bfs").cost
    11.0
    """
    require_protocol(puzzle)
    require_limits(time, memory)
    if wanted not in get_args(Wanted):
        raise unknown("kind of answer", wanted, get_args(Wanted))
    return carry_out(Task(as_puzzle(puzzle), wanted, time, memory, seed), method)


def require_limits(time: float | None, memory: int | None) -> None:
    require_between("time", time, 0.001, 10**9)
    require_between("memory", memory, 1, MOST_MEGABYTES)


def carry_out(task: Task, method: str | Method | None) -> Answer:
    """Try the method; or with none, each of the puzzle's own until one has an answer."""
    answer, refusal = None, Unsupported(f"{task.puzzle.title} names no method")
    for choice in task.puzzle.methods if method is None else [method]:
        if isinstance(refusal, NotInstalled):
            _fall_back(task, choice, refusal)
        try:
            answer = _attempt(task, choice)
        except Unsupported as error:
            refusal = error
            continue
        if answer.status != "gave-up" or task.is_over:
            break
    if answer is None:
        raise refusal
    return answer


def _fall_back(task: Task, choice: str | Method, missing: NotInstalled) -> None:
    """Say at once what is missing, and see that the slower method does not run without end."""
    task.seconds = task.seconds or FALLBACK_SECONDS
    _warn_once(
        f"{missing}. Using {choice} instead, which is slower on large puzzles, "
        f"for up to {task.seconds:g} seconds."
    )


def afresh_if_need_be(task: Task, work: Callable[[Task], T]) -> T:
    """If compiled code hands the search back, it starts again in the next tier."""
    nodes = task.stop_flag.nodes

    def from_the_start() -> T:
        task.stop_flag.count(nodes - task.stop_flag.nodes)
        return work(task)

    return persistently(from_the_start)


def _attempt(task: Task, choice: str | Method) -> Answer:
    name = choice if isinstance(choice, str) else type(choice).__name__
    task.node_limit = None
    with task.off_the_clock():  # Importing a method can take longer than running it.
        method = load_method(choice) if isinstance(choice, str) else choice
        with located(f"{name} cannot be used"):
            method.accept(task.puzzle, task.wanted)
    try:
        flaw = task.puzzle.flaw()
        answer = (
            Answer("unsolvable", reason=flaw) if flaw else afresh_if_need_be(task, method.solve)
        )
    except GaveUp as error:
        answer = Answer("gave-up", reason=str(error))
    except Stopped:
        limit = "time" if task.is_out_of_time else "node"
        reason = "it was stopped" if task.stop_flag.stopped else f"it met the {limit} limit"
        answer = Answer("gave-up", reason=reason)
    if answer.status == "unsolvable" and task.wanted != "one":
        answer = replace(answer, count=0, solutions=[] if task.wanted == "all" else None)
    effort = {"nodes": task.stop_flag.nodes, "backtracks": task.backtracks, "seconds": task.elapsed}
    return replace(answer, method=name, **effort)


def task_of(turn: Turn, puzzle: Puzzle[Any] | None = None, seconds: float | None = None) -> Task:
    """Solving a puzzle as part of a turn: by default, from the turn's own position."""
    puzzle = puzzle or as_puzzle(turn.game).starting_at(turn.state)
    seed = turn.rng.getrandbits(32)
    return Task(puzzle, "one", seconds, None, seed, turn, turn.building, current_recorder())
