import collections

import pytest

from plyground.engine import load_game, solve
from plyground.engine.compiled import cache
from plyground.games.sliding import patterns
from support import data, instances, playout, table

HARDEST = "14 15 8 12 10 11 9 13 2 6 5 1 3 7 4 0"
HEURISTICS = ("misplaced", "manhattan", "conflict", "patterns")


def true_distances(width, height, goal):
    """By breadth-first search on plain lists of tiles."""
    distances, queue = {goal: 0}, collections.deque([goal])
    while queue:
        tiles = queue.popleft()
        row, column = divmod(blank := tiles.index(0), width)
        for r, c in ((row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)):
            if 0 <= r < height and 0 <= c < width:
                after = list(tiles)
                after[blank], after[r * width + c] = after[r * width + c], 0
                if (after := tuple(after)) not in distances:
                    distances[after] = distances[tiles] + 1
                    queue.append(after)
    return distances


@pytest.mark.parametrize("goal", ["first", "last"])
@pytest.mark.parametrize(("width", "height"), [(3, 3), (4, 2), (2, 3)])
def test_sliding_heuristics_never_guess_high_and_grow_sharper(width, height, goal):
    tiles = (*range(1, width * height),)
    truth = true_distances(width, height, (0, *tiles) if goal == "first" else (*tiles, 0))
    sample, totals = [*truth.items()][:: 1 + len(truth) // 1500], []
    for heuristic in HEURISTICS:
        puzzle = load_game(f"sliding:size={width}x{height},goal={goal},heuristic={heuristic}")
        puzzle.prepare(lambda *_: None)
        guesses = [(puzzle.heuristic(puzzle.state_of(tiles)), moves) for tiles, moves in sample]
        assert all(guess <= moves for guess, moves in guesses)
        totals.append(sum(guess for guess, _ in guesses))
    assert totals == sorted({*totals})
    for tiles, _ in sample[:200]:
        assert puzzle.is_solvable(puzzle.state_of(tiles))
        assert not puzzle.is_solvable(puzzle.state_of([{1: 2, 2: 1}.get(t, t) for t in tiles]))


def test_the_hardest_8_puzzle(cli):
    command = 'solve sliding:goal=first --position "8 0 6 5 4 7 2 3 1" --json'
    assert cli(command).row.items() >= {"cost": 31, "optimal": True}.items()
    assert cli(f"{command} --states").row["states"] == 181_440


def test_the_wrong_parity_is_unsolvable_at_once():
    answer = solve(load_game("sliding").pose("1 2 3 4 5 6 7 8 9 10 11 12 13 15 14 0"))
    assert (answer.status, answer.nodes) == ("unsolvable", 0)


@pytest.mark.parametrize("spec", ["size=5", "size=5,goal=first", "size=6x2", "size=2", "size=3x7"])
def test_subgoals_solve_any_scramble(spec):
    for seed in range(3):
        assert solve(load_game(f"sliding:{spec},seed={seed}"), "subgoals").status == "solved"


def test_subgoals_solve_the_hardest_15_puzzle():
    answer = solve(load_game("sliding").pose(HARDEST), "subgoals")
    assert (answer.status, answer.optimal) == ("solved", False)


def test_damaged_databases_are_built_again(tmp_path, monkeypatch):
    def guess():
        patterns._from_cache.cache_clear()
        puzzle, reports = load_game("sliding:heuristic=patterns"), []
        puzzle.prepare(lambda _, share: reports.append(share))
        return puzzle.heuristic(puzzle.start), bool(reports)

    expected, _ = guess()
    monkeypatch.setattr(cache, "folder", lambda: tmp_path)
    assert [guess(), guess()] == [(expected, True), (expected, False)]
    (stored,) = tmp_path.glob("*.patterns")
    stored.write_bytes(stored.read_bytes()[:-9] + bytes(range(9)))
    assert guess() == (expected, True)


def test_an_id_that_looks_like_one_more_tile(cli):
    numbered = "\n".join(f"{number} 1 2 3 4 5 6 7 0 8" for number in range(1, 12))
    assert [row["cost"] for row in cli("solve sliding - --json", numbered).rows] == [1] * 11
    assert "no square" in cli("solve sliding -", "9 1 2 3 4 5 6 7 0 8").err  # Or it is 5x2.
    assert load_game("sliding").pose(" ".join(map(str, [16, *range(16)]))).width == 4


def test_korfs_instances_are_read_and_manhattan_is_his():
    puzzles = instances("sliding:goal=first,heuristic=manhattan", "sliding/korf100.txt")
    expected = [int(row["manhattan"]) for row in table("sliding/korf100_answers.csv")]
    assert [puzzle.heuristic(puzzle.start) for puzzle in puzzles] == expected


@pytest.mark.slow
def test_korfs_100():
    costs = [solve(p).cost for p in instances("sliding:goal=first", "sliding/korf100.txt")]
    assert costs == [int(row["optimal"]) for row in table("sliding/korf100_answers.csv")]
    assert sum(costs) == 5305


@pytest.mark.slow
@pytest.mark.parametrize(
    "method",
    ["astar", "idastar", "bidirectional-astar", "astar-idastar:keep=3000", "smastar:keep=999"],
)
def test_the_15_puzzle_that_misleads_bidirectional_search(method):
    puzzle = load_game("sliding").pose("1 2 0 4 14 7 12 10 3 5 6 13 15 9 8 11")
    assert solve(puzzle, method).cost == 42


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3\n4 5 6\n0 7 8",
        "My puzzle\n\n1,2,3\n4,5,6\n_,7,8\n",
        "12: 1 2 3 4 5 6 0 7 8",
        "id;tiles\nfirst;1;2;3;4;5;6;0;7;8",
        "[[1, 2, 3], [4, 5, 6], [0, 7, 8]]",
        "123456078",
        "1 2 3 / 4 5 6 / 0 7 8",
    ],
)
def test_ways_to_write_a_sliding_puzzle(text):
    puzzle = load_game("sliding:size=4").first_instance(text, "file")
    assert puzzle.format_position(puzzle.start) == "1 2 3 4 5 6 0 7 8"


