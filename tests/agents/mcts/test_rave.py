import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.agents.mcts.rollout import Played
from plyground.engine import load_agent, load_game, play_game
from support import RandomGraph, brute_force


@given(seed=st.integers(0, 10**6))
def test_what_it_proves_is_true(seed):
    game = RandomGraph(seed, size=12, chance=0.3, compiled=False)
    choice = load_agent("mcts:rave=true,sims=2000,memory=1").analyze(game, seed=seed)
    if choice.exact:
        value = brute_force(game, game.start.to_move)
        assert value(game.play(game.start, choice.move)) == pytest.approx(value(game.start))
        assert choice.value == pytest.approx(value(game.start))


def test_a_move_belongs_to_one_player_and_one_simulation():
    played = Played(2)
    played.clear()
    played.add(1, 7)
    assert [played.has(*made) for made in ((1, 7), (0, 7), (1, 7 + 2**11))] == [True, False, False]
    played.clear()
    assert not played.has(1, 7)


@pytest.mark.slow
def test_it_beats_plain_uct_at_hex_with_as_many_simulations():
    game, wins = load_game("hex"), 0
    agents = [load_agent(f"mcts:sims=1000,memory=8,rave={rave}") for rave in ("true", "false")]
    for seed in range(10):
        wins += play_game(game, agents[:: 1 - 2 * (seed % 2)], seed).winner == seed % 2
    assert wins >= 9
