"""What a search should know about Ultimate tic-tac-toe."""

import functools

from .rules import LINES, SMALL, Rules, State, small_board

TRIPLES = ((0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6))
LINE_WORTHS = (0.04, 0.1, 0.3)
"""The chance of completing an unblocked line of a small board, by the marks in it."""
FREE_CHOICE = 1.25
"""How much better the mover stands with a choice of boards."""


@functools.cache
def _as_digits() -> tuple[int, ...]:
    return tuple(int(f"{cells:b}", 3) for cells in range(SMALL + 1))


@functools.cache
def _chances() -> tuple[float, ...]:
    """For each small board, in base 3 with 1 for one's own marks: a rough chance of winning it."""
    digits, chances = _as_digits(), [0.0] * 3**9
    for own in range(SMALL + 1):
        for enemy in (cells for cells in range(SMALL + 1) if not cells & own):
            counts = [(own & line).bit_count() for line in LINES if not enemy & line]
            if 3 in counts or all(enemy & line != line for line in LINES):
                chance = 1 if 3 in counts else min(0.8, sum(LINE_WORTHS[n] for n in counts))
                chances[digits[own] + 2 * digits[enemy]] = chance
    return tuple(chances)


class Strategy(Rules):
    @property
    def digits(self) -> tuple[int, ...]:
        return _as_digits()

    @property
    def chances(self) -> tuple[float, ...]:
        return _chances()

    def chance(self, own: int, enemy: int, board: int) -> float:
        index = self.digits[small_board(own, board)] + 2 * self.digits[small_board(enemy, board)]
        return self.chances[index]

    def prospects(self, own: int, enemy: int) -> float:
        """The sum, over the large board's lines, of the chance of winning all three boards."""
        total = 0.0
        for a, b, c in TRIPLES:
            total += (
                self.chance(own, enemy, a) * self.chance(own, enemy, b) * self.chance(own, enemy, c)
            )
        return total

    def evaluate(self, state: State, player: int) -> float:
        mine = self.prospects(state.mine, state.theirs)
        theirs = self.prospects(state.theirs, state.mine)
        mine *= FREE_CHOICE if state.legal == state.open_cells else 1.0
        share = (mine - theirs) / (mine + theirs + 0.2)
        return share if player == state.to_move else -share

    def priority(self, state: State, move: int) -> int:
        """Win a small board, and do not give the opponent a choice of boards."""
        child = self.play(state, move)
        return 2 * (child.their_boards != state.my_boards) - (child.legal == child.open_cells)
