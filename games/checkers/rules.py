"""The rules of checkers. Black starts at the top and moves down.

The four diagonal *ways* are numbered     0   1      A move is 64 times a *route*, plus the cell
                                            .        where it starts. A route is a 1, then two
                                          2   3      bits for each hop. A jump adds `JUMP`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...engine.boards.boardgame import BoardGame
from ...engine.boards.grid import Grid
from ...engine.primitives.bits import lowest_bit, nth_bit
from ...engine.primitives.memory import Bits

BLACK, WHITE = 0, 1
DISTANCES = (-9, -7, 7, 9)
JUMP = 2**30
NO_HOPS = 1
QUIET_PLIES = 80
"""So many with no capture and no man moved are a draw."""


class State(NamedTuple):
    mine: Bits
    theirs: Bits
    to_move: int
    kings: Bits
    quiet: int


class Rules(BoardGame[State]):
    zero_sum, repeats, has_chance, compiled = True, False, False, True
    grid = Grid(8)
    start = State(0xAA55AA, 0x55AA55 << 40, BLACK, 0, 0)

    def back(self, cells: int, way: int) -> int:
        """The cells from which one step of a way leads to these."""
        if way < 2:
            return self.grid.step(cells, 1, 1) if way == 0 else self.grid.step(cells, -1, 1)
        return self.grid.step(cells, 1, -1) if way == 2 else self.grid.step(cells, -1, -1)

    def able(self, state: State, way: int) -> int:
        """The mover's pieces that may go a way: kings any way, and men forwards."""
        return state.mine if (way >= 2) == (state.to_move == BLACK) else state.mine & state.kings

    def steppers(self, state: State, way: int) -> int:
        return self.able(state, way) & self.back(~(state.mine | state.theirs), way)

    def jumpers(self, state: State) -> int:
        free, pieces = ~(state.mine | state.theirs), 0
        for way in range(4):
            pieces |= self.able(state, way) & self.back(self.back(free, way) & state.theirs, way)
        return pieces

    def moves(self, state: State) -> Iterator[int]:
        jumpers = self.jumpers(state)
        if jumpers:
            for cell in self.grid.each(jumpers):
                for route in self.jumps(state, cell):
                    yield JUMP + 64 * route + cell
            return
        for way in range(4):
            pieces = self.steppers(state, way)
            while pieces:
                yield 64 * (4 * NO_HOPS + way) + lowest_bit(pieces)
                pieces &= pieces - 1

    def jumps(self, state: State, origin: int) -> Iterator[int]:
        """A piece's routes that cannot go on, by depth-first search. The route is its own stack."""
        free, prey = ~(state.mine | state.theirs) | 1 << origin, state.theirs
        cell, route, way, is_stuck = origin, NO_HOPS, 0, False
        while way < 4 or route != NO_HOPS:
            if way == 4:
                if is_stuck:
                    yield route
                way, route, is_stuck = route % 4, route // 4, False
                prey |= 1 << (cell - DISTANCES[way])
                cell, way = cell - 2 * DISTANCES[way], way + 1
            elif (
                self.able(state, way) >> origin
                & self.back(self.back(free, way) & prey, way) >> cell
                & 1
            ):
                prey ^= 1 << (cell + DISTANCES[way])
                cell, route, way, is_stuck = cell + 2 * DISTANCES[way], 4 * route + way, 0, True
            else:
                way += 1

    def pick_move(self, state: State, chance: int) -> int:
        """The move that 31 random bits choose. A rollout then seldom has to list the moves."""
        if self.jumpers(state):
            count = chosen = 0
            for move in self.moves(state):  # Reservoir sampling, by one digit of the chance each.
                count += 1  # noqa: SIM113 (`enumerate` of a generator does not compile)
                chance, digit = chance * count & 2**31 - 1, chance * count >> 31
                chosen = chosen if digit else move
            return chosen
        count = 0
        for way in range(4):
            count += self.steppers(state, way).bit_count()
        place = count * chance >> 31
        pieces, chosen, wanted = self.steppers(state, 0), 0, place
        for way in range(4):
            if place >= 0:
                pieces, chosen, wanted = self.steppers(state, way), way, place
            place -= self.steppers(state, way).bit_count()
        return 64 * (4 * NO_HOPS + chosen) + nth_bit(pieces, wanted)

    def play(self, state: State, move: int) -> State:
        cell, route, taken = move % 64, move % JUMP // 64, 0
        origin = 1 << cell
        if move < JUMP:
            cell += DISTANCES[route % 4]
        else:
            for hop in range(route.bit_length() // 2 - 1, -1, -1):
                distance = DISTANCES[(route >> 2 * hop) % 4]
                cell, taken = cell + 2 * distance, taken | 1 << (cell + distance)
        target, kings = 1 << cell, state.kings & ~(origin | taken)
        was_king = state.kings & origin != 0
        kings |= target if was_king else target & (self.grid.top | self.grid.bottom)
        quiet = state.quiet + 1 if was_king and not taken else 0
        mine = state.mine & ~origin | target
        return State(state.theirs ^ taken, mine, 1 - state.to_move, kings, quiet)

    def is_stuck(self, state: State) -> bool:
        steppers = 0
        for way in range(4):
            steppers |= self.steppers(state, way)
        return not steppers and not self.jumpers(state)

    def finished(self, state: State) -> bool:
        return state.quiet >= QUIET_PLIES or self.is_stuck(state)

    def utility(self, state: State, player: int) -> float:
        if not self.is_stuck(state):
            return 0
        return -1 if player == state.to_move else 1
