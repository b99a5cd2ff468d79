"""Monte Carlo tree search on Connect Four against OpenSpiel's C++ MCTSBot with random rollouts.

Speed is the best of three searches of equal size, taken in turn, on one thread. In the match both
have the same time a move and prove what they can, the peer has its usual exploration constant,
and seats alternate.
"""

import sys
from collections import Counter
from typing import Any

import pyspiel
from measure import heading, row, timed

from plyground.engine import Referee, load_agent, load_game

SIMULATIONS = 100_000
GAMES, SECONDS = 200, 0.02


def bot(peer: Any, seed: int, simulations: int = 2**30, seconds: float = -1) -> Any:
    rollouts = pyspiel.RandomRolloutEvaluator(1, seed)
    uct = pyspiel.ChildSelectionPolicy.UCT
    return pyspiel.MCTSBot(peer, rollouts, 2, simulations, 1000, True, seed, False, uct, seconds)


def match(spec: str, games: int, seconds: float) -> None:
    """Play an agent of ours against the peer, and print the result."""
    game, peer = load_game("connect4"), pyspiel.load_game("connect_four")
    agent, results, spent, moves = load_agent(spec), Counter[str](), [0.0, 0.0], [0, 0]
    for number in range(games):
        referee, state = Referee(game, seed=number), peer.new_initial_state()
        rival = bot(peer, number, seconds=seconds)
        agent.prepare(game)
        while not referee.finished:
            theirs = referee.to_move != number % 2
            move, taken = timed(rival.step, state) if theirs else timed(referee.turn().ask, agent)
            state.apply_action(referee.play(move).move)
            spent[theirs] += taken
            moves[theirs] += 1
        results["draw" if referee.winner is None else str(referee.winner == number % 2)] += 1
        print(f"{number + 1}/{games}", end="\r", file=sys.stderr)
    score = (results["True"] + results["draw"] / 2) / games
    heading("Agent", "Wins", "Draws", "Losses", "Score", "Time a move, ours and theirs")
    times = " and ".join(f"{1000 * t / n:.0f} ms" for t, n in zip(spent, moves, strict=True))
    row(f"`{spec}`", results["True"], results["draw"], results["False"], f"{score:.0%}", times)


def main() -> None:
    game, peer = load_game("connect4"), pyspiel.load_game("connect_four")
    ours, theirs = [], []
    for seed in range(3):
        ours.append(load_agent(f"mcts:sims={SIMULATIONS}").analyze(game, seed=seed).seconds)
        theirs.append(timed(bot(peer, seed, SIMULATIONS).step, peer.new_initial_state())[1])
    heading("Plyground", "OpenSpiel", "Ratio")
    rates = (f"{SIMULATIONS / min(times):,.0f} a second" for times in (ours, theirs))
    row(*rates, f"{min(theirs) / min(ours):.1f}")
    print()
    match(f"mcts:time={SECONDS}", GAMES, SECONDS)
