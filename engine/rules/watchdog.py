"""Stops a call of a user's rule that does not end, or that keeps taking memory.

A thread looks at the other threads' stacks a few times a second, so the rules lose no speed. When
it has found one and the same call for too long, it raises an error in that call's thread.
"""

import ctypes
import functools
import gc
import inspect
import sys
import threading
import time
from types import CodeType, FrameType
from typing import NamedTuple

from ..errors import RuleError
from ..primitives import ceiling
from .location import is_plygrounds, place_of

MOST_SECONDS = 10
"""Of the processor's time, so that a rule may wait in a debugger."""

TICK_SECONDS = 0.05

RULES = (
    *("next_states", "moves", "play", "finished", "utility", "probability", "evaluate", "features"),
    *("priority", "key", "score_bounds", "score_key", "sensible_moves", "move_name"),
    *("solved", "cost", "heuristic", "distance"),
)

_watched: set[CodeType] = set()
_verdicts: dict[int, str] = {}
_running = threading.Lock()


class Runaway(RuleError):
    """Python can send another thread only a class of error, so this fetches its own message."""

    def __init__(self, message: str | None = None) -> None:
        super().__init__(message or _verdicts.get(threading.get_ident()))


class Call(NamedTuple):
    """A call of a rule, and the process's time and memory when it was first seen."""

    frame: FrameType
    seconds: float
    resident: int


def watch(game: object) -> bool:
    """From now on, watch the rules of this game that are not built in. Returns whether any are."""
    rules = _rules_of(type(game))
    _watched.update(rules)
    if rules and _running.acquire(blocking=False):
        threading.Thread(target=_patrol, name="watchdog", daemon=True).start()
    return bool(rules)


@functools.lru_cache(maxsize=256)
def _rules_of(kind: type) -> list[CodeType]:
    own = [vars(base) for base in kind.__mro__ if not base.__module__.startswith("plyground.")]
    rules = [inspect.unwrap(members[name]) for members in own for name in RULES if name in members]
    return [rule.__code__ for rule in rules if inspect.isfunction(rule)]


def _patrol() -> None:
    calls: dict[int, Call] = {}
    while True:
        time.sleep(TICK_SECONDS)
        ceiling.follow()
        calls = {} if ceiling.is_waived() else _look(calls)


def _look(earlier: dict[int, Call]) -> dict[int, Call]:
    """The call that each thread is in now. Any that has gone on too long is stopped."""
    calls, seconds, resident = {}, time.process_time(), ceiling.usage().resident
    for thread, stack in _stacks().items():
        frame = _rule_in(stack)
        if frame is None:
            continue
        call = earlier.get(thread)
        if call is None or call.frame is not frame:
            call = Call(frame, seconds, resident)
        calls[thread] = call
        if resident - call.resident > ceiling.MOST_BYTES:
            _stop(thread, stack, f"{frame.f_code.co_name} {ceiling.TOO_MUCH}")
        elif seconds - call.seconds > MOST_SECONDS:
            complaint = f"has not returned in {MOST_SECONDS} seconds. Does a loop never end?"
            _stop(thread, stack, f"{frame.f_code.co_name} {complaint}")
    return calls


def _stacks() -> dict[int, list[FrameType]]:
    """Each thread's frames, the innermost first."""
    collects, stacks = gc.isenabled(), {}
    gc.disable()  # Python 3.11 can deadlock if it collects garbage while it lists the threads.
    try:
        for thread, frame in sys._current_frames().items():
            stacks[thread] = stack = [frame]
            while caller := stack[-1].f_back:
                stack.append(caller)
    finally:
        if collects:
            gc.enable()
    return stacks


def _rule_in(stack: list[FrameType]) -> FrameType | None:
    """The outermost call of a watched rule, among those that Plyground made."""
    is_ours = False
    for frame in reversed(stack):
        if is_ours and frame.f_code in _watched:
            return frame
        is_ours = is_ours or is_plygrounds(frame)
    return None


def _stop(thread: int, stack: list[FrameType], complaint: str) -> None:
    place = next(filter(None, map(place_of, stack)), "in the rules")
    _verdicts[thread] = f"{place}: {complaint} {ceiling.WAIVER}"
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(Runaway))
