import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import CHANCE, InputError, load_agent, load_game

TREE = load_game("tree")


def worth(node):
    values = [*map(worth, node.children)]
    if node.to_move == CHANCE:
        return sum(odds * value for odds, value in zip(node.odds, values, strict=True))
    return (max, min)[node.to_move](values) if values else node.value


@given(st.integers(1, 4), st.integers(1, 3), st.booleans(), st.integers(0, 999))
def test_a_random_tree_is_read_back_and_valued_right(depth, branching, chance, seed):
    game = load_game(f"tree:depth={depth},branching={branching},chance={chance},seed={seed}")
    assert game.parse_position(game.format_position(game.start)) == game.start
    assert game.has_chance == chance
    for agent in ("expectiminimax", "perfect"):
        choice = load_agent(agent).analyze(game)
        assert (choice.value, choice.exact) == (pytest.approx(worth(game.start)), True)


@pytest.mark.parametrize(
    "text",
    [
        "[ [3, -1.5],\n  [2, 4,] ]",
        "((3 −1.5) (2 4))",
        '"[[3;-3/2];[+2;4.0]]"',
        "MAX[min[3,-1.5],[2,4]]",
    ],
)
def test_ways_to_write_one_tree(text):
    assert TREE.format_position(TREE.parse_position(text)) == "[[3,-1.5],[2,4]]"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[[3,12],[2,4]", "ends too soon"),
        ("[3,12],[2,4]", "after the end"),
        ("[3,[]]", "empty"),
        ("[3,x]", "not a number"),
        ("[3,1/0]", "where a number"),
        ("[3,1e999]", "where a number"),
        ("[0.33:1,0.33:2,0.33:3]", "sum to 1"),
        ("[0.5:1,2]", "every child"),
        ("[1,2)", "closed by"),
        ("[a=1,A=2]", "same name"),
        ("[" * 5000, "levels deep"),
    ],
)
def test_a_bad_tree_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        TREE.parse_position(text)


def test_a_file_as_people_save_it(cli, tmp_path):
    text = "# Exercise 5.1\n[\n  [3, 12, 8],  # B\n\n  [2, 4, 6],\n  [14, 5, 2]\n]\n"
    (file := tmp_path / "tree.txt").write_text(text, "utf-16", newline="\r\n")
    for arguments in (["tree", file], [f"tree:file={file}"]):
        row = cli(["analyze", *arguments, "--json"]).row
        assert (row["move"], row["value"], row["nodes"]) == ("B", 3, 10)
    file.write_text(text + "[1, 7]")
    assert [row["value"] for row in cli(["solve", "tree", file, "--json"]).rows] == [3, 7]
    assert "a second tree" in cli(["analyze", f"tree:file={file}"]).err


def test_alphabeta_refuses_a_position_with_chance(cli):
    assert "game of chance" in cli("analyze tree --position [chance[1,2],3] --agent alphabeta").err
