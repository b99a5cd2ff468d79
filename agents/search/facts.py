"""Facts that random games only suggested are checked as a search goes.

A search that finds one false raises one of these. `restart` notes the truth, and starts again.
The faults in the rules that only a search would meet are named here too.
"""

from typing import Any

from ...engine.errors import RuleError, Unsupported
from ...engine.game import Game
from ...engine.rules.notes import is_sampled, notes_on

MOST_EXAMINED = 5000
"""States."""

NO_MOVES = (
    "the search met a state that has no move, yet is not finished. "
    "Give it a move that passes, or let finished be true there"
)
BAD_ODDS = "the search met a chance state whose probabilities are negative or do not sum to 1"


class WrongFact(Exception):
    fact: str
    truth: bool

    def correct(self, game: Game[Any]) -> None:
        if not is_sampled(game, self.fact):
            raise Unsupported(f"a search has found that the game needs {self.fact} = {self.truth}")
        self.note(game)

    def note(self, game: Game[Any]) -> None:
        """What the game itself declares still goes before this."""
        notes_on(game).facts[self.fact] = self.truth


class UnexpectedChance(WrongFact):
    fact, truth = "has_chance", True


class NotZeroSum(WrongFact):
    fact, truth = "zero_sum", False


def doubts_zero_sum(game: Game[Any]) -> bool:
    return is_sampled(game, "zero_sum") and game.zero_sum


def examine_endings(game: Game[Any], root: Any) -> None:
    """Look at the endings that pruning may have hidden: at all of them, unless there are many."""
    seen, waiting = {root}, [root]
    while waiting and len(seen) < MOST_EXAMINED:
        state = waiting.pop()
        if game.finished(state):
            require_cancelling(game.utility(state, 0), game.utility(state, 1))
        else:
            children = dict.fromkeys(game.play(state, move) for move in game.moves(state))
            waiting += [child for child in children if child not in seen]
            seen.update(children)


def require_moves(count: int) -> None:
    if not count:
        raise RuleError(NO_MOVES)


def require_number(value: float) -> None:
    if value != value:
        raise RuleError("utility or evaluate gave nan, but it must give a number")


def require_odds(total: float, least: float) -> None:
    """The sum and the least of the probabilities of one chance state."""
    if not (abs(total - 1) < 1e-9 and least >= 0):
        raise RuleError(BAD_ODDS)


def require_cancelling(utility: float, other: float) -> None:
    """The two players' utilities of one ending."""
    if abs(utility + other) > 1e-14 * abs(utility):
        raise NotZeroSum
