"""Deals games out to workers in batches, and gives the results back in order."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..errors import InputError
from ..rules.location import error_location
from .arena import Arena
from .log import Entry

BATCH_SECONDS = 0.2
"""Short games are sent in batches that take about this long, so that sending costs little."""

POLL_SECONDS = 0.005

Batch = tuple[list[Entry], float]
"""The games, and the seconds that they took."""


class Workers(NamedTuple):
    submit: Callable[[Sequence[int]], Any]
    """Sends the numbers of some games, and returns a future."""
    gather: Callable[[list[Any]], Iterable[Batch]]
    """The results of futures that are done."""
    width: Callable[[], int]
    """How many games can be played at once."""


def spread(workers: Workers, numbers: Sequence[int]) -> Iterator[Entry]:
    sent, size, futures = 0, 1, deque[Any]()
    while sent < len(numbers) or futures:
        running, width = [future for future in futures if not future.done()], workers.width()
        while sent < len(numbers) and len(running) < 2 * width:
            share = max(1, min(size, (len(numbers) - sent) // (4 * width)))
            running.append(workers.submit(numbers[sent : sent + share]))
            futures.append(running[-1])
            sent += share
        look_again = time.monotonic() + BATCH_SECONDS  # A worker may have joined by then.
        while not any(f.done() for f in (futures[0], *running)) and time.monotonic() < look_again:
            time.sleep(POLL_SECONDS)
        done = []
        while futures and futures[0].done():
            done.append(futures.popleft())
        for entries, seconds in workers.gather(done) if done else ():
            size = max(1, min(2 * size, 1000, int(len(entries) * BATCH_SECONDS / (seconds + 1e-6))))
            yield from entries


def play_batch(arena: Arena, numbers: Sequence[int]) -> Batch:
    """What a worker does."""
    began = time.perf_counter()
    try:
        return [arena.play(number) for number in numbers], time.perf_counter() - began
    except Exception as error:
        # The traceback that tells where a user's code failed does not leave the worker.
        if fault := error_location(error):
            raise InputError(fault) from None
        raise
