"""The shipped evaluations against plain score or material, at equal time.

Both sides are `expectiminimax`. The plain side searches its own copy of the game, so it pays for no
features. A clock cannot deal out milliseconds fairly, so each side's speed is measured first, and
it gets the positions that it searches in that time. Each pair of games swaps seats after two random
plies, on a new board or arrangement. The seeds start at 1,000, which no weights were fitted on.
"""

import random
import signal
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

from measure import elo, heading, row

from plyground.engine import CHANCE, Referee, Turn, load_agent, play_game
from plyground.games.einstein import EinStein
from plyground.games.einstein.rules import CUBES, GONE, square_of
from plyground.games.war import War

SECONDS, PAIRS, FIRST_SEED = 0.005, 150, 1000


class PlainWar(War):
    def evaluate(self, state: Any, player: int) -> float:
        return self.utility(state, player) * 0.99


class PlainEinStein(EinStein):
    def evaluate(self, state: Any, player: int) -> float:
        cubes = 0
        for cube in range(CUBES):
            cubes += int(square_of(state.own, cube) != GONE) - int(
                square_of(state.enemy, cube) != GONE
            )
        return (cubes if player == state.mover else -cubes) / 7


def twins(name: str, seed: int) -> list[Any]:
    if name == "einstein":
        return [kind(seed) for kind in (EinStein, PlainEinStein)]
    return [kind("random", name, seed=seed) for kind in (War, PlainWar)]


def allowances(name: str) -> list[int]:
    """The positions that each side searches in the time, over the positions of one game."""
    games, agent = twins(name, 0), load_agent("expectiminimax:nodes=300000,memory=1")
    steps = play_game(games[0], [load_agent("medium")] * 2, seed=0).history[:24]
    states = [step.state for step in steps if step.state.to_move != CHANCE][:-1]
    choices = [[agent.analyze(game, state) for game in games] for state in states]
    return [
        round(SECONDS * sum(c.nodes for c in side) / sum(c.seconds for c in side))
        for side in zip(*choices, strict=True)
    ]


def pair(name: str, nodes: list[int], seed: int) -> list[float]:
    """What the shipped evaluation gets in each seat."""
    games, utilities = twins(name, seed), []
    agents = [load_agent(f"expectiminimax:nodes={count},memory=1") for count in nodes]
    for seat in (0, 1):
        referee, rng, plies = Referee(games[0], seed=seed), random.Random(seed), 0
        for agent, game in zip(agents, games, strict=True):
            agent.prepare(game)
        while (mover := referee.to_move) is not None:
            if mover == CHANCE:
                referee.roll()
            elif (plies := plies + 1) <= 2:
                referee.play(rng.choice([*referee.legal_moves]))
            else:
                side = mover != seat
                referee.play(Turn(games[side], referee.state, plies, "move").ask(agents[side]))
        utilities.append(referee.utilities[seat])
    return utilities


def main(names: Any = ("classic", "duel", "battle", "attrition", "einstein")) -> None:
    heading("Game", "Positions a move, shipped and plain", "Elo", "Mean utility")
    for name in names:
        nodes, seeds = allowances(name), range(FIRST_SEED, FIRST_SEED + PAIRS)
        with ProcessPoolExecutor(2, None, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
            pairs = [*pool.map(partial(pair, name, nodes), seeds)]
        scores = Counter(sum((u > 0) + (u >= 0) for u in utilities) for utilities in pairs)
        gap, mean = elo([scores[n] for n in range(5)]), sum(map(sum, pairs)) / 2 / PAIRS
        row(name, " and ".join(f"{count:,}" for count in nodes), gap, f"{mean:+.2f}")
