"""Games of random moves, as fast as the rules allow."""

import math
from typing import Any

from ...engine.compiled.bridge import verdict_on
from ...engine.game import CHANCE, Game
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Constant, Shared, alone, records, words
from ..search.facts import require_moves
from ..search.rng import Rng

MOST_MOVES = 2**16
SLOTS = 2**12


class Stamp(Shared):
    move: int
    simulation: int


class Played:
    """The moves that each player has made in this simulation. Of two in one slot, one is lost."""

    def __init__(self, seats: int) -> None:
        self.seats, self.stamps, self.now = seats, records(Stamp, SLOTS), alone(Stamp)

    def clear(self) -> None:
        self.now.simulation += 1

    def add(self, player: int, move: int) -> None:
        stamp = self.stamps[(move * self.seats + player) % SLOTS]
        stamp.move, stamp.simulation = move * self.seats + player, self.now.simulation

    def has(self, player: int, move: int) -> bool:
        stamp = self.stamps[(move * self.seats + player) % SLOTS]
        return (stamp.simulation == self.now.simulation) & (
            stamp.move == move * self.seats + player
        )


class Rollout:
    keeps_moves: Constant[bool]

    def __init__(self, game: Game[Any], budget: Budget, keeps_moves: bool = False) -> None:
        self.keeps_moves, self.played = keeps_moves, Played(len(game.players))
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

    def random_move(self, state: Any) -> int:
        return self.moves[self.draw(state, self.list_moves(state))]

    def greedy_move(self, state: Any) -> int:
        """The move after which the evaluation is best for the mover."""
        count = self.list_moves(state)
        best, best_value = self.moves[0], -math.inf
        for place in range(count if count > 1 else 0):
            value = self.worth(self.game.play(state, self.moves[place]), state.to_move)
            if value > best_value:
                best, best_value = self.moves[place], value
        return best

    def worth(self, state: Any, player: int) -> float:
        if self.game.finished(state):
            return float(self.game.utility(state, player))
        return float(self.game.evaluate(state, player))

    def finish(self, state: Any) -> Any:
        """The end of a random game from here, or where it stands after very many moves."""
        for _ in range(MAX_PLY):
            if self.game.finished(state):
                break
            self.budget.spend()
            move = self.random_move(state)
            if self.keeps_moves and state.to_move != CHANCE:
                self.played.add(state.to_move, move)
            state = self.game.play(state, move)
        return state


class PickingRollout(Rollout):
    """For a game on the board kit, which can pick a random move without listing them all."""

    def random_move(self, state: Any) -> int:
        return self.game.pick_move(state, self.rng.bits())  # pyright: ignore


class NoRollout(Rollout):
    """The evaluation takes the place of a random game, as in AlphaZero."""

    def finish(self, state: Any) -> Any:
        """A network knows the states just after a move, so after a roll one more is made."""
        if self.game.has_chance and state.to_move != CHANCE and not self.game.finished(state):
            self.budget.spend()
            return self.game.play(state, self.greedy_move(state))
        return state


def rollout_for(game: Game[Any]) -> type[Rollout]:
    """`pick_move` is used only if it comes from the class that gives the game its `moves`."""
    owner = next(kind for kind in type(game).__mro__ if "moves" in vars(kind))
    can_pick = "pick_move" in vars(owner) and not game.has_chance
    return PickingRollout if can_pick and verdict_on(game).tier != "everyday" else Rollout
