import functools
import itertools
import random

import pytest

from plyground.agents.perfect.nullwindow import Solver, score_table
from plyground.engine import InputError, Referee, load_agent, load_game
from support import after, data, reachable, slow, table


def scored(name):
    return [line.split() for line in data(f"connect4/{name}").read_text().splitlines()]


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("Test_L3_R1", 1000),
        ("Test_L2_R1", 1000),
        ("Test_L1_R1", 1000),
        ("Test_L2_R2", 300),
        ("Test_L1_R2", 20),
        slow("Test_L2_R2", 1000),
        slow("Test_L1_R2", 1000),
    ],
)
def test_published_scores(name, first):
    game = load_game("connect4")
    solver = Solver(game, score_table(128))
    for moves, score in scored(name)[:first]:
        assert solver.score(game.parse_position(moves)) == int(score), moves


@pytest.mark.slow
def test_the_empty_board_scores_one():
    game = load_game("connect4")
    assert Solver(game, score_table(1024)).score(game.start) == 1


@pytest.mark.slow
def test_published_winners_up_to_30_cells():
    rows = [
        r for r in table("connect4/tromp_values.tsv") if int(r["width"]) * int(r["height"]) <= 30
    ]
    assert len(rows) == 10
    for row in rows:
        game = load_game(f"connect4:width={row['width']},height={row['height']}")
        value = load_agent("perfect:vary=false").analyze(game, detail="move").value
        assert value == {"first": 1, "draw": 0, "second": -1}[row["winner"]], row


def test_published_position_counts():
    for row in table("connect4/tromp_position_counts.tsv"):
        if int(row["positions"]) < 40_000:
            game = load_game(f"connect4:width={row['width']},height={row['height']}")
            assert len(reachable(game)) == int(row["positions"]), row


def test_published_positions_at_each_ply():
    game = load_game("connect4")
    level = {game.start}
    for row in table("connect4/positions_per_ply_7x6.tsv")[:8]:
        assert (len(level), sum(map(game.finished, level))) == (
            int(row["total"]),
            int(row["terminal"]),
        )
        if row["ply"] != "7":
            level = {child for state in level for child in game.next_states(state)}


@pytest.mark.parametrize("size", ["4,3,3", "3,4,3", "3,3,2", "5,2,3", "2,5,3", "2,2,1", "3,2,4"])
def test_the_solver_hooks_hold_in_every_position(size):
    game = load_game("connect4:width={},height={},line={}".format(*size.split(",")))

    @functools.cache
    def score(state):
        if state.lost:
            stones_before = (state.mine | state.theirs).bit_count() - 1
            return -((game.cells + 1 - stones_before) // 2)
        return 0 if game.finished(state) else max(-score(c) for c in game.next_states(state))

    for state in reachable(game):
        low, high = game.score_bounds(state)
        assert low <= score(state) <= high
        if not game.finished(state):
            assert score(state) in [-score(game.play(state, m)) for m in game.sensible_moves(state)]


@pytest.mark.parametrize(
    ("width", "height", "line"), [(10, 6, 4), (12, 11, 5), (2, 26, 4), (8, 2, 6)]
)
def test_any_size_follows_the_rules_on_a_plain_grid(width, height, line):
    game = load_game(f"connect4:width={width},height={height},line={line}")
    for seed in range(15):
        rng, referee, grid = random.Random(seed), Referee(game), {}
        while not referee.finished:
            room = [c for c in range(width) if (c, height - 1) not in grid]
            assert [*referee.legal_moves] == [str(column + 1) for column in room]
            column, owner = rng.choice(room), len(grid) % 2
            grid[column, next(r for r in range(height) if (column, r) not in grid)] = owner
            referee.play(str(column + 1))
            won = any(
                all(grid.get((c + k * dc, r + k * dr)) == owner for k in range(line))
                for c, r in grid
                for dc, dr in ((0, 1), (1, 0), (1, 1), (1, -1))
            )
            assert referee.winner == (owner if won else None)
            assert referee.finished == (won or len(grid) == width * height)


@pytest.mark.slow
def test_a_wide_board_is_searched_correctly():
    game = load_game("connect4:width=10")
    choice = load_agent("alphabeta:depth=4").analyze(game, after(game, "9 9 8 8"))
    assert (choice.move + 1, choice.value, choice.exact) == (7, 1, True)


def test_a_diagram_is_accepted_exactly_if_it_can_be_reached():
    game, accepted = load_game("connect4:width=3,height=3,line=3"), set()
    for cells in map("".join, itertools.product("ry.", repeat=9)):
        try:
            accepted.add(game.parse_position(f"{cells[:3]}/{cells[3:6]}/{cells[6:]}"))
        except InputError:
            continue
    assert accepted == reachable(game)


def test_moves_run_together_only_up_to_nine_columns():
    assert load_game("connect4").split_moves("445 3,1") == ["4", "4", "5", "3", "1"]
    assert load_game("connect4:width=10").split_moves("10 1") == ["10", "1"]
