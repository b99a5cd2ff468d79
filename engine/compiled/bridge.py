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
    from .probe import obstacle

    if obstacle(game) is None:
        try:
            kernel: Any = Kernel(function, context, game.start, f"{title} for {game.title}")
            return kernel
        except NotCompilable as reason:
            log.warning(f"{game.title} runs interpreted, which is slower: {reason}")
    return functools.partial(function, context)
