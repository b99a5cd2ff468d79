"""Learn the weights that War and EinStein ship with: self-play into a log, then `fit`.

    python examples/fit_evaluations.py FOLDER [classic duel battle attrition einstein]

The boards are those of seeds 1 to 100. Running it again in a new folder, with the new weights
written into the games, is one more round of learning.
"""

import json
import subprocess
import sys
from pathlib import Path

GAMES = {
    rules: f"war:rules={rules},board=random" + ",seed={}"
    for rules in ("classic", "duel", "battle", "attrition")
}
GAMES["einstein"] = "einstein:seed={}"


def plyground(*arguments):
    subprocess.run([sys.executable, "-m", "plyground.frontends.cli", *arguments], check=True)


def main(folder, *names):
    Path(folder).mkdir(exist_ok=True)
    for name in names or GAMES:
        plan, log, weights = (Path(folder, name + end) for end in (".toml", ".jsonl", ".json"))
        depth, games = (3, 60) if name == "einstein" else (4, 16)
        plan.write_text(
            f"game = {json.dumps([GAMES[name].format(seed) for seed in range(1, 101)])}\n"
            f'agents = ["expectiminimax:depth={depth}", "expectiminimax:depth={depth - 1}"]\n'
            f"games = {games}\nopening = 4\nseed = 1\n"
        )
        plyground("tournament", plan, "--log", log)
        plyground("fit", log, "--out", weights)


if __name__ == "__main__":
    main(*sys.argv[1:])
