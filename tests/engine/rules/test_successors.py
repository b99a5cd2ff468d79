"""The moves of a game that gives only `next_states`: their numbers, their names and their cost."""

import enum
import json
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

import numpy
import pytest

from plyground.engine import Game, Puzzle, Referee, load_agent, load_game, solve
from plyground.engine.game import sample_games
from plyground.engine.plugins.conformance import check_game
from plyground.engine.plugins.perft import Perft
from support import ROOT

EVERYDAY = ROOT / "tests" / "everyday"
PERFT = json.loads((EVERYDAY / "perft.json").read_text())

Way, Size = enum.Enum("Way", "UP DOWN"), enum.IntEnum("Size", "SMALL LARGE")


class Node(NamedTuple):
    path: tuple
    to_move: int


@dataclass(frozen=True)
class Step:
    way: Way
    length: int


class Keyed(Game):
    """Three plies, with these keys at each."""

    players, start, compiled = ("a", "b"), Node((), 0), False

    def __init__(self, keys=("left", "right")):
        self.keys = keys

    def next_states(self, state):
        other = 1 - state.to_move
        return {key: Node((*state.path, place), other) for place, key in enumerate(self.keys)}

    def finished(self, state):
        return len(state.path) == 3

    def utility(self, state, player):
        return 0


@pytest.mark.parametrize(
    ("keys", "names", "in_release_1"),
    [
        ([(0, 1), (1, -1)], ["0_1", "1_-1"], ["(0,_1)", "(1,_-1)"]),
        ([((0, 1), (2, 3)), ()], ["0_1-2_3", "none"], ["((0,_1),_(2,_3))", "()"]),
        ([("h", 2), frozenset({2, 1})], ["h_2", "1_2"], ["('h',_2)", "frozenset({1,_2})"]),
        ([*Way], ["UP", "DOWN"], ["Way.UP", "Way.DOWN"]),
        ([*Size], ["SMALL", "LARGE"], ["1", "2"]),
        ([Step(Way.UP, 2)], ["UP_2"], ["Step(way=<Way.UP:_1>,_length=2)"]),
        (["take two", "3,4"], ["take_two", "3_4"], ["take_two", "3,4"]),
        ([(1, 2), "1_2"], ["1_2#1", "1_2#2"], ["(1,_2)", "1_2"]),
        ([7, 3], ["7", "3"], ["7", "3"]),
    ],
)
def test_names_are_one_word_and_the_old_ones_are_read(keys, names, in_release_1):
    game = Keyed(keys)
    legal = Referee(game).legal_moves
    assert [*legal] == names
    assert [game.parse_move(game.start, name) for name in in_release_1] == [*legal.values()]
    assert "failed" not in {finding.status for finding in check_game(game, games=1)}


@pytest.mark.parametrize(
    ("keys", "moves"),
    [
        ([7, -3], [7, -3]),
        ([7, "pass"], [0, 1]),
        ([True, False], [0, 1]),
        ([*Size], [0, 1]),
        ([*numpy.array([7, 3])], [0, 1]),
    ],
)
def test_a_move_is_its_key_only_if_every_key_is_exactly_an_int(keys, moves):
    game = Keyed(keys)
    assert list(game.moves(game.start)) == moves
    assert [game.play(game.start, move).path for move in moves] == [(0,), (1,)]


@pytest.mark.parametrize(
    ("container", "names"),
    [
        (lambda children: iter(children.values()), ["1", "2"]),
        (lambda children: tuple(children.values()), ["1", "2"]),
        (MappingProxyType, ["left", "right"]),
    ],
)
def test_any_iterable_or_mapping_will_do(container, names):
    class Other(Keyed):
        def next_states(self, state):
            return container(super().next_states(state))

    assert [*Referee(Other()).legal_moves] == names


def test_play_neither_hashes_nor_expands_and_a_search_names_nothing():
    calls = []

    class Counted:
        def __hash__(self):
            calls.append("hash")
            return 0

        def __str__(self):
            calls.append("name")
            return "counted"

    class Logged(Keyed):
        start = Node((Counted(),), 0)

        def next_states(self, state):
            calls.append("expand")
            return super().next_states(state)

    game = Logged([Counted(), "other"])
    moves = game.moves(game.start)
    calls.clear()
    assert ([game.play(game.start, move).path[1] for move in moves], calls) == ([0, 1], [])
    load_agent("alphabeta:depth=2").analyze(game)
    assert "name" not in calls


def test_equal_states_keep_their_own_order_of_moves():
    class Sets(Keyed):
        def next_states(self, state):
            return [Node((item,), 1) for item in state.path[0]]

    game, one, other = Sets(), Node((frozenset([0, 8]),), 0), Node((frozenset([8, 0]),), 0)
    assert one == other
    assert (game.play(one, 0).path, game.play(other, 0).path) == ((0,), (8,))


def test_games_that_share_a_start_do_not_share_its_moves():
    assert [len(game.moves(game.start)) for game in (Keyed("ab"), Keyed("abc"))] == [2, 3]


class Line(Puzzle):
    start, goal, reversible, compiled = Node(("a",), 0), Node(("e",), 0), True, False

    def next_states(self, state):
        place = "abcde".index(state.path[0])
        near = {(Way.UP, 1): place + 1, (Way.DOWN, 1): place - 1}
        return {key: Node(("abcde"[to],), 0) for key, to in near.items() if 0 <= to < 5}

    def solved(self, state):
        return state == self.goal


def test_a_search_from_both_ends_turns_such_moves_round():
    assert Line().names_of(Line.start, solve(Line(), "bidirectional").moves) == ["UP_1"] * 4


def test_sample_games_are_played_once_and_not_passed_to_copies():
    puzzle = Line()
    assert sample_games(puzzle) is sample_games(puzzle)
    assert sample_games(puzzle.starting_at(puzzle.goal))[0] == [puzzle.goal]


@pytest.mark.parametrize("name", PERFT)
def test_everyday_games_pass_the_check_and_count_right(name, monkeypatch):
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    game = load_game(str(EVERYDAY / name))
    game.compiled = False
    assert [f for f in check_game(game, games=1) if f.status == "failed"] == []
    assert [Perft(game).count(game.start, depth).leaves for depth in (1, 2)] == PERFT[name][:2]


@pytest.mark.parametrize("agent", ["alphabeta:depth=4", "minimax:depth=3"])
def test_a_search_asks_each_rule_once_about_a_position(agent):
    asked = []

    class Logged(Keyed):
        has_chance, zero_sum = False, True

        def finished(self, state):
            asked.append(state)
            return len(state.path) == 9

    choice = load_agent(agent).analyze(Logged(range(12)))
    assert choice.nodes <= len(asked) < 1.1 * choice.nodes
