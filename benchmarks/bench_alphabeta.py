"""Depth-limited alpha-beta on Connect Four against OpenSpiel's Python alpha_beta_search.

Both count each position generated. The peer is given an evaluation that costs nothing, and is
timed apart from being counted; ours runs its real evaluation, table and move ordering.
"""

from typing import Any

import pyspiel
from measure import heading, row, timed
from open_spiel.python.algorithms.minimax import alpha_beta_search

from plyground.engine import load_agent, load_game

OPENINGS = ("", "44", "4453", "3344")
OUR_DEPTH, PEER_DEPTH = 15, 10


class Counted:
    """An OpenSpiel state that counts the moves made on it and on its copies."""

    def __init__(self, state: Any, tally: list[int]) -> None:
        self.state, self.tally = state, tally

    def __getattr__(self, name: str) -> Any:
        return getattr(self.state, name)

    def clone(self) -> "Counted":
        return Counted(self.state.clone(), self.tally)

    def apply_action(self, action: int) -> None:
        self.tally[0] += 1
        self.state.apply_action(action)


def main() -> None:
    game, peer = load_game("connect4"), pyspiel.load_game("connect_four")
    our_nodes, our_time, peer_nodes, peer_time = 0, 0.0, [0], 0.0
    for opening in OPENINGS:
        choice = load_agent(f"alphabeta:depth={OUR_DEPTH}").analyze(
            game, game.parse_position(opening)
        )
        our_nodes, our_time = our_nodes + choice.nodes, our_time + choice.seconds
        state = peer.new_initial_state()
        for move in opening:
            state.apply_action(int(move) - 1)
        peer_time += timed(alpha_beta_search, peer, state, lambda _: 0, PEER_DEPTH)[1]
        alpha_beta_search(peer, Counted(state, peer_nodes), lambda _: 0, PEER_DEPTH)
    ours, theirs = our_nodes / our_time, peer_nodes[0] / peer_time
    heading("Plyground", "OpenSpiel", "Ratio")
    row(f"{ours:,.0f} a second", f"{theirs:,.0f} a second", f"{ours / theirs:.0f}")
