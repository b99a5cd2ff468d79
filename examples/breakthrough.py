"""Breakthrough, on the board kit. The manual builds it up step by step."""

from plyground.engine import Grid, MovingGame, Position


class Breakthrough(MovingGame):
    """Get one of your pieces to the far row.

    A piece steps forwards, straight or diagonally, onto a free square. It captures diagonally.
    """

    def __init__(self, size: int = 8):
        self.grid = grid = Grid(size)
        self.start = Position(grid.row(0) | grid.row(1), grid.row(size - 2) | grid.row(size - 1), 0)

    def slides(self, state):
        grid, mine, ahead = self.grid, state.mine, -1 if state.to_move else 1
        return (
            grid.slides(mine, -1, ahead, onto=~mine),
            grid.slides(mine, 0, ahead, onto=~(mine | state.theirs)),
            grid.slides(mine, 1, ahead, onto=~mine),
        )

    def play(self, state, move):
        source, target = self.ends(move)
        return Position(state.theirs & ~target, state.mine ^ source ^ target, 1 - state.to_move)

    def finished(self, state):
        far_row = self.grid.bottom if state.to_move else self.grid.top
        return state.mine == 0 or state.theirs & far_row != 0

    def utility(self, state, player):
        return -1 if player == state.to_move else 1
