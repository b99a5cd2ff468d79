"""The root of a depth-limited search: iterative deepening, ties, and when to stop."""

import copy
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from ...engine.agent import Choice, Turn
from ...engine.primitives.budget import MAX_PLY, Stopped
from ...engine.rules.guard import guarded
from .lookahead import DELAY, Lookahead
from .threads import helped

TIE = DELAY / 16
"""Values closer than this are equal. Sums of probabilities can differ by rounding alone."""


class Root:
    """The search for one move."""

    def __init__(
        self, search: Lookahead, turn: Turn, ordered: bool = True, every_move: bool = False
    ) -> None:
        self.search, self.turn, self.game, self.ordered = search, turn, search.game, ordered
        self.every_move = every_move or turn.detail == "all"
        self.player: int = turn.state.to_move
        self.moves, self.met_limit = list(turn.moves), False
        # Of moves with equal values, the one that drew the highest lot is played.
        self.lots = {move: turn.rng.random() for move in self.moves}
        if ordered:
            self.moves.sort(key=lambda m: (-self.game.priority(turn.state, m), -self.lots[m]))
        self.best = Choice(self.moves[0], self.game.evaluate(turn.state, self.player))

    def deepen(self, depths: Iterable[int], time: float | None, nodes: int | None) -> Choice:
        """Search to each depth in turn, until the result is settled or a limit is met."""
        is_forced = bool(time) and self.turn.detail == "move" and len(self.moves) == 1

        def iterate() -> None:
            helpers = [
                (h.budget, partial(self._for(h).assist, depths)) for h in self.search.helpers
            ]
            with guarded(self.game), helped(self.search.budget, helpers):
                for depth in depths:
                    settled = self.search_to(depth)
                    self.turn.report(self.best)
                    if settled or is_forced:
                        break

        try:
            self.turn.run(iterate, self.search.budget, time, nodes)
        except Stopped:
            self.met_limit = True
        return self.best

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
        search, guesses = self.search, self.search.tally.guesses
        values = dict.fromkeys(self.turn.moves, -math.inf)
        best, best_value = self.best, -math.inf
        for move in self.moves:
            to_beat = best_value + (-TIE if self.lots[move] > self.lots[best.move] else TIE)
            search.budget.spend()
            child = self.game.play(self.turn.state, move)
            values[move] = search.value(child, depth - 1, -math.inf if self.every_move else to_beat)
            if values[move] > to_beat:
                best_value = values[move]
                best = self.choice((move, *search.lines.read(1)), best_value, depth)
                # Should time run out, a move that has overtaken the earlier best one stands.
                if self.ordered and not self.every_move and move != self.moves[0]:
                    self.best = best
        if self.ordered:
            self.moves.sort(key=lambda move: move != best.move)

        proved = search.tally.guesses == guesses
        is_minimax_right = self.game.zero_sum or len(self.game.players) == 1
        exact = is_minimax_right and (proved or self.plies_to_extreme(best_value) <= MAX_PLY)
        shown = {move: self.shown(value) for move, value in values.items()}
        self.best = replace(best, exact=exact, values=shown if self.every_move else None)
        # The table may know of a win beyond the horizon while a faster one is still unseen.
        wanted = values.values() if self.every_move else [best_value]
        return proved or all(self.plies_to_extreme(value) <= depth for value in wanted)

    def choice(self, line: tuple[int, ...], value: float, depth: int) -> Choice:
        state = self.turn.state
        for move in line:
            state = self.game.play(state, move)
        if self.game.finished(state):
            return Choice(line[0], self.game.utility(state, self.player), depth, line=line)
        return Choice(line[0], self.shown(value), depth, line=line)

    def shown(self, value: float) -> float:
        """A value without the delays in it."""
        return (round(value, 6) if self.search.delay else value) + 0.0

    def plies_to_extreme(self, value: float) -> float:
        """How far off the best or worst utility is, if this value is one. No guess can be."""
        distance = min(abs(value - end) for end in self.game.utility_range)
        if self.search.delay and distance <= MAX_PLY * DELAY:
            return round(distance / DELAY)
        return 0 if distance < TIE else math.inf
