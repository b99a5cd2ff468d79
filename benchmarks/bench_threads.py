"""Two threads against one, on the same work, taken in turn.

The solver and alpha-beta are timed to the same result. Monte Carlo search is timed to the same
number of simulations.
"""

from measure import data, heading, row

from plyground.engine import load_agent, load_game


def main() -> None:
    connect4 = load_game("connect4")
    lines = data("connect4/Test_L1_R3").read_text().splitlines()[:8]
    hard = [(connect4, connect4.parse_position(line.split()[0])) for line in lines]
    wars = [load_game(f"war:board=random,seed={seed}") for seed in range(3)]
    works = (
        ("8 of Test_L1_R3", "perfect:vary=false,book=none", hard),
        ("The empty board", "perfect:vary=false,book=none", [(connect4, connect4.start)]),
        ("The empty board", "alphabeta:depth=23,memory=128", [(connect4, connect4.start)]),
        ("3 War boards", "alphabeta:depth=11,memory=128", [(war, war.start) for war in wars]),
        ("The empty board", "mcts:sims=4000000", [(connect4, connect4.start)]),
    )
    heading("Positions", "Agent", "One thread", "Two", "Ratio")
    for title, spec, positions in works:
        one = two = 0.0
        for game, state in positions:
            alone, together = (
                load_agent(f"{spec},threads={n}").analyze(game, state, detail="move")
                for n in (1, 2)
            )
            assert "mcts" in spec or alone.value == together.value
            one, two = one + alone.seconds, two + together.seconds
        row(title, f"`{spec}`", f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}")
