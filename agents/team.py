"""More threads for one search.

Helpers search the same position as the first thread, and all fill one table. A thread leaves a move
that another is searching until last, by when its result is usually there. That is Weill's ABDADA.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Annotated

from ..engine.budget import Budget, Stopped, start_with_deep_stack
from ..engine.errors import GaveUp, require_between

Threads = Annotated[int, "cores to use; with more than one, equal runs may differ"]


def require_threads(threads: int) -> None:
    require_between("threads", threads, 1, 64)


@contextmanager
def helped(
    budget: Budget, helpers: Sequence[tuple[Budget, Callable[[], object]]]
) -> Iterator[None]:
    """Run each helper until the block ends, and then add its nodes to the first budget."""

    def serve(work: Callable[[], object]) -> None:
        with suppress(Stopped, GaveUp):  # Whatever stops a helper stops the first thread too.
            work()

    threads = []
    for own, work in helpers:
        own.nodes, own.node_limit, own.stopped = 0, budget.node_limit, False
        threads.append(threading.Thread(target=serve, args=[work], name="helper", daemon=True))
        start_with_deep_stack(threads[-1])
    try:
        yield
    finally:
        for (own, _), thread in zip(helpers, threads, strict=True):
            own.stopped = True
            thread.join()
            budget.nodes += own.nodes
