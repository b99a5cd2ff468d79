"""Constraint solving against python-constraint2 and against CP-SAT on one thread.

The peers get their own usual models, and only their solving is timed. Ours is timed over whole
calls of `solve`, which check each solution by the rules, after one call that compiles. The two
take turns, and the times are medians.
"""

import itertools
import random
import statistics
import time
from collections.abc import Callable
from functools import partial

import constraint
from measure import data, heading, instances, peak_megabytes, row, timed
from ortools.sat.python import cp_model

from plyground.engine import load_game, solve

ROUNDS = 7


def peer_queens(n: int) -> float:
    problem = constraint.Problem()
    problem.addVariables(range(n), range(n))
    problem.addConstraint(constraint.AllDifferentConstraint())
    for a, b in itertools.combinations(range(n), 2):
        problem.addConstraint(lambda x, y, gap=b - a: abs(x - y) != gap, (a, b))
    solutions, seconds = timed(problem.getSolutions)
    assert len(solutions) == 2680
    return seconds


def peer_sudoku(line: str) -> tuple[str, float]:
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    cells = [model.new_int_var(*((1, 9) if c in ".0" else (int(c),) * 2), "") for c in line]
    for n in range(9):
        model.add_all_different(cells[9 * n : 9 * n + 9])
        model.add_all_different(cells[n::9])
        model.add_all_different(
            cells[n // 3 * 27 + n % 3 * 3 + k // 3 * 9 + k % 3] for k in range(9)
        )
    solver.parameters.num_workers = 1
    _, seconds = timed(solver.solve, model)
    return "".join(str(solver.value(cell)) for cell in cells), seconds


def queens() -> tuple[float, float]:
    answer, ours = timed(solve, load_game("queens:n=11"), "forward", "all")
    assert len(answer.solutions) == 2680
    return ours, peer_queens(11)


def sudokus(name: str) -> tuple[float, float]:
    puzzles = instances("sudoku", name)
    answers, ours = timed(lambda: [solve(puzzle) for puzzle in puzzles])
    solutions, times = zip(*map(peer_sudoku, data(name).read_text().split()), strict=True)
    assert [answer.solution for answer in answers] == [*solutions]
    return ours, sum(times)


def compare(work: str, both: Callable[[], tuple[float, float]]) -> None:
    rounds = [both() for _ in range(ROUNDS)]
    ours, peer = map(statistics.median, zip(*rounds, strict=True))
    ratios = sorted(theirs / own for own, theirs in rounds)
    spread = f"{peer / ours:.0f} ({ratios[0]:.0f} to {ratios[-1]:.0f})"
    row(work, f"{ours:.3f} s", f"{peer:.2f} s", spread)


def large_seminar(students: int, books: int) -> str:
    """Everyone ranks every book, and all prefer much the same ones."""
    rng, names = (
        random.Random(0),
        [f"{chr(65 + n // 52)}{chr(65 + n // 2 % 26)}{n % 2}" for n in range(books)],
    )
    rows = (
        sorted(names, key=lambda name: names.index(name) * rng.random()) for _ in range(students)
    )
    return "\n".join(
        f"s{number}," + ",".join(f"{book}:{1 + rank // 4}" for rank, book in enumerate(order))
        for number, order in enumerate(rows)
    )


def main() -> None:
    solve(load_game("queens"), "portfolio")
    heading("Work", "Plyground", "Peer", "Ratio")
    compare("All solutions of 11 queens", queens)
    for name in ("sudoku/norvig_top95.txt", "sudoku/17clue_sample.txt"):
        compare(name, partial(sudokus, name))

    print()
    heading("Puzzle, with building its model", "Method", "Time", "Peak memory of the process")
    seminar = large_seminar(160, 200)
    makers = {
        "The slowest of 17 robot grids": lambda: [
            instances("robot", f"robot/{path.name}")[0] for path in data("robot").glob("grid*")
        ],
        "160 students and 200 books": lambda: [load_game("seminar").first_instance(seminar, "")],
        "The same with `cap=2`": lambda: [load_game("seminar:cap=2").first_instance(seminar, "")],
        "A map of 10,000 regions": lambda: [load_game("coloring:map=random,n=10000")],
        "100,000 queens": lambda: [load_game("queens:n=100000")],
        "A million queens": lambda: [load_game("queens:n=1000000")],
    }
    for title, make in makers.items():
        began, puzzles = time.perf_counter(), make()
        building = (time.perf_counter() - began) / len(puzzles)
        answers = [solve(puzzle, time=120) for puzzle in puzzles]
        assert all(answer.status == "solved" and answer.optimal is not False for answer in answers)
        seconds = building + max(answer.seconds for answer in answers)
        row(title, f"`{answers[0].method}`", f"{seconds:.2f} s", f"{peak_megabytes():.0f} MB")
