"""Hex as people read it."""

from ...engine.boards.diagrams import impossible
from ...engine.errors import IllegalMove, InputError
from ...engine.scene import Preview
from .rules import BLACK, State
from .strategy import Strategy


class Hex(Strategy):
    """Join your two edges with a chain of stones.

    Players take turns to put a stone on a free cell. Black joins the top to the bottom, and white
    the left to the right. White's first move may be a swap, which takes over black's stone, so
    black should not open too well.
    """

    title, has_goals = "Hex", True

    @property
    def in_force(self) -> str:
        return (
            "Players take turns to put a stone on a free cell. Black joins the top to the bottom, "
            "and white the left to the right."
        ) + self.may_swap * " White's first move may be a swap, which takes over black's stone."

    def move_name(self, state: State, move: int) -> str:
        return "swap" if state.theirs >> move & 1 else self.grid.name(move)

    def parse_move(self, state: State, text: str) -> int:
        """Other programs call the swap `swap-pieces`."""
        return super().parse_move(state, "swap" if text.strip().lower() == "swap-pieces" else text)

    def refusal(self, state: State, text: str) -> InputError:
        if text.lower() != "swap":
            return super().refusal(state, text)
        when = "only as white's first move" if self.may_swap else "only with swap=true"
        return IllegalMove(f"the swap is allowed {when}")

    def preview(self, state: State, move: int) -> Preview | None:
        is_swap = state.theirs >> move & 1
        return Preview("Take over black's stone, mirrored") if is_swap else None

    def winning_cells(self, state: State) -> int:
        far_edge = self.grid.right if state.to_move == BLACK else self.grid.bottom
        return self.grid.flood(far_edge, state.joined & state.theirs)

    def state_of(self, mine: int, theirs: int, to_move: int) -> State:
        grid, state = self.grid, State(mine, theirs, to_move, 0)
        black, white = self.pieces(state)
        extra = black.bit_count() - white.bit_count() - to_move
        if extra != 0 and not (self.may_swap and extra == -1 and white):
            raise impossible(f"with these stones it is not the turn of {self.players[to_move]}")
        state = state._replace(joined=grid.flood(grid.top, black) | grid.flood(grid.left, white))
        if self.finished(State(theirs, mine, 1 - to_move, state.joined)):
            raise impossible("play went on after a chain was complete")
        return state
