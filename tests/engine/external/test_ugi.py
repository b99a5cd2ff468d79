"""What our client says to a program, and what it makes of the answers."""

import shlex
import sys
import threading
from contextlib import closing

import pytest

from plyground.engine import Referee, load_agent, load_game
from plyground.engine.external.child import Forfeit
from support import until

ENGINE = """
import sys, time
with open(sys.argv[1], "a", buffering=1) as transcript:
    for line in sys.stdin:
        transcript.write(line)
        if line.startswith({trigger!r}):
            {action}
            print("bestmove 4 ponder 5")
        print({{"ugi": "ugiok", "isready": "readyok"}}.get(line.strip(), ""), flush=True)
"""


class Engine:
    """A program that writes down what it hears, and answers `trigger` with a move."""

    def __init__(self, folder, settings="", action="pass", trigger="go"):
        (script := folder / "my engine.py").write_text(
            ENGINE.format(action=action, trigger=trigger)
        )
        self.transcript, self.referee = folder / "heard", Referee(load_game("connect4"))
        command = shlex.join([sys.executable, "-u", str(script), str(self.transcript)])
        self.agent = load_agent(f"ugi:command={command},{settings}")
        self.agent.prepare(self.referee.game)
        self.close = self.agent.close

    def ask(self, move_time=None, clocks=None):
        turn = self.referee.turn()
        turn.set_clock(move_time, clocks, 0.25, margin=60)
        return turn.ask(self.agent)

    def heard(self, start=""):
        return [line for line in self.transcript.read_text().splitlines() if line.startswith(start)]


def test_isready_comes_after_the_options_and_before_each_search(tmp_path):
    with closing(Engine(tmp_path, "depth=2,options=Hash:64")) as engine:
        engine.referee.play(engine.ask())
        engine.ask()
        assert engine.heard() == [
            *("ugi", "setoption name Hash value 64", "isready", "uginewgame"),
            *("isready", "position startpos", "go depth 2"),
            *("isready", "position startpos moves 4", "go depth 2"),
        ]


@pytest.mark.parametrize(
    ("settings", "move_time", "clocks", "go"),
    [
        ("", None, None, "go movetime 1000"),
        ("time=0.02", 0.3, None, "go movetime 20"),
        ("time=5", 0.3, None, "go movetime 300"),
        ("", None, [9, 8], "go p1time 9000 p2time 8000 p1inc 250 p2inc 250"),
        ("", None, [0, 0.0004], "go p1time 1 p2time 1 p1inc 250 p2inc 250"),
        ("time=5", None, [15, 15], "go movetime 1200"),
        ("", 0.1, [15, 15], "go movetime 90"),
        ("time=5", None, [0, 0], "go movetime 1"),
        ("depth=3,nodes=99,time=1", 0.3, [9, 8], "go depth 3"),
        ("nodes=99", 0.3, None, "go nodes 99"),
    ],
)
def test_go_has_one_kind_of_limit_and_no_time_of_zero(tmp_path, settings, move_time, clocks, go):
    with closing(Engine(tmp_path, settings)) as engine:
        engine.ask(move_time, clocks)
        assert engine.heard("go") == [go]


@pytest.mark.parametrize(("settings", "move_time"), [("time=0.05", None), ("", 0.05)])
def test_a_limit_that_is_not_sent_is_kept_by_stop(tmp_path, settings, move_time):
    with closing(Engine(tmp_path, f"depth=99,{settings}", trigger="stop")) as engine:
        engine.ask(move_time)
        assert engine.heard()[-2:] == ["go depth 99", "stop"]


def test_a_program_that_answers_late_is_asked_for_less(tmp_path):
    with closing(Engine(tmp_path, action="time.sleep(0.16)")) as engine:
        engine.ask(0.1)
        engine.ask(0.1)
        assert engine.heard("go") == ["go movetime 100", "go movetime 50"]


@pytest.mark.parametrize(
    ("infos", "value", "depth"),
    [
        (["depth 1 score cp 25", "depth 5 score mate 3 pv 4 5"], 1, 5),
        (["depth 4 score mate -2"], -1, 4),
        (["depth 2 score mate 3", "depth 3 score cp -50"], -0.5, 3),
        (["depth 2 multipv 1 score cp 0", "depth 2 multipv 2 score mate -1"], 0, 2),
        (["depth 2 score cp 10 string depth 9 mate 1"], 0.1, 2),
    ],
)
def test_the_last_score_of_the_best_move_counts(tmp_path, infos, value, depth):
    action = "; ".join(f"print('info {info}')" for info in infos)
    with closing(Engine(tmp_path, action=action)) as engine:
        choice = engine.ask()
    assert (choice.value, choice.depth) == (value, depth)


def test_a_program_that_ignores_stop_is_killed_and_started_again(tmp_path):
    action = "time.sleep(300 * ('moves' not in open(sys.argv[1]).read()))"
    with closing(Engine(tmp_path, "options=Hash:64", action)) as engine:
        turn = engine.referee.turn()
        threading.Thread(target=lambda: (until(lambda: engine.heard("go")), turn.stop())).start()
        with pytest.raises(Forfeit, match="in time"):
            turn.ask(engine.agent)
        engine.referee.play("1")
        assert engine.referee.play(engine.ask()).name == "4"
        assert engine.heard("setoption") == ["setoption name Hash value 64"] * 2
