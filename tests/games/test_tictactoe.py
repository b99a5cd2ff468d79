import functools
import itertools
from collections import Counter

import pytest

from plyground.engine import IllegalMove, InputError, MalformedMove, load_agent, load_game
from support import after, reachable

GAME = load_game("tictactoe")


def test_published_counts():
    @functools.cache
    def census(state):
        if GAME.finished(state):
            return Counter({"nodes": 1, GAME.utility(state, 0): 1})
        return sum(map(census, GAME.next_states(state)), Counter(nodes=1))

    assert len(reachable(GAME)) == 5_478
    assert census(GAME.start) == {"nodes": 549_946, 1: 131_184, -1: 77_904, 0: 46_080}


@pytest.mark.parametrize(
    ("options", "value"), [("", 0), (":width=4,height=3", 1), (":width=4,height=4,line=4", 0)]
)
def test_known_results(options, value):
    choice = load_agent("perfect").analyze(load_game("tictactoe" + options))
    assert (choice.value, choice.exact) == (value, True)


def test_a_diagram_is_accepted_exactly_if_it_can_be_reached():
    accepted = set()
    for cells in map("".join, itertools.product("XO.", repeat=9)):
        try:
            accepted.add(GAME.parse_position(f"{cells[:3]}/{cells[3:6]}/{cells[6:]}"))
        except InputError:
            continue
    assert accepted == reachable(GAME)


def test_a_win_on_the_last_free_square_is_no_draw():
    state = after(GAME, "a1 b1 c1 a2 b2 c2 b3 a3 c3")
    assert (GAME.utility(state, 0), GAME.utility(state, 1)) == (1, -1)


def test_lines_do_not_wrap_round_the_edge():
    assert not GAME.finished(after(GAME, "b1 a3 c1 b3 a2"))


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("b2", IllegalMove, "taken"),
        ("d1", IllegalMove, "off the board"),
        ("2b", MalformedMove, "A1"),
    ],
)
def test_bad_moves(text, error, words):
    with pytest.raises(error, match=words):
        GAME.parse_move(after(GAME, "b2"), text)
