"""What RAVE gains, against plain UCT and against alpha-beta with the game's evaluation.

Pairs of games swap seats after two random plies. Each side has the same time for a move.
"""

from bench_levels import gap
from measure import heading, row

GAMES, SECONDS = 20, 0.03


def main() -> None:
    heading("Game", "Over `mcts`", "Over `alphabeta`")
    for game in ("hex", "gomoku"):
        rave, rivals = f"mcts:rave=true,time={SECONDS}", ("mcts", "alphabeta")
        row(game, *(gap(game, rave, f"{rival}:time={SECONDS}", GAMES) for rival in rivals))
