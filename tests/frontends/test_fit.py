import json
from typing import NamedTuple

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from plyground.engine import CHANCE, Game, load_agent, load_game
from plyground.engine.learning.regression import fit
from plyground.engine.learning.weights import with_weights
from plyground.engine.plugins.conformance import check_game
from support import ROOT, data, decisions

COUNTING = """
from typing import NamedTuple
from plyground.engine import Game

class Heap(NamedTuple):
    stones: int
    to_move: int

class Signs(NamedTuple):
    is_safe: float
    stones: float

class Counting(Game):
    players, start, utility_range, compiled = ("a", "b"), Heap(30, 0), (-1, 1), False
    def next_states(self, s):
        return [Heap(s.stones - n, 1 - s.to_move) for n in (1, 2) if n <= s.stones]
    def finished(self, s): return s.stones == 0
    def utility(self, s, player): return -1 if player == s.to_move else 1
    def features(self, s): return Signs(float(s.stones % 3 != 0), float(s.stones))
"""


def test_the_cars(cli):
    command = ["fit", data("regression/cars.csv"), "--target", "1/mpg", "--json"]
    alone = {
        [*row["terms"]][1]: round(row["r_squared"], 2) for row in cli([*command, "--each"]).rows
    }
    assert alone == {
        "displacement": 0.75,
        "cyl": 0.70,
        "hp": 0.73,
        "weight": 0.78,
        "acc": 0.21,
        "year": 0.31,
    }
    together = cli(command).row
    assert (round(together["r_squared"], 4), round(together["f"], 1)) == (0.8839, 488.5)


@given(seed=st.integers(0, 10**6))
def test_one_feature_against_scipy(seed):
    x, noise = numpy.random.default_rng(seed).normal(size=(2, 12))
    found, peer = fit(["x"], 1e6 + x, x + noise), stats.linregress(1e6 + x, x + noise)
    intercept, slope = found.terms
    ours = [*intercept[1:3], *slope[1:3], slope.p, found.f_p, found.r_squared]
    theirs = [peer.intercept, peer.intercept_stderr, peer.slope, peer.stderr, peer.pvalue]
    assert ours == pytest.approx([*theirs, peer.pvalue, peer.rvalue**2], rel=1e-5)


def test_several_features_against_the_normal_equations():
    rng = numpy.random.default_rng(0)
    x, y = rng.normal(size=(30, 3)) @ rng.normal(size=(3, 3)), rng.normal(size=30)
    found = fit([*"abc", "twin", "flat"], numpy.c_[x, x[:, 0] - x[:, 1], [4] * 30], y)
    design = numpy.c_[[1] * 30, x]
    coefficients, (residual,), *_ = numpy.linalg.lstsq(design, y)
    errors = numpy.sqrt(numpy.linalg.inv(design.T @ design).diagonal() * residual / 26)
    assert [term.t for term in found.terms] == pytest.approx(coefficients / errors)
    assert found.left_out == ["twin", "flat"]


def test_weights_learned_from_a_log_teach_an_agent_a_users_game(cli, tmp_path):
    (game := tmp_path / "counting.py").write_text(COUNTING)
    log, weights = tmp_path / "log", tmp_path / "weights.json"
    cli(["match", game, "perfect:memory=1", "random", "--games", 30, "--log", log, "--seed", 1])
    assert "--trust" in cli(["fit", log]).err
    found = cli(["fit", log, "--trust", "--out", weights, "--json"]).row
    assert found["terms"]["is_safe"]["p"] < 1e-6
    rules = load_game(str(game))
    for agent in (f"greedy:weights={weights}", f"alphabeta:depth=1,weights={weights}"):
        for state in decisions(rules, 0):
            move = load_agent(agent).analyze(rules, state).move
            assert state.stones % 3 == 0 or rules.play(state, move).stones % 3 == 0
    assert "for Counting" in cli(["analyze", "war", "--agent", f"alphabeta:weights={weights}"]).err


def test_fit_spares_its_inputs_and_notices_new_rules(cli, tmp_path):
    (game := tmp_path / "counting.py").write_text(COUNTING)
    log, weights = tmp_path / "log", tmp_path / "weights.json"
    cli(["match", game, "random", "random", "--games", 10, "--log", log, "--seed", 1])
    statuses = [
        cli(["fit", log, "--trust", "--out", to]).status for to in (weights, weights, game, log)
    ]
    assert (statuses, game.read_text()) == ([0, 0, 2, 2], COUNTING)
    game.write_text(COUNTING.replace("player == s.to_move", "player != s.to_move"))
    assert "rules changed" in cli(["fit", log, "--trust"]).err


class Score(NamedTuple):
    lead: int
    rounds: int
    to_move: int
    roller: int = 0


