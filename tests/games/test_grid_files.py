"""Boards and puzzles from other people's programs, with their right values."""

import collections
import random

import pytest

from plyground.engine import InputError, load_game, solve
from plyground.engine.positions import position_lines
from support import ROOT, playout

FAULTS = ROOT / "tests" / "faults"
SUDOKU = "003020600900305001001806400008102900700000008006708200002609500800203009005010300"


def read(spec, text):
    game = load_game(spec)
    return [game.read(lines) for lines in game.split(text, "file")]


def positions(spec, text):
    return [puzzle.format_position(puzzle.start) for puzzle in read(spec, text)]


@pytest.mark.parametrize(
    ("name", "board"),
    [
        ("war_R.csv", "8 8 7/7 4 2/4 1 6"),
        ("war_scientific.csv", "8 7 3/4 2 10/5 6 9"),
        ("war_nbsp.tsv", "1200 2500/3250 4100"),
        ("war_pylist.txt", "8 8 7/7 4 2"),
        ("war_markdown.txt", "8 8 7/7 4 2"),
        ("war_savetxt.txt", "8 7/4 2"),
        ("war_tab_indent.txt", "1 2 3/4 5 6/7 8 9"),
    ],
)
def test_war_boards(name, board, caplog):
    assert load_game(f"war:board={FAULTS / name}").portable_options() == {"board": board}
    assert not caplog.text


@pytest.mark.parametrize(("name", "line"), [("war_slip.txt", 1), ("war_hashes.csv", 2)])
def test_a_bad_cell_loses_no_row(name, line):
    with pytest.raises(InputError, match=f"line {line}: '.*' is not a whole number"):
        load_game(f"war:board={FAULTS / name}")


def test_an_oversized_board_is_refused_unread(tmp_path):
    (path := tmp_path / "large.txt").write_text("no number\n" * 10**5)
    with pytest.raises(InputError, match="larger than the limit of 64 kB"):
        load_game(f"war:board={path}")


@pytest.mark.parametrize(
    ("puzzle", "name", "cost"),
    [
        ("rushhour", "rush_lower_xx.txt", 2),
        ("rushhour", "rush_XX_vertical_A.txt", 2),
        ("rushhour", "rush_vehicles.csv", 2),
        ("sliding", "sliding_size_line.txt", 2),
        ("sliding", "sliding_pylist.txt", 2),
        ("sliding", "sliding_empty_cell.csv", 2),
        ("sliding", "sliding_16_blank.txt", 1),
    ],
)
def test_path_puzzles(puzzle, name, cost, caplog):
    (instance,) = read(
        puzzle + ":heuristic=conflict" * (puzzle == "sliding"), (FAULTS / name).read_text()
    )
    assert not caplog.text
    assert solve(instance).cost == cost


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("sudoku.opensudoku", "327165498"),
        ("sudoku_minus_one.txt", "327165498"),
        ("sudoku_object.json", "327165498"),
        ("sudoku_pylist.txt", "483921657"),
        ("sudoku_markdown.txt", "483921657"),
    ],
)
def test_sudokus(name, row, caplog):
    (instance,) = read("sudoku", (FAULTS / name).read_text())
    assert not caplog.text
    assert solve(instance).solution[:9] == row


@pytest.mark.parametrize("name", ["c4_grid.txt", "c4_uci.csv"])
def test_connect_four(cli, name):
    row = cli(["solve", "connect4", FAULTS / name, "--json"]).row
    assert (row["outcome"], row["move"]) == ("win", "4")


