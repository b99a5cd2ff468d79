"""The rules of Pig. A move is `ROLL` or `HOLD`, and an outcome is the face that comes up."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from ...engine.errors import require_between
from ...engine.game import CHANCE, Game
from ...engine.primitives.bits import with_item

ROLL, HOLD = 0, 1
MAX_PLAYERS = 4


class State(NamedTuple):
    banked: tuple[int, ...]
    """Always four long, so that one compile serves any number of players."""
    turn_total: int
    roller: int
    to_move: int


class Rules(Game[State]):
    start = State((0,) * MAX_PLAYERS, 0, 0, 0)
    utility_range = (-1, 1)
    has_chance = repeats = compiled = True

    def __init__(
        self,
        goal: Annotated[int, "the points that win", (20, 50, 100, 200)] = 100,
        players: Annotated[int, "2 to 4", (2, 3, 4)] = 2,
    ) -> None:
        require_between("goal", goal, 1, 1000)
        require_between("players", players, 2, MAX_PLAYERS)
        self.goal, self.seats = goal, players
        self.players = tuple(f"p{seat + 1}" for seat in range(players))
        self.zero_sum = players == 2

    def moves(self, state: State) -> Iterator[int]:
        if state.to_move == CHANCE:
            for face in range(1, 7):
                yield face
            return
        if state.banked[state.roller] + state.turn_total < self.goal:
            yield ROLL
        yield HOLD

    def play(self, state: State, move: int) -> State:
        banked, total, roller, to_move = state
        following = roller + 1 if roller + 1 < self.seats else 0
        if to_move == CHANCE and move == 1:
            return State(banked, 0, following, following)
        if to_move == CHANCE:
            return State(banked, total + move, roller, roller)
        if move == ROLL:
            return State(banked, total, roller, CHANCE)
        return State(with_item(banked, roller, banked[roller] + total), 0, following, following)

    def probability(self, state: State, move: int) -> float:
        return 1 / 6

    def mover(self, state: State) -> int:
        return state.roller

    def finished(self, state: State) -> bool:
        return max(state.banked) >= self.goal

    def utility(self, state: State, player: int) -> float:
        return 1 if state.banked[player] >= self.goal else -1

    def points(self, state: State) -> tuple[int, ...]:
        return state.banked[: self.seats]
