"""The Elo gaps between the levels, in each game.

Pairs of games swap seats after two random plies. So that thousands of games fit in minutes, `hard`
gets 100,000 positions a move, about a hundredth of its usual second; its real gap is larger.
"""

import json
import subprocess
import sys
from collections import Counter
from statistics import mean

from measure import elo, heading, row

from plyground.engine import load_agent, load_game, play_game

HARD = "hard:nodes=100000"
GAMES = {"tictactoe": 400, "connect4": 100, "war": 60, "einstein": 600, "pig": 1000}
GAMES |= {"othello": 20, "checkers": 20, "hex": 20, "ultimate": 20, "gomoku": 20, "backgammon": 80}
SOLITAIRE, SOLITAIRE_GAMES = "2048:size=3", 10


def gap(game: str, stronger: str, weaker: str, games: int) -> str:
    command = [sys.executable, "-m", "plyground.frontends.cli", "match", game, stronger, weaker]
    command += ["--games", str(games), "--opening", "2", "--seed", "1", "--jobs", "2", "--json"]
    lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
    points = []
    for entry in map(json.loads, lines):
        utility = [*entry["utility"].values()][entry["agents"].index(stronger)]
        points.append((utility > 0) + (utility >= 0))
    pairs = Counter(map(sum, zip(points[::2], points[1::2], strict=True)))
    return elo([pairs[total] for total in range(5)])


def mean_score(agent: str) -> float:
    game = load_game(SOLITAIRE)
    games = (play_game(game, [load_agent(agent)], seed) for seed in range(SOLITAIRE_GAMES))
    return mean(game.utility(referee.state, 0) for referee in games)


def main() -> None:
    heading("Game", "Games", "`medium` over `easy`", "`hard` over `medium`")
    for game, games in GAMES.items():
        row(game, games, gap(game, "medium", "easy", games), gap(game, HARD, "medium", games))
    print()
    heading(f"Mean score at {SOLITAIRE}", "`easy`", "`medium`", "`hard`")
    row(f"{SOLITAIRE_GAMES} games", *(f"{mean_score(a):,.0f}" for a in ("easy", "medium", HARD)))
