"""What the terminal app and the window share."""

import json
import threading

import pytest

from plyground.engine import Agent, Cell, Gesture, Scene
from plyground.frontends.common import inplay, saves, view
from plyground.frontends.common.picker import Picker
from plyground.frontends.common.session import Session
from plyground.frontends.common.setup import GameSetup
from support import NIM, setup, until


def settle(session):
    until(lambda: not session.is_busy, session.poll)


def names(session):
    return [step.name for step in session.referee.history]


def press(session, *keys):
    for key in keys:
        inplay.press(session, key)


class Slow(Agent):
    """Answers only when it is let go, and takes no notice of being stopped."""

    def __init__(self):
        self.asked, self.release = threading.Event(), threading.Event()

    def choose(self, turn):
        self.asked.set()
        self.release.wait()
        return turn.moves[-1]


def test_a_stale_move_never_lands(quick):
    game = setup("connect4", "human", "random")
    game.agents[1] = slow = Slow()
    session = Session(game)
    press(session, "4")
    until(slow.asked.is_set, session.poll)
    stale = session.job
    press(session, "u")
    slow.release.set()
    until(lambda: stale.done, session.poll)
    settle(session)
    assert names(session) == []


@pytest.mark.parametrize("act", [Session.undo, Session.close])
def test_a_search_ends_when_it_is_no_longer_wanted(quick, act):
    session = Session(setup("connect4", "human", "alphabeta:time=9999"))
    press(session, "4")
    until(lambda: session.thought, session.poll)
    job = session.job
    act(session)
    until(lambda: job.done)
    assert not any(thread.name == "search" for thread in threading.enumerate())
    session.close()
    session.worker.thread.join(60)
    assert not session.worker.thread.is_alive()


def test_an_illegal_move_is_not_passed_over_in_silence(quick):
    session = Session(setup("connect4:height=1", "human", "human", moves="4"))
    press(session, "4")
    assert "not a legal move" in view.message(session)


def test_an_agent_that_fails_pauses_the_game(quick):
    game = setup("tictactoe", "random", "human")
    game.agents[0].choose = lambda turn: 1 // 0
    session = Session(game)
    settle(session)
    assert session.paused
    assert "ZeroDivisionError" in view.message(session)


def test_watching_pauses_steps_and_goes_back(quick):
    session = Session(setup("war", "random", "random"))
    for keys, moves in ((["p"], 0), (["right"], 1), (["."], 2), (["left"], 1), (["space"], 36)):
        press(session, *keys)
        settle(session)
        assert len(names(session)) == moves


def test_hints_and_values(quick):
    session = Session(setup("tictactoe", "human", "human", moves="a1 a2 b1 b2"))
    press(session, "h", "v")
    settle(session)
    marks = view.marks(session)
    assert [name for name, mark in marks.items() if mark.hinted] == ["C1"]
    assert {name: mark.value for name, mark in marks.items() if mark.legal} == {
        "C1": "W1",
        "C2": "=",
        "A3": "L1",
        "B3": "L1",
        "C3": "L1",
    }


def test_the_review_finds_the_losing_move():
    session = Session(setup("tictactoe", "human", "human", moves="b2 a2 a1 c3 c1 b1 a3"))
    settle(session)
    assert [entry.text for entry in view.move_list(session) if entry.remark] == ["A2"]
    press(session, "w")
    assert view.message(session).startswith("A2?? turned the game")


def test_war_shows_the_forces_under_the_cursor():
    game = setup("war:rules=battle", "human", "human", moves="D1 C4 C2 D4 D2 A6 E2")
    session = Session(game)
    session.point("D3")
    assert view.message(session) == "Blitz on D3 (+59): D2 holds (2×46.2 v 4×39.2)"
    session = Session(setup("war", "human", "human", moves="D1 C4 C2 D4 D2 A6 E2"))
    session.point("D3")
    assert [name for name, mark in view.marks(session).items() if mark.threatened] == ["D2"]


def test_gestures_select_then_move_and_take_a_digit():
    cells = [Cell(name, column, 0) for column, name in enumerate("abcd")]
    ways = [Gesture(0, ("a", "c")), Gesture(1, ("b", "c")), Gesture(2, ("d",), "7")]
    picker = Picker()
    picker.show(Scene(cells, gestures=ways), {"ac": 0, "bc": 1, "d7": 2, "pass": 3})
    assert [picker.choose(name) for name in "cabc"] == [None, None, None, 1]
    picker.deselect()
    assert (picker.choose("d"), picker.type("6"), picker.type("7")) == (None, None, 2)
    assert picker.buttons == {"7": 2}
    picker.deselect()
    picker.step(0, 1)
    assert picker.choose(picker.cursor) == 3


def test_a_game_continues_after_a_crash_without_its_board_file(quick, tmp_path):
    (board := tmp_path / "board.txt").write_text("5 6 7\n8 9 -1\n")
    session = Session(setup(f"war:board={board},coin=0.5", "human", "greedy"))
    for _ in range(2):
        session.choose(session.picker.targets[0])
        settle(session)
    press(session, "u")
    board.unlink()
    resumed = GameSetup.open(saves.saved_games()[0])
    assert (resumed.referee.state, resumed.seats) == (session.referee.state, ["human", "greedy"])
    assert [step.state for step in resumed.referee.undone] == [
        s.state for s in session.referee.undone
    ]


VERSION_1 = {
    "format": "plyground-game",
    "version": 1,
    "game": "tictactoe",
    "seats": ["human", "medium"],
    "seed": 7,
    "position": "X../.../... O",
    "moves": ["B2", "C3"],
    "undone": ["B1"],
}


def test_a_version_1_save_opens(cli, tmp_path):
    (path := tmp_path / "game.json").write_text(json.dumps(VERSION_1, indent=2), "utf-16")
    assert (
        GameSetup.open(path).game.format_position(GameSetup.open(path).referee.state)
        == "X../.O./..X O"
    )
    assert "O: B1" in cli(["replay", path]).out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (json.dumps(VERSION_1)[:70], "damaged"),
        ("[]", "not a saved game"),
        (json.dumps(VERSION_1 | {"version": 99}), "newer Plyground"),
        (json.dumps(VERSION_1 | {"moves": ["B2", "B2"]}), "move 2: B2 is taken"),
        (json.dumps(VERSION_1 | {"moves": [3]}), "damaged"),
        (json.dumps(VERSION_1 | {"seats": ["human"]}), "2 seats"),
        (json.dumps(VERSION_1 | {"game": NIM}), "--trust"),
        (json.dumps(VERSION_1 | {"seats": ["human", "theirs.py:Agent"]}), "--trust"),
    ],
)
def test_a_damaged_save_is_refused_and_left_alone(cli, tmp_path, text, words):
    (path := tmp_path / "game.json").write_text(text)
    outcome = cli(["resume", path])
    assert (outcome.status, path.read_text()) == (2, text)
    assert words in outcome.err
    assert str(path) in outcome.err


def test_saving_never_overwrites_and_failing_to_is_said(quick, home):
    session = Session(setup("tictactoe", "human", "human"))
    press(session, "s", "s")
    assert sorted(path.name for path in saves.saved_games()) == [
        "tictactoe-1.json",
        "tictactoe-2.json",
    ]
    (home / "recent").touch()
    session.choose("B2")
    assert "not being saved" in view.message(session)
