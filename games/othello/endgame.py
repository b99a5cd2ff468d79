"""What the exact solver should know about Othello. A score is the final lead in discs."""

from collections.abc import Iterator
from functools import cached_property

from ...engine.boards.boardgame import PASS, Position
from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import not_inlined
from .strategy import Strategy

# Each is a number of free cells.
NEARLY_OVER = 6
COUNTS_STABLE_DISCS = 8
LOOKS_AHEAD = 14

NO_SCORE = -1000


class Endgame(Strategy):
    @cached_property
    def quarters(self) -> tuple[int, ...]:
        half, places = self.grid.width // 2, self.grid.places.items()
        return tuple(
            sum(1 << cell for cell, (c, r) in places if 2 * (r >= half) + (c >= half) == quarter)
            for quarter in range(4)
        )

    def free(self, state: Position) -> int:
        return self.grid.all & ~(state.mine | state.theirs)

    def is_nearly_over(self, state: Position) -> bool:
        return self.free(state).bit_count() <= NEARLY_OVER

    def odd_cells(self, free: int) -> int:
        """Those in a quarter with an odd number free. Who plays there may have its last move."""
        odd = 0
        for quarter in range(4):
            cells = free & self.quarters[quarter]
            odd |= cells & -(cells.bit_count() & 1)
        return odd

    def sensible_moves(self, state: Position) -> Iterator[int]:
        legal = self.placements(state)
        cells = legal & self.odd_cells(self.free(state))
        if not legal:
            yield PASS
        while legal:
            cells = cells or legal
            yield lowest_bit(cells)
            legal, cells = legal ^ cells & -cells, cells & (cells - 1)

    def priority(self, state: Position, move: int) -> int:
        """Fastest first: leave the opponent few moves, now and later, and no corner."""
        child = self.play(state, move)
        replies, frontier = (
            self.placements(child),
            self.grid.around(child.theirs) & self.free(child),
        )
        merit = 2 * (child.theirs & self.corners).bit_count() - frontier.bit_count()
        return merit - 4 * (replies.bit_count() + (replies & self.corners).bit_count())

    def solver_priority(self, state: Position, move: int) -> int:
        """A large subtree is worth a look at the best reply."""
        merit = 4 * self.priority(state, move)
        if self.free(state).bit_count() < LOOKS_AHEAD:
            return merit
        return merit - self.best_outlook(self.play(state, move))

    @not_inlined
    def best_outlook(self, state: Position) -> int:
        best = -(10**6)
        for move in self.moves(state):
            best = max(best, -self.outlook(self.play(state, move)))
        return best

    def outlook(self, state: Position) -> int:
        """A guess at the score, in quarters of a disc. It was fitted to random solved positions."""
        stable = self.stable(state.mine, state.theirs)
        return self.prospects(state.mine, state.theirs, stable) - self.prospects(
            state.theirs, state.mine, stable
        )

    def prospects(self, own: int, enemy: int, stable: int) -> int:
        legal, free = self.outflanking(own, enemy), self.grid.all & ~(own | enemy)
        total = 7 * legal.bit_count() + 20 * (legal & self.corners).bit_count()
        total += 18 * (own & self.corners).bit_count() + 5 * (own & stable).bit_count()
        return total - 2 * (own & self.grid.around(free)).bit_count()

    def score_bounds(self, state: Position) -> tuple[int, int]:
        """With one or two cells free, they are simply tried."""
        free, mine, theirs = (
            self.free(state),
            state.mine & self.grid.all,
            state.theirs & self.grid.all,
        )
        if free.bit_count() == 1:
            score = self.with_last_cell(mine, theirs, lowest_bit(free))
            return score, score
        if free.bit_count() == 2:
            score = self.with_two_cells(mine, theirs, free)
            return score, score
        if self.finished(state):
            return self.margin(mine, theirs), self.margin(mine, theirs)
        cells = self.grid.bits
        if free.bit_count() < COUNTS_STABLE_DISCS or not (mine | theirs) & self.corners:
            return -cells, cells
        stable = self.stable(mine, theirs)
        return 2 * (stable & mine).bit_count() - cells, cells - 2 * (stable & theirs).bit_count()

    def stable(self, own: int, enemy: int) -> int:
        """Discs that can never turn: each line through one is full, or safe on one side of it."""
        free = self.grid.all & ~(own | enemy)
        rows, columns = self.in_full_line(free, 1, 0), self.in_full_line(free, 0, 1)
        falling, rising = self.in_full_line(free, 1, 1), self.in_full_line(free, 1, -1)
        stable = 0
        for discs in (own, enemy):
            found, before = discs & rows & columns & falling & rising, -1
            while found != before:
                straight = (rows | self.beside(found, 1, 0)) & (columns | self.beside(found, 0, 1))
                slanted = (falling | self.beside(found, 1, 1)) & (
                    rising | self.beside(found, 1, -1)
                )
                found, before = found | discs & straight & slanted, found
            stable |= found
        return stable

    def in_full_line(self, free: int, across: int, down: int) -> int:
        """The cells whose line has no free cell, and those at the end of any line."""
        grid = self.grid
        spoilt = grid.ray(free, across, down, grid.all) | grid.ray(free, -across, -down, grid.all)
        inner = grid.step(grid.all, across, down) & grid.step(grid.all, -across, -down)
        return grid.all & ~(spoilt & inner)

    def beside(self, cells: int, across: int, down: int) -> int:
        return self.grid.step(cells, across, down) | self.grid.step(cells, -across, -down)

    def with_two_cells(self, own: int, enemy: int, free: int) -> int:
        one, other = lowest_bit(free), free.bit_length() - 1
        best = max(self.in_turn(own, enemy, one, other), self.in_turn(own, enemy, other, one))
        if best == NO_SCORE:
            best = -max(self.in_turn(enemy, own, one, other), self.in_turn(enemy, own, other, one))
        return self.margin(own, enemy) if best == -NO_SCORE else best

    def in_turn(self, own: int, enemy: int, cell: int, last: int) -> int:
        """The score for playing one of the last two cells, if that is legal."""
        flipped = self.grid.enclosed(cell, enemy, own)
        if not flipped:
            return NO_SCORE
        return -self.with_last_cell(enemy ^ flipped, own | flipped | 1 << cell, last)

    def with_last_cell(self, own: int, enemy: int, cell: int) -> int:
        lead = 2 * own.bit_count() - self.grid.bits + 1
        flipped = self.grid.enclosed(cell, enemy, own).bit_count()
        if flipped:
            return lead + 2 * flipped + 1
        flipped = self.grid.enclosed(cell, own, enemy).bit_count()
        return lead - 2 * flipped - 1 if flipped or lead < 0 else lead + 1

    def margin(self, own: int, enemy: int) -> int:
        """The lead in discs when the game is over. Free cells go to the winner."""
        lead = own.bit_count() - enemy.bit_count()
        return lead + ((lead > 0) - (lead < 0)) * (self.grid.bits - (own | enemy).bit_count())

    def score_utility(self, score: int) -> float:
        return (score > 0) - (score < 0)
