"""Exact Connect Four against BitBully: one thread, no book.

The two take each position in turn, so that a change in the machine's speed hits both. Each starts
a set with an empty table and keeps it through the set. Ours finds a best move as well as the score.
"""

import bitbully
from measure import data, heading, row, timed

from plyground.engine import Turn, load_agent, load_game

SETS = (("Test_L2_R2", 1000), ("Test_L1_R2", 100), ("Test_L1_R3", 30))


def main() -> None:
    game = load_game("connect4")
    heading("Positions", "Plyground", "BitBully", "Ratio")
    for name, count in SETS:
        ours, peer = load_agent("perfect:memory=128,vary=false,book=none"), bitbully.BitBully(None)
        ours.prepare(game)
        our_time = peer_time = 0.0
        for line in data(f"connect4/{name}").read_text().splitlines()[:count]:
            moves, expected = line.split()
            choice = Turn(game, game.parse_position(moves), detail="move").ask(ours)
            score, seconds = timed(peer.mtdf, bitbully.Board([int(m) - 1 for m in moves]))
            assert choice.score == score == int(expected), moves
            our_time, peer_time = our_time + choice.seconds, peer_time + seconds
        times = f"{our_time:.1f} s", f"{peer_time:.1f} s"
        row(f"{count:,} of {name}", *times, f"{our_time / peer_time:.2f}")
