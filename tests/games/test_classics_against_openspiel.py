"""Random games beside OpenSpiel's: the positions that each turn can reach, and the result.

OpenSpiel splits some turns into several actions, so a turn of its is followed until the player
changes.
"""

import random
import re

import pytest

from plyground.engine import CHANCE, load_game
from plyground.games.backgammon.rules import count_on
from support import BREAKTHROUGH, slow

pyspiel = pytest.importorskip("pyspiel")


def turns(peer, may_go_on):
    for action in peer.legal_actions():
        child = peer.child(action)
        if may_go_on and child.current_player() == peer.current_player():
            yield from turns(child, may_go_on)
        else:
            yield child


def diagram(game, state):
    return re.sub("/| .*", "", game.format_position(state))


def rows_in(pattern, symbols, flipped=False):
    def picture(peer):
        rows = re.findall(pattern, str(peer), re.MULTILINE)
        return "".join(rows[::-1] if flipped else rows).translate(str.maketrans(*symbols, " "))

    return picture


def ultimate(peer):
    return "".join(re.findall("^[xo. ]{11}", str(peer), re.MULTILINE)).replace(" ", "").upper()


def checkers(game, state):
    """OpenSpiel's first player starts at the bottom, so the board is turned round."""
    black, white = game.pieces(state)
    kinds = {"o": black & ~state.kings, "8": black & state.kings, "+": white & ~state.kings}
    kinds["*"] = white & state.kings
    return "".join(next((s for s in kinds if kinds[s] >> cell & 1), ".") for cell in range(64))[
        ::-1
    ]


CASES = {
    "othello": ("othello", diagram, rows_in(r"^[1-8] ((?:[-xo] ){8})", ("xo-", "XO."))),
    "hex:swap=false": ("hex", diagram, rows_in("^[ .xoyzpqXO]+$", ("xyzopq", "XXXOOO"))),
    "ultimate": ("ultimate_tic_tac_toe", diagram, ultimate),
    "checkers": ("checkers", checkers, rows_in(r"^[1-8]([.o8+*]{8})", ("", ""))),
    BREAKTHROUGH: ("breakthrough", diagram, rows_in(r"^[1-8]([.bw]{8})", ("bw", "XO"))),
}


@pytest.mark.slow
@pytest.mark.parametrize("games", [4, slow(300)])
@pytest.mark.parametrize("spec", CASES, ids=lambda spec: spec[-15:])
def test_board_games(spec, games):
    (name, ours, theirs), game, rng = CASES[spec], load_game(spec), random.Random(games)
    for _ in range(games):
        state, peer = game.start, pyspiel.load_game(name).new_initial_state()
        while not (game.finished(state) or peer.is_terminal()):
            children = {ours(game, child): child for child in game.next_states(state)}
            peers = {
                theirs(child): child for child in turns(peer, spec in ("checkers", "ultimate"))
            }
            assert children.keys() == peers.keys(), game.format_position(state)
            picture = rng.choice(sorted(children))
            state, peer = children[picture], peers[picture]
        if spec == "checkers" and peer.returns() == [0, 0]:
            continue  # OpenSpiel draws after 40 plies without a capture, even if men have moved.
        assert game.finished(state) and peer.is_terminal()
        assert [game.utility(state, seat) for seat in (0, 1)] == peer.returns()


def checkers_of(state):
    sides = state.board if state.mover == 0 else state.board[::-1]
    return tuple(count_on(side, point) for side in sides for point in range(1, 25))


def peers_checkers(peer, first):
    def side(player):
        return [peer.board(player, point - 1 if player else 24 - point) for point in range(1, 25)]

    return (*side(first), *side(1 - first))


@pytest.mark.parametrize("games", [3, slow(200)])
def test_backgammon(games):
    game, rng = load_game("backgammon"), random.Random(games)
    for _ in range(games):
        peer = pyspiel.load_game("backgammon(scoring_type=full_scoring)").new_initial_state()
        state, first = game.start, None
        while not peer.is_terminal():
            assert state.to_move == CHANCE
            outcomes, odds = zip(*peer.chance_outcomes(), strict=True)
            peer.apply_action(rng.choices(outcomes, odds)[0])
            first = peer.current_player() if first is None else first
            roll = re.search("Dice: ([1-6]{2})", str(peer))[1]
            state = game.play(state, game.parse_move(state, roll))
            listed = game.next_states(state)
            children = {checkers_of(child): child for child in listed}
            peers = {peers_checkers(child, first): child for child in turns(peer, True)}
            assert children.keys() == peers.keys(), game.format_position(state)
            assert len(listed) == len({*listed}), game.format_position(state)
            position = rng.choice(sorted(children))
            state, peer = children[position], peers[position]
        assert game.finished(state)
        assert game.utility(state, 0) == peer.returns()[first]
