"""The networks that ship: against the written evaluations, GNU Backgammon, and the 2048 tile.

The first is a sequential test of `hard` at 10 ms a move, for a lead of 50 Elo against one of none.
With PLYGROUND_NETWORKS set to a folder, the networks are those that `train_networks.py` left there.
"""

import os
import signal
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

from bench_training import match, pairs_of, score
from gnubg_player import Gnubg, program
from measure import Missing, heading, row

from plyground.engine import CHANCE, Referee, load_agent, load_game
from plyground.engine.plugins.registry import registered
from plyground.engine.tournament.ratings import SPRT_BOUND, log_likelihood_ratio

GAMES = ("connect4", "othello", "checkers", "backgammon")
HARD, LEAD, MOST_GAMES = "hard:time=0.01", 50, 2000
BACKGAMMON_GAMES, SOLITAIRE_GAMES = 1000, 50
PROCESSES = 20
"""gnubg sleeps between evaluations, so it takes many to keep two cores busy."""


def with_network(agent: str, game: str) -> str:
    folder = os.environ.get("PLYGROUND_NETWORKS")
    return f"{agent},weights={Path(folder) / game}.json" if folder else agent


def sequential_tests(games: Any = GAMES) -> None:
    heading("Game", "Against the written evaluation", "The test")
    for game in games:
        agents = with_network(HARD, game), f"{HARD},weights=none"
        options = "--sprt", "--elo1", LEAD, "--games", MOST_GAMES, "--opening", 4
        utilities = match(game, *agents, *options)
        evidence = log_likelihood_ratio(pairs_of(utilities), 0, LEAD)
        verdict = "undecided" if abs(evidence) < SPRT_BOUND else ("no gain", "a gain")[evidence > 0]
        row(f"`{game}`", score(utilities), verdict)


def against_gnubg(first_seed: int) -> list[float]:
    game, ours = load_game("backgammon"), with_network("expectiminimax:depth=2", "backgammon")
    agents, utilities = [load_agent(ours), Gnubg()], []
    agents[0].prepare(game)
    for seed in range(first_seed, first_seed + BACKGAMMON_GAMES // PROCESSES // 2):
        for seat in (0, 1):
            referee = Referee(game, seed=seed)
            while (mover := referee.to_move) is not None:
                agent = agents[mover != seat]
                referee.roll() if mover == CHANCE else referee.play(referee.turn().ask(agent))
            utilities.append(referee.utilities[seat])
    return utilities


def backgammon() -> None:
    if not program():
        raise Missing("it needs gnubg")
    with ProcessPoolExecutor(
        PROCESSES, None, signal.signal, (signal.SIGINT, signal.SIG_IGN)
    ) as pool:
        utilities = [
            each
            for some in pool.map(against_gnubg, range(0, 1000 * PROCESSES, 1000))
            for each in some
        ]
    print(f"\nAt depth 2 against gnubg: {score(utilities)}, {mean(utilities):+.3f} points a game.")


def makes_2048(seed: int) -> bool:
    """The game is played only until it has that tile."""
    referee, agent = Referee(load_game("2048"), seed=seed), load_agent(HARD)
    agent.prepare(referee.game)
    while not referee.finished:
        referee.roll() if referee.to_move == CHANCE else referee.play(referee.turn().ask(agent))
        if "2048" in referee.game.format_position(referee.state).split()[0]:
            return True
    return False


def solitaire() -> None:
    with ProcessPoolExecutor(2) as pool:
        made = sum(pool.map(makes_2048, range(SOLITAIRE_GAMES)))
    print(f"\n`{HARD}` makes the 2048 tile in {made} of {SOLITAIRE_GAMES} games.")


def main() -> None:
    folder = os.environ.get("PLYGROUND_NETWORKS")
    names = {path.stem for path in Path(folder).glob("*.json")} if folder else {*GAMES}
    sequential_tests(sorted(names & registered("game").keys() - {"2048"}))
    backgammon()
    solitaire()
