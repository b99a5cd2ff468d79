import itertools
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import Game, Turn, load_agent, load_game, play_game
from support import Node, RandomGraph, brute_force


def test_pig_to_100_and_then_from_the_cache(cli):
    first, again = (cli("solve pig --json").row for _ in range(2))
    assert (1 + first["value"]) / 2 == pytest.approx(0.5305927, abs=1e-7)
    assert (first["move"], again["value"], again["nodes"]) == ("roll", first["value"], 0)
    assert cli("solve pig:goal=99 --position '98/98 p1 0' --json").row["value"] == pytest.approx(
        5 / 7
    )


def plain_pig(goal, players):
    """Chances of winning, the roller's first, by sweeping the whole table again and again."""
    states = [
        (banked, total)
        for banked in itertools.product(range(goal), repeat=players)
        for total in range(goal - banked[0])
    ]
    table = dict.fromkeys(states, (0.0,) * players)

    def rolling(banked, total):
        return table.get((banked, total), (1.0,) + (0.0,) * (players - 1))

    def passing(banked, total):
        *others, own = table[(*banked[1:], banked[0] + total), 0]
        return (own, *others)

    for _ in range(60):
        for banked, total in reversed(states):
            faces = [passing(banked, 0), *(rolling(banked, total + face) for face in range(2, 7))]
            roll = tuple(sum(chances) / 6 for chances in zip(*faces, strict=True))
            table[banked, total] = max(roll, passing(banked, total))
    return table[(0,) * players, 0]


@pytest.mark.parametrize(("goal", "players"), [(15, 2), (7, 3), (4, 4)])
def test_small_games_of_pig(goal, players):
    choice = load_agent("perfect").analyze(load_game(f"pig:goal={goal},players={players}"))
    assert choice.utilities == pytest.approx(
        [2 * p - 1 for p in plain_pig(goal, players)], abs=1e-9
    )


def test_the_value_of_a_roll_is_the_rollers(cli):
    before, rolling = (
        cli(["solve", "pig:goal=12,players=3", "--moves", moves, "--json"]).row
        for moves in ("roll 1", "roll 1 roll")
    )
    assert (before["player"], rolling["player"], rolling["move"]) == ("p2", "p2", None)
    assert rolling["value"] == pytest.approx(before["value"], abs=1e-9)


@given(seed=st.integers(0, 10**6), compiled=st.booleans())
def test_it_agrees_with_search_where_nothing_repeats(seed, compiled):
    game = RandomGraph(seed, chance=0.3, compiled=compiled)
    game.repeats = True
    expected = brute_force(game, game.start.to_move)(game.start)
    assert load_agent("perfect:memory=1").analyze(game).value == pytest.approx(expected, abs=1e-9)


class Corridor(Game):
    """Only the first player matters: step forward to win, or back to waste time."""

    players, start, compiled = ("walker", "watcher"), Node(0, 0), False

    def __init__(self, length, may_return=True):
        self.length, self.may_return = length, may_return

    def next_states(self, state):
        steps = [-1, 1] if state.index and self.may_return else [1]
        return [Node(state.index + step, 0) for step in steps]

    def finished(self, state):
        return state.index == self.length

    def utility(self, state, player):
        return 1 - 2 * player


def test_a_sure_winner_does_not_walk_in_circles():
    agents = [load_agent("perfect:memory=4")] * 2
    assert len(play_game(Corridor(30), agents, seed=0).history) == 30


@pytest.mark.slow
def test_a_game_longer_than_any_search():
    choice = load_agent("perfect:memory=4").analyze(Corridor(1100, may_return=False))
    assert (choice.value, choice.exact) == (1, True)


def test_too_many_states(cli):
    outcome = cli("solve pig:players=4 --memory 20")
    assert outcome.status == 1
    assert "memory limit of 20 MB" in outcome.err


def test_it_can_be_stopped():
    game, agent = load_game("pig:goal=160"), load_agent("perfect:memory=4000")
    agent.prepare(game)
    turn = Turn(game, game.start)
    threading.Timer(0.05, turn.stop).start()
    assert not turn.ask(agent).exact
