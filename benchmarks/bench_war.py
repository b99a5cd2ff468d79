"""Alpha-beta to depth 9 from the start of classic War, on the five boards of the CS440 course.

The peer is the usual course solution, a textbook alpha-beta in Python that counts points. It gets
the same time, and the table shows the deepest search that it completes.
"""

import math
import time
from contextlib import suppress
from typing import Any

from measure import data, heading, row

from plyground.engine import Game, load_agent, load_game

BOARDS = ("Keren", "Narvik", "Sevastopol", "Smolensk", "Westerplatte")


def deepest_within(game: Game[Any], seconds: float) -> int:
    def textbook(state: Any, depth: int, alpha: float, beta: float) -> float:
        if depth == 0:
            return game.utility(state, state.to_move)
        if time.perf_counter() > deadline:
            raise TimeoutError
        for move in game.moves(state):
            alpha = max(alpha, -textbook(game.play(state, move), depth - 1, -beta, -alpha))
            if alpha >= beta:
                break
        return alpha

    depth = 0
    with suppress(TimeoutError):
        while True:
            deadline = time.perf_counter() + seconds
            textbook(game.start, depth + 1, -math.inf, math.inf)
            depth += 1
    return depth


def main() -> None:
    heading("Board", "Depth 9", "Positions", "Textbook depth in that time")
    for board in BOARDS:
        game = load_game(f"war:board={data(f'war/{board}.txt')}")
        choice = load_agent("alphabeta:depth=9").analyze(game)
        row(
            board,
            f"{choice.seconds:.2f} s",
            f"{choice.nodes:,}",
            deepest_within(game, choice.seconds),
        )
