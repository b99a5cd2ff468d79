"""Starting a move's search again: if compiled code hands it back, or a sampled fact is wrong."""

import functools
from collections.abc import Callable
from typing import TypeVar, cast

from ...engine.agent import Agent, Choice, Turn
from ...engine.compiled.bridge import in_a_hurry
from ...engine.primitives.memory import HandedBack
from .facts import WrongFact

Choose = TypeVar("Choose", bound=Callable[..., Choice])

MOST_RESTARTS = 4
"""There are two tiers to leave, and two facts to correct."""


def restarting(choose: Choose) -> Choose:
    """For an agent's `choose`. The move is then the one that it would have chosen at first."""

    @functools.wraps(choose)
    def choose_anyhow(agent: Agent, turn: Turn) -> Choice:
        # A seed is quicker to keep than the state of a generator that nobody has drawn from.
        nodes, rng = turn.nodes, turn.rng.getstate() if "rng" in vars(turn) else None

        try:
            return choose(agent, turn)
        except (HandedBack, WrongFact) as error:
            cause = error
        for _ in range(MOST_RESTARTS):
            if isinstance(cause, WrongFact):
                cause.correct(turn.game)
            turn.count(nodes - turn.nodes)
            turn.rng.setstate(rng) if rng else turn.rng.seed(turn.seed)
            try:
                with in_a_hurry(turn.seconds is not None):
                    with turn.preparing():
                        agent.prepare(turn.game)
                    return choose(agent, turn)
            except (HandedBack, WrongFact) as error:
                cause = error
        raise cause

    return cast(Choose, choose_anyhow)
