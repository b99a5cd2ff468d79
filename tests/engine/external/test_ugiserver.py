"""`plyground ugi`, as a client sees it."""

import subprocess
import sys
import time
from contextlib import closing

import pytest

from plyground.engine.external.child import Child
from plyground.engine.external.ugiserver import Server
from support import COMMAND


def answers(game, agent, *lines):
    said = []
    Server(game, agent, said.append).run(lines)
    return said


def starting(word, lines):
    return [line.removeprefix(f"{word} ") for line in lines if line.startswith(word)]


def ask(server, lines, ending):
    server.send(lines)
    heard, deadline = [], time.monotonic() + 120
    while not (heard and heard[-1].startswith(ending)):
        heard += filter(None, [server.read(deadline)])
    return heard


def test_the_server_speaks_the_protocol():
    with closing(Child([*COMMAND, "ugi", "connect4", "alphabeta"])) as server:
        assert ask(server, "ugi", "ugiok")[0].startswith("id name Plyground")
        ask(server, "isready", "readyok")
        lines = "uginewgame\nposition startpos moves 4\nquery p1turn"
        assert ask(server, lines, "response") == ["response false"]
        assert ask(server, "go depth 3", "bestmove")[-2].startswith("info depth 3 ")
        ask(server, "go infinite", "info")
        ask(server, "isready", "readyok")
        assert ask(server, "stop", "bestmove")[-1][-1] in "1234567"
        lines = "position startpos moves 9\ngo depth 1"
        assert "no column 9" in ask(server, lines, "bestmove none")[0]
        lines = "position fen 121212 moves 1\nquery result"
        assert ask(server, lines, "response") == ["response p1win"]


def random_moves(*lines):
    game = ["uginewgame", "position startpos", *["go depth 1"] * 20]
    moves = starting("bestmove", answers("connect4", "random", *lines, *game, *game))
    return moves[:20], moves[20:]


def test_games_differ_unless_a_seed_is_set_and_then_the_series_repeats():
    assert random_moves() != random_moves()
    first, second = random_moves("setoption name Seed value 7")
    assert first != second
    assert random_moves("setoption name Seed value 7") == (first, second)


@pytest.mark.parametrize(
    ("game", "position", "responses"),
    [
        ("connect4", "startpos moves 4 9", "false true none"),
        ("connect4", "fen nonsense", "true true none"),
        ("connect4", "", "true true none"),
        ("pig", "startpos moves roll", "true false none"),
        ("pig", "startpos moves roll 1 roll", "false false none"),
    ],
)
def test_every_query_is_answered(game, position, responses):
    queries = [f"query {question}" for question in ("p1turn", "gameover", "result", "what", "")]
    lines = [f"position {position}", *queries, "position startpos", "query gameover"]
    said = starting("response", answers(game, "random", *lines))
    assert said == [*responses.split(), "none", "none", "false"]


def test_go_at_a_roll_rolls():
    said = answers("pig", "random", "position startpos moves roll", *["go depth 1"] * 200)
    assert {*starting("bestmove", said)} == {*"123456"}


@pytest.mark.parametrize(
    ("agent", "asked", "reached"),
    [("hard", 3, 3), ("medium", 2, 2), ("easy", 1, 1), ("minimax", 2, 2), ("alphabeta", 0, 1)],
)
def test_go_depth_is_honoured(monkeypatch, agent, asked, reached):
    monkeypatch.setattr("plyground.engine.external.ugiserver.LINGER_SECONDS", 120)
    said = answers("connect4", agent, "setoption name Seed value 2", f"go depth {asked}")
    assert said[-2].startswith(f"info depth {reached} ")


@pytest.mark.parametrize("limit", ["movetime 0", "p1time 0 p2time 0", "p1time -5 p2time 9000"])
def test_no_time_left_is_not_no_limit(tmp_path, limit):
    (path := tmp_path / "mine.py").write_text(
        "class Mine:\n def choose(self, turn):\n  assert 0 < turn.seconds < 0.001\n  return 0"
    )
    assert answers("connect4", str(path), f"go {limit}")[-1] == "bestmove 1"


def agent_that(tmp_path, action):
    (path := tmp_path / "mine.py").write_text(
        "import ctypes, os\nfrom plyground.engine import Choice\n"
        f"class Mine:\n def choose(self, turn):\n  {action}"
    )
    return path


@pytest.mark.parametrize("agent", ["alphabeta", "stuck"])
def test_quit_does_not_wait_for_an_agent(tmp_path, agent):
    if agent == "stuck":
        if sys.platform == "win32":
            pytest.skip("calls the C library of POSIX")
        agent = agent_that(tmp_path, "turn.report(Choice(0)); ctypes.PyDLL(None).sleep(300)")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*COMMAND, "ugi", "connect4", agent], **pipes) as server:
        print("go infinite", file=server.stdin, flush=True)
        assert server.stdout.readline().startswith("info depth")
        print("quit", file=server.stdin, flush=True)
        try:
            assert server.wait(10) == 0
        finally:
            server.kill()


def test_piped_commands_are_answered_and_an_agents_prints_are_kept_apart(tmp_path):
    command = [
        *COMMAND,
        "ugi",
        "connect4",
        agent_that(tmp_path, "print('hm', flush=True); return 2"),
    ]
    done = subprocess.run(command, input="go\n", capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.splitlines()[-1], done.stderr) == (0, "bestmove 3", "hm\n")


def test_the_server_leaves_if_its_agent_crashes(tmp_path):
    command = [*COMMAND, "ugi", "connect4", agent_that(tmp_path, "os._exit(3)")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        server.stdin.write(b"go\n")
        server.stdin.flush()
        assert (server.wait(120), b"status 3" in server.stderr.read()) == (2, True)
