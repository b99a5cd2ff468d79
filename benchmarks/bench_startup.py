"""Whole commands, start to end, beside a process that only imports Numba."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import heading, row, timed

PLYGROUND = [sys.executable, "-c", "from plyground.frontends.cli import main; main()"]
SEARCH = [*PLYGROUND, "analyze", "connect4", "--agent", "alphabeta:depth=6"]
OTHELLO = Path(__file__).parents[1] / "tests" / "everyday" / "othello_grid.py"
EVERYDAY = [*PLYGROUND, "analyze", str(OTHELLO), "--agent", "alphabeta:depth=2"]
WITH_BYTECODE = {
    "PYTHONDONTWRITEBYTECODE": "",
    "PYTHONPYCACHEPREFIX": str(Path(tempfile.gettempdir()) / "plyground-bytecode"),
}
"""As in any installation, Python keeps the bytecode of its modules."""


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:

        def seconds(command: list[str], runs: int = 5) -> float:
            def run() -> None:
                environment = os.environ | {"PLYGROUND_CACHE": cache} | WITH_BYTECODE
                subprocess.run(command, env=environment, capture_output=True, check=True)

            return sorted(timed(run)[1] for _ in range(runs))[runs // 2]

        seconds([sys.executable, "-c", "import numba.np.arraymath"], 1)  # To write its bytecode.
        peer = seconds([sys.executable, "-c", "import numba"])
        heading("Command", "Time", "Ratio to `import numba`")
        for title, command, runs in (
            ("`--help`", [*PLYGROUND, "--help"], 5),
            ("`list`", [*PLYGROUND, "list"], 5),
            ("The first search, which compiles", SEARCH, 1),
            ("A later search", SEARCH, 5),
            ("The first search of Othello in everyday Python", EVERYDAY, 1),
            ("A later one", EVERYDAY, 5),
        ):
            taken = seconds(command, runs)
            row(title, f"{taken:.2f} s", f"{taken / peer:.1f}")
