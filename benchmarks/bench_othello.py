"""Othello endgames by the generic solver, with BitBully on Connect Four as a yardstick.

Ours solves the first three positions of the FFO suite, 40 to 42, on one thread. BitBully solves
Test_L2_R2. Each starts with an empty table, and the figure is the better of two rounds.
"""

import bitbully
from measure import data, heading, row, timed

from plyground.engine import Turn, load_agent, load_game


def ours() -> tuple[float, int]:
    game, agent = load_game("othello"), load_agent("perfect:memory=128,vary=false")
    agent.prepare(game)
    choices = []
    for line in data("othello/fforum-40-59.obf").read_text().splitlines()[:3]:
        choices.append(Turn(game, game.parse_instance(line), detail="move").ask(agent))
        assert choices[-1].score == int(line.split(";")[1].split(":")[1])
    return sum(choice.seconds for choice in choices), sum(choice.nodes for choice in choices)


def theirs() -> float:
    peer, lines = bitbully.BitBully(None), data("connect4/Test_L2_R2").read_text().splitlines()
    boards = [bitbully.Board([int(move) - 1 for move in line.split()[0]]) for line in lines]
    return sum(timed(peer.mtdf, board)[1] for board in boards)


def main() -> None:
    mine, peers = zip(*((ours(), theirs()) for _ in range(2)), strict=True)
    (seconds, nodes), peer = min(mine), min(peers)
    heading("Positions visited", "Plyground", "BitBully", "Ratio of times")
    row(f"{nodes:,}", f"{seconds:.1f} s", f"{peer:.1f} s", f"{seconds / peer:.2f}")
