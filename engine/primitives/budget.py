"""What ends a search: a node limit, a time limit, a request to stop, or Ctrl-C."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from . import ceiling
from .memory import Shared

T = TypeVar("T")

MAX_PLY = 1000
"""The longest line that a search follows."""

GRACE_SECONDS = 0.5
"""How long Ctrl-C waits for a search to stop."""

_working: "set[Future[Any]]" = set()
_STACK_BYTES = 64 * 2**20
_starting = threading.Lock()


class Stopped(Exception):
    """Unwinds a search whose budget is spent. Nothing half-done is stored on the way out."""


class Budget(Shared):
    """The count of positions that a search has generated, and the flag that stops it."""

    nodes: int
    node_limit: int
    stopped: bool

    def __init__(self) -> None:
        super().__init__(0, sys.maxsize, False)

    def spend(self) -> None:
        """Count one more position, if the budget allows it."""
        if self.stopped or self.nodes >= self.node_limit:
            raise Stopped
        self.nodes += 1

    def listen(self) -> None:
        """Stop if asked to, in work that generates no positions."""
        if self.stopped:
            raise Stopped

    def run(self, search: Callable[[], T], seconds: float | None, nodes: int | None) -> T:
        """Run a search under these limits.

        Compiled code hears neither clocks nor signals. So the search gets a thread of its own,
        and this one waits to raise the flag at the deadline or on Ctrl-C.
        """
        self.node_limit = sys.maxsize if nodes is None else nodes
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 5 * MAX_PLY))
        if seconds is None and signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
            # Nothing to wait for, as in a tournament's worker. With every core busy, handing each
            # move to another thread would leave cores idle a fifth of the time.
            return search()
        deadline = time.perf_counter() + (math.inf if seconds is None else seconds)
        outcome: Future[T] = Future()
        try:
            _begin(search, outcome)
            _wait_for(outcome, deadline)
            if not outcome.done():
                self.stopped = True
                _wait_for(outcome, math.inf)
        except KeyboardInterrupt:
            self.stopped = True
            wait([outcome], GRACE_SECONDS)
            raise
        return outcome.result()


def interruptibly(work: Callable[[], T]) -> T:
    """Do work that cannot be stopped, such as compiling, and on Ctrl-C leave it behind."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    outcome: Future[T] = Future()
    _begin(work, outcome)
    _wait_for(outcome, math.inf)
    return outcome.result()


def is_working() -> bool:
    """Whether some thread is still searching or compiling."""
    return bool(_working) or any(thread.name == "worker" for thread in threading.enumerate())


def _begin(work: Callable[[], T], outcome: "Future[T]") -> None:
    def serve() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    _working.add(outcome)
    outcome.add_done_callback(_working.discard)
    start_with_deep_stack(threading.Thread(target=serve, name="search", daemon=True))


def _wait_for(outcome: "Future[Any]", deadline: float) -> None:
    # Short waits, because on Windows a long one does not hear Ctrl-C.
    while not outcome.done() and (left := deadline - time.perf_counter()) > 0:
        wait([outcome], min(left, 0.2))


class StopFlag:
    """A hold on searches that run one after another: it counts their nodes, and can stop them."""

    def __init__(self) -> None:
        self._budget: Budget | None = None
        self._nodes, self._stopped, self._lock = 0, False, threading.Lock()

    @property
    def stopped(self) -> bool:
        """Whether an answer is wanted at once."""
        return self._stopped

    @property
    def nodes(self) -> int:
        """Positions generated so far."""
        budget = self._budget
        return budget.nodes if budget else self._nodes

    def stop(self) -> None:
        """Ask for an answer at once."""
        with self._lock:
            self._stopped = True
            if self._budget:
                self._budget.stopped = True

    def listen(self) -> None:
        if self._stopped:
            raise Stopped

    def count(self, nodes: int) -> None:
        """Add nodes that were generated outside `run`."""
        self._nodes += nodes

    def run(
        self, search: Callable[[], T], budget: Budget, seconds: float | None, nodes: int | None
    ) -> T:
        """Run a built-in search under limits, with its budget counting here and hearing `stop`."""
        with self._lock:
            budget.nodes, budget.stopped = self.nodes, self._stopped
            self._budget = budget
        try:
            return budget.run(search, seconds, nodes)
        finally:
            with self._lock:
                self._nodes, self._budget = budget.nodes, None


def start_with_deep_stack(thread: threading.Thread) -> None:
    with _starting, ceiling.room_for(_STACK_BYTES):
        usual = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)
