"""Rules that go wrong in Python end in one message, through the API as on the command line."""

import signal
import subprocess
import sys

import pytest

from plyground.engine import InputError, Referee, Turn, load_agent, load_game, play_game, solve
from plyground.engine.plugins.registry import find_class, parse_spec
from plyground.engine.primitives import ceiling
from plyground.engine.primitives.memory import words
from plyground.engine.rules import watchdog
from support import COMMAND

RULES = """\
import itertools
from dataclasses import dataclass
from plyground.engine import Game

@dataclass
class Pile:
    stones: list
    to_move: int
    def __hash__(self): return hash((*self.stones, self.to_move))

class Nim(Game):
    players, start, compiled = ("a", "b"), Pile([6], 0), False
    def next_states(self, state):
        if state.stones[0] == 2:
            pass
        left = state.stones[0]
        return [Pile([left - take], 1 - state.to_move) for take in (1, 2) if take <= left]
    def finished(self, state): return state.stones == [0]
    def utility(self, state, player): return -1 if player == state.to_move else 1
"""
UNSAMPLED = "    has_chance, zero_sum, repeats = False, True, False\n"
OWN_PLAY = """\
    def moves(self, state): return range(1, 1 + min(2, state.stones[0]))
    def play(self, state, take):
        if state.stones != [2]: return Pile([state.stones[0] - take], 1 - state.to_move)
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on memory")


@pytest.fixture
def nim(tmp_path, monkeypatch):
    """Write the game with a fault on line 15, which only a pile of two stones meets."""
    monkeypatch.setattr(ceiling, "MOST_BYTES", 2**26)

    def write(fault="pass", more=""):
        (tmp_path / "nim.py").write_text(RULES.replace("pass", fault) + more)
        return str(tmp_path / "nim.py")

    return write


FAULTS = [
    ("self.next_states(state)", "line 15, in next_states: RecursionError"),
    ("state.stones.append(0)", "line 15, in next_states: the rules changed a state"),
    ("state.stones[0] += 1", "line 13: next_states changed a state"),
    ("return None", "line 13: next_states gave None, but it must give a list or a dict"),
    ("return state", "), but it must give a list or a dict"),
    ("return [(1, 0)]", "line 13: next_states gave (1, 0), but a state needs a field to_move"),
    ("return {'a': None}", "line 13: next_states gave None, but a state needs a field to_move"),
    ("return [Pile([[1]], 0)]", "but a state must be hashable"),
    ("return [Pile([1], 2)]", "to_move is 2; it must be CHANCE or an index from 0 to 1"),
    ("return itertools.repeat(state)", "line 13: next_states gave more than 524,288 moves"),
]


@pytest.mark.parametrize(("fault", "message"), FAULTS)
@pytest.mark.parametrize(
    ("command", "more"),
    [
        (["check"], ""),
        (["analyze"], ""),
        (["analyze"], UNSAMPLED),
        (["analyze", "--agent", "mcts:sims=300"], UNSAMPLED),
    ],
    ids=["check", "sampling", "alphabeta", "mcts"],
)
def test_a_fault_gets_one_message(cli, nim, fault, message, command, more):
    status, out, err = cli([*command, nim(fault, more)])
    said = " ".join((out + err).split())
    assert (status, said.count(message)) == (1 if command == ["check"] else 2, 1), said


@pytest.mark.parametrize("more", ["", UNSAMPLED], ids=["sampling", "searching"])
@pytest.mark.parametrize("agent", ["alphabeta:depth=6", "mcts:sims=300", "perfect:memory=1"])
def test_play_that_gives_no_state(nim, agent, more):
    with pytest.raises(InputError, match="line 21: play gave None, but a state needs a field"):
        load_agent(agent).analyze(load_game(nim(more=OWN_PLAY + more)))


def test_play_that_changes_its_state(nim):
    referee = Referee(load_game(nim(more=OWN_PLAY + "        state.to_move ^= 1; return state")))
    with pytest.raises(InputError, match="line 23, in play: the rules changed a state"):
        referee.play_all("2 2 1")


def test_a_rule_that_forgets_to_return(nim):
    file = nim(more="    def finished(self, state): state.stones == [0]")
    with pytest.raises(InputError, match="line 20: finished has no return"):
        load_game(file)


PLAIN_CLASS = """
import copy, functools
from plyground.engine import Game

class Board:
    def __init__(self): self.cells, self.to_move = [0, 0, 0], 0
    @functools.cached_property
    def free(self): return [place for place, cell in enumerate(self.cells) if not cell]

