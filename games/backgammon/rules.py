"""The rules of backgammon.

Each side numbers the points from its own home: it moves from 24 down to 1, and its point n is the
other's 25 - n. A *side* is one number with four bits for the count on each point. The bar is point
25, and checkers that are borne off are not kept. A *set* of points has the lowest of those bits.

A *step* moves one checker by one die. A move is a whole turn: see `with_step`. An outcome of chance
is 8 times the higher die plus the lower.
"""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from ...engine.game import CHANCE, Game
from ...engine.primitives.memory import Bits

WHITE, BLACK = 0, 1
BAR, HOME, CHECKERS = 25, 6, 15
OPENING, NOT_ROLLED = -1, 0
NO_STEPS = 0
START = 5 << 4 * 6 | 3 << 4 * 8 | 5 << 4 * 13 | 2 << 4 * 24


class Board(NamedTuple):
    own: Bits
    enemy: Bits


class State(NamedTuple):
    """A position as the side whose turn it is sees it."""

    board: Board
    closed: Bits
    """The set of points, in the mover's numbers, on which the enemy has two checkers or more."""
    mover: int
    to_move: int
    roll: int


def count_on(side: int, point: int) -> int:
    return int(side >> 4 * point & 15)


def highest(points: int) -> int:
    """Of a side or a set."""
    return (points.bit_length() - 1) // 4


def with_step(move: int, point: int, is_low: bool) -> int:
    """A move has six bits for each step, the last lowest: its point, and which die it uses."""
    return 64 * move + 2 * point + is_low


