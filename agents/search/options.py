"""The options that several agents share."""

from typing import Annotated

from ...engine.agent import Turn
from ...engine.errors import require_between
from ...engine.primitives.budget import MAX_PLY

Threads = Annotated[int, "cores to use; with more than one, equal runs may differ"]
Weights = Annotated[str | None, "a file made by train or fit; or trained, or none"]


def require_limits(depth: int | None, time: float | None, nodes: int | None) -> None:
    require_between("depth", depth, 1, MAX_PLY)
    require_between("time", time, 0.0001, 1_000_000)
    require_between("nodes", nodes, 1, 10**18)


def require_threads(threads: int) -> None:
    require_between("threads", threads, 1, 64)


def time_for(turn: Turn, time: float | None, is_unlimited: bool) -> float | None:
    """An agent that was given no limit at all takes what the clock offers, or else one second."""
    return turn.seconds or turn.usual_seconds if is_unlimited else time
