"""What a search should know about Othello."""

from functools import cached_property

from ...engine.boards.boardgame import Position
from .rules import Rules

# Evaluation weights.
MOBILITY, FRONTIER, CORNER, NEXT_TO_CORNER, EDGE = 8, 4, 80, 25, 3
EVEN_ODDS = 150
"""The advantage that is reported as 0.5."""


class Strategy(Rules):
    @cached_property
    def corners(self) -> int:
        return (self.grid.top | self.grid.bottom) & (self.grid.left | self.grid.right)

    def evaluate(self, state: Position, player: int) -> float:
        replies = self.outflanking(state.theirs, state.mine)
        lead = self.standing(state.mine, state.theirs, self.placements(state))
        lead -= self.standing(state.theirs, state.mine, replies)
        return (lead if player == state.to_move else -lead) / (abs(lead) + EVEN_ODDS)

    def standing(self, own: int, enemy: int, legal: int) -> int:
        """Have many moves, and corners. Have few discs beside free cells or free corners."""
        grid = self.grid
        free, edges = grid.all & ~(own | enemy), grid.top | grid.bottom | grid.left | grid.right
        total = MOBILITY * legal.bit_count() - FRONTIER * (grid.around(own) & free).bit_count()
        total += CORNER * (own & self.corners).bit_count() + EDGE * (own & edges).bit_count()
        risky = own & grid.around(free & self.corners)
        return total - NEXT_TO_CORNER * (risky & ~edges).bit_count() - 8 * risky.bit_count()
