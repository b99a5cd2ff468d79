"""What a search should know about checkers."""

from .rules import BLACK, JUMP, QUIET_PLIES, Rules, State

# Evaluation weights.
MAN, KING, BACK_ROW, MIDDLE, ADVANCED, CAPTURE_DUE = 100, 140, 10, 5, 4, 60
EVEN_ODDS = 250
"""The advantage that is reported as 0.5."""
MIDDLE_CELLS = 0x3C3C3C3C << 16


class Strategy(Rules):
    def evaluate(self, state: State, player: int) -> float:
        lead = self.standing(state.mine, state.kings, state.to_move)
        lead -= self.standing(state.theirs, state.kings, 1 - state.to_move)
        # A lead counts for more as pieces are exchanged, and for less as a draw comes near.
        pieces = (state.mine | state.theirs).bit_count()
        lead = (lead + CAPTURE_DUE * (self.jumpers(state) != 0)) * (1 + 6 / pieces)
        lead *= 1 - state.quiet / (2 * QUIET_PLIES)
        return (lead if player == state.to_move else -lead) / (abs(lead) + EVEN_ODDS)

    def standing(self, own: int, kings: int, side: int) -> int:
        men, home = own & ~kings, self.grid.top if side == BLACK else self.grid.bottom
        lower_men = (men >> 32).bit_count()
        advanced = lower_men if side == BLACK else men.bit_count() - lower_men
        total = MAN * men.bit_count() + KING * (own & kings).bit_count() + ADVANCED * advanced
        return (
            total + BACK_ROW * (men & home).bit_count() + MIDDLE * (own & MIDDLE_CELLS).bit_count()
        )

    def priority(self, state: State, move: int) -> int:
        """Take many pieces, crown a man, and leave nothing to be taken."""
        child = self.play(state, move)
        hops = (move - JUMP).bit_length() if move >= JUMP else 0
        return (
            2 * hops
            + (child.kings.bit_count() - state.kings.bit_count())
            - (self.jumpers(child) != 0)
        )
