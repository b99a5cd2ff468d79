"""Facts that random games only suggested are checked as a search goes.

A search that finds one false raises one of these. `restart` notes the truth, and starts again.
"""

from typing import Any

from ...engine.errors import Unsupported
from ...engine.game import Game
from ...engine.rules.notes import is_sampled, notes_on


class WrongFact(Exception):
    fact: str
    truth: bool

    def correct(self, game: Game[Any]) -> None:
        if not is_sampled(game, self.fact):
            raise Unsupported(f"a search has found that the game needs {self.fact} = {self.truth}")
        notes_on(game).facts[self.fact] = self.truth


class UnexpectedChance(WrongFact):
    fact, truth = "has_chance", True


class NotZeroSum(WrongFact):
    fact, truth = "zero_sum", False


def doubts_zero_sum(game: Game[Any]) -> bool:
    return is_sampled(game, "zero_sum") and game.zero_sum


def require_cancelling(utility: float, other: float) -> None:
    """The two players' utilities of one ending."""
    if abs(utility + other) > 1e-9 * abs(utility):
        raise NotZeroSum
