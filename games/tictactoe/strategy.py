"""What a search should know about tic-tac-toe."""

from ...engine.chance.coin import HEADS, TAILS
from ...engine.game import CHANCE
from .rules import Rules, State, X

GROWTH = 4.0
"""Each further mark makes an open line this many times as promising."""

TEMPO = 1.5
"""The side to move is the first to build on its lines."""


class Strategy(Rules):
    def priority(self, state: State, move: int) -> int:
        return 0 if state.to_move == CHANCE else self.lines_through[move]

    def evaluate(self, state: State, player: int) -> float:
        if state.to_move != CHANCE:
            return self.outlook(state, player)
        heads = self.outlook(self.play(state, HEADS), player)
        return self.coin * heads + (1 - self.coin) * self.outlook(self.play(state, TAILS), player)

    def outlook(self, state: State, player: int) -> float:
        """Weigh the lines that each side can still complete, by how far along they are."""
        if self.finished(state):
            return 0.99 * self.utility(state, player)
        crosses = noughts = 0.0
        for cells in self.lines:
            if not cells & state.noughts:
                crosses += GROWTH ** (cells & state.crosses).bit_count()
            if not cells & state.crosses:
                noughts += GROWTH ** (cells & state.noughts).bit_count()
        lead = TEMPO * crosses - noughts if state.to_move == X else crosses - TEMPO * noughts
        share = 0.95 * lead / (abs(lead) + GROWTH**self.line)
        return share if player == X else -share