class Lead(NamedTuple):
    lead: int
    is_late: bool
    half: float


class Doubling(Game):
    """The mover adds 1 or 2 to their lead, and a coin then doubles it or not."""

    players, start = ("a", "b"), Score(0, 0, 0)

    def next_states(self, s):
        if s.to_move == CHANCE:
            return [Score(s.lead * n, s.rounds + 1, 1 - s.roller) for n in (1, 2)]
        return [
            Score(s.lead + n * (1 - 2 * s.to_move), s.rounds, CHANCE, s.to_move) for n in (1, 2)
        ]

    def finished(self, s):
        return s.rounds == 9

    def utility(self, s, player):
        return s.lead * (1 - 2 * player)

    def features(self, s):
        return Lead(s.lead * (1 - 2 * s.to_move), s.rounds > 4, 0.5)


def test_weights_before_a_roll_with_features_of_mixed_types():
    game = with_weights(Doubling(), {"lead": 1})
    assert [game.evaluate(Score(2, 0, CHANCE), player) for player in (0, 1)] == [3, -3]
    assert load_agent("expectiminimax:depth=1").analyze(game).value == 3
    assert {found.status for found in check_game(game, games=3)} == {"ok"}


def test_whatever_is_left_out_of_a_table_is_named(cli):
    told = cli("fit - --target y", "name,x,y\na,1,2\n#3 car,2,9\nb,2,5\nc,3,5\nd,,1").err
    assert all(words in told for words in ("comments: 1", "numbers: name", "missing value: 1"))


def test_a_weight_that_is_given_twice_is_refused(cli, tmp_path):
    text = (ROOT / "tests" / "formats" / "weights_version_1.json").read_text()
    (path := tmp_path / "weights.json").write_text(text.replace('"lead"', '"lead": 2, "lead"'))
    assert "'lead' is given twice" in cli(f"analyze war --agent greedy:weights={path}").err


def test_weights_of_version_1_open_and_replace_the_games_own():
    game, path = load_game("war"), ROOT / "tests" / "formats" / "weights_version_1.json"
    assert json.loads(path.read_text())["weights"] == {"lead": 1}
    choice = load_agent(f"alphabeta:depth=1,weights={path}").analyze(game)
    assert choice.value == max(game.values)


@pytest.mark.parametrize(
    "text",
    [
        "x,y,name\n1,3.5,a\n2,5.5,b\n4,9.5,c\n7,,d",
        'Results\n\nX;Y;\n1;"3,5";\n2;5,5;\n4;9,5;',
        ",x,y\n0,1,3.5\n1,2,5.5\n2,4,9.5",
        "x  y\n1  3.5\n2  5.5\n4  9.5",
        "x,y\n7,\n1,3.5\n2,5.5\n4,9.5",
        "name,x,y\nfoo,NA,NA\na,1,3.5\nb,2,5.5\nc,4,9.5",
        "day,x,y\n2020-01-01,1,3.5\n2020-01-02,2,5.5\n2020-01-03,4,9.5",
        "# x,y\n1,3.5\n2,5.5 # checked\n4,9.5",
        "y,# of doors\n3.5,1\n5.5,2\n9.5,4",
        "x,y\nkg,m\n1,3.5\n2,5.5\n4,9.5",
        'x,note,y\n1,"two\nlines",3.5\n2,5" nail,5.5\n4,,9.5',
        '"x" "y"\n"1" 1 3.5\n"2" 2 5.5\n"3" 4 9.5',
        "x;y\n1,000;3,5\n2,000;5,5\n4,000;9,5",
    ],
)
def test_ways_to_write_a_table(cli, text):
    terms = cli("fit - --target y --json", text).row["terms"]
    assert [term["coefficient"] for term in terms.values()] == pytest.approx([1.5, 2])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y\n1,2\n2,oops\n3,5\n4,1", "line 3, column y: 'oops' is not a number"),
        ("x;y\n1;1,200\n2;1,300\n3;1,500", "thousands or decimals"),
        ("x,y\n1,2\n3\n4,5", "line 3: it has 1 cells"),
        ("1,2\n3,4\n5,6", "must name the columns"),
        ("x,z\n1,2\n3,4", "unknown column 'y'"),
        ("x,y\n1,2\n2,2\n3,2", "targets that differ"),
        ("x,X,y\n1,2,3\n2,2,5", "two columns are named 'x'"),
        ("intercept,y\n1,2\n2,3\n3,5", "rename that column"),
    ],
)
def test_a_bad_table(cli, text, message):
    outcome = cli("fit - --target y", text)
    assert (outcome.status, message in outcome.err) == (2, True), outcome.err
