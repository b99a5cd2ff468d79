"""Boards wider than a machine word: alpha-beta's positions a second, compiled and interpreted."""

from measure import heading, row

from plyground.engine import load_agent, load_game

GAMES = (
    "war:board=random,size=8",
    "war:board=random,size=16",
    "connect4:width=9,height=7",
    "connect4:width=10,height=6",
)


def main() -> None:
    heading("Game", "Compiled", "Interpreted", "Ratio")
    for spec in GAMES:
        rates = []
        for is_compiled in (True, False):
            game = load_game(spec)
            game.compiled = is_compiled
            choice = load_agent("alphabeta:time=1").analyze(game)
            rates.append(choice.nodes / choice.seconds)
        row(f"`{spec}`", *(f"{rate:,.0f}" for rate in rates), f"{rates[0] / rates[1]:.0f}")
