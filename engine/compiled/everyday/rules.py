"""What a compiled search has in place of an everyday game. Its states are handles.

This class is compiled into the search, so the search's machine code serves every such game.
"""

from collections.abc import Iterator
from typing import Any

from ...primitives.bits import bits_float
from ...primitives.leaves import address_of
from ...primitives.memory import Constant
from .handle import Handle, as_key, request, request_state
from .questions import (
    COST,
    DISTANCE,
    EVALUATE,
    FINISHED,
    HEURISTIC,
    IS_OVER,
    PRIORITY,
    PROBABILITY,
    SCORE_BOUND,
    SCORE_KEY,
    SETTLED_SCORE,
    SOLVED,
    UTILITY,
    builds_all,
    inherits,
)
from .runtime import path

WHOLE, REAL, REAL_OF_TWO, DIGEST, COUNT, MOVE_AT, PLAY = map(
    path.REQUESTS.index,
    (
        path.ask_whole,
        path.ask_real,
        path.ask_real_of_two,
        path.ask_digest,
        path.count_moves,
        path.move_at,
        path.play,
    ),
)
LEAVES = path.REQUESTS.index(path.ask_leaves)
SUCCESSORS, SENSIBLE = path.SUCCESSORS, path.SENSIBLE


class Rules:
    has_chance: Constant[bool]

    def __init__(self, game: Any, workspace: int, start: Handle) -> None:
        self.work, self.start, self.has_chance = workspace, start, bool(game.has_chance)
        self.builds_all = builds_all(game)
        # What a game leaves to `Game` is not worth a call.
        self.has_key = not inherits(game, "key")
        self.has_odds = not inherits(game, "probability")
        self.has_priority = not inherits(game, "priority")
        self.has_evaluation = not inherits(game, "evaluate")
        self.sensible = SUCCESSORS if inherits(game, "sensible_moves") else SENSIBLE

    def moves(self, state: Any) -> Iterator[int]:
        count = request(self.work, COUNT, state, SUCCESSORS, 0)
        for place in range(count >> 1):
            yield place if count & 1 else request(self.work, MOVE_AT, state, SUCCESSORS, place)

    def sensible_moves(self, state: Any) -> Iterator[int]:
        count = request(self.work, COUNT, state, self.sensible, 0)
        for place in range(count >> 1):
            yield place if count & 1 else request(self.work, MOVE_AT, state, self.sensible, place)

    def play(self, state: Any, move: int) -> Any:
        return request_state(self.work, PLAY, state, move, self.builds_all)

    def finished(self, state: Any) -> bool:
        return request(self.work, WHOLE, state, FINISHED, 0) != 0

    def utility(self, state: Any, player: int) -> float:
        return bits_float(request(self.work, REAL, state, UTILITY, player))

    def evaluate(self, state: Any, player: int) -> float:
        if not self.has_evaluation:
            return 0.0
        return bits_float(request(self.work, REAL, state, EVALUATE, player))

    def priority(self, state: Any, move: int) -> int:
        return request(self.work, WHOLE, state, PRIORITY, move) if self.has_priority else 0

    def probability(self, state: Any, move: int) -> float:
        if not self.has_odds:
            return 1.0 / (request(self.work, COUNT, state, SUCCESSORS, 0) >> 1)
        return bits_float(request(self.work, REAL, state, PROBABILITY, move))

    def key(self, state: Any) -> Any:
        return as_key(state) if self.has_key else state

    def score_bounds(self, state: Any) -> tuple[int, int]:
        low = request(self.work, WHOLE, state, SCORE_BOUND, 0)
        return low, request(self.work, WHOLE, state, SCORE_BOUND, 1)

    def score_key(self, state: Any) -> tuple[int, int]:
        """The solver only takes the key's fingerprint, so that stands in for it."""
        key = request(self.work, DIGEST, state, SCORE_KEY, 0)
        return key, request(self.work, WHOLE, state, SETTLED_SCORE, 0)

    def solved(self, state: Any) -> bool:
        return request(self.work, WHOLE, state, SOLVED, 0) != 0

    def is_over(self, state: Any) -> bool:
        return request(self.work, WHOLE, state, IS_OVER, 0) != 0

    def cost(self, state: Any, move: int) -> float:
        return bits_float(request(self.work, REAL, state, COST, move))

    def heuristic(self, state: Any) -> float:
        return bits_float(request(self.work, REAL, state, HEURISTIC, 0))

    def distance(self, state: Any, other: Any) -> float:
        return bits_float(request(self.work, REAL_OF_TWO, state, DISTANCE, other))


class NetworkRules(Rules):
    """The rules give only the leaves of a state. The network is compiled with the search."""

    def __init__(self, game: Any, workspace: int, start: Handle) -> None:
        super().__init__(game, workspace, start)
        self.value_network = game.value_network

    def evaluate(self, state: Any, player: int) -> float:
        return self.value_network.evaluate(self, state, player)

    def write_leaves(self, state: Any, leaves: Any) -> int:
        return request(self.work, LEAVES, state, EVALUATE, address_of(leaves))
