"""Spreads the games of a plan over this process, several processes, or a Dask cluster."""

import functools
import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing, contextmanager, suppress
from types import ModuleType
from typing import Any

from ..errors import InputError
from .arena import Arena
from .batches import Batch, Workers, play_batch, spread
from .cluster import cluster_workers
from .log import Entry
from .plan import Plan

log = logging.getLogger("plyground")

MOST_CRASHES = 3

MOST_JOBS = 61 if sys.platform == "win32" else 1024
"""Python's pool of processes can wait for no more than 61 on Windows."""

_arena: Arena | None = None
"""A worker keeps its games and agents from one batch to the next."""


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def play_all(
    plan: Plan,
    numbers: Sequence[int],
    jobs: int = 1,
    cluster: str | None = None,
    arena_for: Callable[[Plan], Arena] = Arena,
) -> Generator[Entry, None, None]:
    """Each of these games exactly once, in order. `arena_for` serves if they are played here."""
    if cluster:
        with cluster_workers(cluster, plan) as workers:
            yield from spread(workers, numbers)
    elif min(jobs, len(numbers)) <= 1:
        with closing(arena_for(plan)) as arena:
            yield from map(arena.play, numbers)
    else:
        done, jobs = 0, min(jobs, len(numbers))
        if jobs > MOST_JOBS:
            log.warning(f"Playing {MOST_JOBS} games at once, the most that this system allows.")
        for _ in range(MOST_CRASHES):
            try:
                with _processes(min(jobs, MOST_JOBS), plan) as workers:
                    for entry in spread(workers, numbers[done:]):
                        done += 1
                        yield entry
                return
            except BrokenExecutor:
                continue
        raise InputError(
            f"a worker process died {MOST_CRASHES} times, at about game {numbers[done]}"
        )


@contextmanager
def _processes(jobs: int, plan: Plan) -> Iterator[Workers]:
    """The workers are killed at the end. Their programs go with them, as any `Child` does."""
    others, context = set(multiprocessing.active_children()), multiprocessing.get_context("spawn")
    heard, notices = context.Pipe(duplex=False)
    threading.Thread(target=_relay, args=[heard], daemon=True).start()
    pool = ProcessPoolExecutor(jobs, context, _follow_parent, (notices,))

    def submit(numbers: Sequence[int]) -> Any:
        with _ctrl_c_held_back(), _script_hidden():
            return pool.submit(_play, plan, numbers)

    try:
        yield Workers(submit, lambda futures: (f.result() for f in futures), lambda: jobs)
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        pool.shutdown(cancel_futures=True)
        notices.close()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A worker that starts in this block inherits that, so Ctrl-C cannot break its imports."""
    if sys.platform == "win32":
        yield
        return
    usual = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual)


@contextmanager
def _script_hidden() -> Iterator[None]:
    """A worker would run the main script again, and that may not be ready for it."""
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _play(plan: Plan, numbers: Sequence[int]) -> Batch:
    global _arena
    _arena = _arena or Arena(plan)
    return play_batch(_arena, numbers)


def _relay(heard: Any) -> None:
    """Say what the workers have to say, each thing once."""
    say = functools.cache(log.warning)
    with heard, suppress(EOFError, OSError):
        while True:
            say(heard.recv())


def _follow_parent(notices: Any) -> None:
    """Leave Ctrl-C, notices and standard output to the parent, and end if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    os.dup2(2, 1)
    log.addFilter(lambda record: notices.send(record.getMessage()))

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
