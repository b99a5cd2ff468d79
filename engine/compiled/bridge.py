"""The one door to compiled code."""

import functools
import logging
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Concatenate, ParamSpec, TypeVar

from ..game import Game
from ..guard import guarded
from .memory import CompilerFailed, NotCompilable

log = logging.getLogger("plyground")

Context = TypeVar("Context")
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


_warn_once = functools.cache(log.warning)
_spent = [0.0]


def compiling_seconds() -> float:
    """How long this process has spent on getting machine code ready."""
    return _spent[0]


@contextmanager
def _timed() -> Iterator[None]:
    began, before = time.perf_counter(), _spent[0]
    try:
        yield
    finally:
        _spent[0] = before + time.perf_counter() - began


@_timed()
def is_compiled(game: Game[Any]) -> bool:
    from .probe import obstacle

    try:
        return obstacle(game) is None
    except CompilerFailed as reason:
        report_failure(reason)
        return False


def state_bytes(game: Game[Any]) -> int:
    """About how much memory a state takes in an array of `States`."""
    from .layout import size_of, value_shape, width_for

    return size_of(value_shape(game.start, width_for(game.bits))) if is_compiled(game) else 300


def rules_key(function: Any, context: Any, game: Game[Any]) -> str:
    """A cache key for what a function computes: it covers the code reached and the game's data."""
    from .layout import contents, records_in, width_for
    from .survey import Survey

    survey = Survey(function, context, width_for(game.bits))
    shape = next(record for record in records_in(survey.context) if record.kind is type(game))
    return survey.key(contents(game, shape))


@_timed()
def specialise(
    function: Callable[Concatenate[Context, Arguments], Result],
    context: Context,
    game: Game[Any] | None,
    title: str,
) -> Callable[Arguments, Result]:
    """`function` with its first argument filled in: compiled for this game if the game allows.

    Either way the same source runs, with the same results. One that uses no rules takes no game.
    """
    from .kernel import Kernel

    try:
        if game is None and not os.environ.get("PLYGROUND_INTERPRET"):
            plain: Any = Kernel(function, context, None, title)
            return plain
        if game is not None and is_compiled(game):
            title, wraps = f"{title} for {game.title}", game.compiled is True
            kernel: Any = Kernel(function, context, game.start, title, game.bits, wraps)
            return kernel
    except CompilerFailed as reason:
        report_failure(reason)
    except NotCompilable as reason:
        _warn_once(f"{game.title if game else title} runs interpreted, which is slower: {reason}")
    interpreted = functools.partial(function, context)
    return interpreted if game is None else guarded(game)(interpreted)


def report_failure(reason: CompilerFailed) -> None:
    """One notice, however many searches meet the same failure."""
    _warn_once(f"Searches run interpreted, which is slower: {reason}")
