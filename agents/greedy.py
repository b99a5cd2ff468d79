"""The agent that looks one move ahead."""

from typing import Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.game import CHANCE, Game
from ..engine.learning.weights import weighted
from .search.options import Weights


class Greedy(Agent):
    """Plays the move that looks best at once, without asking what the reply will be."""

    def __init__(self, weights: Weights = None) -> None:
        self.weights = weights

    def accept(self, game: Game[Any]) -> None:
        weighted(game, self.weights)

    def prepare(self, game: Game[Any]) -> None:
        self._game = weighted(game, self.weights)

    def choose(self, turn: Turn) -> Choice:
        game, state = self._game, turn.state
        values = {move: looks(game, game.play(state, move), state.to_move) for move in turn.moves}
        best = max(values.values())
        move = turn.rng.choice([move for move, value in values.items() if value == best])
        return Choice(move, best, 1, len(values), values=values if turn.detail == "all" else None)


def looks(game: Game[Any], state: Any, player: int, rolls: int = 1) -> float:
    """What a state is worth at a glance, averaged over a roll that comes next."""
    if game.finished(state):
        return game.utility(state, player)
    if state.to_move != CHANCE or not rolls:
        return game.evaluate(state, player)
    return sum(
        game.probability(state, move) * looks(game, game.play(state, move), player, rolls - 1)
        for move in game.moves(state)
    )
