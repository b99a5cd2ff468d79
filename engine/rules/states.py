"""What a state must be, and the words for rules that give something else or change one."""

import numbers
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from itertools import islice
from types import FrameType
from typing import Any

from ..errors import RuleError, brief
from .location import definition_of, is_plygrounds, place_of

CHANCE = -1
"""The `to_move` of a state in which a die or a coin decides what happens next."""

NEEDS_TO_MOVE = "a state needs a field to_move, the index of the player whose turn it is"
CHANGED = "the rules changed a state. Build a new one instead"

_state_classes: set[type] = set()
"""Those whose objects have been seen to have a `to_move`."""


def flaw_in(value: Any) -> str | None:
    """Why a value is no state, if it is none."""
    if not hasattr(value, "to_move") or callable(value.to_move):
        return NEEDS_TO_MOVE
    try:
        hash(value)
    except TypeError as error:
        return f"a state must be hashable, so use tuples for lists ({error})"
    return None


def require_state(game: Any, value: Any, rule: str | None = None) -> None:
    """Refuse what is no state. `rule` names the method that gave it, such as "play"."""
    if (flaw := flaw_in(value)) and rule:
        raise RuleError(f"{definition_of(getattr(game, rule))} gave {brief(value)}, but {flaw}")
    if flaw:
        raise RuleError(flaw)


def maker_of_states(game: Any) -> str:
    """The name of the rule in which the author builds the next state."""
    return "next_states" if type(game).play.__qualname__ == "Game.play" else "play"


def require_states(game: Any, values: Collection[Any]) -> None:
    """Refuse `next_states` that are none. It is quick, as it examines only new classes."""
    if not _state_classes.issuperset(map(type, values)):
        for value in values:
            require_state(game, value, "next_states")
        _state_classes.update(map(type, values))


def require_mover(game: Any, state: Any) -> None:
    """Refuse a state in which nobody can be to move."""
    to_move, last = state.to_move, len(game.players) - 1
    if not (isinstance(to_move, int | numbers.Integral) and CHANCE <= int(to_move) <= last):
        rule = f"it must be CHANCE or an index from 0 to {last}"
        raise RuleError(f"in {brief(state)}, to_move is {to_move!r}; {rule}")


def imprint(state: Any) -> Any:
    """What `has_changed` needs to know of a state as it is now."""
    if type(state).__hash__ is not object.__hash__:
        return hash(state)
    # Its hash tells nothing, so look inside. What is private or empty may be a cache to be filled.
    fields = getattr(state, "__dict__", {}).items()
    boards = {
        (name, repr(value))
        for name, value in fields
        if isinstance(value, list | set) and value and not name.startswith("_")
    }
    return {("to_move", state.to_move), *boards}


def has_changed(state: Any, before: Any) -> bool:
    return hash(state) != before if type(before) is int else not before <= imprint(state)


def leaving_unchanged(state: Any, rule: Callable[..., Any], *arguments: Any) -> Any:
    """The answer of a rule, which must not change the state that it is asked about."""
    before = imprint(state)
    answer = rule(state, *arguments)
    if has_changed(state, before):
        raise change_by(rule, state, *arguments)
    return answer


def change_by(rule: Callable[..., Any], state: Any, *arguments: Any) -> RuleError:
    """The error for a rule that changed a state. It is run again, step by step, to see where."""
    before, place, tracer = imprint(state), None, sys.gettrace()

    def step(frame: FrameType, _event: str, _argument: Any) -> Any:
        nonlocal place
        if has_changed(state, before):
            raise RuleError(CHANGED)
        if not is_plygrounds(frame):
            place = place_of(frame) or place
        return step

    sys.settrace(step)
    try:
        with suppress(Exception):
            answer = rule(state, *arguments)
            if isinstance(answer, Iterator):  # A generator does nothing until it is asked.
                list(islice(answer, 1000))
    finally:
        sys.settrace(tracer)
    if place and has_changed(state, before):
        return RuleError(f"{place}: {CHANGED}")
    return RuleError(f"{definition_of(rule)} changed a state. Build a new one instead")
