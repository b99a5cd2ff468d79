"""What a search should know about 2048."""

from .rules import LEFT, UP, Rules, State, rank_on

FUTURE = 20_000
"""The points still to come from a board that is in perfect order."""
EVEN_ODDS = 4000
"""The disorder that halves them."""
FREE_CELL, PAIR, OUT_OF_ORDER, SCATTERED = 30, 25, 10, 0.5


class Strategy(Rules):
    def evaluate(self, state: State, player: int) -> float:
        """The score, and more to come if the tiles are few and lie in order of size."""
        disorder = 0.0
        for line in range(self.size):
            disorder += self.disorder(state.board, LEFT, line) + self.disorder(
                state.board, UP, line
            )
        return state.score + FUTURE * EVEN_ODDS / (EVEN_ODDS + disorder)

    def disorder(self, board: int, way: int, line: int) -> float:
        """Of one line. A large tile out of order matters most, so ranks are cubed."""
        rises = falls = before = last = 0
        total = 0.0
        for place in range(self.size):
            rank = rank_on(board, self.cell(way, line, place))
            weight = rank * rank * rank
            if place:
                rises, falls = rises + max(weight - before, 0), falls + max(before - weight, 0)
            if rank:
                total += FREE_CELL + SCATTERED * weight - PAIR * (rank == last)
            before, last = weight, rank or last
        return total + OUT_OF_ORDER * min(rises, falls)

    def priority(self, state: State, move: int) -> int:
        return int(self.evaluate(self.play(state, move), 0) - state.score)
