"""Programs that speak GTP: small fakes, and the real gtp-rhino where it is installed."""

import json
import os
import shlex
import shutil
import sys
import threading
from contextlib import closing

import pytest

from plyground.engine import InputError, Referee, load_agent, load_game
from plyground.engine.errors import Unsupported
from plyground.engine.external.child import Forfeit
from plyground.engine.records import portable, refuse_code
from support import ROOT, until

RHINO = shutil.which("gtp-rhino", path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/games")
needs_rhino = pytest.mark.skipif(not RHINO, reason="gtp-rhino is not installed")
BLACK_PASSES = "D3 C3 B3 B2 F5 A3 A1 C1"

FAKE = """
import sys, time
moves = {moves!r}.split()
print("Welcome!")
for line in sys.stdin:
    line = line.strip()
    with open(__file__ + ".log", "a") as log:
        print(line, file=log)
    reply = "= {known}" if line == "list_commands" else "="
    if line.startswith("genmove"):
        reply = "= " + moves.pop(0)
    {quirk}
    print(reply + "\\n", flush=True)
"""


class Fake:
    """It answers with the given moves, and writes down what it is told."""

    def __init__(self, folder):
        self.path, self.log, self.agents = folder / "fake.py", folder / "fake.py.log", []

    def spec(self, moves="", quirk="", known="play"):
        self.path.write_text(FAKE.format(moves=moves, quirk=quirk, known=known))
        return f"gtp:command={shlex.join([sys.executable, str(self.path)])}"

    def agent(self, *arguments, options="", **keywords):
        self.agents.append(load_agent(self.spec(*arguments, **keywords) + options))
        return self.agents[-1]

    def heard(self):
        """Since this was last asked."""
        lines = self.log.read_text().splitlines()
        self.log.write_text("")
        return lines


@pytest.fixture
def fake(tmp_path):
    yield (made := Fake(tmp_path))
    for agent in made.agents:
        agent.close()


def game_of(spec, moves=""):
    referee = Referee(load_game(spec))
    referee.play_all(moves)
    return referee


def answer(referee, agent):
    return referee.play(referee.turn().ask(agent)).name


def test_it_is_told_only_the_new_moves_and_all_of_them_after_an_undo(fake):
    referee, agent = game_of("hex:size=9", "I9"), fake.agent("b2 C3 d4", options=",setup=a 1; b")
    assert answer(referee, agent) == "B2"
    assert fake.heard() == [
        *("list_commands", "a 1", "b", "boardsize 9", "clear_board"),
        *("play black i9", "genmove white"),
    ]
    referee.play("A1")
    assert (answer(referee, agent), fake.heard()) == ("C3", ["play black a1", "genmove white"])
    referee.undo()
    referee.undo()
    referee.play("A2")
    assert answer(referee, agent) == "D4"
    assert fake.heard() == [
        *("clear_board", "play black i9", "play white b2", "play black a2", "genmove white")
    ]


@pytest.mark.parametrize("word", ["swap-pieces", "swap-sides", "SWAP"])
def test_after_its_own_swap_it_is_given_the_stone_that_results(fake, word):
    referee, agent = game_of("hex:size=5", "B4"), fake.agent(f"{word} e5")
    assert answer(referee, agent) == "swap"
    fake.heard()
    referee.play("A1")
    assert answer(referee, agent) == "E5"
    assert fake.heard()[-4:] == ["clear_board", "play white d2", "play black a1", "genmove white"]


def test_a_swap_is_named_to_a_program_that_will_not_let_white_begin(fake):
    agent = fake.agent("a1", "if line == 'play white d2': reply = '? out of turn'")
    assert answer(game_of("hex:size=5", "B4 swap"), agent) == "A1"
    assert fake.heard()[-4:] == [
        *("clear_board", "play black b4", "play white swap-pieces", "genmove black")
    ]


@pytest.mark.parametrize("reply", ["=", "? syntax error"])
def test_it_is_not_asked_for_a_forced_pass_and_may_refuse_to_hear_of_it(fake, reply):
    referee = game_of("othello", BLACK_PASSES)
    agent = fake.agent("e3", f"if 'pass' in line: reply = {reply!r}")
    assert (answer(referee, agent), answer(referee, agent)) == ("pass", "E3")
    assert fake.heard()[-3:] == ["play white c1", "play black pass", "genmove white"]


@pytest.mark.parametrize("reply", ["=7 c3", "# hmm\n\n= C3 # best", "=\tc3\r\n\r", "=\nc3"])
def test_ids_comments_and_spaces_are_read(fake, reply):
    agent = fake.agent("-", f"if 'genmove' in line: reply = {reply!r}")
    assert answer(game_of("hex:size=5"), agent) == "C3"


@pytest.mark.parametrize(
    ("options", "move_time", "clocks", "expected"),
    [
        ("", None, None, []),
        ("", None, (60.7, 5), ["time_settings 60 0 0", "time_left black 60 0"]),
        ("", None, (0.2, 5), ["time_settings 1 0 0", "time_left black 1 0"]),
        ("", 2.5, None, ["time_settings 0 2 1", "time_left black 2 1"]),
        (",time=3", 9, None, ["time_settings 0 3 1", "time_left black 3 1"]),
        (",time=30", None, (60, 60), ["time_settings 0 4 1", "time_left black 4 1"]),
    ],
)
def test_it_is_told_the_time_in_whole_seconds(fake, options, move_time, clocks, expected):
    agent = fake.agent("a1", known="time_settings\\ntime_left", options=options)
    turn = game_of("hex:size=5").turn()
    turn.set_clock(move_time, clocks, margin=30)
    turn.ask(agent)
    assert [line for line in fake.heard() if line.startswith("time")] == expected


def test_a_program_that_knows_no_clock_is_not_told_and_one_may_want_two_sides(fake):
    agent = fake.agent("a1", "if line == 'boardsize 5': reply = '? two numbers'")
    turn = game_of("hex:size=5").turn()
    turn.set_clock(30, None)
    turn.ask(agent)
    assert fake.heard()[2:] == ["boardsize 5 5", "clear_board", "genmove black"]


@pytest.mark.parametrize(
    ("fault", "reason", "words"),
    [
        ("sys.exit(3)", "crash", "status 3"),
        ("time.sleep(999)", "time", "in time"),
        ("print('= a1', flush=True); time.sleep(999)", "time", "in time"),
        ("reply = 'what?'", "rubbish", "what?"),
        ("reply = '=' + '\\nmore' * 5000", "rubbish", "did not end"),
        ("reply = '= z99'", "illegal-move", "Z99"),
        ("reply = '= pass'", "illegal-move", "pass"),
        ("reply = '? no idea'", "error", "no idea"),
        ("reply = '= Resign'", "resign", "resigned"),
    ],
)
def test_a_fault_forfeits_the_game(cli, fake, tmp_path, fault, reason, words):
    agent, log = fake.spec("a1", f"if 'genmove' in line: {fault}"), tmp_path / "log"
    assert cli(["match", "hex:size=3", agent, "random", "--timeout", 1, "--log", log]).status == 0
    entry = json.loads(log.read_text().splitlines()[1])
    assert (entry["reason"], entry["winner"]) == (reason, "white")
    assert words in entry["forfeit"]["detail"]


def test_a_program_whose_move_is_not_wanted_is_started_again(fake):
    referee = game_of("hex:size=5")
    agent = fake.agent("b2", "if line == 'genmove black': time.sleep(999)")
    agent.prepare(referee.game)
    turn = referee.turn()

    def stop():
        until(lambda: "genmove" in fake.log.read_text())
        turn.stop()

    threading.Thread(target=stop).start()
    with pytest.raises(Forfeit, match="in time"):
        turn.ask(agent)
    fake.heard()
    referee.play("A1")
    assert answer(referee, agent) == "B2"
    assert fake.heard()[:3] == ["list_commands", "boardsize 5", "clear_board"]


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("pig", "a square `grid`"),
        ("connect4", "a square `grid`"),
        (f"{ROOT}/examples/breakthrough.py", "named by one cell"),
    ],
)
def test_other_games_are_refused(fake, spec, words):
    with pytest.raises(Unsupported, match=words):
        fake.agent().accept(load_game(spec))


