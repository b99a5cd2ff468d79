"""Agents that misbehave, in Python and over UGI."""

import json
import shlex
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
        ("raise MemoryError", "memory", "MemoryError"),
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


@pytest.mark.parametrize("control", ["--clock", "--move-time"])
def test_the_margin_is_not_granted_anew_on_each_move(cli, tmp_path, control):
    (path := tmp_path / "mine.py").write_text(AGENT.replace("turn.state.crosses == 0", "True"))
    path.write_text(path.read_text().format("time.sleep(0.3)"))
    row = cli(["match", "connect4", path, "random", control, 0.1, "--json"]).row
    assert (row["reason"], row["winner"]) == ("time", [*row["utility"]][1])
    assert len(row["moves"]) <= 4


@pytest.mark.slow
def test_waiting_for_readyok_is_off_the_clock(cli, tmp_path):
    (path := tmp_path / "engine.py").write_text(
        ENGINE.format("print('bestmove 1')").replace(
            "    if line", "    time.sleep(1.2 * (line == 'isready\\n'))\n    if line"
        )
    )
    agent = f"ugi:command={shlex.join([sys.executable, str(path)])}"
    line = ["match", "connect4:width=4,height=4", agent, "greedy", "--json"]
    row = cli([*line, "--move-time", 1, "--margin", 0, "--seed", 1]).row
    assert row["reason"] != "time"
    assert len(row["moves"]) >= 3


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("hoard = b'x' * 600 * 2**20; time.sleep(99)", "memory"),
        ("os.fork() or b'x' * 600 * 2**20 + bytes(time.sleep(99)); time.sleep(99)", "memory"),
        ("import mmap; reserved = mmap.mmap(-1, 2**30); time.sleep(0.2)", "finished"),
    ],
)
def test_an_agent_forfeits_past_its_memory(cli, tmp_path, fault, reason):
    (path := tmp_path / "mine.py").write_text(AGENT.format(fault))
    first, second = two_games(cli, tmp_path, path, "--memory", 400, "--timeout", 20)
    assert (first["reason"], second["reason"]) == (reason, "finished")
    assert reason == "finished" or "more than 400 MB" in first["forfeit"]["detail"]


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


def test_the_seed_fixes_the_games_of_our_own_server(cli, tmp_path):
    (path := tmp_path / "serve.py").write_text(COMMAND[2])
    agent = f"ugi:command={shlex.join([sys.executable, str(path), 'ugi', 'connect4', 'random'])}"
    served, built_in = (
        cli(["match", "connect4", first, "random", "--seed", 1, "--json"]).row["moves"]
        for first in (agent, "random")
    )
    assert served == built_in


@pytest.mark.parametrize("word", ["serve.py", '"serve.py"', '"my server.py"'])
def test_a_program_is_found_beside_the_toml_file(cli, tmp_path, word):
    (folder := tmp_path / "my class").mkdir()
    (folder / word.strip('"')).write_text(COMMAND[2])
    agent = json.dumps(f"ugi:command={shlex.quote(sys.executable)} {word} ugi tictactoe random")
    (folder / "t.toml").write_text(f'game = "tictactoe"\nagents = ["random", {agent}]')
    rows = cli(["tournament", folder / "t.toml", "--jobs", 1, "--json"]).rows
    assert [(row["games"], row["forfeits"]) for row in rows] == [(2, 0)] * 2


def test_a_log_with_a_relative_path_in_a_command_resumes(cli, tmp_path):
    (script := tmp_path / "my engine.py").write_text(ENGINE.format("sys.exit()"))
    agent = f"ugi:command={shlex.quote(sys.executable)} 'my engine.py'"
    line = ["match", "tictactoe", agent, "random", "--log", log := tmp_path / "log"]
    cli(line, folder=tmp_path)
    setup = log.read_text().splitlines(True)[0]
    assert str(script) in setup
    log.write_text(setup.replace(str(script), script.name))
    assert cli([*line, "--json"], folder=tmp_path).row["reason"] == "crash"
