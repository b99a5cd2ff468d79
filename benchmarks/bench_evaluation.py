"""The shipped evaluations against plain score or material, at equal time.

Both sides are `expectiminimax`. The plain side searches its own copy of the game, so it pays for no
features. Each pair of games swaps seats on a new board or arrangement, with seeds from 1,000, which
the weights were not fitted on, after two random plies.
"""

import random
from collections import Counter
from typing import Any

from measure import elo, heading, row

from plyground.engine import CHANCE, Referee, Turn, load_agent
from plyground.games.einstein import EinStein
from plyground.games.einstein.rules import CUBES, GONE, square_of
from plyground.games.war import War

SECONDS, PAIRS = 0.004, 150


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


def pair(games: list[Any], seed: int) -> list[float]:
    """What the first game's evaluation gets in each seat."""
    agents, utilities = [load_agent(f"expectiminimax:time={SECONDS},memory=1") for _ in games], []
    for agent, game in zip(agents, games, strict=True):
        agent.prepare(game)
    for seat in (0, 1):
        referee, rng, plies = Referee(games[0], seed=seed), random.Random(seed), 0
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


def main(
    names: Any = ("classic", "duel", "battle", "attrition", "einstein"), pairs: int = PAIRS
) -> None:
    heading("Game", "Games", "Elo", "Mean utility", "Pairs won, by their sum")
    for name in names:
        scores, sums = Counter[int](), []
        for seed in range(1000, 1000 + pairs):
            if name == "einstein":
                games = [kind(seed) for kind in (EinStein, PlainEinStein)]
            else:
                games = [kind("random", name, seed=seed) for kind in (War, PlainWar)]
            utilities = pair(games, seed)
            scores[sum((utility > 0) + (utility >= 0) for utility in utilities)] += 1
            sums.append(sum(utilities))
        ahead = sum((total > 0) + (total >= 0) for total in sums) / 2 / pairs
        row(
            name,
            2 * pairs,
            elo([scores[n] for n in range(5)]),
            f"{sum(sums) / 2 / pairs:+.2f}",
            f"{ahead:.0%}",
        )
