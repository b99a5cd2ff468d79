"""Summarise the log of war_study.toml: `python examples/war_study.py study.jsonl`."""

import json
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from plyground.engine import Referee, load_game


def final_owners(entry):
    referee = Referee(load_game(entry["game"]))
    referee.play_all(" ".join(entry["moves"]))
    return {(cell.column, cell.row): cell.owner for cell in referee.game.scene(referee.state).cells}


def clustering(owners):
    """The share of neighbouring squares with one owner: 0 for a chessboard, about 0.5 by chance."""
    pairs = [((c, r), (c + dc, r + dr)) for c, r in owners for dc, dr in ((1, 0), (0, 1))]
    return fmean(owners[one] == owners[other] for one, other in pairs if other in owners)


def main(path):
    groups = defaultdict(list)
    for entry in map(json.loads, Path(path).read_text("utf-8").splitlines()[1:]):
        owners, rules = final_owners(entry), entry["game"].partition("rules=")[2] or "classic"
        groups[rules, " v ".join(entry["agents"])].append(
            entry | {"clustering": clustering(owners)}
        )
        print(f"\n{entry['game']}: {' v '.join(entry['agents'])}")
        print(*(f"{name} {entry[name]}" for name in ("scores", "nodes", "seconds")), sep="\n")
        for row in sorted({row for _, row in owners}):
            print(*("BG"[owner] for (_, r), owner in owners.items() if r == row))
    print(
        "\n| Rules | Blue v green | Blue wins | Blue's lead | Nodes a game | Seconds | Clustering |"
    )
    print("|---" * 7 + "|")
    for (rules, agents), games in groups.items():
        wins = f"{sum(game['winner'] == 'blue' for game in games)} of {len(games)}"
        lead = fmean(game["utility"]["blue"] for game in games)
        nodes, seconds = (
            fmean(sum(g[name].values()) for g in games) for name in ("nodes", "seconds")
        )
        together = fmean(game["clustering"] for game in games)
        figures = f"{lead:+.0f} | {nodes:,.0f} | {seconds:.2f} | {together:.2f}"
        print(f"| {rules} | {agents} | {wins} | {figures} |")


if __name__ == "__main__":
    main(sys.argv[1])
