"""`plyground train`, its files, and the agents that take them."""

import json
import shutil
import signal
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import InputError, load_agent, load_game
from plyground.engine.learning.trained import trained_file
from plyground.engine.networks import file as networks
from plyground.engine.networks.attaching import with_network
from plyground.frontends.common.menu import Menu
from support import COMMAND, ROOT, decisions, setup, until

QUICK = "--games 400 --jobs 1 --seed 1"
SAVED = ROOT / "tests" / "formats" / "network_version_1.json"
PILE = """
from typing import NamedTuple
from plyground.engine import Game

class State(NamedTuple):
    pile: int
    to_move: int

class Pile(Game):
    players, start, compiled = ("a", "b"), State(9, 0), False

    def next_states(self, state):
        return [State(state.pile - take, 1 - state.to_move) for take in (1, 2)]

    def finished(self, state):
        return state.pile <= 0

    def utility(self, state, player):
        return -1 if player == state.to_move else 1
"""


JACKPOT = """
from typing import NamedTuple
from plyground.engine import Game

class State(NamedTuple):
    heads: int
    left: int
    to_move: int

class Jackpot(Game):
    players, start = ("you",), State(0, 30, 0)

    def next_states(self, state):
        return [State(state.heads + side, state.left - 1, 0) for side in (0, 1)]

    def finished(self, state):
        return state.left == 0

    def utility(self, state, player):
        return 1e30 if state.heads > 27 else float(state.heads)
"""


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("plyground.agents.training.course.CURVE_MOVES", 20)
    monkeypatch.setattr("plyground.agents.training.course.COUNTED_MOVES", 20)
    monkeypatch.setattr("plyground.agents.training.course.FINAL_SECONDS", (0.1, 0.1))
    (tmp_path / "pile.py").write_text(PILE)
    return lambda line: cli(line, folder=tmp_path)


def test_one_thread_repeats_exactly(run, tmp_path):
    first, second = (run(f"train tictactoe {QUICK} --out {name} --json").row for name in "ab")
    run("train tictactoe --games 400 --jobs 1 --seed 2 --out c")
    a, b, c = ((tmp_path / name).read_bytes() for name in "abc")
    assert a == b != c
    assert first | {"file": "b", "seconds": second["seconds"]} == second


def test_two_threads_and_a_clock(run, tmp_path):
    pytest.importorskip("matplotlib")
    done = run("train tictactoe --time 0.5 --jobs 2 --out n.json --plot curve.svg")
    assert done.status == 0
    assert "Against the untrained hard it scores" in done.out
    assert "The network is no better" in done.out  # Both search to the end.
    assert "Games of self-play" in (tmp_path / "curve.svg").read_text()


def test_the_same_command_goes_on(run, tmp_path):
    first, second = (run(f"train pile.py {QUICK} --out n.json --json").row for _ in range(2))
    assert (first["games"], second["games"]) == (400, 800)
    assert second["curve"][: len(first["curve"])] == first["curve"]
    old = (tmp_path / "n.json").read_bytes()
    assert run(f"train pile.py {QUICK} --out n.json --fresh --json").row["games"] == 400
    assert (tmp_path / "n.backup-1.json").read_bytes() == old


@pytest.mark.slow
def test_ctrl_c_keeps_what_was_learned(tmp_path):
    command = [*COMMAND, "train", "tictactoe", "--time", "600", "--out", tmp_path / "n.json"]
    with (tmp_path / "err").open("w") as log, subprocess.Popen(command, stderr=log) as process:
        try:
            until(lambda: "training, in percent" in (tmp_path / "err").read_text())
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()
    saved = networks.read_network(tmp_path / "n.json")
    assert saved.games > 0
    assert 0.5 < saved.rate_left < 1


def test_hard_and_the_menu_offer_it(run):
    def offered(spec):
        return Menu(setup(spec, "human", "easy")).form.seats[0].suggestions

    agent = "--agent hard:nodes=20,weights=trained"
    assert "no network is trained" in run(f"analyze tictactoe {agent}").err
    assert "hard:weights=trained" not in offered("tictactoe")
    run(f"train tictactoe {QUICK} --out n.json")
    assert "hard:weights=trained" in offered("tictactoe")
    assert "hard:weights=trained" not in offered("tictactoe:width=4")
    assert "% to win" in run(f"analyze tictactoe {agent}").out
    run("train tictactoe --games 1 --out quick.json")
    assert networks.read_network(trained_file(load_game("tictactoe"))).games == 400


