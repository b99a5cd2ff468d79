"""Whole `tournament` and `report` commands, start-up and log included, at two sizes each."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import heading, row, timed

PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
RUN = f"import sys; from plyground.frontends.cli.app import run; run(sys.argv[1:]); {PEAK}"


def plyground(line: str, log: Path) -> tuple[float, float]:
    """Seconds, and peak megabytes as Linux counts them."""
    output, seconds = timed(
        subprocess.check_output, [sys.executable, "-c", RUN, *line.split(), log]
    )
    return seconds, int(output.splitlines()[-1]) / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        heading("Games", "One job", "Two jobs", "Ratio")
        for title, games in (
            ("connect4 alphabeta:depth=9 mcts:sims=3000", 240),
            ("tictactoe random random", 40_000),
        ):
            plyground(f"tournament {title} --jobs 1 --log", folder / f"warm{games}")
            rates = [
                games
                / plyground(
                    f"tournament {title} --games {games} --jobs {jobs} --log",
                    folder / f"{games}-{jobs}",
                )[0]
                for jobs in (1, 2)
            ]
            row(
                f"{games:,} of `{title}`",
                *(f"{rate:,.0f} a second" for rate in rates),
                f"{rates[1] / rates[0]:.2f}",
            )
        print()
        heading("`report` on", "Time", "Memory")
        large, small = folder / "large", folder / "small"
        plyground(
            "tournament tictactoe random random random random random --games 10000 --log", large
        )
        small.write_bytes(b"".join(large.read_bytes().splitlines(keepends=True)[:10_001]))
        for games, log in ((10_000, small), (100_000, large)):
            seconds, megabytes = plyground("report", log)
            row(f"{games:,} games", f"{seconds:.1f} s", f"{megabytes:.0f} MB")
