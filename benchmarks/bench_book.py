"""`perfect` with its book, in whole games of Connect Four, checked move by move by BitBully.

BitBully, with its own database, gives the score of every move. Each of ours must have the best.
The opponents are random, perfect (any move of the best score), or mostly perfect; seats alternate.
"""

import random
import statistics

import bitbully
from measure import heading, row

from plyground.engine import Referee, load_agent, load_game

GAMES = 40
SLIPS = {"random": 1.0, "perfect": 0.0, "one slip in four": 0.25}


def main() -> None:
    game, agent, judge = (
        load_game("connect4"),
        load_agent("perfect"),
        bitbully.BitBully("12-ply-dist"),
    )
    heading(
        "Opponent", "Games", "Our moves", "Worse than the best", "Slowest", "Median game's slowest"
    )
    for title, slips in SLIPS.items():
        faults, times = 0, list[list[float]]()
        for number in range(GAMES):
            referee, rng = Referee(game, seed=number), random.Random(number)
            agent.prepare(game)
            times.append([])
            while not referee.finished:
                scores = judge.score_all_moves(
                    bitbully.Board([step.move for step in referee.history])
                )
                best = [move for move, score in scores.items() if score == max(scores.values())]
                if referee.to_move == number % 2:
                    choice = referee.turn().ask(agent)
                    faults += referee.play(choice).move not in best
                    times[-1].append(choice.seconds)
                else:
                    referee.play(rng.choice(sorted(scores if rng.random() < slips else best)))
        slowest = [*map(max, times)]
        figures = f"{max(slowest):.1f} s", f"{statistics.median(slowest):.2f} s"
        row(title, GAMES, sum(map(len, times)), faults, *figures)
