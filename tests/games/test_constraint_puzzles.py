import itertools
import random
import re
import runpy
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import load_game, solve, solving
from plyground.games.sudoku import generator
from support import ROOT, data, instances, table


def solved(cli, *arguments):
    return cli(["solve", *arguments, "--json"]).rows


@pytest.mark.quick("mac")
@pytest.mark.parametrize("method", ["mac", "belief"])
def test_every_public_sudoku(cli, method):
    for name, rows in itertools.groupby(table("sudoku/answers.csv"), lambda row: row["file"]):
        answers = solved(cli, "sudoku", data(f"sudoku/{name}"), "--method", method)
        for row, answer in zip(rows, answers, strict=True):
            assert answer["status"] == ("unsolvable" if row["solutions"] == "0" else "solved")
            assert row["solution"] in ("", answer.get("solution"))
        if "p096" in name:
            assert sum(int(answer["solution"][:3]) for answer in answers) == 24702


@pytest.mark.parametrize("method", ["forward", "mac", "belief"])
def test_solution_counts(cli, method):
    path = data("sudoku/tdoku_solution_counts.txt")
    counts = [row["count"] for row in solved(cli, "sudoku", path, "--count", "--method", method)]
    assert counts == [int(line.split(":")[1]) for line in path.read_text().splitlines()]


@pytest.mark.parametrize("level", generator.LEVELS)
@pytest.mark.parametrize("size", [4, 9])
def test_a_new_sudoku_has_one_solution(level, size):
    puzzles = [load_game(f"sudoku:level={level},size={size},seed={seed}") for seed in range(3)]
    assert [solve(puzzle, "cpsat", "count").count for puzzle in puzzles] == [1] * 3
    assert len({puzzle.start for puzzle in puzzles}) == 3
    if size == 9:  # Without matching, it knows singles and no more.
        is_direct = [
            solve(puzzle, "mac:matching=false", "count").nodes == puzzle.start.values.count(None)
            for puzzle in puzzles
        ]
        assert is_direct == [level in ("easy", "medium")] * 3


def test_a_new_16x16_has_one_solution():
    assert solve(load_game("sudoku:size=16"), wanted="count").count == 1


def test_beliefs_are_the_exact_odds_within_a_group(cli):
    """A lone 1 at r1c1 leaves r1c2 three digits, and the row gives each a third."""
    trace = cli(f"solve sudoku --position 1{'.' * 15} --method belief:cell=r1c2 --trace").out
    assert re.search(r"To r1c2 from:\s+1 +2 +3 +4\s+row 1 +\. 0.33 0.33 0.33", trace)


def test_clashing_clues_are_named(cli):
    (row,) = solved(cli, "sudoku", "--position", "5...5" + "." * 76)
    assert (row["status"], row["reason"]) == ("unsolvable", "row 1 has 5 at r1c1 and r1c5")


@pytest.mark.parametrize(("n", "count"), [(1, 1), (3, 0), (8, 92), (10, 724), (12, 14_200)])
def test_queens(n, count):
    assert solve(load_game(f"queens:n={n}"), wanted="count").count == count


@pytest.mark.parametrize(("n", "clauses"), [(4, 80), (8, 736)])
def test_queens_as_cnf(cli, tmp_path, n, clauses):
    cli(["solve", f"queens:n={n}", "--cnf", tmp_path / "q.cnf"])
    assert f"p cnf {n * n} {clauses}\n" in (tmp_path / "q.cnf").read_text()


def test_many_queens_by_local_search():
    columns = solve(load_game("queens:n=20000")).solution
    lines = [{column + slope * row for row, column in enumerate(columns)} for slope in (-1, 0, 1)]
    assert [*map(len, lines), min(columns), max(columns)] == [20000] * 3 + [1, 20000]
    assert solve(load_game("queens:n=3"), "minconflicts").status == "gave-up"


def test_australia():
    counts = [solve(load_game(f"coloring:colors={k}"), wanted="count").count for k in (2, 3)]
    assert (counts, solve(load_game("coloring:colors=min")).cost) == ([0, 18], 3)


def test_chromatic_numbers():
    for row in table("coloring/answers.csv"):
        puzzle = load_game(f"coloring:colors=min,map={data('coloring') / row['name']}.col")
        answer = solve(puzzle)
        assert (answer.cost, answer.optimal) == (int(row["chromatic"]), True)
        assert len(puzzle.map.borders) == int(row["distinct_edges"])


@pytest.mark.parametrize("n", [1, 3, 30, 2000])
def test_a_random_map_is_a_triangulation_and_takes_four_colours(n):
    from scipy.spatial import ConvexHull

    puzzle = load_game(f"coloring:map=random,n={n}")
    rim = len(ConvexHull(puzzle.map.places).vertices) if n > 2 else 0
    assert len(puzzle.map.borders) == 3 * n - 3 - rim
    colors = solve(puzzle).values
    assert all(colors[a] != colors[b] for a, b in puzzle.map.borders)


