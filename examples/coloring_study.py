"""How the effort of four-colouring a random map grows with its size, for three methods.

    python examples/coloring_study.py coloring.png [MAPS_OF_EACH_SIZE [LARGEST]]

It prints a table of means, and draws it. A search that gives up counts with the effort that it
had spent, and a method that solves no map of one size is not tried on the larger ones.
It needs the extra "plots".
"""

import sys
from statistics import mean

from matplotlib.figure import Figure

from plyground.engine import load_game, solve

SIZES = (5, 10, 20, 30, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)
LIMIT = 2_000_000
METHODS = {
    "backtracking, random order": f"backtrack:variables=random,values=random,nodes={LIMIT}",
    "forward checking, with heuristics": f"forward:variables=fewest,values=least,nodes={LIMIT}",
    "local search": f"minconflicts:steps={LIMIT}",
}


def measure(maps, largest):
    """A row for each size and method."""
    methods = dict(METHODS)
    print(
        f"{'regions':>8}{'edges':>10}  {'method':<35}{'solved':>7}{'assignments':>14}{'seconds':>9}"
    )
    for n in (n for n in SIZES if n <= largest):
        puzzles = [load_game(f"coloring:map=random,n={n},seed={seed}") for seed in range(maps)]
        edges = mean(len(puzzle.scene(puzzle.start).links) for puzzle in puzzles)
        for label, method in [*methods.items()]:
            answers = [solve(puzzle, method, time=10) for puzzle in puzzles]
            solved = sum(answer.status == "solved" for answer in answers)
            nodes, seconds = mean(a.nodes for a in answers), mean(a.seconds for a in answers)
            share = f"{solved}/{maps}"
            print(f"{n:>8,}{edges:>10,.1f}  {label:<35}{share:>7}{nodes:>14,.1f}{seconds:>9.4f}")
            yield {"n": n, "edges": edges, "method": label, "nodes": nodes, "seconds": seconds}
            if not solved:
                del methods[label]


def main(path, maps=10, largest=SIZES[-1]):
    rows, figure = [*measure(maps, largest)], Figure(figsize=(13, 4), layout="constrained")
    edges, assignments, seconds = figure.subplots(1, 3)
    edges.plot([row["n"] for row in rows], [row["edges"] for row in rows], "o-", color="grey")
    for label in METHODS:
        own = [row for row in rows if row["method"] == label]
        sizes = [row["n"] for row in own]
        (line,) = assignments.plot(sizes, [row["nodes"] for row in own], "o-", label=label)
        seconds.plot(sizes, [row["seconds"] for row in own], "o-", color=line.get_color())
    assignments.axhline(LIMIT, color="grey", linestyle=":", label="where a search gives up")
    for axes, title in ((edges, "Edges"), (assignments, "Assignments"), (seconds, "Seconds")):
        axes.set(title=f"{title} (mean)", xlabel="regions", xscale="log", yscale="log")
        axes.grid(alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "coloring.png", *map(int, sys.argv[2:]))
