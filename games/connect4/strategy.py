"""What a search should know about Connect Four."""

from collections.abc import Iterator
from functools import cached_property

from ...engine.boards.lines import has_line, lines_through_each
from ...engine.primitives.bits import fingerprint
from .rules import RED, Rules, State

# Evaluation weights. A stone counts once for each possible line through its cell, up to 15.
PLANES = 4
THREAT = 12
WELL_PLACED_THREAT = 24
"""Extra for a threat on a row that its owner gets when the board fills up in pairs."""
EVEN_ODDS = 60
"""The advantage that is reported as 0.5."""
ALL_BUT_WON = 0.98

MIRRORED_STONES = 12
"""With more stones down, a search seldom meets a position and its mirror image."""


class Strategy(Rules):
    @cached_property
    def weight_planes(self) -> tuple[int, ...]:
        """Bitboard k holds the cells whose weight has bit k set."""
        counts = lines_through_each(self.board, self.stride, self.line)
        weights = [min(count, 2**PLANES - 1) for count in counts]
        return tuple(
            sum((w >> k & 1) << bit for bit, w in enumerate(weights)) for k in range(PLANES)
        )

    @cached_property
    def odd_rows(self) -> int:
        return sum(self.bottom << row for row in range(0, self.height, 2))

    @cached_property
    def upper_rows(self) -> int:
        """The top row, and every second row below it."""
        return sum(self.bottom << row for row in range(self.height - 1, -1, -2))

    def key(self, state: State) -> int:
        """The mover's stones, under one marker bit on top of each column."""
        stacks = state.mine | ((state.mine | state.theirs) + self.bottom)
        if self.has_chance:
            return fingerprint((stacks, state.to_move, state.closed))
        return stacks

    def score_key(self, state: State) -> tuple[int, int]:
        key = self.key(state)
        if not self.has_chance and (state.mine | state.theirs).bit_count() <= MIRRORED_STONES:
            image, column_mask = 0, 2 * self.columns[0] + 1
            for column in range(self.width):
                image = image << self.stride | key >> (column * self.stride) & column_mask
            if image < key:
                return image, 0
        return key, 0

    def priority(self, state: State, move: int) -> int:
        """Win, or make threats that cannot be blocked at once. Spoil none, and keep to the middle.

        The weights gave the solver the fewest nodes, on other positions than the benchmark's.
        """
        child = self.play(state, move)
        stone, playable = child.theirs ^ state.mine, self.playable(child)
        # A threat just above one of the opponent's will never be reached.
        live = child.their_threats & ~(child.my_threats << 1)
        merit = 64 * (self.cells if child.lost else live.bit_count())
        merit += 15 * (live & playable << 1).bit_count() - 30 * (live & playable != 0)
        merit -= 40 * (stone << 1 & state.my_threats != 0) + 10 * (stone & self.bottom != 0)
        return merit - 3 * abs(2 * move - self.width + 1)

    def evaluate(self, state: State, player: int) -> float:
        sign = 1 if self.mover(state) == player else -1
        if not self.has_chance:
            if self.playable(state) & state.my_threats:
                return sign * ALL_BUT_WON
            if not self.safe_cells(state):
                return -sign * ALL_BUT_WON
        my_rows = self.odd_rows if self.mover(state) == RED else ~self.odd_rows
        lead = self.standing(state.mine, state.my_threats, my_rows)
        lead -= self.standing(state.theirs, state.their_threats, ~my_rows)
        return sign * 0.95 * lead / (abs(lead) + EVEN_ODDS)

    def standing(self, stones: int, threats: int, own_rows: int) -> int:
        total = THREAT * threats.bit_count() + WELL_PLACED_THREAT * (threats & own_rows).bit_count()
        for k in range(PLANES):
            total += int((stones & self.weight_planes[k]).bit_count() << k)
        return total

    def safe_cells(self, state: State) -> int:
        """The playable cells after which the opponent cannot win at once."""
        cells = self.playable(state)
        forced = cells & state.their_threats
        if forced:
            cells = 0 if forced & (forced - 1) else forced
        return cells & ~(state.their_threats >> 1)

    def sensible_moves(self, state: State) -> Iterator[int]:
        playable = self.playable(state)
        return self.columns_of(playable & state.my_threats or self.safe_cells(state) or playable)

    def score_bounds(self, state: State) -> tuple[int, int]:
        """A win scores 1 with the winner's last possible stone, and 1 more for each one sooner."""
        free = self.cells - (state.mine | state.theirs).bit_count()
        if state.lost:
            return -win_score(free + 1), -win_score(free + 1)
        if self.playable(state) & state.my_threats:
            return win_score(free), win_score(free)
        if not self.safe_cells(state):
            return -win_score(free - 1), -win_score(free - 1)
        high = win_score(free - 2)
        if free & 1 == 0:
            high = min(high, self.against_follow_up(state))
        return min(high, -win_score(free - 3)), high

    def against_follow_up(self, state: State) -> int:
        """The most that the mover scores if the opponent only ever answers in pairs.

        Pair off each column's free cells from the top. A column may keep one cell over; as an even
        number of cells is free, those pair off with each other. By always taking the partner of
        the mover's last stone, the opponent gets the upper cell of every pair in a column.
        """
        free = self.board & ~(state.mine | state.theirs)
        replies = free & self.upper_rows & ~self.playable(state)
        # A reply that completes a line ends the game, so nothing above it is ever played.
        ceilings = (replies & state.their_threats) | (self.bottom << self.height)
        reachable = ((ceilings - self.bottom) ^ ceilings) & free
        if has_line(state.mine | (reachable & ~replies), self.stride, self.line):
            return self.cells
        if ceilings & reachable:
            # The loss comes when only the pairs that end in a ceiling are left, if not before.
            return -(ceilings & reachable).bit_count() - ((free & ~reachable).bit_count() >> 1)
        return -1 if has_line(state.theirs | replies, self.stride, self.line) else 0

    def score_utility(self, score: int) -> float:
        return (score > 0) - (score < 0)


def win_score(free: int) -> int:
    """The score for a win with a stone that is dropped when this many cells are free."""
    return max(free + 1, 0) >> 1