class Fill(Game):
    players, start, compiled = ("a", "b"), Board(), False
    def next_states(self, state):
        for place in state.free:
            child = Board()
            child.cells, child.to_move = copy.copy(state.cells), 1 - state.to_move
            child.cells[place] = 1
            yield child
    def finished(self, state): return all(state.cells)
    def utility(self, state, player): return 1 if player == state.to_move else -1
"""


def test_a_plain_object_may_fill_a_cache_but_not_share_its_board(cli, tmp_path):
    (tmp_path / "fill.py").write_text(PLAIN_CLASS)
    assert cli(["analyze", tmp_path / "fill.py", "--json"]).row["value"] == -1
    (tmp_path / "fill.py").write_text(PLAIN_CLASS.replace("copy.copy", ""))
    assert "changed a state" in " ".join(cli(["analyze", tmp_path / "fill.py"]).err.split())


@pytest.mark.parametrize("more", ["", UNSAMPLED], ids=["this thread", "a search's thread"])
def test_a_loop_without_end(nim, monkeypatch, more):
    monkeypatch.setattr(watchdog, "MOST_SECONDS", 0.2)
    game = load_game(nim("while True: left = 0", more))
    with pytest.raises(InputError, match="line 15, in next_states: next_states has not returned"):
        load_agent("alphabeta:depth=6").analyze(game)


@pytest.mark.parametrize(("waiver", "is_stopped"), [("", True), ("1", False)])
def test_a_slow_rule_may_be_allowed(nim, monkeypatch, waiver, is_stopped):
    monkeypatch.setattr(watchdog, "MOST_SECONDS", 0.05)
    monkeypatch.setenv("PLYGROUND_UNGUARDED", waiver)
    slow = "from time import process_time as t; end = t() + 0.5; all(iter(lambda: t() < end, 0))"
    referee = Referee(load_game(nim(slow, UNSAMPLED)))
    try:
        referee.play_all("2 2 1")
    except InputError as error:
        assert "PLYGROUND_UNGUARDED" in str(error)
    assert len(referee.history) == (2 if is_stopped else 3)


def test_a_long_search_of_quick_rules_is_left_alone(nim, monkeypatch):
    monkeypatch.setattr(watchdog, "MOST_SECONDS", 0.1)
    game = load_game(nim(more=UNSAMPLED + "    start = Pile([900], 0)"))
    assert load_agent("minimax:nodes=100000").analyze(game).nodes == 100_000


@on_linux
@pytest.mark.parametrize(
    "fault",
    [
        "rows = [0]\n            for _ in rows: rows.append(b'x' * 999)",
        "bytes(2**34)",
    ],
    ids=["line by line", "in one step"],
)
def test_memory_without_end(nim, fault):
    import resource

    usual = resource.getrlimit(resource.RLIMIT_DATA)
    with pytest.raises(InputError, match=r"line 1[56], in next_states: .* more than a gigabyte"):
        load_agent("alphabeta:depth=6").analyze(load_game(nim(fault, UNSAMPLED)))
    assert resource.getrlimit(resource.RLIMIT_DATA) == usual


@on_linux
def test_the_engine_may_reserve_memory_above_the_ceiling(nim):
    size = 2 * (ceiling.usage().resident + ceiling.MOST_BYTES)
    with ceiling.held():
        with pytest.raises(MemoryError):
            bytes(size)
        assert len(words(size // 8)) == size // 8


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_is_heard_in_a_loop_without_end(nim):
    fault = "print('in the loop', flush=True)\n            while True: left = 0"
    command = [*COMMAND, "analyze", nim(fault, UNSAMPLED)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert b"in the loop" in process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert b"Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode == 130


@pytest.mark.parametrize(
    "flaw",
    ["start = (6, 0)", "start = Pile([[6]], 0)", "players = 'ab'", "finished = Game.finished"],
)
@pytest.mark.parametrize(
    "use",
    [
        lambda game: play_game(game, [load_agent("random")] * 2),
        lambda game: load_agent("alphabeta").analyze(game),
        lambda game: Turn(game, game.start),
        Referee,
        solve,
    ],
    ids=["play_game", "analyze", "Turn", "Referee", "solve"],
)
def test_the_api_explains_as_the_command_line_does(cli, nim, flaw, use):
    path = nim(more=f"    {flaw}\n")
    with pytest.raises(InputError) as refusal:
        use(find_class("game", parse_spec(path))())
    assert " ".join(cli(["show", path]).err.split()).endswith(f"nim.py: {refusal.value}")


def test_a_position_that_is_no_state_and_a_class_that_is_no_game(nim):
    game = load_game(nim())
    with pytest.raises(InputError, match="a state needs a field to_move"):
        load_agent("random").analyze(game, (6, 0))
    with pytest.raises(InputError, match="is no game"):
        Referee(type(game))
