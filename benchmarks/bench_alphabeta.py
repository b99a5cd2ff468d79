"""Depth-limited alpha-beta on Connect Four against OpenSpiel's Python alpha_beta_search.

Both count each position generated. The peer is given an evaluation that costs nothing, and is
timed apart from being counted; ours runs its real evaluation. Ours is measured twice: as the same
plain algorithm at the same depth, and as shipped, where each position costs more but far fewer
are needed.
"""

from collections import Counter, defaultdict
from typing import Any

import pyspiel
from measure import heading, row, timed
from open_spiel.python.algorithms.minimax import alpha_beta_search

from plyground.engine import load_agent, load_game

OPENINGS = ("", "44", "4453", "3344")
OURS = (
    "alphabeta:depth=10,table=false,ordering=false,weights=none",
    "alphabeta:depth=16,weights=none",
    "alphabeta:depth=14",
)
PEER, PEER_DEPTH = "alpha_beta_search", 10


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
    nodes, seconds = Counter[str](), defaultdict[str, float](float)
    for opening in OPENINGS:
        for spec in OURS:
            choice = load_agent(spec).analyze(game, game.parse_position(opening))
            nodes[spec] += choice.nodes
            seconds[spec] += choice.seconds
        state, tally = peer.new_initial_state(), [0]
        for move in opening:
            state.apply_action(int(move) - 1)
        seconds[PEER] += timed(alpha_beta_search, peer, state, lambda _: 0, PEER_DEPTH)[1]
        alpha_beta_search(peer, Counted(state, tally), lambda _: 0, PEER_DEPTH)
        nodes[PEER] += tally[0]
    rates = {name: nodes[name] / seconds[name] for name in nodes}
    heading("Search", "Positions a second", "Ratio")
    for name, rate in rates.items():
        row(f"`{name}`", f"{rate:,.0f}", f"{rate / rates[PEER]:.0f}")
