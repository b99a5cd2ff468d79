"""The method protocol: a way to solve puzzles, what it is handed, and what it gives back."""

import functools
import math
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from .compiled.bridge import compiling_seconds, specialise
from .primitives.budget import Budget, StopFlag, Stopped
from .puzzle import Progress, Puzzle
from .tracing.recorder import Recorder

T = TypeVar("T")

Wanted = Literal["one", "count", "all"]
"""One solution, how many there are, or all of them. Where there is a cost, the cheapest count."""

MEGABYTES = 1024

UNFINISHED = -2
"""What a search that runs in parts returns while it has more to do."""
_UNWATCHED_SECONDS = 0.05


@dataclass(frozen=True)
class Answer:
    """What a method found out about a puzzle."""

    status: Literal["solved", "unsolvable", "gave-up"]
    moves: Sequence[int] = ()
    """A path puzzle's solution."""
    solution: Any = None
    """A constraint puzzle's solution, as plain data."""
    values: Sequence[Any] | None = None
    """That solution, as the value of each variable."""
    cost: float | None = None
    optimal: bool | None = None
    """Whether it is proved that no solution costs less."""
    count: int | None = None
    solutions: Sequence[Any] | None = None
    """Each one as plain data: a `solution`, or the names of the moves."""
    reason: str = ""
    """Why there is no solution, or why the method gave up."""
    method: str = ""
    nodes: int = 0
    """States generated, or assignments tried."""
    backtracks: int | None = None
    seconds: float = 0.0

    @property
    def branching(self) -> float | None:
        """The effective branching factor: that of an even tree as large, and as deep as the moves.

        >>> round(Answer("solved", moves=[0] * 5, nodes=52).branching, 2)
        1.92
        """
        depth = len(self.moves)
        if not depth or self.nodes < depth or self.backtracks is not None:
            return None
        low, high = 1.0, self.nodes ** (1 / depth)
        while high - low > 1e-9:
            middle = (low + high) / 2
            size = middle * math.expm1(depth * math.log(middle)) / (middle - 1)
            low, high = (middle, high) if size < self.nodes else (low, middle)
        return low


class Task:
    """One puzzle to solve, under limits. Another thread may watch its `stop_flag`, and stop it."""

    def __init__(
        self,
        puzzle: Puzzle[Any],
        wanted: Wanted = "one",
        seconds: float | None = None,
        megabytes: int | None = None,
        seed: int = 0,
        stop_flag: StopFlag | None = None,
        progress: Progress = lambda _what, _share: None,
        recorder: Recorder | None = None,
    ) -> None:
        self.puzzle, self.seconds, self.seed = puzzle, seconds, seed
        self.wanted: Wanted = wanted
        self.memory = (megabytes or MEGABYTES) * 2**20
        """In bytes."""
        self.stop_flag, self.progress = stop_flag or StopFlag(), progress
        self.recorder = recorder
        """Where the steps go, if the search is traced."""
        self.threads = 1
        """For a method that can use more."""
        self.node_limit: int | None = None
        self.backtracks: int | None = None
        self._began = time.perf_counter() - compiling_seconds()

    @property
    def elapsed(self) -> float:
        """Seconds so far, without those spent on compiling or off the clock."""
        return time.perf_counter() - compiling_seconds() - self._began

    @property
    def is_out_of_time(self) -> bool:
        return self.seconds is not None and self.elapsed >= self.seconds

    @property
    def is_over(self) -> bool:
        return self.stop_flag.stopped or self.is_out_of_time

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        elapsed = self.elapsed
        try:
            yield
        finally:
            self._began += self.elapsed - elapsed

    def prepare(self) -> None:
        """Have the puzzle build what its heuristic needs."""
        with self.off_the_clock():
            self.puzzle.prepare(self._report)

    def _report(self, what: str, share: float) -> None:
        self.stop_flag.listen()
        self.progress(what, share)

    def specialise(self, function: Callable[..., T], search: Any, title: str) -> Callable[..., T]:
        """A search's function, compiled if its `puzzle` allows."""
        return specialise(function, search, getattr(search, "puzzle", None), title)

    def run(self, search: Callable[[], T], budget: Budget, brief: int = 0) -> T:
        """Run a search, which raises `Stopped` when a limit is met.

        One that can go on after that may first have a `brief` run of so many nodes, unwatched.
        """
        if brief and self._may_go_unwatched:
            with suppress(Stopped):
                return self._run_unwatched(search, budget, brief)
        left = None if self.seconds is None else self.seconds - self.elapsed
        return self.stop_flag.run(search, budget, left, self.node_limit)

    def run_in_parts(self, part: Callable[[int], int], budget: Budget) -> int:
        """Run a search that takes at most so many steps a call, and goes on where it left off.

        Moving to a watched thread costs a short search a third of its time, so it starts in this.
        """
        steps, handover = 16, time.perf_counter() + _UNWATCHED_SECONDS
        while self._may_go_unwatched and time.perf_counter() < handover:
            result = self._run_unwatched(functools.partial(part, steps), budget, sys.maxsize)
            if result != UNFINISHED:
                return result
            steps *= 2
        return self.run(functools.partial(part, sys.maxsize), budget)

    @property
    def _may_go_unwatched(self) -> bool:
        return self.node_limit is None and not (self.recorder or self.is_over)

    def _run_unwatched(self, search: Callable[[], T], budget: Budget, nodes: int) -> T:
        budget.nodes, budget.node_limit, budget.stopped = 0, nodes, False
        try:
            return search()
        finally:
            self.stop_flag.count(budget.nodes)


class Method:
    """A way to solve puzzles. The constructor's keyword parameters are its options."""

    tells_its_steps = False
    """Whether it can be traced."""

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        """Raise `Unsupported` if the puzzle lacks what this method needs."""

    def solve(self, task: Task) -> Answer:
        """A solution, or a proof that there is none. To give up, raise `GaveUp`."""
        raise NotImplementedError
