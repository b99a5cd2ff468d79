"""The one door to compiled code."""

import functools
import logging
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

from ..game import Game
from ..primitives.memory import CompilerFailed, HandedBack, NotCompilable
from ..rules.guard import guarded
from ..rules.notes import notes_on, uses_network
from ..tracing.recorder import Narrator

if TYPE_CHECKING:
    from .tiers import Verdict

log = logging.getLogger("plyground")

Context = TypeVar("Context")
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

ADVICE = "`plyground check` tells how to change that."

_warn_once = functools.cache(log.warning)
"""For what is the fault of the engine or the machine, and not of the game."""
_in_a_hurry = ContextVar("in_a_hurry", default=False)
_failures: set[str] = set()
_told_of: set[tuple[str, str]] = set()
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
def verdict_on(game: Game[Any]) -> "Verdict":
    from . import tiers

    try:
        return tiers.verdict_on(game)
    except CompilerFailed as reason:
        report_failure(reason)
        return tiers.Verdict("interpreted")


def thorough_verdict_on(game: Game[Any], states: list[Any]) -> "Verdict":
    """After a trial on many states, which finds every blocker."""
    from . import tiers

    if os.environ.get("PLYGROUND_INTERPRET"):
        return tiers.Verdict("interpreted", "PLYGROUND_INTERPRET is set")
    if game.compiled is False:
        return tiers.Verdict("interpreted", "it sets compiled = False")
    try:
        tiers.require_compiler()
        verdict = tiers.judge(game, states)
    except CompilerFailed as reason:
        return tiers.Verdict("interpreted", str(reason))
    notes_on(game).verdict = verdict._replace(reason="")  # The caller tells the reason.
    return verdict


def is_compiled(game: Game[Any]) -> bool:
    return verdict_on(game).tier != "interpreted"


def can_compile() -> bool:
    """Whether code that uses no rules is compiled."""
    return not (os.environ.get("PLYGROUND_INTERPRET") or _failures)


@_timed()
def state_bytes(game: Game[Any]) -> int:
    """About how much memory a state takes in an array of `States`."""
    from .typed.layout import size_of, value_shape, width_for

    tier = verdict_on(game).tier
    if tier == "typed":
        return size_of(value_shape(game.start, width_for(game.bits)))
    if tier == "everyday":
        from .everyday.program import kept_bytes

        return kept_bytes(game)
    return 300


def rules_key(function: Any, context: Any, game: Game[Any]) -> str:
    """A cache key for what a function computes: it covers the code reached and the game's data."""
    from .typed.dependencies import DependencyScan
    from .typed.layout import contents, records_in, width_for

    scan = DependencyScan(function, context, width_for(game.bits))
    shape = next(record for record in records_in(scan.context) if record.kind is type(game))
    return scan.key(contents(game, shape))


@_timed()
def specialise(
    function: Callable[Concatenate[Context, Arguments], Result],
    context: Context,
    game: Game[Any] | None,
    title: str,
) -> Callable[Arguments, Result]:
    """`function` with its first argument filled in: compiled for this game if the game allows.

    Either way the same source runs, with the same results. One that uses no rules takes no game.
    A call may raise `HandedBack`. Then the search must be made afresh, and will use the next tier.
    """
    from .typed.kernel import Kernel

    interpreted = functools.partial(function, context)
    interpreted = interpreted if game is None else guarded(game)(interpreted)
    if isinstance(getattr(context, "trace", None), Narrator):
        return interpreted
    try:
        if game is None and not os.environ.get("PLYGROUND_INTERPRET"):
            plain: Any = Kernel(function, context, None, title)
            return plain
        if game is not None and _in_a_hurry.get():
            _tell_of(game, "compiled code met what only Python can answer, with the clock running")
        elif game is not None and (made := _compiled(function, context, game, title)):
            return made
    except CompilerFailed as reason:
        report_failure(reason)
    except NotCompilable as reason:
        _warn_once(f"{game.title if game else title} runs interpreted, which is slower: {reason}")
    return interpreted


def _compiled(function: Any, context: Any, game: Game[Any], title: str) -> Any:
    from . import tiers
    from .typed.kernel import Kernel, blaming_the_compiler

    tier, reason, *_ = verdict_on(game)
    title += " with a network" * uses_network(game)
    if tier == "interpreted":
        if reason:
            _tell_of(game, reason)
        return None
    try:
        if tier == "typed":
            wraps = tiers.mover_of(game).compiled is True
            kernel = Kernel(
                function, context, game.start, f"{title} for {game.title}", game.bits, wraps
            )
        else:
            from .sessions import EverydaySearch

            with blaming_the_compiler():
                kernel = EverydaySearch(function, context, game, title)
    except NotCompilable as refusal:
        if isinstance(refusal, CompilerFailed) or tier != "typed" or tiers.is_built_in(game):
            raise
        tiers.give_up(game, tier, str(refusal))
        return _compiled(function, context, game, title)

    def call(*arguments: Any) -> Any:
        try:
            return kernel(*arguments)
        except HandedBack as cause:
            tiers.give_up(game, tier, str(cause) or "its numbers outgrow the machine's")
            raise

    return kernel if tier == "typed" and tiers.is_built_in(game) else call


def _tell_of(game: Game[Any], reason: str) -> None:
    """Say that a game is interpreted, once."""
    if (name := (type(game).__module__, game.title)) not in _told_of:
        _told_of.add(name)
        log.warning(f"{game.title} runs interpreted, which is slower: {reason}. {ADVICE}")


def persistently(work: Callable[[], Result]) -> Result:
    """Do some work that makes its own searches; and again, if one is handed back."""
    for _ in range(2):
        with suppress(HandedBack):
            return work()
    return work()


@contextmanager
def in_a_hurry(is_so: bool = True) -> Iterator[None]:
    """Searches that are made in this block are interpreted, as there is no time to compile."""
    token = _in_a_hurry.set(is_so)
    try:
        yield
    finally:
        _in_a_hurry.reset(token)


def report_failure(reason: CompilerFailed) -> None:
    """One notice, however many searches meet the same failure."""
    _failures.add(str(reason))
    _warn_once(f"Searches run interpreted, which is slower: {reason}")
