"""Games of random moves, as fast as the rules allow."""

from typing import Any

from ...engine.game import CHANCE, Game
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import alone, words
from ..search.facts import require_moves
from ..search.rng import Rng

MOST_MOVES = 2**16


class Rollout:
    def __init__(self, game: Game[Any], budget: Budget) -> None:
        self.game, self.budget, self.rng = game, budget, alone(Rng)
        self.moves = words(MOST_MOVES)

    def list_moves(self, state: Any) -> int:
        """Put a state's moves in `self.moves`, and count them."""
        count = 0
        for move in self.game.moves(state):
            if count == MOST_MOVES:
                raise OverflowError("a state has more than 65,536 moves")
            self.moves[count] = move
            count += 1
        require_moves(count)
        return count

    def draw(self, state: Any, count: int) -> int:
        """The place of a random one of the listed moves. Outcomes come up by their probability."""
        if state.to_move != CHANCE:
            return self.rng.below(count)
        left = self.rng.fraction()
        for place in range(count - 1):
            left -= self.game.probability(state, self.moves[place])
            if left < 0:
                return place
        return count - 1

    def finish(self, state: Any) -> Any:
        """The end of a random game from here, or where it stands after very many moves."""
        for _ in range(MAX_PLY):
            if self.game.finished(state):
                break
            self.budget.spend()
            state = self.game.play(state, self.moves[self.draw(state, self.list_moves(state))])
        return state
