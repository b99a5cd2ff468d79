"""What a search should know about Hex."""

from .rules import BLACK, Rules, State

TEMPO = 0.5
"""Having the move is worth half a stone."""


class Strategy(Rules):
    suits_rave = True

    def stones_needed(self, own: int, enemy: int, home: int, far_edge: int) -> int:
        """The free cells on the shortest way between two edges, by breadth-first search."""
        grid, needed = self.grid, 0
        reached = grid.flood(home, own)
        while not reached & far_edge and needed < grid.bits:
            reached |= (home | grid.neighbours(reached)) & ~enemy
            reached |= grid.flood(grid.neighbours(reached), own & ~reached)
            needed += 1
        return needed

    def evaluate(self, state: State, player: int) -> float:
        grid, (black, white) = self.grid, self.pieces(state)
        lead = self.stones_needed(white, black, grid.left, grid.right)
        lead -= self.stones_needed(black, white, grid.top, grid.bottom)
        lead += TEMPO if state.to_move == BLACK else -TEMPO
        return (lead if player == BLACK else -lead) / (abs(lead) + 3)

    def priority(self, state: State, move: int) -> int:
        """Play beside other stones, and near the middle."""
        size = self.grid.width
        across, down = 2 * (move % size) - size + 1, 2 * (move // size) - size + 1
        contacts = (self.grid.neighbours(1 << move) & (state.mine | state.theirs)).bit_count()
        return 4 * contacts - max(abs(across), abs(down), abs(across + down))
