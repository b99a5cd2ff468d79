"""Temporal-difference learning from self-play: TD(λ) (Sutton, 1988), as in TD-Gammon.

Sutton and Barto, "The λ-return" and "Games, Afterstates, and Other Special Cases". The network
values *afterstates*: those just after a move, before any roll. Each player makes the move whose
afterstate is best for them. Once a game is over, each afterstate's value is moved towards its
λ-return, which is worked out from the last to the first:

    G(t) = (1 - λ) × V(t + 1) + λ × G(t + 1)        and at the end, G is the utility.

Some moves are random, so that all kinds of position are seen. What follows such a move says
nothing of what came before it, so there the return starts afresh.
"""

from typing import Any

from ...engine.compiled.bridge import specialise
from ...engine.game import CHANCE, Game
from ...engine.networks.network import LEAF_WORDS
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Shared, States, alone, reals, words
from ...engine.primitives.vectors import scratch_words
from ..mcts.rollout import Rollout
from ..search.facts import require_number

LAMBDA = 0.7
RANDOM_MOVES = 2.0
"""In a game, on average, beside those of the opening."""
MOST_EXPLORATION, OPENING_SHARE, LONGEST_OPENING = 0.15, 0.7, 9
LONGEST_GAME = 2**16


class Tally(Shared):
    games: int
    mean_length: float


def self_play(learner: "Learner", start: Any, games: int, rate: float) -> int:
    """Play games, and learn from each, until the timer runs out."""
    tally = learner.tally
    for _ in range(games):
        length = learner.play_game(start)
        learner.learn_from_game(length, rate)
        tally.games += 1
        tally.mean_length += (length - tally.mean_length) / 100
        if learner.timer.stopped:
            break
    return tally.games


class Learner:
    """One thread's part. Threads change the same weights with no lock, which is called Hogwild."""

    def __init__(self, game: Any, mean_length: float, seed: int, timer: Budget) -> None:
        """The game has the network as its evaluation."""
        self.game: Game[Any] = game
        self.network, self.budget, self.tally = game.value_network, alone(Budget), alone(Tally)
        self.rollout, self.timer = Rollout(game, self.budget), timer
        self.rollout.rng.seed(seed)
        self.tally.mean_length = mean_length
        # Opponents who both stall need random moves to show them better. Alone, long is good.
        self.least_epsilon = RANDOM_MOVES / mean_length if len(game.players) > 1 else 0.0
        self.opening = int(min(LONGEST_OPENING, OPENING_SHARE * mean_length))
        self.longest = int(min(LONGEST_GAME, 200 + 100 * mean_length))
        self.afterstates = States(game.start, self.longest + 1)
        self.is_random = words(self.longest + 1)
        """For each afterstate, whether a random move led to it."""
        self.returns, self.values = reals(len(game.players)), reals(len(game.players))
        self.play = specialise(self_play, self, game, "self-play")

    def play_game(self, start: Any) -> int:
        """Keep the afterstates, and put the utilities in `returns`. Returns how many are kept."""
        game, rng, state, length = self.game, self.rollout.rng, start, 0
        opening = rng.below(self.opening + 1)
        epsilon = max(self.least_epsilon, RANDOM_MOVES / max(1.0, self.tally.mean_length))
        epsilon = min(epsilon, MOST_EXPLORATION)
        self.is_random[0] = False
        for _ in range(4 * self.longest):
            if length == self.longest or game.finished(state):
                break
            self.budget.spend()
            if state.to_move == CHANCE:
                state = game.play(state, self.rollout.random_move(state))
                continue
            self.is_random[length] = length < opening or rng.fraction() < epsilon
            if self.is_random[length]:
                state = game.play(state, self.rollout.random_move(state))
            else:
                state = game.play(state, self.rollout.greedy_move(state))
            if not game.finished(state):
                self.afterstates[length] = state
                state, length = self.afterstates[length], length + 1
                self.is_random[length] = False
        for player in range(self.network.output_count):
            self.returns[player] = self.rollout.worth(state, player)
            require_number(self.returns[player])
        return length

    def learn_from_game(self, length: int, rate: float) -> None:
        game: Any = self.game
        network, returns, values = self.network, self.returns, self.values
        leaves = scratch_words(LEAF_WORDS)
        for time in range(length - 1, -1, -1):
            is_cut = self.is_random[time + 1]
            count = game.write_leaves(self.afterstates[time], leaves)
            symmetry = self.rollout.rng.below(network.inputs.symmetries)
            network.learn(leaves, count, symmetry, returns, 0.0 if is_cut else rate, values)
            decay = 0.0 if is_cut else LAMBDA
            for player in range(network.output_count):
                returns[player] = (1 - decay) * values[player] + decay * returns[player]