def test_a_position_that_was_set_up_is_refused(fake):
    game = load_game("hex:size=3")
    with pytest.raises(Unsupported, match="give the moves from the start"):
        Referee(game, game.parse_position("X../.../... white")).turn().ask(fake.agent())


def test_a_saved_command_is_absolute_and_needs_trust(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "engine").touch()
    assert portable("gtp:command=./engine") == f"gtp:command={tmp_path / 'engine'}"
    with pytest.raises(InputError, match="--trust"):
        refuse_code(["GTP:command=./engine"])


@needs_rhino
def test_rhino_beats_random_moves_with_either_colour(cli):
    agent = f"gtp:command={RHINO} -l 1 -b 0"
    line = ["match", "othello", agent, "random", "--games", 4, "--clock", 60, "--seed", 1, "--json"]
    rows = cli(line).rows
    assert [row["winner"] for row in rows] == ["black", "white"] * 2
    assert all(len(row["moves"]) > 20 for row in rows)


@needs_rhino
def test_rhino_follows_a_pass_and_an_undo():
    referee = game_of("othello", f"{BLACK_PASSES} pass")
    with closing(load_agent(f"gtp:command={RHINO} -l 1")) as agent:
        assert answer(referee, agent) in ("E3", "F6")
        while len(referee.history) > 1:
            referee.undo()
        assert answer(referee, agent) in ("C3", "C5", "E3")


@needs_rhino
@pytest.mark.parametrize(
    ("spec", "words"), [("hex:size=8", "Othello.*not Hex"), ("othello:size=6", "unacceptable size")]
)
def test_rhino_says_what_it_cannot_play(spec, words):
    with pytest.raises(Forfeit, match=words):
        load_agent(f"gtp:command={RHINO}").prepare(load_game(spec))
