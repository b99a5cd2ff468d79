"""Whole `tournament` and `report` commands, start-up and log included.

Each rate is the best of two rounds. The last column is for comparison: the ratio of two separate
one-job commands, run at once on half the games each.
"""

import subprocess
import sys
import tempfile
import uuid
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path

from measure import heading, row, timed

CONTESTS = (
    ("connect4 alphabeta:depth=9,weights=none mcts:sims=3000", 160),
    ("tictactoe random random", 40_000),
)
ROUNDS = 2
PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
RUN = f"import sys; from plyground.frontends.cli.app import run; run(sys.argv[1:]); {PEAK}"


def plyground(line: str, log: Path) -> tuple[float, float]:
    """Seconds, and peak megabytes as Linux counts them."""
    output, seconds = timed(
        subprocess.check_output, [sys.executable, "-c", RUN, *line.split(), log]
    )
    return seconds, int(output.splitlines()[-1]) / 1024


def rate(title: str, games: int, jobs: int, folder: Path) -> float:
    line = f"tournament {title} --games {games} --jobs {jobs} --seed 1 --log"
    return games / plyground(line, folder / uuid.uuid4().hex)[0]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        heading("Games", "One job", "Two jobs", "Ratio", "Two separate runs")
        for title, games in CONTESTS:
            rate(title, 2, 1, folder)  # Compile.
            best = [0.0] * 3
            for _ in range(ROUNDS):
                with ThreadPoolExecutor() as pool:
                    apart = [pool.submit(rate, title, games // 2, 1, folder) for _ in range(2)]
                rates = rate(title, games, 1, folder), rate(title, games, 2, folder)
                best = [*map(max, best, (*rates, 2 * min(run.result() for run in apart)))]
            speeds = (f"{speed:,.1f} a second" for speed in best[:2])
            row(f"{games:,} of `{title}`", *speeds, *(f"{b / best[0]:.2f}" for b in best[1:]))
        print()
        heading("`report` on", "Time", "Memory")
        large, small = folder / "large", folder / "small"
        plyground(
            "tournament tictactoe random random random random random --games 10000 --log", large
        )
        with large.open("rb") as lines:
            small.write_bytes(b"".join(islice(lines, 10_001)))
        for games, log in ((10_000, small), (100_000, large)):
            seconds, megabytes = plyground("report", log)
            row(f"{games:,} games", f"{seconds:.1f} s", f"{megabytes:.0f} MB")
