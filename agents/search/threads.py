"""Parallel search, by Weill's ABDADA (1996).

All threads search the same position, and fill one table. A thread defers a move that another is
searching until last, by when its result is usually there.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from ...engine.errors import InputError
from ...engine.primitives.budget import Budget, Stopped, start_with_deep_stack
from ...engine.primitives.memory import words
from ...engine.tracing.recorder import Recorder, current_recorder
from .table import TranspositionTable

Search = TypeVar("Search", bound=Any)

MARKS = 2**16


class Marks:
    """The hash keys of states that some thread is searching, inverted once it has finished.

    Two keys may share a place. That can change the order of moves, but never a value.
    """

    def __init__(self) -> None:
        self.keys = words(MARKS)

    def begin(self, key: int) -> None:
        self.keys[key & MARKS - 1] = key

    def finish(self, key: int) -> None:
        self.keys[key & MARKS - 1] = ~key

    def is_busy(self, key: int) -> bool:
        return self.keys[key & MARKS - 1] == key

    def is_finished(self, key: int) -> bool:
        return self.keys[key & MARKS - 1] == ~key


def recorder_for(threads_share: bool) -> Recorder | None:
    """Where a search that is being made should send its steps, if it is traced."""
    if current_recorder() and threads_share:
        raise InputError("a trace follows one thread, so it needs threads=1")
    return current_recorder()


def with_helpers(
    make: Callable[[TranspositionTable, Marks | None], Search],
    table: TranspositionTable,
    threads: int,
) -> Search:
    """A search, with one of its `helpers` for each further thread."""
    marks = Marks() if threads > 1 else None
    search = make(table, marks)
    search.helpers = [make(table.for_another_thread(), marks) for _ in range(threads - 1)]
    return search


@contextmanager
def in_parallel(
    budget: Budget, helpers: Sequence[tuple[Budget, Callable[[], object]]]
) -> Iterator[Callable[[], None]]:
    """Run each helper until the block ends. It is given a function that waits for them all.

    The threads share out what is left of the first one's budget, which counts all their nodes.
    """
    threads, errors = list[threading.Thread](), list[Exception]()

    def serve(work: Callable[[], object]) -> None:
        try:
            work()
        except Stopped:
            pass
        except Exception as error:
            errors.append(error)

    def wait() -> None:
        for thread in threads:
            while thread.is_alive():
                budget.listen()
                thread.join(0.005)

    share = max(0, budget.node_limit - budget.nodes) // (1 + len(helpers))
    budget.node_limit -= share * len(helpers)
    try:
        for own, work in helpers:
            own.nodes, own.node_limit, own.stopped = 0, share, False
            thread = threading.Thread(target=serve, args=[work], name="helper", daemon=True)
            start_with_deep_stack(thread)
            threads.append(thread)
        yield wait
    finally:
        for (own, _), thread in zip(helpers, threads, strict=False):
            own.stopped = True
            thread.join()
            budget.nodes += own.nodes
    if errors:
        raise errors[0]