def test_the_coloured_map_is_drawn(cli, tmp_path):
    import pygame

    cli(["solve", "coloring:colors=3", "--picture", tmp_path / "map.png"])
    pixels = pygame.surfarray.array3d(pygame.image.load(tmp_path / "map.png")).reshape(-1, 3)
    assert {(0xDC, 0x3B, 0x3D), (0x17, 0x85, 0x51), (0x24, 0x66, 0xD9)} <= {
        *map(tuple, pixels[::7])
    }


@pytest.mark.slow
def test_the_colouring_study(tmp_path):
    runpy.run_path(str(ROOT / "examples" / "coloring_study.py"))["main"](
        tmp_path / "study.png", 2, 30
    )
    assert (tmp_path / "study.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("text", "count", "example"),
    [
        ("SEND+MORE=MONEY", 1, "9567+1085=10652"),
        ("DONALD+GERALD=ROBERT", 1, "526485+197485=723970"),
        ("two + two = four", 7, None),
        ("MONEY-MORE=SEND", 1, "10652-1085=9567"),
        ("ABCDEFGHIJK+A=B", 0, None),
        (f"{'A' * 25}+B=B{'C' * 25}", 1, f"{'9' * 25}+1=1{'0' * 25}"),
    ],
)
def test_cryptarithms(text, count, example):
    puzzle = load_game("cryptarithm").pose(text)
    answer = solve(puzzle, wanted="count")
    assert answer.count == count
    assert example is None or puzzle.describe(answer.values) == [example]


def test_who_owns_the_zebra():
    answer = solve(load_game("zebra"), wanted="count")
    house = answer.solution
    assert (answer.count, house["water"], house["zebra"]) == (
        1,
        house["Norwegian"],
        house["Japanese"],
    )


def test_a_zebra_puzzle_from_a_file(cli):
    text = "Pets\nwho: Ann, Bo, Cy\npet: cat, sea lion, eel\nAnn is somewhere left of the cat\n"
    text += "Bo is 1\nsea lion != Bo\nCy is not next to eel\nAnn is immediately left of Cy"
    row = cli("solve zebra - --count --json", text).row
    assert (row["count"], [*row["solution"].values()]) == (1, [2, 1, 3, 3, 2, 1])


@pytest.mark.parametrize("by", ["letter", "word"])
@pytest.mark.parametrize("words", ["wordlist.txt", "wordlist"])
def test_word_puzzles(by, words):
    for name, rows in itertools.groupby(table("words/solutions.tsv"), lambda row: row["puzzle"]):
        (puzzle,) = instances(f"words:by={by},list={data('words') / words}", f"words/{name}.txt")
        assert sorted(solve(puzzle, wanted="all").solutions) == [row["solution"] for row in rows]


def test_battleship():
    answer = solve(*instances("battleship", "battleship/sudoku.csv"), wanted="count")
    assert (answer.count, answer.solution[:9]) == (1, "295736184")


@pytest.fixture
def warnings_without_ortools(monkeypatch):
    warnings = []
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    monkeypatch.setattr(solving, "_warn_once", warnings.append)
    return warnings


@pytest.mark.parametrize("wanted", ["one", "count"])
def test_battleship_on_a_plain_install(wanted, warnings_without_ortools):
    answer = solve(*instances("battleship", "battleship/sudoku.csv"), wanted=wanted, time=20)
    assert (answer.method, answer.solution[:9]) == ("mac", "295736184")
    assert answer.count == (1 if wanted == "count" else None)
    assert answer.nodes < 200_000
    (warning,) = warnings_without_ortools
    assert 'pip install ".[cpsat]"' in warning


def test_a_stand_in_for_cpsat_does_not_run_without_end(warnings_without_ortools, monkeypatch):
    monkeypatch.setattr(solving, "FALLBACK_SECONDS", 0.001)
    answer = solve(*instances("battleship", "battleship/sudoku.csv"), wanted="count")
    assert (answer.status, answer.reason) == ("gave-up", "it met the time limit")


def test_a_method_that_is_only_unsuited_is_passed_over_in_silence(warnings_without_ortools):
    assert solve(load_game("queens:n=40"), wanted="count", time=0.01).method == "forward"
    assert not warnings_without_ortools


def test_our_own_battleship_has_one_solution_by_two_solvers():
    answers = [solve(load_game("battleship"), method, "all") for method in ("mac", "cpsat")]
    assert [answer.solutions for answer in answers] == [[answers[0].solution]] * 2


@pytest.mark.parametrize(
    ("spec", "ranks"),
    [("seminar", {"1": 8, "2": 4, "3": 4}), ("seminar:cap=2", {"1": 7, "2": 4, "3": 3, "4": 2})],
)
@pytest.mark.parametrize("method", ["cpsat", "mac"])
def test_the_seminar(cli, spec, ranks, method):
    assert solved(cli, spec, data("seminar/seminar.csv"), "--method", method)[0]["ranks"] == ranks


