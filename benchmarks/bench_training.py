"""How strong a network is after some minutes of `plyground train`, on two cores.

Connect Four is judged by its mistakes: moves that turn a win into less or a draw into a loss, on
965 hard openings. The others play pairs of games that swap seats after a random opening. It takes
50 minutes. With PLYGROUND_NETWORKS set to a folder, networks are kept there, and not trained again.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from statistics import mean, stdev

from measure import Missing, data, elo, heading, row

from plyground.engine import Turn, load_agent, load_game

COMMAND = [sys.executable, "-m", "plyground.frontends.cli"]
EVERYDAY = Path(__file__).parents[1] / "tests" / "everyday"
FOLDER = Path(os.environ.get("PLYGROUND_NETWORKS") or tempfile.mkdtemp())


def trained(game: str, seconds: int) -> Path:
    path = FOLDER / f"{re.sub('[:=]', '-', Path(game).stem)}.json"
    if not path.exists():
        command = [*COMMAND, "train", game, "--time", str(seconds), "--seed", "1", "--out", path]
        subprocess.run(command, capture_output=True, check=True)
    return path


def match(game: str, ours: str, theirs: str, *options: object) -> list[float]:
    """Our utility in each game."""
    command = [*COMMAND, "match", game, ours, theirs, "--seed", "1", "--jobs", "2", "--json"]
    done = subprocess.run([*command, *map(str, options)], capture_output=True)
    entries = [*map(json.loads, done.stdout.splitlines())]
    if not entries or any(entry["forfeit"] for entry in entries):
        raise Missing(f"the match was not played out: {done.stderr.decode()[-300:]}")
    return [[*each["utility"].values()][each["agents"].index(ours)] for each in entries]


def pairs_of(utilities: list[float]) -> list[int]:
    points = [(utility > 0) + (utility >= 0) for utility in utilities]
    totals = Counter(map(sum, zip(points[::2], points[1::2], strict=False)))
    return [totals[total] for total in range(5)]


def score(utilities: list[float]) -> str:
    share = mean((utility > 0) + (utility >= 0) for utility in utilities) / 2
    return f"{share:.1%} of {len(utilities)} games: {elo(pairs_of(utilities))} Elo"


def mistakes(weights: object) -> str:
    game, agent = load_game("connect4"), load_agent(f"alphabeta:depth=8,weights={weights}")
    agent.prepare(game)
    made = []
    for line in data("connect4/L1_R3_move_scores.txt").read_text().splitlines():
        position, best, *scores = line.split()
        chosen = scores[Turn(game, game.parse_position(position)).ask(agent).move]
        made.append(game.score_utility(int(chosen)) < game.score_utility(int(best)))
    return f"{mean(made):.1%}"


def connect4() -> None:
    result = f"{mistakes(trained('connect4', 300))} (untrained: {mistakes('none')})"
    row("`connect4`", 300, "mistakes at depth 8", result)


def othello() -> None:
    if not (rhino := shutil.which("gtp-rhino", path=f"{os.environ['PATH']}{os.pathsep}/usr/games")):
        raise Missing("it needs gtp-rhino")
    ours = f"hard:time=0.1,weights={trained('othello', 300)}"
    for level in (3, 4):
        theirs = f"gtp:command={rhino} -l {level} -b 0"
        utilities = match("othello", ours, theirs, "--games", 100, "--opening", 6)
        row("`othello`", 300, f"`gtp-rhino -l {level} -b 0`, we at 0.1 s", score(utilities))


def everyday() -> None:
    for name in ("breakthrough_enum", "kalah_list", "hex_sets"):
        game = str(EVERYDAY / f"{name}.py")
        agents = f"hard:time=0.03,weights={trained(game, 180)}", "mcts:time=0.03"
        utilities = match(game, *agents, "--games", 60, "--opening", 2)
        row(f"`{name}`", 180, "`mcts`, both at 0.03 s", score(utilities))


def war() -> None:
    for rules in ("classic", "duel", "battle", "attrition"):
        game = f"war:rules={rules}"
        agents = f"hard:time=0.01,weights={trained(game, 60)}", "hard:time=0.01"
        leads = match(game, *agents, "--games", 120, "--opening", 2)
        means = [mean(pair) for pair in zip(leads[::2], leads[1::2], strict=True)]
        points = f"{mean(means):+.0f} ± {2 * stdev(means) / len(means) ** 0.5:.0f} points"
        row(f"`{game}`", 60, "its written weights, both at 0.01 s", f"{score(leads)}, {points}")


def main(*names: str) -> None:
    heading("Game", "Seconds of training", "Against", "Result")
    for part in (connect4, othello, everyday, war):
        if not names or part.__name__ in names:
            part()
