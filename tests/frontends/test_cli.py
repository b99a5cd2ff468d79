import subprocess

import pytest

from plyground.engine.plugins.registry import registered
from support import COMMAND, ROOT


def test_list(cli):
    rows = {row["name"]: row for row in cli("list --json").rows}
    assert rows.keys() == {*registered("game"), *registered("agent"), *registered("method")}
    assert rows["connect4"]["options"]["width"]["default"] == 7
    assert "rules=classic" in cli("list").out


@pytest.mark.parametrize("argument", ["--help", "list"])
def test_quick_commands_do_not_import_numba(argument):
    command = [COMMAND[0], "-X", "importtime", *COMMAND[1:], argument]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "typer" in imports
    assert "numba" not in imports
    assert "llvmlite" not in imports


def test_show(cli):
    assert cli("show tictactoe --moves 'b2 a1 a2 c2 c1 a3 b1' --json").row == {
        "position": "OXX/XXO/O.. O",
        "to_move": "O",
        "finished": False,
        "moves": ["B3", "C3"],
    }
    assert cli("show 'war:board=5 3' --position 'b. green' --moves b1 --json").row == {
        "position": "bg blue",
        "to_move": None,
        "finished": True,
        "moves": [],
        "utility": {"blue": 2, "green": -2},
        "scores": {"blue": 5, "green": 3},
    }


def test_analyze(cli):
    row = cli("analyze connect4 --moves 12121 --agent alphabeta:depth=4 --json").row
    assert row.keys() == {"move", "value", "depth", "nodes", "seconds", "exact", "line", "compiled"}
    assert (row["move"], row["depth"], row["exact"], len(row["line"])) == ("1", 4, False, 4)
    row = cli("analyze tictactoe --moves b2 --agent perfect --all --json").row
    assert {name for name, value in row["values"].items() if value == 0} == {"A1", "C1", "A3", "C3"}
    assert "Best move" in cli("analyze tictactoe").out


def test_solve_a_file_with_a_bad_line(cli):
    outcome = cli("solve connect4 - --json", "\ufeff4455 18\r\n\r\n48\r\n1212121\r\n")
    assert outcome.status == 2
    assert "standard input, line 3: move 2: there is no column 8" in outcome.err
    assert [(row["score"], row["outcome"], row["value"]) for row in outcome.rows] == [
        (18, "win", 1),
        (-18, "loss", -1),
    ]


def test_solve_gives_up_honestly(cli):
    outcome = cli("solve connect4:height=8 --time 0.05 --json")
    assert (outcome.status, outcome.row["status"], outcome.row["value"]) == (1, "gave-up", None)


def test_match(cli):
    line = "match war:board=village alphabeta:depth=3 random --games 3 --seed 5"
    rows = cli(line + " --json").rows
    assert [row["agents"][0] for row in rows] == [
        "alphabeta:depth=3",
        "random",
        "alphabeta:depth=3",
    ]
    assert [row["moves"] for row in rows] == [row["moves"] for row in cli(line + " --json").rows]
    for row in rows:
        end = cli(["show", "war:board=village", "--moves", " ".join(row["moves"]), "--json"]).row
        assert (end["utility"], end["scores"]) == (row["utility"], row["scores"])
        assert row["winner"] == max(row["scores"], key=row["scores"].get)
    printed = cli(line).out
    assert f"blue {rows[0]['scores']['blue']}" in printed
    assert f"{rows[0]['nodes']['blue']:,}" in printed
    assert printed.count("●") + printed.count("○") == 3 * (16 + 2)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("show conect4", "Did you mean 'connect4'"),
        ("match war random alfabeta", "Did you mean 'alphabeta'"),
        ("show connect4:widht=3", "Did you mean 'width'"),
        ("show war:rules=batle", "Did you mean 'battle'"),
        ("show connect4:width=27", "from 1 to 26"),
        ("show connect4:width=wide", "whole number"),
        ("show connect4:7", "key=value"),
        ("show connect4 --moves 1111111", "move 7: column 1 is full"),
        ("show tictactoe --position XXX/OOO/...", "impossible position"),
        ("analyze tictactoe --moves 'a1 a2 b1 b2 c1'", "the game is over"),
        ("analyze war --agent alphabeta:depth=0", "depth must be from 1"),
        ("analyze war --agent alphabeta:time=nan", "must be a number"),
        ("solve connect4 nowhere.txt", "cannot read nowhere.txt"),
        ("match war random", "one agent for each"),
        ("show nowhere.py:Game", "cannot read nowhere.py"),
        ("show '[red]\x1b[2J'", "[red]\\x1b[2J"),
        ("show war --jsn", "--json"),
        ("shwo war", "shwo"),
    ],
)
def test_bad_input_gets_one_line(cli, line, words):
    status, out, err = cli(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert words in err


def test_an_error_in_a_users_game_names_their_line(cli, tmp_path):
    source = (ROOT / "examples" / "nim.py").read_text().replace("min(3, ", "min(3 // 0, ")
    (tmp_path / "nim.py").write_text(source)
    outcome = cli(["show", tmp_path / "nim.py"])
    assert outcome.status == 2
    assert "nim.py, line 20, in next_states: ZeroDivisionError" in outcome.err


MINE = """
from typing import NamedTuple
from plyground.engine import CHANCE, Agent, Choice, Game

class State(NamedTuple):
    face: int
    to_move: int

class Loaded(Game):
    players, start = ("a", "b"), State(0, CHANCE)
    def __init__(self, prize=1): self.prize = prize
    def next_states(self, state): return {face: State(face, 0) for face in (1, 2, 3)}
    def probability(self, state, move): return 0.5 if move == 1 else 0.25
    def finished(self, state): return state.face > 0
    def utility(self, state, player): return self.prize or None

class Chatty(Agent):
    def choose(self, turn):
        print("thinking")
        return Choice(turn.moves.pop(), float("inf"))
"""


def test_code_as_students_write_it(cli, tmp_path):
    (mine := tmp_path / "mine.py").write_text(MINE)
    row = cli(["show", f"{mine}:prize=2", "--json"]).row
    assert row["probabilities"] == {"1": 0.5, "2": 0.25, "3": 0.25}
    outcome = cli(["analyze", "tictactoe", "--agent", mine, "--json"])
    assert (outcome.row["move"], outcome.row["value"], outcome.err) == ("C3", None, "thinking\n")
    outcome = cli(["solve", f"{mine}:prize=0"])
    assert (outcome.status, "plyground check" in outcome.err) == (2, True)
