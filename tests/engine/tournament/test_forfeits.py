"""Agents that misbehave, in Python and over UGI."""

import json
import shlex
import subprocess
import sys

import pytest

from support import COMMAND

AGENT = """
import os, time
class Mine:
    def choose(self, turn):
        if turn.state.crosses == 0:  # It misbehaves only when it starts.
            {}
        return turn.moves[0]
"""

ENGINE = """
import sys, time
for line in sys.stdin:
    if line.startswith("go"):
        {}
    print({{"ugi": "a banner\\nugiok", "isready": "readyok"}}.get(line.strip(), "info"), flush=True)
"""


def two_games(cli, tmp_path, agent, *options):
    log = tmp_path / "log"
    line = ["tournament", "tictactoe", agent, "greedy", "--opening", 0, "--jobs", 1, "--log", log]
    assert cli([*line, *options]).status == 0
    return [json.loads(line) for line in log.read_text().splitlines()[1:]]


@pytest.mark.parametrize(
    ("fault", "reason", "words"),
    [
        ("1 / 0", "error", "mine.py, line 6, in choose: ZeroDivisionError"),
        ("raise SystemExit", "error", "SystemExit"),
        ("os._exit(3)", "crash", "status 3"),
        ("while True: pass", "time", "in time"),
        ("return 99", "illegal-move", "chose 99"),
        ("print('bestmove Z9' * 9999)", "finished", ""),
    ],
)
def test_a_python_agent_forfeits_only_that_game(cli, tmp_path, fault, reason, words):
    (path := tmp_path / "mine.py").write_text(AGENT.format(fault))
    first, second = two_games(cli, tmp_path, f"{path}:Mine", "--timeout", 2)
    assert (first["reason"], second["reason"]) == (reason, "finished")
    if reason != "finished":
        assert (first["winner"], first["forfeit"]["player"]) == ("O", "X")
        assert words in first["forfeit"]["detail"]
        assert f"X forfeits ({reason})" in cli(["replay", tmp_path / "log"]).out


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("sys.exit()", "crash"),
        ("time.sleep(999)", "time"),
        ("while True: print('info depth 1')", "time"),
        ("print('\\x00 what?')", "rubbish"),
        ("print('bestmove Z9')", "illegal-move"),
    ],
)
def test_a_ugi_program_forfeits_even_under_a_node_limit(cli, tmp_path, fault, reason):
    (path := tmp_path / "engine.py").write_text(ENGINE.format(fault))
    agent = f"ugi:command={shlex.join([sys.executable, str(path)])},nodes=10"
    assert [game["reason"] for game in two_games(cli, tmp_path, agent, "--timeout", 1)] == [
        reason
    ] * 2


def test_an_overrun_loses_but_starting_up_is_free(cli, tmp_path):
    (path := tmp_path / "mine.py").write_text(AGENT.format("time.sleep(5)") + "time.sleep(1.5)")
    first, second = two_games(cli, tmp_path, f"{path}:Mine", "--clock", "0.5+0.1")
    assert (first["reason"], second["reason"]) == ("time", "finished")


@pytest.mark.parametrize("control", ["--move-time 0.02", "--clock 0.3+0.01"])
def test_built_in_agents_keep_to_the_clock(cli, control):
    row = cli(f"match connect4 perfect mcts {control} --json").row
    assert row["reason"] == "finished"


def test_our_own_server_plays_a_game_of_chance(cli, tmp_path):
    (path := tmp_path / "serve.py").write_text(COMMAND[2])
    agent = f"ugi:command={shlex.join([sys.executable, str(path), 'ugi', 'pig:goal=15', 'greedy'])}"
    rows = cli(["match", "pig:goal=15", agent, "random", "--games", 2, "--json"]).rows
    assert [row["reason"] for row in rows] == ["finished"] * 2
    assert rows[0]["nodes"]["p1"] > 0


def test_the_server_speaks_the_protocol():
    command = [*COMMAND, "ugi", "connect4", "alphabeta"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as server:

        def ask(lines, ending):
            print(lines, file=server.stdin, flush=True)
            heard = [server.stdout.readline().strip()]
            while not heard[-1].startswith(ending):
                heard.append(server.stdout.readline().strip())
                assert heard[-1]
            return heard

        assert ask("ugi", "ugiok")[0].startswith("id name Plyground")
        ask("isready", "readyok")
        assert ask("uginewgame\nposition startpos moves 4\nquery p1turn", "response") == [
            "response false"
        ]
        assert ask("go depth 3", "bestmove")[-2].startswith("info depth 3 ")
        ask("go infinite", "info")
        ask("isready", "readyok")
        assert ask("stop", "bestmove")[-1][-1] in "1234567"
        assert "no column 9" in ask("position startpos moves 9\ngo depth 1", "bestmove none")[0]
        assert ask("position fen 121212 moves 1\nquery result", "response") == ["response p1win"]
        print("quit", file=server.stdin, flush=True)
    assert server.returncode == 0


def test_a_program_is_found_beside_the_toml_file(cli, tmp_path):
    (tmp_path / "serve.py").write_text(COMMAND[2])
    agent = json.dumps(f"ugi:command={shlex.quote(sys.executable)} serve.py ugi tictactoe random")
    (tmp_path / "t.toml").write_text(f'game = "tictactoe"\nagents = ["random", {agent}]')
    rows = cli(["tournament", tmp_path / "t.toml", "--jobs", 1, "--json"]).rows
    assert [(row["games"], row["forfeits"]) for row in rows] == [(2, 0)] * 2
