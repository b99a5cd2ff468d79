"""What the depth-limited searches have in common: the values of leaves, and the best line.

All values are those of one player, the one to move at the root. That player maximises and every
other minimises. Nothing assumes that turns alternate.
"""

from collections.abc import Sequence
from typing import Any, Self

from ...engine.errors import Unsupported
from ...engine.game import Game
from ...engine.networks.attaching import uses_network
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Constant, Shared, words
from ...engine.rules.notes import is_textbook_tree
from .distance import at_ply
from .facts import doubts_zero_sum, require_cancelling, require_number
from .narrator import narrator_for
from .ordering import MoveOrder, NetworkOrder
from .table import NO_KEY, TranspositionTable, hash_key
from .threads import Marks, recorder_for
from .trace import Trace

LONGEST_LINE = 64
LARGE_UTILITY = 2.0**41
"""From here on, the digits that count plies would be those that tell whole numbers apart."""


class Viewpoint(Shared):
    player: int
    has_rounded: bool
    """Whether a large utility has lost digits, so that no result is exact."""
    has_extreme_estimate: bool
    """Whether `evaluate` has given the best or worst utility, so that such a value is no proof."""
    may_reduce: bool
    """Whether some moves may be searched less deeply than the depth says."""


class PrincipalVariation:
    """The best line found from each ply, as a row of moves."""

    def __init__(self) -> None:
        self.moves = words(LONGEST_LINE * LONGEST_LINE)
        self.lengths = words(MAX_PLY + 2)

    def clear(self, ply: int) -> None:
        """At a new state. Its children may be leaves, which have no line."""
        self.lengths[ply] = self.lengths[ply + 1] = 0

    def extend(self, ply: int, move: int) -> None:
        """This ply's line is now the move, then the line of the next ply."""
        if ply < LONGEST_LINE:
            row, rest = ply * LONGEST_LINE, self.lengths[ply + 1]
            self.moves[row] = move
            for index in range(rest):
                self.moves[row + 1 + index] = self.moves[row + LONGEST_LINE + index]
            self.lengths[ply] = rest + 1

    def read(self, ply: int) -> tuple[int, ...]:
        return tuple(self.moves[ply * LONGEST_LINE :][: self.lengths[ply]])


class Lookahead:
    """One thread's part in a search."""

    counts_plies: Constant[bool]
    is_selective, prunes = False, True

    def __init__(
        self,
        game: Game[Any],
        table: TranspositionTable,
        marks: Marks | None = None,
        ordering: bool = True,
    ) -> None:
        order = NetworkOrder if uses_network(game) else MoveOrder
        ordering = ordering and not is_textbook_tree(game)
        self.game, self.table, self.order = game, table, order(game, table, marks, ordering)
        self.budget, self.viewpoint, self.variation = Budget(), Viewpoint(), PrincipalVariation()
        self.counts_plies, self.checks_zero_sum = table.counts_plies, doubts_zero_sum(game)
        self.worst, self.best = map(float, game.utility_range)
        self.helpers: Sequence[Self] = ()
        """The other threads."""
        recorder = recorder_for(threads_share=marks is not None)
        self.trace = narrator_for(recorder, self) if recorder else Trace()

    def begin(self, player: int, any_depth: bool) -> None:
        """Get ready to search from a new root."""
        age = self.table.status.age
        if age and (player != self.viewpoint.player or age > 30_000):
            self.table.clear()
            age = 0
        for each in (self, *self.helpers):
            each.viewpoint.player, each.viewpoint.may_reduce = (
                player,
                any_depth and self.is_selective,
            )
            each.table.status.age, each.table.status.any_depth = age + 2, any_depth

    def value(self, state: Any, depth: int, alpha: float) -> float:
        """The value of a child of the root. At or below alpha it may be only an upper bound."""
        raise NotImplementedError

    def hash_key(self, state: Any) -> int:
        return hash_key(self.game.key(state)) if self.table.is_used else NO_KEY

    def leaf_value(self, state: Any, ply: int) -> float:
        """The value at depth 0. Most states are leaves, so they are spared a recursive call."""
        if self.game.finished(state):
            return self.utility(state, ply)
        return self.evaluation(state, ply)

    def utility(self, state: Any, ply: int) -> float:
        """The value of a finished game."""
        utility = self.game.utility(state, self.viewpoint.player)
        if self.checks_zero_sum:
            require_cancelling(utility, self.game.utility(state, 1 - self.viewpoint.player))
        if not abs(utility) <= LARGE_UTILITY:
            require_number(utility)
            self.viewpoint.has_rounded |= self.counts_plies and at_ply(utility, 0) != utility
        return self.at_leaf(state, utility, ply)

    def evaluation(self, state: Any, ply: int) -> float:
        """An estimate of the value of a game that goes on beyond the horizon."""
        self.table.status.horizon_evaluations += 1
        estimate = self.game.evaluate(state, self.viewpoint.player)
        if not self.worst < estimate < self.best:
            require_number(estimate)
            self.viewpoint.has_extreme_estimate = True
        return self.at_leaf(state, estimate, ply)

    def at_leaf(self, state: Any, worth: float, ply: int) -> float:
        value = at_ply(worth, ply) if self.counts_plies else float(worth)
        self.trace.leaf(state, value, ply)
        return value


def table_for(
    game: Game[Any], megabytes: float, counts_plies: bool = True, cuts_if_exact: bool = True
) -> TranspositionTable:
    if is_textbook_tree(game):
        megabytes, counts_plies = 0, False
    return TranspositionTable(megabytes, counts_plies=counts_plies, cuts_if_exact=cuts_if_exact)


def refuse_chance(game: Game[Any], agent: str) -> None:
    if game.has_chance:
        raise Unsupported(f"{agent} cannot play a game of chance; use expectiminimax or mcts")
