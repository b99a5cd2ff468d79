"""Starting a move's search again, when compiled code has handed the whole of it back."""

import functools
from collections.abc import Callable
from typing import TypeVar, cast

from ...engine.agent import Agent, Choice, Turn
from ...engine.compiled.bridge import in_a_hurry, persistently
from ...engine.primitives.memory import HandedBack

Choose = TypeVar("Choose", bound=Callable[..., Choice])


def restarting(choose: Choose) -> Choose:
    """For an agent's `choose`. The move is then the one that it would choose interpreted."""

    @functools.wraps(choose)
    def choose_anyhow(agent: Agent, turn: Turn) -> Choice:
        # A seed is quicker to keep than the state of a generator that nobody has drawn from.
        nodes, rng = turn.nodes, turn.rng.getstate() if "rng" in vars(turn) else None

        def afresh() -> Choice:
            turn.count(nodes - turn.nodes)
            turn.rng.setstate(rng) if rng else turn.rng.seed(turn.seed)
            with in_a_hurry(turn.seconds is not None):
                agent.prepare(turn.game)
                return choose(agent, turn)

        try:
            return choose(agent, turn)
        except HandedBack:
            pass
        return persistently(afresh)

    return cast(Choose, choose_anyhow)
