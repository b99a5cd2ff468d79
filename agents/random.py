"""The agent that does not think."""

from ..engine.agent import Agent, Turn


class Random(Agent):
    """Plays any legal move."""

    def choose(self, turn: Turn) -> int:
        return turn.rng.choice(turn.moves)
