"""Two threads against one, on the same work, taken in turn.

The solver and alpha-beta are timed to the same result. Monte Carlo search is judged by a match
at equal time, in pairs of games that swap seats after two random plies.
"""

import random

from measure import data, elo, heading, row

from plyground.engine import Referee, load_agent, load_game

PAIRS, SECONDS = 100, 0.01


def match(one: str, other: str) -> str:
    """The Elo lead of one agent over another at Connect Four."""
    game, agents, counts = load_game("connect4"), [load_agent(one), load_agent(other)], [0] * 5
    for pair in range(PAIRS):
        half_points = 0
        for seat in range(2):
            referee, rng = Referee(game, seed=pair), random.Random(pair)
            referee.play(rng.randrange(7))
            referee.play(rng.randrange(7))
            for agent in agents:
                agent.prepare(game)
            while not referee.finished:
                referee.play(referee.turn().ask(agents[referee.to_move != seat]))
            half_points += 1 if referee.winner is None else 2 * (referee.winner == seat)
        counts[half_points] += 1
    return elo(counts)


def main() -> None:
    connect4 = load_game("connect4")
    lines = data("connect4/Test_L1_R3").read_text().splitlines()[:8]
    hard = [(connect4, connect4.parse_position(line.split()[0])) for line in lines]
    wars = [load_game(f"war:board=random,seed={seed}") for seed in range(3)]
    works = (
        ("8 of Test_L1_R3", "perfect:vary=false,book=none", hard),
        ("The empty board", "perfect:vary=false,book=none", [(connect4, connect4.start)]),
        (
            "The empty board",
            "alphabeta:depth=23,memory=128,weights=none",
            [(connect4, connect4.start)],
        ),
        ("3 War boards", "alphabeta:depth=11,memory=128", [(war, war.start) for war in wars]),
    )
    heading("Positions", "Agent", "One thread", "Two", "Ratio")
    for title, spec, positions in works:
        one = two = 0.0
        for game, state in positions:
            alone, together = (
                load_agent(f"{spec},threads={n}").analyze(game, state, detail="move")
                for n in (1, 2)
            )
            assert alone.value == together.value
            one, two = one + alone.seconds, two + together.seconds
        row(title, f"`{spec}`", f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}")
    spec = f"mcts:time={SECONDS},memory=32"
    print(f"\n`{spec}`, two threads against one: {match(spec + ',threads=2', spec)} Elo")
