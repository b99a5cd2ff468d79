"""More threads for one search.

Helpers search the same position as the first thread, and all fill one table. A thread leaves a move
that another is searching until last, by when its result is usually there. That is Weill's ABDADA.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from ...engine.primitives.budget import Budget, Stopped, start_with_deep_stack
from .lookahead import Lookahead
from .table import Slot, Table

Search = TypeVar("Search", bound=Lookahead)


def team_of(make: Callable[[float | Table], Search], megabytes: float, threads: int) -> Search:
    """A search, with a helper for each further thread."""
    if threads == 1:
        return make(megabytes)
    table = Table(Slot, megabytes)
    search = make(table)
    search.helpers = [make(table) for _ in range(threads - 1)]
    return search


@contextmanager
def helped(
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
