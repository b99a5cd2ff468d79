import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import InputError, Referee, load_agent, load_game
from plyground.engine.plugins.conformance import check_game
from support import GAMES, HANOI, KALAH, MAGIC, NIM, PUZZLES, playout

COMPILED = [
    *GAMES,
    "tictactoe:width=7,height=7,line=4",
    "connect4:width=7,height=8",
    "war:rules=duel,board=random,size=9x7",
    "war:rules=battle,board=marsh",
    "war:rules=attrition,board=marsh",
    "tictactoe:coin=0.3",
    "connect4:dice=true",
    "war:rules=attrition,coin=0.5",
    "pig:players=4,goal=20",
    NIM,
    KALAH,
    *PUZZLES,
    "sliding:size=5",
    HANOI,
    MAGIC,
]
TINY = ["buckets", "graph", "missionaries", "tree"]
WIDE = [
    "tictactoe:width=9,height=9,line=5",
    "connect4:width=10",
    "war:board=random,size=11x6,rules=battle",
]


@pytest.mark.quick(
    "connect4",
    "tree",
    "*Nim",
    "*Kalah",
    "*Hanoi",
    "*Magic",
    "buckets",
    "graph",
    "queens",
    "zebra",
    "pig",
)
@pytest.mark.parametrize("spec", COMPILED + WIDE)
def test_it_passes_the_check(spec):
    findings = {found.topic: found for found in check_game(load_game(spec), games=6)}
    assert findings.pop("compiling").status == ("note" if spec in TINY else "ok")
    assert [found.status for found in findings.values()] == ["ok"] * 3, findings


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["connect4:width=10", "war:board=random,size=16"])
def test_a_wide_board_is_searched_as_python_integers_would_be(spec):
    fast, plain = load_game(spec), load_game(spec)
    plain.compiled = False
    for state in playout(fast, 1)[-10:-1:4]:
        one, other = (load_agent("alphabeta:depth=4").analyze(g, state, 1) for g in (fast, plain))
        assert (one.value, one.line, one.nodes) == (
            pytest.approx(other.value),
            other.line,
            other.nodes,
        )


@pytest.mark.parametrize("name", GAMES)
@given(text=st.text(max_size=12), at=st.integers(0, 60), seed=st.integers(0, 9))
def test_damaged_notation_is_read_or_refused(name, text, at, seed):
    game = load_game(name)
    position = game.format_position(random.Random(seed).choice(playout(game, seed)))
    try:
        state = game.parse_position(position[:at] + text + position[at + 1 :])
        assert game.parse_position(game.format_position(state)) == state
        Referee(game, state).play_all(text)
    except InputError as error:
        assert str(error)
