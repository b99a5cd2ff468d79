import random

import pytest

from plyground.engine import Referee, load_game

pyspiel = pytest.importorskip("pyspiel")


def square(action):
    return f"{'ABC'[action % 3]}{action // 3 + 1}"


def column(action):
    return str(action + 1)


@pytest.mark.parametrize(
    ("ours", "theirs", "name"),
    [
        ("tictactoe", "tic_tac_toe", square),
        ("connect4", "connect_four", column),
        ("connect4:width=10", "connect_four(columns=10)", column),
        ("connect4:width=9,height=8,line=5", "connect_four(columns=9,rows=8,x_in_row=5)", column),
    ],
)
def test_random_games_agree_move_for_move(ours, theirs, name):
    game, peer, rng = load_game(ours), pyspiel.load_game(theirs), random.Random(0)
    for _ in range(300):
        referee, state = Referee(game), peer.new_initial_state()
        while not state.is_terminal():
            assert referee.to_move == state.current_player()
            assert [*referee.legal_moves] == [name(action) for action in state.legal_actions()]
            action = rng.choice(state.legal_actions())
            state.apply_action(action)
            referee.play(name(action))
        assert referee.finished
        assert referee.utilities == state.returns()
