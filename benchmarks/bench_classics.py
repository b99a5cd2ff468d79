"""Monte Carlo tree search on the classic games, against OpenSpiel's C++ MCTSBot.

Each side searches the start with random rollouts, on one thread, for about half a second. The
figure is the best of three such searches, taken in turn.
"""

from pathlib import Path

import pyspiel
from bench_mcts import bot
from measure import heading, row, timed

from plyground.engine import load_agent, load_game

BREAKTHROUGH = str(Path(__file__).parents[1] / "examples" / "breakthrough.py")
GAMES = {
    "othello": ("othello", "othello"),
    "checkers": ("checkers", "checkers"),
    "hex": ("hex:swap=false", "hex"),
    "ultimate": ("ultimate", "ultimate_tic_tac_toe"),
    "breakthrough": (BREAKTHROUGH, "breakthrough"),
}
OURS, THEIRS = 100_000, 10_000


def main() -> None:
    heading("Game", "Plyground", "OpenSpiel", "Ratio")
    for name, (spec, peer_name) in GAMES.items():
        game, peer, ours, theirs = load_game(spec), pyspiel.load_game(peer_name), [], []
        for seed in range(3):
            ours.append(OURS / load_agent(f"mcts:sims={OURS}").analyze(game, seed=seed).seconds)
            theirs.append(THEIRS / timed(bot(peer, seed, THEIRS).step, peer.new_initial_state())[1])
        row(name, f"{max(ours):,.0f}", f"{max(theirs):,.0f}", f"{max(ours) / max(theirs):.1f}")
