"""Chooses how a game's rules run: the fastest way that gives Python's answers."""

import os
import weakref
from typing import Any, Literal, NamedTuple

from ..game import Game, sample_states
from ..primitives.memory import CompilerFailed, NotCompilable
from ..rules.guard import collecting_seldom
from ..rules.notes import notes_on
from .everyday.questions import builds_all, mover_of
from .everyday.refusal import Blocker, Refusal
from .typed import probe
from .typed.kernel import blaming_the_compiler, require_compiler

Tier = Literal["typed", "everyday", "interpreted"]

TRIAL_STATES = 40


class Verdict(NamedTuple):
    tier: Tier
    reason: str = ""
    """Why the rules are interpreted, unless somebody has asked for that."""
    blockers: tuple[Blocker, ...] = ()
    is_wrong: bool = False
    """Whether compiled rules have given another answer than Python."""


_given_up: "weakref.WeakKeyDictionary[type, dict[Tier, str]]" = weakref.WeakKeyDictionary()
"""The tiers that have handed a whole search back, by class, since searches work on copies."""
_latest: "weakref.WeakKeyDictionary[type, tuple[dict[str, Any], Verdict]]" = (
    weakref.WeakKeyDictionary()
)
"""For each class, the attributes of the game that was last tried, and the verdict."""


def verdict_on(game: Game[Any]) -> Verdict:
    """It may raise `CompilerFailed`."""
    game = mover_of(game)
    if os.environ.get("PLYGROUND_INTERPRET") or game.compiled is False:
        return Verdict("interpreted")
    require_compiler()
    if game.compiled and is_built_in(game):
        return Verdict("typed")
    known = notes_on(game).verdict or _verdict_on_sibling(game)
    if known is None or known.tier in _failures(game):
        known = judge(game)
        _latest[type(game)] = dict(vars(game)), known
    notes_on(game).verdict = known
    return known


def _verdict_on_sibling(game: Game[Any]) -> Verdict | None:
    """The instances of a puzzle differ only in their start, so one trial serves for them all."""
    members, verdict = _latest.get(type(game), ({}, None))
    for name in (members.keys() | vars(game).keys()) - {"start", "source"}:
        theirs, ours = members.get(name), vars(game).get(name)
        if theirs is not ours and not (name == "feature_weights" and theirs and ours):
            return None
    return verdict


def give_up(game: Game[Any], tier: Tier, reason: str) -> None:
    """From now on, use the next tier for this game."""
    _failures(mover_of(game))[tier] = reason


def judge(game: Game[Any], states: list[Any] | None = None) -> Verdict:
    """Try each tier in turn. With states of the caller's own, the trial is thorough."""
    # Typed rules that give only `next_states` would build all successors for each move.
    is_lazy = not builds_all(game) or game.bits > 63
    order: list[Tier] = ["typed", "everyday"] if is_lazy else ["everyday", "typed"]
    if prepare := getattr(game, "prepare", None) if hasattr(game, "solved") else None:
        prepare(lambda _what, _share: None)
    verdicts: dict[Tier, Verdict] = {}
    for tier in order:
        if tier in _failures(game):
            verdicts[tier] = Verdict("interpreted", _failures(game)[tier])
        else:
            verdicts[tier] = (_try_typed if tier == "typed" else _try_everyday)(game, states)
        if verdicts[tier].tier == tier or (verdicts[tier].is_wrong and game.compiled and states):
            return verdicts[tier]
    return verdicts["everyday"]


def _try_typed(game: Game[Any], states: list[Any] | None) -> Verdict:
    try:
        if game.compiled and not states:
            probe.require_one_shape(game, [game.start])
        else:
            probe.compare(game, states or sample_states(game))
    except CompilerFailed:
        raise
    except NotCompilable as reason:
        return Verdict("interpreted", str(reason), is_wrong=isinstance(reason, probe.Disagreement))
    return Verdict("typed")


def _try_everyday(game: Game[Any], states: list[Any] | None) -> Verdict:
    from .everyday import trial  # It takes a while to import, and built-in games never need it.
    from .everyday.program import program_for

    sample = states or sample_states(game)
    most = TRIAL_STATES * (10 if states else 1)
    endings = [state for state in sample if game.finished(state)][:3] if states else sample[-1:]
    chosen = [*sample[:: 1 + len(sample) // most], *endings]
    try:
        with blaming_the_compiler(), collecting_seldom():
            outcome = trial.try_out(game, program_for(game), chosen, is_thorough=bool(states))
    except Refusal as refusal:
        return Verdict("interpreted", str(refusal))
    if outcome.is_usable:
        return Verdict("everyday", blockers=tuple(outcome.blockers))
    first = max(outcome.blockers, key=lambda blocker: blocker.is_fatal, default=None)
    reason = (
        f"{f'{first.place}: ' if first.place else ''}{first.what}"
        if first
        else "Python answers too much"
    )
    return Verdict("interpreted", reason, tuple(outcome.blockers), outcome.is_wrong)


def is_built_in(game: Game[Any]) -> bool:
    return _author(mover_of(game)) is None


def _author(game: Game[Any]) -> type | None:
    """The game's own class, unless it is built in."""
    own = (
        kind
        for kind in type(game).__mro__
        if issubclass(kind, Game) and "is_mixture" not in vars(kind)
    )
    return next((kind for kind in own if not kind.__module__.startswith("plyground.")), None)


def _failures(game: Game[Any]) -> dict[Tier, str]:
    return _given_up.setdefault(_author(game) or type(game), {})