@pytest.mark.parametrize(
    ("game", "text", "expected"),
    [
        ("tictactoe", "X|O| \n-+-+-\n |X| \n-+-+-\n | | \nO to move", ["XO./.X./... O"]),
        ("tictactoe", "X,O,\n,,\n,,\n\nx . .\n. . .\n. . .", ["XO./.../... X", "X../.../... O"]),
        ("tictactoe", "[['X', ' ', ' '], [' ', 'O', ' '], [' ', ' ', ' ']]", ["X../.O./... X"]),
        ("tictactoe", "X--\n---\n--O", ["X../.../..O X"]),
        ("connect4:size=4x4", "....\n....\n....\n.o..\n1234", ["..../..../..../.r.. yellow"]),
        ("connect4:size=4x4", str([0] * 13 + [1, 2, 0]), ["..../..../..../.ry. red"]),
        ("connect4:size=4x4", "1\n2", ["..../..../..../r... yellow", "..../..../..../.r.. yellow"]),
    ],
)
def test_positions_as_grids(game, text, expected, tmp_path):
    (path := tmp_path / "file").write_text(text)
    game = load_game(game.replace("size=4x4", "width=4,height=4"))
    states = [game.parse_instance(line.text) for line in position_lines(game, str(path))]
    assert [*map(game.format_position, states)] == expected


def rows(mark=""):
    return "\n".join(mark.join(SUDOKU[n : n + 9]) for n in range(0, 81, 9))


@pytest.mark.parametrize(
    ("text", "count", "notice"),
    [
        (f"9\n{rows(' ')}", 1, ""),
        (f"3 3\n{rows()}", 1, ""),
        (f"2\n{SUDOKU}\n{SUDOKU}", 2, ""),
        (f"2\n{rows()}\n\n{rows()}", 2, ""),
        (str(rows().split()), 1, ""),
        (str([*map(int, SUDOKU)]), 1, ""),
        (str([[[*map(int, row)] for row in rows().split()]] * 2), 2, ""),
        (f'{{"puzzle": "{SUDOKU}", "level": 3}}', 1, "a field that is not used: 'level: 3'"),
        (f'{{"grid": "{SUDOKU}", "solution": "{"1" * 81}"}}', 1, "taken for a solution"),
        (f"id,quiz\n7,{SUDOKU},3.4", 1, "has more than a sudoku"),
        (f"{SUDOKU} 1\n" * 9, 9, "line 3 ('1'), 6 more."),
        (f"Grid 01\n{rows()}\nGrid 02\n{rows()}", 2, "line 11 ('Grid 02')"),
        (f"[Puzzle]\n{rows()}", 1, "is taken for a title"),
        (rows("\t").replace("0", ""), 1, ""),
        (rows().replace("0", " "), 1, ""),
        (rows(" ").replace("0", "NA"), 1, ""),
        (rows(" ").replace("0", "-"), 1, ""),
        ("\n".join(f"[{row}]" for row in rows("][").split()).replace("0", " "), 1, ""),
    ],
)
def test_what_stands_round_a_sudoku_is_checked_or_named(text, count, notice, caplog):
    assert positions("sudoku", text) == [SUDOKU.replace("0", ".")] * count
    assert notice in caplog.text and bool(caplog.text) == bool(notice)


@pytest.mark.parametrize(
    ("spec", "text", "message"),
    [
        ("sudoku", f"5\n{SUDOKU}\n{SUDOKU}", "nor the number of sudokus that follow, 2"),
        ("sudoku", f"4\n{rows(' ')}", "it gives the size as 4"),
        ("sudoku", f"<opensudoku><game data='{SUDOKU}'/>", "cut short"),
        ("sliding", "4\n1 2 3\n4 0 6\n7 5 8", "it gives the size as 4"),
        ("sliding", "5\n1 2 3 4 5 6 7 0 8\n1 2 3 4 5 6 7 0 8", "puzzles that follow, 2"),
        ("sliding", "2 3\n1 2 3 4 0 5", "may be 2 wide or 3 wide"),
        ("sliding:goal=123804765", "1 2\n3 0", "the goal is 3x3"),
        (
            "sliding:goal=1230",
            "1 2\n3 0\nGoal\n0 1\n2 3",
            "the file has one goal, and goal= another",
        ),
        ("rushhour", "XX..../....../BB..../....../....../......", "target=X or target=B"),
        ("rushhour", "BB..../....../....../....../....../......", "there is no target"),
        ("rushhour:target=Q", "AA..../....../....../....../....../......", "unknown target 'Q'"),
        ("rushhour", "car,dir,row,col,len\nB,H,2,1,2\nC,H,3,1,2", "may count from 0 or from 1"),
    ],
)
def test_what_is_declared_or_in_doubt_is_refused(spec, text, message):
    with pytest.raises(InputError, match=message):
        read(spec, text)


