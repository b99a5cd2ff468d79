"""How many free squares of War `perfect` solves in a second.

The positions come from games of `medium` against itself on five random 6x6 boards. The figure is
the most free squares at which the median solve takes under a second, on one thread. The peer is
alpha-beta run to the end, which has the same rules and ordering but no bounds on the score.
"""

import itertools
import statistics

from measure import heading, row

from plyground.engine import load_agent, load_game, play_game


def reach(records: list, spec: str) -> int:
    for free in itertools.count(9):
        agent = load_agent(spec)
        choices = [
            agent.analyze(r.game, r.history[-1 - free].state, detail="move") for r in records
        ]
        if statistics.median(c.seconds if c.exact else 9 for c in choices) > 1:
            break
    return free - 1


def main() -> None:
    heading("Rules", "`perfect`", "`alphabeta`")
    for rules in ("classic", "duel", "battle", "attrition"):
        games = (load_game(f"war:rules={rules},board=random,seed={seed}") for seed in range(5))
        records = [play_game(game, [load_agent("medium")] * 2, seed=1) for game in games]
        solver, peer = "perfect:time=1.05,vary=false,memory=64", "alphabeta:time=1.05,memory=64"
        row(rules, reach(records, solver), reach(records, peer))
