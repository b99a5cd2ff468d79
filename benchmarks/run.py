"""Run the benchmarks, all or those named: `python benchmarks/run.py [NAME ...]`.

Each prints Plyground beside a peer that was measured in the same run. Run nothing else meanwhile.
"""

import importlib
import platform
import sys

from measure import Missing

BENCHMARKS = (
    "solver",
    "alphabeta",
    "everyday",
    "war",
    "mcts",
    "classics",
    "othello",
    "rave",
    "chance",
    "paths",
    "constraints",
    "evaluation",
    "training",
    "shipped",
    "levels",
    "rivals",
    "threads",
    "wide",
    "endgame",
    "book",
    "tournament",
    "environment",
    "startup",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"unknown: {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}")
    print(f"Python {platform.python_version()} on {platform.platform()}")
    status = 0
    for name in names or BENCHMARKS:
        try:
            module = importlib.import_module(f"bench_{name}")
            print(f"\n## {name}: {str(module.__doc__).splitlines()[0]}\n", flush=True)
            module.main()
        except (Missing, ModuleNotFoundError) as reason:
            print(f"\n{name} was not measured: {reason}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
