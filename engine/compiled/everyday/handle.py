"""How a compiled search holds an everyday state. `typed.handles` has the machine's side."""

from typing import Any

from ...primitives.memory import primitive


class Handle(int):
    """The address of a state's record. It has a `to_move`, an `==` and a fingerprint."""


@primitive
def request(workspace: int, which: int, state: Any, first: Any, second: Any) -> int:
    """Call one of `path.REQUESTS`. Raises `HandedBack` if the search cannot go on."""
    raise NotImplementedError


@primitive
def request_state(workspace: int, which: int, state: Any, first: Any, second: Any) -> Any:
    """Likewise, for a request that gives a handle."""
    raise NotImplementedError


@primitive
def as_key(state: Any) -> Any:
    """A handle whose `==` and fingerprint are those of the state's key."""
    raise NotImplementedError
