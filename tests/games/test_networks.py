"""The networks that the built-in games ship with."""

import pytest

from plyground.engine import Turn, load_agent, load_game
from plyground.engine.networks.attaching import ShipsNetwork, untrained
from plyground.engine.networks.file import read_network, require_made_for
from plyground.games.connect4 import ConnectFour
from support import GAMES, ROOT, decisions

SHIPPING = [name for name in GAMES if isinstance(load_game(name), ShipsNetwork)]


def test_each_file_has_its_game():
    assert {load_game(name).network_file for name in SHIPPING} == {
        *ROOT.glob("games/*/network.json")
    }


@pytest.mark.parametrize("name", SHIPPING)
def test_it_fits_the_rules_and_is_the_evaluation(name):
    game = load_game(name)
    require_made_for(game, read_network(game.network_file))
    assert game.network_file.stat().st_size < 10**6
    state = decisions(game, seed=1)[6]
    by_file = load_agent(f"greedy:weights={game.network_file}").analyze(game, state, detail="all")
    assert load_agent("greedy").analyze(game, state, detail="all").values == by_file.values
    assert load_agent("greedy:weights=none").analyze(game, state).value != by_file.value
    assert untrained(game).evaluate(state, 0) == game.untrained_evaluation(state, 0)


def test_other_options_and_subclasses_keep_the_written_evaluation():
    class Mine(ConnectFour):
        pass

    for game in (ConnectFour(width=8), ConnectFour(dice=True), Mine()):
        state = decisions(game, seed=1)[6]
        assert game.evaluate(state, 0) == game.untrained_evaluation(state, 0)


@pytest.mark.parametrize("level", ["easy", "medium"])
def test_the_lower_levels_use_no_network(level):
    game = load_game("connect4")
    choices = (load_agent(level).analyze(each, seed=3) for each in (game, untrained(game)))
    assert len({(choice.move, choice.value, choice.learned) for choice in choices}) == 1


def test_a_selective_search_still_finds_the_fastest_win_and_the_slowest_loss():
    game, decided = load_game("connect4"), 0
    selective, perfect = load_agent("alphabeta:nodes=3000000"), load_agent("perfect:book=none")
    selective.prepare(game)
    perfect.prepare(game)
    for state in (state for seed in range(40) for state in decisions(game, seed)[20:26]):
        choice, best = (Turn(game, state).ask(agent) for agent in (selective, perfect))
        assert (choice.exact, choice.value) == (True, best.value)
        if best.value and not game.finished(child := game.play(state, choice.move)):
            assert -Turn(game, child).ask(perfect).score == best.score
            decided += 1
    assert decided > 15
