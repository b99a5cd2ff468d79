"""This checkout against an earlier commit: `python benchmarks/compare.py COMMIT [WORD ...]`.

Each side runs in a process of its own, and they take turns at the same work. The best of several
turns counts. The values must be equal. With words, only the rows that contain one are run.
"""

import importlib.util
import json
import subprocess
import sys
import tempfile
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
TURNS = 9
PACKAGES = [f"plyground.{name}" for name in ("engine", "games", "agents", "frontends")]
WORK = [
    ("connect4:height=7", "4453", "alphabeta:depth=9,table=false,ordering=false"),
    ("connect4:height=7", "", "alphabeta:depth=16"),
    ("connect4:height=7", "", "minimax:depth=8"),
    ("connect4", "44531", "perfect:book=none,vary=false"),
    ("connect4", "44531", "perfect:book=none,vary=false,threads=2"),
    ("connect4:height=7", "", "alphabeta:depth=17,threads=2"),
    ("connect4", "", "mcts:sims=300000"),
    ("connect4:width=10", "", "alphabeta:depth=12"),
    ("war", "", "alphabeta:depth=8"),
    ("war:rules=battle", "", "alphabeta:depth=8"),
    ("war:coin=0.5", "", "expectiminimax:depth=7"),
    ("tictactoe:coin=0.75,width=4", "", "expectiminimax:depth=10"),
    (f"{ROOT}/examples/kalah.py", "", "alphabeta:depth=18"),
]


class Checkout:
    """Makes Python import Plyground from a folder, wherever it is installed."""

    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name not in PACKAGES:
            return None
        file = self.folder / name.partition(".")[2] / "__init__.py"
        return importlib.util.spec_from_file_location(name, file)


def serve(folder: str) -> None:
    sys.meta_path.insert(0, Checkout(folder))  # pyright: ignore
    from plyground.engine import Referee, load_agent, load_game

    for line in sys.stdin:
        spec, moves, agent = json.loads(line)
        referee = Referee(load_game(spec))
        referee.play_all(moves)
        choice = load_agent(agent).analyze(referee.game, referee.state, detail="move")
        print(json.dumps([choice.seconds, choice.value, choice.nodes]), flush=True)


def ask(side: "subprocess.Popen[str]", work: tuple[str, ...]) -> list[float]:
    assert side.stdin and side.stdout
    print(json.dumps(work), file=side.stdin, flush=True)
    return json.loads(side.stdout.readline())


def main(commit: str, *words: str) -> None:
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-xC", earlier], input=archive, check=True)
        pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        command = [sys.executable, __file__, "--serve"]
        sides = [subprocess.Popen([*command, folder], **pipes) for folder in (earlier, ROOT)]
        print("| Game | Agent | Before | After | Ratio of times | Ratio of nodes |")
        print("| --- " * 6 + "|")
        for work in WORK:
            if words and not any(word in " ".join(work) for word in words):
                continue
            turns = [[ask(side, work) for side in sides] for _ in range(TURNS)]
            (old, old_value, old_nodes), (new, value, nodes) = map(min, zip(*turns, strict=True))
            assert "mcts" in work[2] or abs(value - old_value) < 1e-6, (work, old_value, value)
            figures = f"{old:.3f} s | {new:.3f} s | {new / old:.2f} | {nodes / old_nodes:.2f}"
            print(f"| {Path(work[0]).name} | {work[2]} | {figures} |", flush=True)
        for side in sides:
            side.communicate()


if __name__ == "__main__":
    serve(sys.argv[2]) if sys.argv[1] == "--serve" else main(*sys.argv[1:])
