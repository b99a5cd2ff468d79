"""Games in everyday Python, beside a textbook alpha-beta in CPython on the same rules.

Both deepen on the same positions, a third and two thirds of the way through random games and at
their start, and both count each position that they visit. With chance, both take the average.
"""

import math
import random
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy
from measure import heading, row, timed

from plyground.engine import CHANCE, Game, load_agent, load_game
from plyground.engine.compiled.bridge import is_compiled
from plyground.engine.game import random_game

EVERYDAY = Path(__file__).parents[1] / "tests" / "everyday"
SECONDS, TURNS = 0.08, 4
"""For each position."""
PEERS = {
    "othello_grid.py": "othello",
    "breakthrough_enum.py": "breakthrough",
    "hex_sets.py": "hex(board_size=5)",
    "hex_sets.py:size=11": "hex(board_size=11)",
    "checkers_dict.py": "checkers",
}


class Textbook:
    def __init__(self, game: Game[Any], player: int) -> None:
        self.game, self.player, self.nodes = game, player, 0
        self.deadline = time.perf_counter() + SECONDS

    def alphabeta(self, state: Any, depth: int, alpha: float, beta: float) -> float:
        self.nodes += 1
        if not self.nodes % 64 and time.perf_counter() > self.deadline:
            raise TimeoutError
        if self.game.finished(state):
            return self.game.utility(state, self.player)
        if depth == 0:
            return 0
        children = self.game.next_states(state)
        children = list(children.values()) if isinstance(children, dict) else children
        if state.to_move == CHANCE:
            values = [self.alphabeta(child, depth, -math.inf, math.inf) for child in children]
            return sum(values) / len(values)
        for child in children:
            value = self.alphabeta(child, depth - 1, alpha, beta)
            if state.to_move == self.player:
                alpha = max(alpha, value)
            else:
                beta = min(beta, value)
            if alpha >= beta:
                break
        return alpha if state.to_move == self.player else beta


def textbook(game: Game[Any], state: Any) -> tuple[int, float]:
    search, began = Textbook(game, state.to_move), time.perf_counter()
    with suppress(TimeoutError):
        for depth in range(1, 40):
            search.alphabeta(state, depth, -math.inf, math.inf)
    return search.nodes, time.perf_counter() - began


def ours(game: Game[Any], state: Any, table: bool = True) -> tuple[int, float]:
    name = "expectiminimax" if game.has_chance else "alphabeta"
    choice = load_agent(f"{name}:time={SECONDS},table={table}").analyze(game, state, seed=0)
    return choice.nodes, choice.seconds


def positions(game: Game[Any]) -> Iterator[Any]:
    for seed in range(2):
        line = random_game(game, game.start, random.Random(seed), 10_000)
        choices = [s for s in line if not game.finished(s) and s.to_move != CHANCE]
        yield from (choices[len(choices) * third // 3] for third in range(seed, 3))


def rates(game: Game[Any], *searches: Callable[[Any], tuple[int, float]]) -> list[float]:
    """Positions a second. They take turns at each position, and each one's best turn counts."""
    totals = numpy.zeros((len(searches), 2))
    for state in positions(game):
        turns = [[search(state) for search in searches] for _ in range(TURNS)]
        totals += [max(runs, key=lambda run: run[0] / run[1]) for runs in zip(*turns, strict=True)]
    return [nodes / seconds for nodes, seconds in totals]


def alpha_beta() -> None:
    """Without its table, our search visits about the same tree as the textbook's."""
    heading(
        "Game", "Textbook, a second", "Ratio", "With the table", "Interpreted", "With the table"
    )
    compiled = []
    for file in sorted(EVERYDAY.glob("*.py")):
        game, slow = load_game(str(file)), load_game(str(file))
        slow.compiled = False
        searches = [partial(ours, each, table=t) for each in (game, slow) for t in (False, True)]
        peer, *others = rates(game, partial(textbook, game), *searches)
        ratios = [each / peer for each in others]
        compiled += [ratios[:2]] * is_compiled(game)
        row(file.stem, f"{peer:,.0f}", *(f"{ratio:.{1 + (ratio < 2)}f}" for ratio in ratios))
    means = (f"{statistics.geometric_mean(column):.1f}" for column in zip(*compiled, strict=True))
    row("Geometric mean of those that compile", "", *means, "", "")


def monte_carlo() -> None:
    """The best of three searches of the start, against OpenSpiel's C++ bot."""
    import pyspiel
    from bench_mcts import bot

    heading("Game", "Simulations a second", "OpenSpiel", "Ratio")
    for spec, name in PEERS.items():
        game, peer = load_game(f"{EVERYDAY}/{spec}"), pyspiel.load_game(name)
        count, our_times, their_times = 1000 if "11" in spec else 5000, [], []
        for seed in range(3):
            our_times.append(load_agent(f"mcts:sims={count}").analyze(game, seed=seed).seconds)
            their_times.append(timed(bot(peer, seed, count).step, peer.new_initial_state())[1])
        rates = (f"{count / min(times):,.0f}" for times in (our_times, their_times))
        row(spec, *rates, f"{min(their_times) / min(our_times):.2f}")


def main() -> None:
    alpha_beta()
    print()
    monte_carlo()
