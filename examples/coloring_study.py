"""How the effort of four-colouring a random map grows with its size, for three methods.

    python examples/coloring_study.py coloring.png [MAPS_OF_EACH_SIZE]

It needs the extra "plots". A search that gives up counts with the effort that it had spent.
"""

import statistics
import sys

from matplotlib.figure import Figure

from plyground.engine import load_game, solve

SIZES = (5, 10, 15, 20, 30, 45, 70, 100)
METHODS = {
    "backtracking, random order": "backtrack:variables=random,values=random,nodes=2000000",
    "forward checking, with heuristics": "forward:variables=fewest,values=least,nodes=2000000",
    "local search": "minconflicts",
}


def main(path, maps=15):
    figure = Figure(figsize=(13, 4), layout="constrained")
    edges, assignments, seconds = figure.subplots(1, 3)
    by_size = [
        [load_game(f"coloring:map=random,n={n},seed={s}") for s in range(maps)] for n in SIZES
    ]
    borders = [statistics.mean(len(p.scene(p.start).links) for p in group) for group in by_size]
    edges.plot(SIZES, borders, "o-", color="grey")
    for label, method in METHODS.items():
        answers = [[solve(puzzle, method) for puzzle in group] for group in by_size]
        nodes = [statistics.median(answer.nodes for answer in group) for group in answers]
        times = [statistics.median(answer.seconds for answer in group) for group in answers]
        (line,) = assignments.plot(SIZES, nodes, "o-", label=label)
        seconds.plot(SIZES, times, "o-", color=line.get_color())
    assignments.axhline(2_000_000, color="grey", linestyle=":", label="where a search gives up")
    edges.set(title="Edges (mean)")
    assignments.set(title="Assignments (median)", yscale="log")
    seconds.set(title="Seconds (median)", yscale="log")
    for axes in (edges, assignments, seconds):
        axes.set(xlabel="regions")
        axes.grid(alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "coloring.png", *map(int, sys.argv[2:]))
