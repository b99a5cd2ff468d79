"""The agent that looks one move ahead."""

from typing import Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.game import CHANCE, Game
from ..engine.learning.weights import weighted
from ..engine.networks.attaching import learned_by, uses_network
from ..engine.tracing.recorder import tell_of_values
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
        rolls = 0 if uses_network(game) else 1  # A network has learned the average already.
        values = {m: looks(game, game.play(state, m), state.to_move, rolls) for m in turn.moves}
        best = max(values.values())
        move = turn.rng.choice([move for move, value in values.items() if value == best])
        tell_of_values(game, state, "Judge each move by where it leads.", values, "looks")
        shown = values if turn.detail == "all" else None
        return Choice(move, best, 1, len(values), values=shown, learned=learned_by(game))


def looks(game: Game[Any], state: Any, player: int, rolls: int) -> float:
    """What a state is worth at a glance, averaged over a roll that comes next."""
    if game.finished(state):
        return game.utility(state, player)
    if state.to_move != CHANCE or not rolls:
        return game.evaluate(state, player)
    return sum(
        game.probability(state, move) * looks(game, game.play(state, move), player, rolls - 1)
        for move in game.moves(state)
    )
