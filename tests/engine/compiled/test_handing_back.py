"""What compiled rules cannot answer, Python does, even in a state that no trial has met."""

import signal
import subprocess
import sys

import pytest

from plyground.engine import load_agent, load_game
from plyground.engine.compiled.bridge import verdict_on
from plyground.engine.primitives import ceiling
from plyground.engine.rules import watchdog
from support import COMMAND, ROOT, spawn

# Only one line of play in a million climbs to the top, where line 13 runs.
LADDER = """\
import itertools, random
from typing import NamedTuple
from plyground.engine import Game

class State(NamedTuple):
    height: int
    prize: {kind}
    to_move: int

def top(state, prize=1):
    if state.height < 20:
        return 0
    {line}
    return prize

SEEN = []

class Ladder(Game):
    players, start = ("a", "b"), State(0, {kind}(), 0)
    def finished(self, state): return state.to_move == 1
    def utility(self, state, player): return top(state) * (1 - 2 * player)
"""
TIERS = {
    "everyday": """\
    def next_states(self, state):
        stop = {"stop": state._replace(to_move=1)}
        return stop | {"climb": State(state.height + 1, "", 0)} if state.height < 20 else stop
""",
    "typed": """\
    def moves(self, state): return range(2 if state.height < 20 else 1)
    def play(self, state, move): return State(state.height + move, 0, 1 - move)
""",
}
SEARCHES = [
    "perfect:memory=1",
    "alphabeta:depth=22",
    "alphabeta:depth=22,threads=2",
    "mcts:sims=9999",
]


@pytest.fixture
def ladder(tmp_path):
    def write(line, tier="everyday"):
        kind = "int" if tier == "typed" else "str"
        (tmp_path / "ladder.py").write_text(LADDER.format(line=line, kind=kind) + TIERS[tier])
        return str(tmp_path / "ladder.py")

    return write


@pytest.mark.quick("*-everyday")
@pytest.mark.parametrize("tier", TIERS)
@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("prize = 2 ** (state.height * 4) // 2 ** (state.height * 4 - 3)", 8),
        ("prize = (1 << state.height + 50) >> 68", 4),
        ("prize = 7 ** (state.height * 9) % 1000", 7**180 % 1000),
    ],
)
def test_numbers_are_pythons(ladder, tier, line, value):
    assert verdict_on(load_game(ladder(line, tier))).tier == tier
    for spec in SEARCHES[:: 1 if value == 8 else 9]:
        assert load_agent(spec).analyze(load_game(ladder(line, tier))).value == value, spec


def test_a_negative_power(ladder):
    assert (
        load_agent("perfect").analyze(load_game(ladder("prize = 2 ** (19 - state.height)"))).value
        == 0.5
    )


def test_the_pot_that_doubles_sixty_four_times(cli):
    assert cli(["solve", ROOT / "tests/faults/pot.py", "--json"]).row["value"] == 2**64


def test_a_rare_line_that_does_not_compile_is_left_to_python(ladder):
    game = load_game(ladder("prize = random.Random(1).randrange(5, 6)"))
    assert load_agent("perfect").analyze(game).value == 5
    assert verdict_on(game).tier == "everyday"


def test_a_table_that_python_changes_is_not_read_stale(ladder):
    game = load_game(ladder("print(end=''); SEEN.append(1)"))
    assert verdict_on(game).tier == "everyday"
    load_agent("perfect").analyze(game)
    assert verdict_on(game).tier == "interpreted"


ERRORS = [
    ("raise ValueError(f'too high: {state.height}')", "ValueError: too high: 20"),
    ("prize = 1 << 19 - state.height", "ValueError: negative shift count"),
    ("prize = (1, 2)[state.height]", "IndexError: tuple index out of range"),
    ("prize = 1 // (state.height - 20)", "ZeroDivisionError: integer division or modulo by zero"),
    ("assert state.height < 20, 'dizzy'", "AssertionError: dizzy"),
    ("prize = top(state) + 1", "RecursionError"),
]


