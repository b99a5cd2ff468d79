import random
import re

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


@pytest.mark.parametrize("players", [2, 3, 4])
def test_pig_agrees(players):
    game, rng = load_game(f"pig:goal=30,players={players}"), random.Random(0)
    peer = pyspiel.load_game(f"pig(winscore=30,players={players},horizon=100000)")
    for _ in range(200):
        referee, state = Referee(game), peer.new_initial_state()
        while not state.is_terminal():
            names = "123456" if state.is_chance_node() else ("roll", "hold")
            assert referee.to_move == state.current_player()
            assert [*referee.legal_moves] == [names[action] for action in state.legal_actions()]
            action = rng.choice(state.legal_actions())
            state.apply_action(action)
            referee.play(names[action])
        # OpenSpiel shares the loss among the losers, where each of ours has -1.
        assert referee.utilities == [1 if value > 0 else -1 for value in state.returns()]


def test_einstein_agrees():
    """OpenSpiel's white starts, from the bottom right: it is our red on a board turned round."""
    game, peer = load_game("einstein"), pyspiel.load_game("einstein_wurfelt_nicht")
    rng = random.Random(0)

    def diagram(state):
        cubes = re.findall(r"\|(..)\|", str(state))[::-1]
        cells = "".join(
            "." if c == "__" else c[1] if c[0] == "w" else chr(96 + int(c[1])) for c in cubes
        )
        return "/".join(re.findall(".....", cells))

    for _ in range(300):
        state = peer.new_initial_state()
        for _ in range(2):  # Chance sets up each side.
            state.apply_action(rng.choice(state.legal_actions()))
        ours = game.parse_position(diagram(state) + " red")
        while not state.is_terminal():
            assert not game.finished(ours)
            face = rng.randrange(6)
            state.apply_action(face)
            ours = game.play(ours, face)
            assert ours.to_move == 1 - state.current_player()
            children = {
                game.format_position(child).split()[0]: child for child in game.next_states(ours)
            }
            assert children.keys() == {diagram(state.child(a)) for a in state.legal_actions()}
            state.apply_action(rng.choice(state.legal_actions()))
            ours = children[diagram(state)]
        assert game.finished(ours)
        assert [game.utility(ours, 1), game.utility(ours, 0)] == state.returns()
