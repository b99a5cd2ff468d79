"""Steps a second of `pettingzoo_env("connect4")`, beside PettingZoo's own Connect Four.

Both go through the same loop, and play the same random games: `last()` with its observation, a
choice among the actions of the mask, and `step()`. The rounds alternate, and the median counts.
"""

import random
import statistics
import warnings
from typing import Any

from measure import heading, row, timed

from plyground.engine import pettingzoo_env

GAMES, ROUNDS = 300, 9


def play(env: Any) -> int:
    rng, steps = random.Random(0), 0
    for _ in range(GAMES):
        env.reset()
        for _ in env.agent_iter():
            observation, _, is_over, is_cut, _ = env.last()
            actions = observation["action_mask"].nonzero()[0]
            env.step(None if is_over or is_cut else int(rng.choice(actions.tolist())))
            steps += 1
    return steps


def main() -> None:
    with warnings.catch_warnings(action="ignore"):
        from pettingzoo.classic import connect_four_v3

    envs = {
        "Plyground": pettingzoo_env("connect4"),
        "`connect_four_v3.env()`": connect_four_v3.env(),
        "`connect_four_v3.raw_env()`, with no checks": connect_four_v3.raw_env(),
    }
    rounds = [[timed(play, env) for env in envs.values()] for _ in range(ROUNDS)]
    assert len({steps for each in rounds for steps, _ in each}) == 1
    heading("Environment", "Steps a second", "Plyground's ratio to it")
    for place, name in enumerate(envs):
        speed = statistics.median(each[place][0] / each[place][1] for each in rounds)
        ratio = statistics.median(each[place][1] / each[0][1] for each in rounds)
        row(name, f"{round(speed, -2):,.0f}", f"{ratio:.1f}")
