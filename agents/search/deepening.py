"""The root of a depth-limited search: iterative deepening, ties, and when to stop.

Iterative deepening (Slate and Atkin, 1977) searches to depth 1, then 2, and so on. There is always
a move to play when time runs out, and each search leaves table moves that speed up the next.
"""

import copy
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from ...engine.agent import Appraisal, Choice, Turn
from ...engine.networks.attaching import learned_by
from ...engine.primitives.budget import MAX_PLY, Stopped
from ...engine.rules.guard import guarded
from ...engine.rules.notes import is_textbook_tree
from .distance import at_ply, split
from .exercise import height_of
from .facts import examine_endings
from .lookahead import Lookahead
from .threads import in_parallel

ROUNDING = 1e-11
"""Averages that differ by less than this share of the utilities are equal."""


class Root:
    """The search for one move."""

    def __init__(self, search: Lookahead, turn: Turn, every_move: bool = False) -> None:
        self.search, self.turn, self.game = search, turn, search.game
        self.threads = (search, *search.helpers)
        self.ordered = search.order.is_sorted
        self.every_move = every_move or turn.detail == "all"
        self.plies = math.inf
        """How far off a win or a loss is, if reductions have had a part in finding it."""
        for each in self.threads if self.every_move else ():
            each.viewpoint.may_reduce = False
        self.learned = learned_by(self.game)
        self.player: int = turn.state.to_move
        self.moves, self.met_limit = list(turn.moves), False
        # Of moves with equal values, the one that drew the highest lot is played.
        self.lots = {move: turn.rng.random() for move in self.moves}
        if is_textbook_tree(self.game):
            self.lots = {move: -place for place, move in enumerate(self.moves)}
        if self.ordered:
            self.moves.sort(key=lambda m: (-self.game.priority(turn.state, m), -self.lots[m]))
        self.best = Choice(
            self.moves[0], self.game.evaluate(turn.state, self.player), learned=self.learned
        )

    def deepen(self, depths: Sequence[int], time: float | None, nodes: int | None) -> Choice:
        """Search to each depth in turn, until the result is settled or a limit is met."""
        is_forced = bool(time) and self.turn.detail == "move" and len(self.moves) == 1
        if is_textbook_tree(self.game):
            depths = [min(depths[-1], height_of(self.game, self.turn.state))]

        def iterate() -> None:
            helpers = [
                (h.budget, partial(self._for(h).assist, depths)) for h in self.search.helpers
            ]
            with guarded(self.game), in_parallel(self.search.budget, helpers):
                for depth in depths:
                    settled = self.search_to(depth)
                    self.turn.report(self.best)
                    if settled or is_forced:
                        break
            if self.search.viewpoint.may_reduce and not is_forced:
                with guarded(self.game):
                    self.find_fastest()

        try:
            self.turn.run(iterate, self.search.budget, time, nodes)
        except Stopped:
            self.met_limit = True
        is_reported = self.turn.detail != "move" and self.turn.seconds is None
        if self.best.exact and self.search.checks_zero_sum and is_reported:
            with self.turn.preparing(), guarded(self.game):
                examine_endings(self.game, self.turn.state)
        return with_true_utility(self.best, self.turn)

    def find_fastest(self) -> None:
        """Reductions may have hidden a faster win, so search that far again without them."""
        if self.best.exact and self.plies <= self.best.depth:
            self.search.viewpoint.may_reduce = False
            self.search.table.clear()
            self.search_to(max(1, int(self.plies)))

    def _for(self, helper: Lookahead) -> "Root":
        twin = copy.copy(self)
        twin.search, twin.moves = helper, [*self.moves]
        return twin

    def assist(self, depths: Iterable[int]) -> None:
        for depth in depths:
            if self.search_to(depth):
                break

    def search_to(self, depth: int) -> bool:
        """Find the best move at one depth. Returns whether no deeper search could change it."""
        search, status = self.search, self.search.table.status
        evaluations, values = status.horizon_evaluations, dict.fromkeys(self.turn.moves, -math.inf)
        best, best_value = self.best, -math.inf
        appraisals: dict[int, Appraisal] = {}
        search.trace.begin(self.turn.state, depth, self.every_move)
        for move in self.moves:
            to_beat = self.to_beat(best_value, self.lots[move] > self.lots[best.move])
            search.budget.spend()
            before = status.horizon_evaluations
            search.trace.descend(move, 0)
            child = self.game.play(self.turn.state, move)
            values[move] = search.value(child, depth - 1, -math.inf if self.every_move else to_beat)
            if self.every_move:
                is_proved = status.horizon_evaluations == before
                appraisals[move] = self.appraisal(move, values[move], is_proved)
            if values[move] > to_beat:
                best_value = values[move]
                line = (move, *search.variation.read(1))
                best = Choice(move, self.shown(best_value), depth, line=line, learned=self.learned)
                # Should time run out, a move that has overtaken the earlier best one stands.
                if self.ordered and not self.every_move and move != self.moves[0]:
                    self.best = best
            search.trace.back_up(best_value, best_value, math.inf, 0)
        search.trace.choose(best.move)
        search.trace.leave(best_value, 0)
        if self.ordered:
            self.moves.sort(key=lambda move: move != best.move)

        proved = status.horizon_evaluations == evaluations
        self.plies = math.inf if proved else self.plies_to_extreme(best_value)
        exact = self.is_minimax_right() and (proved or self.plies <= MAX_PLY)
        shown = {move: self.shown(v) for move, v in values.items()} if self.every_move else None
        self.best = replace(best, exact=exact, values=shown, appraisals=appraisals or None)
        self.best = replace(self.best, plies=self.distance(best_value) if exact else None)
        # The table may know of a win beyond the horizon while a faster one is still unseen.
        wanted = values.values() if self.every_move else [best_value]
        return proved or all(self.plies_to_extreme(value) <= depth for value in wanted)

    def appraisal(self, move: int, value: float, is_proved: bool) -> Appraisal:
        exact = self.is_minimax_right() and (is_proved or self.plies_to_extreme(value) <= MAX_PLY)
        line = (move, *self.search.variation.read(1))
        return Appraisal(self.shown(value), exact, self.distance(value) if exact else None, line)

    def distance(self, value: float) -> int | None:
        """The plies to the ending that a proved value comes from. A draw does not count them."""
        return (split(float(value))[1] or None) if self.search.counts_plies else None

    def is_minimax_right(self) -> bool:
        if any(each.viewpoint.has_rounded for each in self.threads):
            return False
        return self.game.zero_sum or len(self.game.players) == 1

    def to_beat(self, best: float, wins_ties: bool) -> float:
        """The value that a move must exceed, to take the place of the best so far."""
        if self.search.counts_plies or best == -math.inf or is_textbook_tree(self.game):
            return math.nextafter(best, -math.inf) if wins_ties else best
        return best + self.rounding(best) * (-1 if wins_ties else 1)

    def rounding(self, value: float) -> float:
        low, high = self.game.utility_range
        return ROUNDING * (high - low if high - low < math.inf else abs(value) or 1e-200)

    def shown(self, value: float) -> float:
        """A value without its distance to a win."""
        if self.search.counts_plies:
            value, _ = split(float(value))
            short = float(f"{value:.12g}")
            is_whole = value.is_integer() and abs(value) <= 2**64
            value = value if is_whole else short
        return value + 0.0

    def plies_to_extreme(self, value: float) -> float:
        """How far off the best or worst utility is, if this value is one."""
        if any(each.viewpoint.has_extreme_estimate for each in self.threads):
            return math.inf
        if not self.search.counts_plies:
            gap = min(abs(value - end) for end in self.game.utility_range)
            return 0 if gap < self.rounding(value) else math.inf
        value, plies = split(value)
        return (
            plies if any(value == at_ply(end, 0) for end in self.game.utility_range) else math.inf
        )


def with_true_utility(choice: Choice, turn: Turn) -> Choice:
    """If a choice's line ends the game, its value is given just as the game gives it."""
    game, state = turn.game, turn.state
    with guarded(game):
        for move in choice.line:
            state = game.play(state, move)
        if not game.finished(state):
            return choice
        return replace(choice, value=game.utility(state, turn.state.to_move))