@pytest.mark.quick("*-everyday", "*by zero-typed")
@pytest.mark.parametrize("tier", TIERS)
@pytest.mark.parametrize(("line", "message"), ERRORS)
def test_errors_are_pythons(cli, ladder, tier, line, message):
    status, out, err = cli(["solve", ladder(line, tier)])
    assert (status, out) == (2, "")
    assert f"ladder.py, line 13, in top: {message}" in " ".join(err.split())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("while state: prize = 1 - prize", "utility has not returned in"),
        ("prize = [(0,) * n for n in itertools.count(9999)]", "Does a list grow without end?"),
        ("return 'won'", "line 21: utility gave 'won', but it must give a number"),
    ],
)
def test_rules_that_run_away_get_a_message(cli, ladder, monkeypatch, line, message):
    monkeypatch.setattr(watchdog, "MOST_SECONDS", 0.5)
    monkeypatch.setattr(ceiling, "MOST_BYTES", 2**26)
    status, _, err = cli(["solve", ladder(line)])
    assert status == 2
    assert message in " ".join(err.split())


def test_rules_that_keep_notes_run_interpreted_and_say_so_once(ladder):
    file = ladder("SEEN.append(state); prize = min(1, len(SEEN))")
    status, _, err = spawn("match", file, "perfect", "hard", "--games", 4)
    assert (status, err.count("interpreted")) == (0, 1), err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_is_heard_in_a_loop_without_end(ladder):
    file = ladder("while prize: prize = 3 - prize")
    command = [*COMMAND, "perft", file, "2", "--json"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    with subprocess.Popen([*COMMAND, "solve", file], stderr=subprocess.PIPE) as process:
        try:
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(4)
            process.send_signal(signal.SIGINT)
            assert b"Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode == 130


def test_huge_numbers_in_random_games_keep_no_puzzle_interpreted(cli, tmp_path):
    (tmp_path / "double.py").write_text(DOUBLING)
    row = cli(["solve", tmp_path / "double.py", "--method", "bfs", "--json"]).row
    assert (row["cost"], row["compiled"]) == (6, True)


DOUBLING = """\
from typing import NamedTuple
from plyground.engine import Puzzle

class Number(NamedTuple):
    value: int
    to_move: int = 0

class Doubling(Puzzle):
    start = Number(1)
    def next_states(self, state): return [Number(state.value + 3), Number(state.value * 2)]
    def solved(self, state): return state.value == 41
"""

BLOCKED = """\
import random
from typing import NamedTuple
from plyground.engine import Game

class State(NamedTuple):
    left: int
    to_move: int

class Noisy(Game):
    players, start = ("a", "b"), State(5, 0)
    def next_states(self, state):
        print(end="")
        return [State(state.left - 1, 1 - state.to_move)]
    def finished(self, state):
        return state.left == random.randrange(1)
    def utility(self, state, player):
        return float(f"{state.left:.1e}")
"""


def test_check_names_every_blocker_with_its_line(cli, tmp_path):
    (tmp_path / "noisy.py").write_text(BLOCKED)
    said = " ".join(cli(["check", tmp_path / "noisy.py"]).out.split())
    assert "runs interpreted" in said
    assert "positions a second" in said
    assert all(f"noisy.py, line {line}: " in said for line in (12, 15, 17)), said
    assert cli(["analyze", tmp_path / "noisy.py", "--json"]).row["compiled"] is False


def test_rules_given_on_the_command_line_compile():
    rules = LADDER.format(line="pass", kind="str") + TIERS["everyday"]
    ask = "from plyground.engine.compiled.bridge import verdict_on as v; print(v(Ladder()).tier)"
    done = subprocess.run([sys.executable, "-c", rules + ask], capture_output=True, text=True)
    assert done.stdout == "everyday\n", done.stderr