def steps_of(move: int, roll: int) -> Iterator[tuple[int, int]]:
    """Each step's point and die, in an order in which they can be made."""
    for place in range((move.bit_length() + 5) // 6 - 1, -1, -1):
        step = (move >> 6 * place) % 64
        yield step // 2, roll % 8 if step % 2 else roll // 8


def stepped(board: Board, point: int, die: int) -> Board:
    """After a legal step. A lone enemy checker on its target goes to the bar."""
    own, target = board.own - (1 << 4 * point), point - die
    if target <= 0:
        return Board(own, board.enemy)
    blot = board.enemy & 1 << 4 * (BAR - target)
    enemy = board.enemy - blot + (1 << 4 * BAR) if blot else board.enemy
    return Board(own + (1 << 4 * target), enemy)


def waiting(board: Board, mover: int, roll: int) -> State:
    """The state before the mover's roll."""
    closed = 0
    for point in range(1, BAR):
        closed |= (count_on(board.enemy, BAR - point) > 1) << 4 * point
    return State(board, closed, mover, CHANCE if board.enemy else mover, roll)


class Rules(Game[State]):
    players = ("white", "black")
    has_chance = zero_sum = repeats = compiled = True
    bits, digit_bits = 4 * (BAR + 1), 4
    start = waiting(Board(START, START), WHITE, OPENING)
    all_points = sum(1 << 4 * point for point in range(1, BAR + 1))

    def __init__(
        self, gammons: Annotated[bool, "a gammon is worth 2, and a backgammon 3"] = True
    ) -> None:
        self.counts_gammons = gammons
        self.utility_range = (-3, 3) if gammons else (-1, 1)

    def sources(self, board: Board, closed: int, die: int) -> int:
        """The set of points from which a step with this die can be made."""
        own = board.own
        held = (own | own >> 1 | own >> 2 | own >> 3) & self.all_points
        if own >> 4 * BAR:
            held = 1 << 4 * BAR
        points = (held >> 4 * die & ~closed & ~1) << 4 * die
        if own and highest(own) <= HOME:  # A die larger than is needed bears off the last checker.
            points |= held & 1 << 4 * min(die, highest(own))
        return points

    def moves(self, state: State) -> Iterator[int]:
        if state.to_move == CHANCE:
            for high in range(1, 7):
                for low in range(1, high + (state.roll != OPENING)):
                    yield 8 * high + low
        elif state.roll // 8 == state.roll % 8:
            for move in self.with_doubles(state, state.roll % 8):
                yield move
        else:
            for move in self.with_two_dice(state, state.roll // 8, state.roll % 8):
                yield move

    def with_doubles(self, state: State, die: int) -> Iterator[int]:
        """Steps are made from the highest point down, so each position is reached in one way."""
        length, board = 0, state.board
        for _ in range(4):
            points = self.sources(board, state.closed, die)
            if points:
                length, board = length + 1, stepped(board, highest(points), die)
        move, made, below, board = NO_STEPS, 0, BAR + 1, state.board
        while True:  # Depth-first search, with the move as its stack.
            points = self.sources(board, state.closed, die) & (1 << 4 * below) - 1
            if made < length and points:
                point = highest(points)
                move, made, below = with_step(move, point, False), made + 1, point + 1
                board = stepped(board, point, die)
                continue
            if made == length:
                yield move
            if made == 0:
                return
            move, made, below = move // 64, made - 1, move % 64 // 2
            board = self.after(state, move)

    def with_two_dice(self, state: State, high: int, low: int) -> Iterator[int]:
        """Both dice must be used if they can be. If only one can, the higher comes first."""
        can_use_both = False
        for is_low in (False, True):
            die, other = (low, high) if is_low else (high, low)
            firsts = self.sources(state.board, state.closed, die)
            while firsts:
                first = highest(firsts)
                firsts ^= 1 << 4 * first
                seconds = self.sources(stepped(state.board, first, die), state.closed, other)
                while seconds:
                    second, can_use_both = highest(seconds), True
                    seconds ^= 1 << 4 * second
                    if not self.is_repeat(state, first, second, is_low):
                        yield with_step(with_step(NO_STEPS, first, is_low), second, not is_low)
        if not can_use_both:
            is_low = not self.sources(state.board, state.closed, high)
            points = self.sources(state.board, state.closed, low if is_low else high)
            if not points:
                yield NO_STEPS
            while points:
                yield with_step(NO_STEPS, highest(points), is_low)
                points ^= 1 << 4 * highest(points)

    def is_repeat(self, state: State, first: int, second: int, is_low: bool) -> bool:
        """Whether another pair of steps, which stands for this one, reaches the same position."""
        high, low = state.roll // 8, state.roll % 8
        x, y = (second, first) if is_low else (first, second)  # Those of the high die and the low.
        if is_low and self.can_make(state, x, high, y, low):
            return True
        if x == y - low and y > high:  # One checker uses both dice, and may go the other way round.
            u, v = y, y - high
        elif x < y <= low:  # Either die bears off either checker.
            u, v = y, x
        else:
            return False
        if not (self.can_make(state, u, high, v, low) or self.can_make(state, v, low, u, high)):
            return False
        mine = stepped(stepped(state.board, y, low), x, high)
        return mine == stepped(stepped(state.board, u, high), v, low)

    def can_make(self, state: State, first: int, die: int, second: int, other: int) -> bool:
        if not count_on(self.sources(state.board, state.closed, die), first):
            return False
        board = stepped(state.board, first, die)
        return count_on(self.sources(board, state.closed, other), second) > 0

    def after(self, state: State, move: int) -> Board:
        board = state.board
        for point, die in steps_of(move, state.roll):
            board = stepped(board, point, die)
        return board

    def play(self, state: State, move: int) -> State:
        if state.to_move == CHANCE:
            return State(state.board, state.closed, state.mover, state.mover, move)
        own, enemy = self.after(state, move)
        return waiting(Board(enemy, own), 1 - state.mover, NOT_ROLLED)

    def probability(self, state: State, move: int) -> float:
        return 1 / 15 if state.roll == OPENING else 1 / 36 if move // 8 == move % 8 else 1 / 18

    def mover(self, state: State) -> int:
        return state.mover

    def finished(self, state: State) -> bool:
        return not state.board.enemy

    def utility(self, state: State, player: int) -> float:
        own, worth = state.board.own, 1
        if self.counts_gammons and checkers_of(own) == CHECKERS:
            worth = 3 if highest(own) >= BAR - HOME else 2
        return -worth if player == state.mover else worth


def checkers_of(side: int) -> int:
    """Those that are not yet borne off."""
    total = 0
    for point in range(1, BAR + 1):
        total += count_on(side, point)
    return total
