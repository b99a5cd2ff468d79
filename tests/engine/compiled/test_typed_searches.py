"""Built-in searches of users' typed rules."""

from typing import NamedTuple

import pytest

from plyground.engine import Game
from plyground.engine.budget import Budget, Stopped
from plyground.engine.compiled.fuel import FUEL
from plyground.engine.compiled.kernel import Kernel
from plyground.engine.compiled.memory import HandedBack
from plyground.engine.perft import perft


class Pot(NamedTuple):
    coins: int
    to_move: int


class Doubling(Game):
    players, start = ("a", "b"), Pot(1, 0)

    def next_states(self, state):
        return [Pot(2 * state.coins, 1 - state.to_move)]

    def finished(self, state):
        return False


class Laborious(Doubling):
    """Each move takes a third of the fuel."""

    def moves(self, state):
        yield 0
        yield 1

    def play(self, state, move):
        for _ in range(FUEL // 3):
            move ^= 1
        return Pot(move, 0)


class Endless(Laborious):
    def moves(self, state):
        while state.coins:
            yield 0

    def play(self, state, move):
        return state


class Counter:
    def __init__(self, game):
        self.game, self.budget = game, Budget()
        self.count = Kernel(perft, self, game.start, "a test")


def test_a_number_that_outgrows_a_word_in_mid_search_is_handed_back():
    count = Counter(Doubling()).count
    assert count(Doubling.start, 62) == 1
    with pytest.raises(HandedBack):
        count(Doubling.start, 63)


def test_a_spent_budget_is_not_handed_back():
    counter = Counter(Doubling())
    counter.budget.node_limit = 5
    with pytest.raises(Stopped):
        counter.count(Doubling.start, 10)


def test_each_call_of_the_rules_has_its_own_fuel():
    assert Counter(Laborious()).count(Laborious.start, 3) == 8


def test_moves_without_end_are_handed_back():
    with pytest.raises(HandedBack):
        Counter(Endless()).count(Endless.start, 1)
