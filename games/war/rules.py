"""The rules of War. A move is the index of a square, which is also its bit.

A side's *strength* is what one of its units brings to a fight: its score, or under attrition its
stock, divided by its number of units.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Annotated, Literal, NamedTuple

from ...engine.boards.grid import AnyGrid
from ...engine.chance.coin import HEADS, USUAL_ODDS, possible_sides, side_probability
from ...engine.errors import InputError, require_between
from ...engine.game import CHANCE, Game
from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import Bits, Constant
from .maps import BUILT_IN, load_board

BLUE, GREEN = 0, 1
RULE_SETS = ("classic", "duel", "battle", "attrition")
CLASSIC, DUEL, BATTLE, ATTRITION = range(4)
NO_SQUARE = -1
CHUNK_BITS = 9
CHUNK_MASK = 2**CHUNK_BITS - 1

MAX_STOCK = 10**12
"""A stock is held within this, so that it fits a machine word. Ordinary play never nears it."""


class Side(NamedTuple):
    squares: Bits
    score: int
    stock: int
    """In thousandths of a point. Always 0 unless the rules are attrition."""


class State(NamedTuple):
    """A position as the side whose turn it is sees it."""

    own: Side
    enemy: Side
    mover: int
    to_move: int
    """The mover, or chance while the coin decides the mover's attack."""
    attacker: int
    """The square whose attack waits for the coin."""