def test_a_file_that_is_no_network_is_left_alone(run, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    assert "--fresh" in run("train pile.py --out notes.txt").err
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.quick("greedy", "alphabeta", "expectiminimax", "hard")
@pytest.mark.parametrize("agent", ["greedy", "alphabeta", "expectiminimax", "mcts", "hard"])
def test_a_released_network_plays(agent):
    limit = "" if agent == "greedy" else ",nodes=300"
    choice = load_agent(f"{agent}:weights={SAVED}{limit}").analyze(load_game("tictactoe"))
    assert choice.learned.counts_wins
    assert choice.move in (0, 2, 5, 8, 10)  # The middle, or a corner.


def test_a_released_network_has_the_values_that_it_had():
    choice = load_agent(f"greedy:weights={SAVED}").analyze(load_game("tictactoe"), detail="all")
    assert choice.values[5] == pytest.approx(0.01737, abs=1e-6)


@pytest.mark.parametrize(
    ("spec", "words"),
    [("connect4", "it is for TicTacToe, not ConnectFour"), ("tictactoe:width=4", "width=3, not")],
)
def test_a_network_for_another_game_is_refused(run, tmp_path, spec, words):
    shutil.copy(SAVED, tmp_path / "n.json")
    for line in (f"analyze {spec} --agent hard:weights=n.json", f"train {spec} --out n.json"):
        done = run(line)
        assert (done.status, words in done.err) == (2, True)
    assert (tmp_path / "n.json").read_bytes() == SAVED.read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("(1, 2)", "(1, 3)", "other rules"),
        ("    to_move: int", "    to_move: int\n    x: int = 1", "states"),
    ],
)
def test_a_network_is_refused_once_the_rules_are_edited(run, tmp_path, old, new, words):
    run(f"train pile.py {QUICK} --out n.json")
    (tmp_path / "pile.py").write_text(PILE.replace(old, new))
    assert words in run("analyze pile.py --agent greedy:weights=n.json").err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("endless.py", "did not end in 10,000 random moves"),
        ("infinite.py", "training needs finite numbers"),
        ("sudoku", "is a puzzle"),
        ("pile.py --hidden 10", "a multiple of 64"),
        ("pile.py --time 0", "time must be"),
        ("pile.py --plot curve.txt", "--plot writes .png"),
    ],
)
def test_bad_input(run, tmp_path, line, words):
    (tmp_path / "endless.py").write_text(PILE.replace("state.pile <= 0", "False"))
    (tmp_path / "infinite.py").write_text(PILE.replace("else 1", "else float('inf')"))
    done = run(f"train {line} --out n.json")
    assert (done.status, words in done.err) == (2, True)
    assert not (tmp_path / "n.json").exists()


def test_weights_that_diverge_are_not_saved(run, tmp_path):
    (tmp_path / "jackpot.py").write_text(JACKPOT)
    done = run("train jackpot.py --games 10000000 --jobs 1 --seed 1 --out n.json")
    assert (done.status, "the weights diverged" in done.err) == (1, True)
    assert not (tmp_path / "n.json").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_has_saved(run, tmp_path, encoding):
    text = json.dumps(json.loads(SAVED.read_text()), indent=4, sort_keys=True)
    (tmp_path / "n.json").write_text(text, encoding, newline="\r\n")
    assert run("analyze tictactoe --agent greedy:weights=n.json").status == 0


@given(st.data())
def test_damage_is_noticed(data):
    text = SAVED.read_text().rstrip()
    place = data.draw(st.integers(0, len(text) - 1).filter(lambda n: not text[n].isspace()))
    changed = text[:place] + ("7" if text[place] != "7" else "8") + text[place + 1 :]
    with pytest.raises(InputError):
        networks.parse_network(data.draw(st.sampled_from([changed, text[:place]])))


@given(st.data())
def test_a_wrong_design_with_a_right_checksum_never_leads_outside_the_weights(data):
    fields = json.loads(SAVED.read_text())
    part, key = fields, "design"
    while isinstance(part[key], list | dict) and part[key]:
        part = part[key]
        key = data.draw(st.sampled_from([*part] if isinstance(part, dict) else range(len(part))))
    part[key] = data.draw(
        st.sampled_from([-2, -1, 0, 1, 60, 10**6, 2**70, 0.5, 1.0, "a", None, []])
    )
    body = {k: v for k, v in fields.items() if k not in ("format", "version", "checksum")}
    try:
        saved = networks.parse_network(json.dumps(fields | {"checksum": networks._checksum(body)}))
    except InputError:
        return
    game = with_network(load_game("tictactoe"), saved.network)
    assert all(game.evaluate(state, 0) < 1e30 for state in decisions(game, seed=0))
