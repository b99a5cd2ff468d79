"""GNU Backgammon at 0 plies, cubeless, as an agent. It values the position after each legal move.

The second half of this file runs inside `gnubg`, in the Python that is built into it.
"""

import json
import os
import shutil
import subprocess
import sys
from typing import Any

ANSWER = "best "


def serve() -> None:
    """For each line of boards, each with the opponent on roll, print the place of the best."""
    gnubg: Any = sys.modules["gnubg"]
    gnubg.command("new session")
    cube, context = (
        gnubg.cubeinfo(),
        {"cubeful": 0, "plies": 0, "deterministic": 1, "prune": 0, "noise": 0.0},
    )
    for line in sys.stdin:
        equities = [gnubg.evaluate(board, cube, context)[5] for board in json.loads(line)]
        print(f"{ANSWER}{equities.index(min(equities))}", flush=True)


if "gnubg" in sys.modules:
    serve()
else:
    from plyground.engine import Agent, Turn
    from plyground.games.backgammon.rules import BAR, count_on

    def program() -> str | None:
        return shutil.which("gnubg", path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/games")

    class Gnubg(Agent):
        def __init__(self) -> None:
            command = [str(program()), "--tty", "--quiet", "--no-rc", "--python", __file__]
            pipe, plain = subprocess.PIPE, {"PATH": os.defpath, "HOME": os.environ["HOME"]}
            self.process: Any = subprocess.Popen(
                command, -1, None, pipe, pipe, text=True, env=plain
            )

        def choose(self, turn: Turn) -> int:
            children = [turn.game.play(turn.state, move) for move in turn.moves]
            boards = [
                [
                    [count_on(side, point) for point in range(1, BAR + 1)]
                    for side in child.board[::-1]
                ]
                for child in children
            ]
            print(json.dumps(boards), file=self.process.stdin, flush=True)
            answer = next(line for line in self.process.stdout if line.startswith(ANSWER))
            return turn.moves[int(answer.removeprefix(ANSWER))]
