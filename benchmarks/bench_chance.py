"""What Star1 and Star2 save, and how long Pig takes to solve.

Pruning is measured on every fourth choice of three random games, against the same search with
`pruning=false`, which keeps its table, ordering and alpha-beta between rolls. Pig is solved with an
empty cache, beside the same value iteration run interpreted on a much smaller game.
"""

import os
import random
import tempfile
from unittest import mock

from measure import heading, row

from plyground.engine import CHANCE, Choice, load_agent, load_game
from plyground.engine.game import random_game

SEARCHES = (("einstein", 6), ("war:coin=0.5", 5), ("war:coin=0.75,rules=battle", 5))


def main() -> None:
    heading("Game", "Depth", "Pruned", "Plain", "Ratio")
    for spec, depth in SEARCHES:
        game, states = load_game(spec), []
        for seed in range(3):
            played = [*random_game(game, game.start, random.Random(seed), 1000)][:-1]
            states += [state for state in played if state.to_move != CHANCE][1::4]
        agents = [load_agent(f"expectiminimax:depth={depth},pruning={on}") for on in (True, False)]
        pruned, plain = (sum(agent.analyze(game, s).nodes for s in states) for agent in agents)
        row(f"`{spec}`", depth, f"{pruned:,}", f"{plain:,}", f"{pruned / plain:.2f}")
    print()
    heading("Pig to", "Run", "Positions", "Time", "Positions a second")
    for goal, interpret in ((100, ""), (20, "1")):
        solved = solve_pig(goal, interpret)
        figures = (
            f"{solved.nodes:,}",
            f"{solved.seconds:.1f} s",
            f"{solved.nodes / solved.seconds:,.0f}",
        )
        row(goal, "interpreted" if interpret else "compiled", *figures)


def solve_pig(goal: int, interpret: str) -> Choice:
    with (
        tempfile.TemporaryDirectory() as cache,
        mock.patch.dict(os.environ, PLYGROUND_CACHE=cache, PLYGROUND_INTERPRET=interpret),
    ):
        return load_agent("perfect").analyze(load_game(f"pig:goal={goal}"))
