"""The one door to compiled code."""

import functools
import logging
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

from ..game import Game
from .memory import NotCompilable

log = logging.getLogger("plyground")

Context = TypeVar("Context")
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


_warn_once = functools.cache(log.warning)


def is_compiled(game: Game[Any]) -> bool:
    from .probe import obstacle

    return obstacle(game) is None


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


def specialise(
    function: Callable[Concatenate[Context, Arguments], Result],
    context: Context,
    game: Game[Any],
    title: str,
) -> Callable[Arguments, Result]:
    """`function` with its first argument filled in: compiled for this game if the game allows.

    Either way the same source runs, with the same results.
    """
    from .kernel import Kernel

    if is_compiled(game):
        try:
            kernel: Any = Kernel(
                function, context, game.start, f"{title} for {game.title}", game.bits
            )
            return kernel
        except NotCompilable as reason:
            _warn_once(f"{game.title} runs interpreted, which is slower: {reason}")
    return functools.partial(function, context)