class Rules(Game[State]):
    players = ("blue", "green")
    start = State(Side(0, 0, 0), Side(0, 0, 0), BLUE, BLUE, NO_SQUARE)
    zero_sum, repeats, compiled = True, False, True
    rules: Constant[int]
    chunks: Constant[int]

    def __init__(
        self,
        board: Annotated[str, "a built-in one, or a file", (*BUILT_IN, "random")] = "city",
        rules: Annotated[
            Literal["classic", "duel", "battle", "attrition"], "when an attacked square falls"
        ] = "classic",
        attrition: Annotated[
            float, "the share of each stock lost a round", (0, 0.1, 0.25, 0.5)
        ] = 0.1,
        coin: Annotated[float, "the chance that an attack goes ahead", USUAL_ODDS] = 1,
        size: Annotated[str | None, "of a random board, as 6 or 8x5", ("", 4, 6, 8, 16)] = None,
        seed: Annotated[int | None, "of a random board"] = None,
    ) -> None:
        if rules not in RULE_SETS:
            raise InputError(f"rules must be one of {', '.join(RULE_SETS)}, not {rules!r}")
        require_between("attrition", attrition, 0, 1)
        require_between("coin", coin, 0, 1)
        rows = load_board(board, size, seed)
        self.is_named = board.lower() in (*BUILT_IN, "random")
        self.width, self.height = len(rows[0]), len(rows)
        self.values = tuple(value for row in rows for value in row)
        # Small boards all have 4 chunks and middling ones 7, so that they share machine code.
        self.chunks = 4 if len(self.values) <= 36 else max(7, -(-len(self.values) // CHUNK_BITS))
        self.chunk_sums = by_subset(self.values, self.chunks, operator.add)
        self.rules = RULE_SETS.index(rules)
        self.kept = 1000 - round(1000 * attrition)
        self.coin, self.has_chance = float(coin), coin < 1
        self.grid = AnyGrid(self.width, self.height)
        self.neighbours = tuple(self.grid.neighbours(1 << square) for square in self.grid.places)
        self.bits = len(self.values)
        total = sum(map(abs, self.values))
        self.utility_range = (-total, total)

    def free(self, state: State) -> int:
        return self.grid.all & ~(state.own.squares | state.enemy.squares)

    def worth(self, squares: int) -> int:
        return self.total(self.chunk_sums, squares)

    def total(self, sums: tuple[int, ...], squares: int) -> int:
        """A sum over some squares, looked up a chunk of squares at a time."""
        total = 0
        for chunk in range(self.chunks):
            total += sums[chunk * (CHUNK_MASK + 1) + int(squares & CHUNK_MASK)]
            squares >>= CHUNK_BITS
        return total

    def mover(self, state: State) -> int:
        return state.mover

    def is_flipping(self, state: State) -> bool:
        return self.has_chance and state.to_move == CHANCE

    def moves(self, state: State) -> Iterator[int]:
        if self.is_flipping(state):
            for side in possible_sides(self.coin):
                yield side
            return
        free = self.free(state)
        while free:
            yield lowest_bit(free)
            free &= free - 1

    def play(self, state: State, move: int) -> State:
        if self.is_flipping(state):
            own = state.own
            attacked = self.attacked(state, state.attacker) if move == HEADS else 0
        else:
            own = self.gain(state.own, 1 << move, self.values[move])
            attacked = self.attacked(state, move)
            if self.has_chance and attacked:
                return State(own, state.enemy, state.mover, CHANCE, move)
        enemy = state.enemy
        fallen = self.fallen(own, enemy, attacked)
        if fallen:
            worth = self.worth(fallen)
            own, enemy = self.gain(own, fallen, worth), self.lose(enemy, fallen, worth)
        if self.rules == ATTRITION and state.mover == GREEN:
            own, enemy = self.decay(own), self.decay(enemy)
        return State(enemy, own, 1 - state.mover, 1 - state.mover, NO_SQUARE)

    def attacked(self, state: State, square: int) -> int:
        """A blitz attacks the enemy squares next to it. A para drop attacks nothing."""
        is_blitz = self.neighbours[square] & state.own.squares != 0
        return self.neighbours[square] & state.enemy.squares if is_blitz else 0

    def fallen(self, own: Side, enemy: Side, attacked: int) -> int:
        """Which of the attacked squares fall. `own` includes the piece just placed."""
        if self.rules == CLASSIC:
            return attacked
        if self.rules == DUEL:
            return attacked if self.outweighs(own, 1, enemy, 1) else 0
        fallen = 0
        while attacked:
            square = lowest_bit(attacked)
            if self.outweighs(own, self.units(own, square), enemy, self.units(enemy, square)):
                fallen |= 1 << square
            attacked &= attacked - 1
        return fallen

    def units(self, side: Side, square: int) -> int:
        """How many times a side's strength counts in the battle for a square."""
        return 1 + (self.neighbours[square] & side.squares).bit_count()

    def outweighs(self, own: Side, own_units: int, enemy: Side, enemy_units: int) -> bool:
        """Compare two forces, each units × supply ÷ squares, without dividing."""
        attack = own_units * self.supply(own) * enemy.squares.bit_count()
        return attack > enemy_units * self.supply(enemy) * own.squares.bit_count()

    def supply(self, side: Side) -> int:
        return side.stock if self.rules == ATTRITION else side.score

    def gain(self, side: Side, squares: int, worth: int) -> Side:
        stock = side.stock + 1000 * worth if self.rules == ATTRITION else 0
        return Side(side.squares | squares, side.score + worth, stock)

    def lose(self, side: Side, squares: int, worth: int) -> Side:
        stock = 0
        if self.rules == ATTRITION:
            lost = side.stock * worth // side.score if side.score > 0 else 1000 * worth
            stock = max(-MAX_STOCK, min(side.stock - lost, MAX_STOCK))
        return Side(side.squares & ~squares, side.score - worth, stock)

    def decay(self, side: Side) -> Side:
        return Side(side.squares, side.score, side.stock * self.kept // 1000)

    def probability(self, state: State, move: int) -> float:
        return side_probability(move, self.coin)

    def finished(self, state: State) -> bool:
        return self.free(state) == 0 and not self.is_flipping(state)

    def utility(self, state: State, player: int) -> float:
        lead = state.own.score - state.enemy.score
        return lead if player == state.mover else -lead

    def points(self, state: State) -> tuple[int, int]:
        blue, green = self.sides(state)
        return blue.score, green.score

    def sides(self, state: State) -> tuple[Side, Side]:
        """Blue's side and green's."""
        return (state.own, state.enemy) if state.mover == BLUE else (state.enemy, state.own)


def by_subset(
    values: tuple[int, ...], chunks: int, combine: Callable[[int, int], int]
) -> tuple[int, ...]:
    """For each chunk of squares in turn, the values of each of its subsets, combined with 0."""
    padded, table = values + (0,) * chunks * CHUNK_BITS, []
    for first in range(0, chunks * CHUNK_BITS, CHUNK_BITS):
        sums = [0]
        for value in padded[first : first + CHUNK_BITS]:
            sums += [combine(total, value) for total in sums]
        table += sums
    return tuple(table)
