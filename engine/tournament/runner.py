"""Spreads the games of a plan over this process, several processes, or a Dask cluster."""

import functools
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from concurrent.futures import ProcessPoolExecutor as Pool
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ..errors import InputError, missing_extra
from ..rules.location import error_location
from .arena import Arena
from .log import Entry
from .plan import Plan
from .sources import unpack

log = logging.getLogger("plyground")

BATCH_SECONDS = 0.2
"""Short games are sent in batches that take about this long, so that sending costs little."""

MOST_CRASHES = 3

Batch = tuple[list[Entry], float]
_local = threading.local()


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def play_all(
    plan: Plan, numbers: Sequence[int], jobs: int = 1, cluster: str | None = None
) -> Generator[Entry, None, None]:
    """Each of these games exactly once, in order."""
    if cluster:
        sources = {path: Path(path).read_bytes() for path in plan.files}
        with _cluster(cluster) as (executor, width):
            yield from _spread(executor, width, plan, sources, numbers)
    elif min(jobs, len(numbers)) <= 1:
        with closing(Arena(plan)) as arena:
            yield from map(arena.play, numbers)
    else:
        done = 0
        for _ in range(MOST_CRASHES):
            try:
                with _processes(jobs) as executor:
                    for entry in _spread(executor, lambda: jobs, plan, {}, numbers[done:]):
                        done += 1
                        yield entry
                return
            except BrokenExecutor:
                continue
        raise InputError(
            f"a worker process died {MOST_CRASHES} times, at about game {numbers[done]}"
        )


def _spread(
    executor: Executor,
    width: Callable[[], int],
    plan: Plan,
    sources: dict[str, bytes],
    numbers: Sequence[int],
) -> Iterator[Entry]:
    sent, size, batches = 0, 1, deque[Future[Batch]]()
    while sent < len(numbers) or batches:
        running, workers = [batch for batch in batches if not batch.done()], width()
        while sent < len(numbers) and len(running) < 2 * workers:
            share = max(1, min(size, (len(numbers) - sent) // (4 * workers)))
            running.append(executor.submit(play_batch, plan, sources, numbers[sent : sent + share]))
            batches.append(running[-1])
            sent += share
        if not batches[0].done():
            wait(running, 0.2, FIRST_COMPLETED)
        while batches and batches[0].done():
            entries, seconds = batches.popleft().result()
            size = max(1, min(2 * size, 1000, int(len(entries) * BATCH_SECONDS / (seconds + 1e-6))))
            yield from entries


def play_batch(plan: Plan, sources: dict[str, bytes], numbers: Sequence[int]) -> Batch:
    """What a worker does. It keeps its games and agents from one batch to the next."""
    arena: Arena | None = getattr(_local, "arena", None)
    if arena is None or arena.plan != plan:
        if arena:
            arena.close()
        _local.arena = arena = Arena(plan, unpack(sources))
    began = time.perf_counter()
    try:
        return [arena.play(number) for number in numbers], time.perf_counter() - began
    except Exception as error:
        if fault := error_location(
            error
        ):  # The traceback that tells this does not leave the worker.
            raise InputError(fault) from None
        raise


@contextmanager
def _processes(jobs: int) -> Iterator[Executor]:
    others, context = set(multiprocessing.active_children()), multiprocessing.get_context("spawn")
    heard, notices = context.Pipe(duplex=False)
    threading.Thread(target=_relay, args=[heard], daemon=True).start()
    pool = Pool(jobs, context, _follow_parent, (notices,))
    try:
        yield pool
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        pool.shutdown(cancel_futures=True)
        notices.close()


def _relay(heard: Any) -> None:
    """Say what the workers have to say, each thing once."""
    say = functools.cache(log.warning)
    with heard, suppress(EOFError, OSError):
        while True:
            say(heard.recv())


def _follow_parent(notices: Any) -> None:
    """Leave Ctrl-C, notices and standard output to the parent, and end if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    log.addFilter(lambda record: notices.send(record.getMessage()))

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, Callable[[], int]]]:
    """Dask replays what a lost worker had. Each batch has one result, so none is doubled."""
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--cluster", "cluster") from None
    try:
        client: Any = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            log.warning(f"Waiting for a worker to join {address}.")
        try:
            yield client.get_executor(pure=False), lambda: max(1, sum(client.nthreads().values()))
        except InputError:
            raise
        except Exception as error:  # Dask reports lost schedulers and dying workers in many ways.
            raise InputError(
                f"the cluster failed: {error!r}. With a log, run again to resume"
            ) from None
