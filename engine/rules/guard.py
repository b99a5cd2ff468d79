"""Running rules in Python, so that those which go wrong end in a message."""

import gc
import numbers
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import RuleError, brief
from ..primitives import ceiling
from .location import definition_of, is_plygrounds, places_in
from .states import CHANCE, maker_of_states, require_state
from .watchdog import Runaway, watch

YOUNG_OBJECTS = 50_000
"""Python looks for cycles among every 700 new objects. States have none, and come by millions."""

_lock = threading.Lock()
_thresholds: list[tuple[int, int, int]] = []
"""The collector's own, once for each block that is running."""


@contextmanager
def guarded(game: Any) -> Iterator[None]:
    """A block, or as a decorator a function, that calls a game's rules in Python.

    A rule that never ends, allocates without end or plays to no state raises `RuleError`.
    """
    if not watch(game):
        yield
        return
    try:
        with ceiling.held(), collecting_seldom():
            yield
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)
        if places := places_in(error):
            raise Runaway(f"{places[0]}: a rule {ceiling.TOO_MUCH} {ceiling.WAIVER}") from None
        raise
    except (AttributeError, TypeError) as error:
        # To examine each result of `play` would slow a search, so wait until one trips it up.
        try:
            for state in _states_in(error):
                require_state(game, state, maker_of_states(game))
                _require_value(game, state)
        except RuleError as cause:
            raise cause from None
        raise


def _require_value(game: Any, state: Any) -> None:
    def require(kind: type, rule: Any, *more: int) -> None:
        if not isinstance(value := rule(state, *more), kind):
            wanted = "a whole number" if kind is numbers.Integral else "a number"
            raise RuleError(f"{definition_of(rule)} gave {brief(value)}, but it must give {wanted}")

    is_over, is_puzzle = game.finished(state), hasattr(game, "is_over")
    for player in range(len(game.players)):
        require(numbers.Real, game.utility if is_over else game.evaluate, player)
    if is_puzzle:
        require(numbers.Real, game.heuristic)
    for move in () if is_over else game.moves(state):
        if state.to_move == CHANCE:
            require(numbers.Real, game.probability, move)
        else:
            require(numbers.Integral, game.priority, move)
        if is_puzzle:
            require(numbers.Real, game.cost, move)


def _states_in(error: Exception) -> Iterator[Any]:
    """What the engine's functions took for states, where an error passed through them."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        known = frame.f_locals if is_plygrounds(frame) else {}
        values = [known[name] for name in ("state", "child", "after", "end") if name in known]
        yield from (value for value in values if not isinstance(value, int))  # Not a node's index.


@contextmanager
def collecting_seldom() -> Iterator[None]:
    with _lock:
        _thresholds.append(usual := _thresholds[0] if _thresholds else gc.get_threshold())
        gc.set_threshold(usual[0] and max(usual[0], YOUNG_OBJECTS))
    try:
        yield
    finally:
        with _lock:
            _thresholds.pop()
            if not _thresholds:
                gc.set_threshold(*usual)