@pytest.mark.parametrize(
    ("lot", "costs"),
    [
        ("IHC3,CVA3,BHB4,CVC5,CVE5", [15, 13, 5]),
        ("IHC4,CVA4,CVD4,BVA6,CHE5", [15, 13, 6]),
        ("IHC4,CVD5,BVC6,CVE3,BHF4,BHD1", [21, 19, 9]),
        ("IHC1,CVC3,BHE1,BHA2,CHA5,CHB5,CVC6,CVE6", [20, 18, 12]),
    ],
)
@pytest.mark.parametrize("method", ["bfs", "astar"])
def test_rush_hour_in_each_metric(lot, costs, method):
    options = ("metric=steps,exit=out", "metric=steps", "metric=moves")
    assert [solve(load_game(f"rushhour:{o}").pose(lot), method).cost for o in options] == costs


def test_foglemans_positions(cli):
    path = data("rushhour/fogleman_sample.txt")
    lines = [line.split() for line in path.read_text().splitlines()]
    costs = [row["cost"] for row in cli(["solve", "rushhour", path, "--json"]).rows]
    states = [row["states"] for row in cli(["solve", "rushhour", path, "--json", "--states"]).rows]
    assert [*zip(costs, states, strict=True)] == [(int(a), int(b)) for a, _, b in lines]


@pytest.mark.parametrize(
    ("metric", "column"), [("moves", "moves_any_distance"), ("steps", "moves_one_cell")]
)
def test_the_cards(metric, column):
    costs = [
        solve(p, "astar").cost for p in instances(f"rushhour:metric={metric}", "rushhour/jams.txt")
    ]
    assert costs == [int(row[column]) for row in table("rushhour/jams_answers.csv")]


def test_our_own_cards_grow_harder():
    costs = [solve(load_game(f"rushhour:card={card}")).cost for card in range(1, 41)]
    assert (costs == sorted({*costs}), costs[0], costs[-1]) == (True, 2, 46)


def test_heavy_blockers_prove_nothing():
    assert solve(load_game("rushhour:weight=3")).optimal is False


def test_a_target_on_its_way_out_can_be_written_down():
    puzzle = load_game("rushhour:metric=steps,exit=out").pose("IHC3,CVA3")
    states = [state for seed in range(5) for state in playout(puzzle, seed)]
    assert any("/" in puzzle.format_position(state) for state in states)
    assert all(puzzle.pose(puzzle.format_position(state)).start == state for state in states)


def test_missionaries_and_buckets(cli):
    assert cli("solve missionaries --states --json").row["states"] == 16
    assert cli("solve missionaries --count --json").row.items() >= {"cost": 11, "count": 4}.items()
    assert cli("solve buckets --json").row["moves"] == ["fill-A", "A-to-B", "A-to-C"]


@pytest.mark.parametrize("pairs", range(1, 7))
@pytest.mark.parametrize("boat", range(1, 5))
def test_missionaries_by_heuristic_and_by_model_agree_with_plain_search(pairs, boat):
    puzzle = load_game(f"missionaries:pairs={pairs},boat={boat}")
    assert len({solve(puzzle, method).cost for method in ("bfs", "astar", "mac")}) == 1


@pytest.mark.parametrize("method", ["bfs", "mac", "cpsat"])
def test_missionaries_need_11_crossings(method):
    assert solve(load_game("missionaries:crossings=11"), method).cost == 11
    assert solve(load_game("missionaries:crossings=10"), method).status == "unsolvable"


def test_romania_is_as_in_the_textbook():
    puzzle = load_game("graph:map=romania")
    assert [solve(puzzle, method).cost for method in ("astar", "greedy")] == [418, 450]


@pytest.mark.parametrize(
    ("spec", "text", "message", "solved"),
    [
        ("sliding", "1 2 3 0\n1 2 2 0\n1 2 0 3", "line 2: tile 2 is repeated, and tile 3 is", 2),
        ("sliding", "1 2 3 4 5 6 7 8 0\n1 2 3 4 5 6 7 0", "line 2: 8 numbers make no square", 1),
        ("sliding", "1 2 3\n4 5 5\n7 8 0", "line 2: tile 5 is repeated, and tile 6 is", 0),
        ("rushhour", "IHC3,CVA3\nIHC3,CVB3\nIHC1", "line 2: the vehicles IHC3 and CVB3 overlap", 2),
        ("rushhour", "A\n6\n1 2 h 2\n2 1 v 3\n.\nB\n6\n1 2 h 2\n.", "line 4: the vehicles", 1),
        ("rushhour", "oooooooooBooAAooBooooooooooooooooooo", "line 1: vehicle B is not one", 0),
        ("graph", "start A\ngoal B\nA B -1", "line 3: the edge from A to B has a negative", 0),
        ("graph", "start A\ngoal Z\nA B 1", "line 2: unknown node 'Z'", 0),
    ],
)
def test_bad_input_names_the_line_and_spares_the_rest(cli, spec, text, message, solved):
    outcome = cli(f"solve {spec} - --json --method astar", text)
    assert (outcome.status, len(outcome.rows)) == (2, solved)
    assert message in outcome.err
