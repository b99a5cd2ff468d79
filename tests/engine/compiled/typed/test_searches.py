"""Built-in searches of users' typed rules."""

from typing import NamedTuple

import pytest

from plyground.engine import Game, InputError, load_agent, load_game
from plyground.engine.compiled.typed.fuel import FUEL
from plyground.engine.compiled.typed.kernel import Kernel
from plyground.engine.plugins.perft import perft
from plyground.engine.primitives.budget import Budget, Stopped
from plyground.engine.primitives.memory import HandedBack
from support import HANOI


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


class Stranger(Game):
    players, start, compiled = ("a", "b"), Pot(0, 0), True
    has_chance = repeats = zero_sum = False

    def moves(self, state):
        return range(2)

    def play(self, state, move):
        return Pot(state.coins + 1, 10**9 if state.coins == 2 else move)

    def finished(self, state):
        return state.coins == 5

    def utility(self, state, player):
        return 0


@pytest.mark.quick("perfect")
@pytest.mark.parametrize("agent", ["mcts:sims=200", "perfect"])
def test_a_mover_who_is_no_player_gets_a_message(agent):
    with pytest.raises(InputError, match="to_move"):
        load_agent(agent).analyze(Stranger())


def test_a_puzzle_run_backwards_is_still_checked():
    assert load_game(HANOI).backwards().compiled is None
