"""Plays on the workers of a Dask cluster, which go on living after the run.

Dask replays what a lost worker had. Each batch has one result, so none is doubled.
"""

import asyncio
import logging
import threading
import time
import uuid
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from ..errors import InputError, missing_extra
from .arena import Arena
from .batches import Batch, Workers, play_batch
from .plan import Plan
from .sources import unpack

log = logging.getLogger("plyground")

IDLE_SECONDS = 5
"""A worker that is given no batch for so long takes the run to be over."""

TIDYING_SECONDS = 5


@contextmanager
def cluster_workers(address: str, plan: Plan) -> Iterator[Workers]:
    sources = {path: Path(path).read_bytes() for path in plan.files}
    client, run, futures = _connect(address), uuid.uuid4().hex, weakref.WeakSet[Any]()

    def submit(numbers: Sequence[int]) -> Any:
        futures.add(future := client.submit(_play, run, plan, sources, numbers, pure=False))
        return future

    def tidy() -> None:
        with suppress(Exception):  # The workers will find out for themselves, a little later.
            client.cancel([*futures])
            client.run(_end, run, on_error="ignore")

    with client:
        if not client.nthreads():
            log.warning(f"Waiting for a worker to join {address}.")
        try:
            yield Workers(submit, client.gather, lambda: max(1, sum(client.nthreads().values())))
        except InputError:
            raise
        except Exception as error:  # Dask reports lost schedulers and dying workers in many ways.
            raise InputError(
                f"the cluster failed: {error!r}. With a log, run again to resume"
            ) from None
        finally:
            (tidying := threading.Thread(target=tidy, daemon=True)).start()
            tidying.join(TIDYING_SECONDS)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--cluster", "cluster") from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


# The rest runs on the workers.


class _Lease:
    """An arena that one thread keeps from batch to batch, for as long as its run goes on."""

    def __init__(self, key: tuple[str, int], arena: Arena, worker: Any) -> None:
        self.key, self.arena, self._worker = key, arena, worker
        self.task: object = None
        """Dask's name for the batch that is being played."""
        self.last_used, self.has_ended = time.monotonic(), False
        self.watcher = threading.Thread(target=self._watch, daemon=True)
        self.watcher.start()

    def _watch(self) -> None:
        while True:
            time.sleep(0.05)
            with _lock:
                if self.task is None:
                    if self.has_ended or time.monotonic() > self.last_used + IDLE_SECONDS:
                        del _leases[self.key]
                        break
                elif self.has_ended or self._is_cancelled():
                    self.has_ended = True
                    self.arena.abandon()
        self.arena.close()

    def _is_cancelled(self) -> bool:
        """The scheduler cancels the batches of a client that has gone, even by `kill -9`."""
        return getattr(self._worker.state.tasks.get(self.task), "state", None) == "cancelled"


_leases: dict[tuple[str, int], _Lease] = {}
_lock = threading.Lock()


def _play(run: str, plan: Plan, sources: dict[str, bytes], numbers: Sequence[int]) -> Batch:
    from distributed import get_worker

    worker, key = get_worker(), (run, threading.get_ident())
    with _lock:
        if key not in _leases:
            _leases[key] = _Lease(key, Arena(plan, unpack(sources)), worker)
        lease = _leases[key]
        lease.task = worker.get_current_task()
    try:
        return play_batch(lease.arena, numbers)
    finally:
        lease.last_used, lease.task = time.monotonic(), None


async def _end(run: str) -> None:
    """End the programs of one run, and wait until they have gone."""
    leases = [lease for (owner, _), lease in [*_leases.items()] if owner == run]
    for lease in leases:
        lease.has_ended = True
    for lease in leases:
        await asyncio.to_thread(lease.watcher.join, TIDYING_SECONDS)
