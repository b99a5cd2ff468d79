"""Trains the networks that the built-in games ship with.

    python examples/train_networks.py FOLDER [GAME ...]

Each is left in FOLDER. `benchmarks/bench_shipped.py` tests whether one is a gain. If it is, copy it
to the game's folder as network.json, and give the game the base class `ShipsNetwork`.
"""

import subprocess
import sys
from pathlib import Path

RECIPES = {
    "connect4": "--time 300",
    "othello": "--time 300",
    "backgammon": "--games 1300000 --jobs 1",
    "2048": "--games 200000 --jobs 1",
    "einstein": "--games 3000000 --jobs 1",
    "checkers": "--games 450000 --jobs 1",
    "ultimate": "--games 350000 --jobs 1 --hidden 128",
    "gomoku": "--games 50000 --jobs 1",
    "hex": "--games 20000 --jobs 1",
}


def main(folder: str, *games: str) -> None:
    for game in games or RECIPES:
        command = [sys.executable, "-m", "plyground.frontends.cli", "train", game, "--seed", "1"]
        out = ["--fresh", "--out", str(Path(folder) / f"{game}.json")]
        subprocess.run([*command, *RECIPES[game].split(), *out], check=True)


if __name__ == "__main__":
    main(*sys.argv[1:] or sys.exit(__doc__))