@pytest.mark.parametrize(
    ("spec", "text", "moves"),
    [
        ("rushhour", "aa..../...b../rr.b../...b../....../......", ["B+2", "R+4"]),
        ("rushhour", "AAoooo/oooBoo/CCoBoo/oooBoo/oooooo/oooooo", ["B+2", "C+4"]),
        ("rushhour:target=a", "aa..../...b../xx.b../...b../....../......", ["A+4"]),
        ("rushhour", "oooooo/oooooo/AAooxx/oooooo/oooooo/oooooo", None),
        ("rushhour", "0 0 0 0\n1 1 2 0\n0 0 2 0\n0 0 0 0", ["B+1", "A+2"]),
        ("rushhour", "car,orientation,col,row,length\nA,V,4,2,2\nX,H,1,3,2", 2),
    ],
)
def test_the_target_is_the_car_on_the_exit_row(spec, text, moves):
    (puzzle,) = read(spec, text)
    answer = solve(puzzle)
    found = puzzle.names_of(puzzle.start, answer.moves) if answer.status == "solved" else None
    assert moves in (found, answer.cost) and (moves is None) == (found is None)
    for state in playout(puzzle, 1)[:20]:  # A position keeps its target.
        assert puzzle.pose(puzzle.format_position(state)).lot.vehicles == puzzle.vehicles(state)


@pytest.mark.parametrize(
    "text",
    [
        "Start:\n2 8 3\n1 6 4\n7 0 5\n\nGoal:\n1 2 3\n8 0 4\n7 6 5",
        "goal = [1, 2, 3, 8, 0, 4, 7, 6, 5]\nstart = [2, 8, 3, 1, 6, 4, 7, 0, 5]",
        '{"initial": [[2,8,3],[1,6,4],[7,null,5]], "goal": [[1,2,3],[8,null,4],[7,6,5]]}',
        "start: 283164705\ngoal: 123804765",
    ],
)
def test_nilssons_8_puzzle_with_its_goal_in_the_file(text):
    assert [solve(puzzle).cost for puzzle in read("sliding", text)] == [5]


@pytest.mark.parametrize("text", ["1 2 3\n4   6\n7 5 8", "8\n1 2 3\n4 0 6\n7 5 8"])
def test_a_gap_is_the_blank_and_a_size_may_count_tiles(text):
    assert positions("sliding", text) == ["1 2 3 4 0 6 7 5 8"]


@pytest.mark.slow
@pytest.mark.parametrize(("width", "height"), [(3, 3), (4, 2), (2, 3)])
def test_any_goal_against_breadth_first_search(width, height):
    cells, rng = width * height, random.Random(width)
    for blank in range(cells):
        goal = rng.sample(range(1, cells), cells - 1)
        goal = (*goal[:blank], 0, *goal[blank:])
        truth, queue = {goal: 0}, collections.deque([goal])
        while queue and len(truth) < 6000:
            tiles = queue.popleft()
            at = tiles.index(0)
            for to in range(cells):
                if abs(to % width - at % width) + abs(to // width - at // width) == 1:
                    after = tuple({0: tiles[to], tiles[to]: 0}.get(t, t) for t in tiles)
                    if after not in truth:
                        truth[after] = truth[tiles] + 1
                        queue.append(after)
        written = " ".join(map(str, goal))
        puzzle = load_game(f"sliding:size={width}x{height},heuristic=patterns,goal={written}")
        puzzle.prepare(lambda *_: None)
        guesses = [(puzzle.heuristic(puzzle.state_of(t)), n) for t, n in [*truth.items()][::7]]
        assert all(guess <= moves for guess, moves in guesses)
        assert sum(guess for guess, _ in guesses) > 0.7 * sum(moves for _, moves in guesses)
        tiles, moves = truth.popitem()
        assert solve(puzzle.starting_at(puzzle.state_of(tiles))).cost == moves
        assert solve(puzzle, "subgoals").status == "solved"