@given(seed=st.integers(0, 10**6), cap=st.integers(1, 4))
def test_seminars_against_brute_force(seed, cap):
    rng, books = random.Random(seed), ["A1", "A2", "A3", "B1", "B2", "C1"]
    wishes = [
        {b: rng.randint(1, 5) for b in rng.sample(books, rng.randint(1, 5))} for _ in range(4)
    ]
    text = "\n".join(
        f"s{n}," + ",".join(f"{b}:{r}" for b, r in w.items()) for n, w in enumerate(wishes)
    )

    def misery(chosen):
        return sorted(
            (ranks[book] for ranks, book in zip(wishes, chosen, strict=True)), reverse=True
        )

    valid = [
        chosen
        for chosen in itertools.product(*wishes)
        if len({*chosen}) == 4 and max(map("".join(chosen).count, "ABC")) <= cap
    ]
    answer = solve(load_game(f"seminar:cap={cap}").first_instance(text, "file"))
    assert (
        misery(answer.values) == min(map(misery, valid)) if valid else answer.status == "unsolvable"
    )


@pytest.mark.parametrize("method", ["cpsat", "mac"])
def test_robots(method):
    for row in table("robot/answers.csv"):
        name, time = f"robot/grid{row['grid']}.csv", int(row["min_steps"])
        assert solve(*instances("robot", name), method).cost == time
        limited = (instances(f"robot:limit={limit}", name)[0] for limit in (time, time - 1))
        assert [solve(puzzle, method).status for puzzle in limited] == ["solved", "unsolvable"]


def test_rewriting_systems():
    for row in table("mpo/answers.csv"):
        answer = solve(*instances("mpo", f"mpo/{row['file']}"))
        assert answer.status == {"YES": "solved", "NO": "unsolvable"}[row["mpo"]]
    answer = solve(*instances("mpo", "mpo/input.trs"), wanted="all")
    assert answer.solutions == ["b > c = d > f > a = h > g"]


@given(seed=st.integers(0, 10**6))
def test_the_mpo_model_allows_just_what_the_definition_does(seed):
    rng = random.Random(seed)

    def term(depth):
        head = rng.choice("xxya" if depth == 0 else "ffggh" if depth == 2 else "xaffgh")
        arity = {"f": 2, "g": 2, "h": 1, "a": 0}.get(head)
        return (
            head if arity is None else f"{head}({','.join(term(depth - 1) for _ in range(arity))})"
        )

    puzzle = load_game("mpo").first_instance(f"{term(2)} -> {term(rng.randint(1, 2))}", "file")
    rankings = itertools.product(range(1, len(puzzle.symbols) + 1), repeat=len(puzzle.symbols))
    expected = {puzzle.solution(ranks) for ranks in rankings if not any(puzzle.faults(ranks))}
    assert sorted(solve(puzzle, wanted="all").solutions) == sorted(expected)


@pytest.mark.parametrize(
    ("spec", "text", "message"),
    [
        ("sudoku", "." * 81 + "\n" + "1" + "." * 79, "line 2: a sudoku has 81 cells"),
        ("sudoku", "1...\n..2.\n.3.\n....", "line 3: a row needs 4 cells"),
        ("sudoku", "1...\n..7.\n.3..\n....", "line 2: '7' is not 1 to 4"),
        ("words", "3\nanimal: 1, 2, 3\nanimol: 1, 2, 3", "line 3: unknown category 'animol'"),
        ("words", "3\nanimal: 1, 2, 4", "line 2: position '4' is outside the array"),
        ("coloring", "p edge 2 1\ne 1 3", "line 2: there is no vertex 3"),
        ("mpo", "f(x) -> x\nf(g(x) -> x", "line 2: unbalanced parentheses"),
        ("mpo", "f(x) -> g(x))", "line 1: unbalanced parentheses"),
        ("mpo", "(VAR x)\n(RULES\nf(x) -> g(x\nf(a) -> a\n)", "line 3: unbalanced parentheses"),
        ("mpo", "f(x) -> x\nf(x, y) -> x", "line 2: f has two arities: 2 here and 1 on line 1"),
        ("mpo", "f(" * 200 + "x" + ")" * 200 + " -> x", "line 1: terms are nested past"),
        ("zebra", "a: x, y\nx = z", "line 2: unknown item 'z'"),
        ("seminar", "Al, A1:1\nBo, A1:first", "line 2:"),
        ("battleship", "3,2\nw0,w0", "line 2: a row needs 9 cells"),
        ("robot", "0 5\n5", "line 2: this row has 1 cell"),
    ],
)
def test_bad_input_names_the_line(cli, spec, text, message):
    outcome = cli(f"solve {spec} -", text)
    assert outcome.status == 2
    assert message in outcome.err
