"""What self-play learns, against exact answers."""

import pytest

from plyground.agents.training.trainer import Trainer
from plyground.agents.training.trial import Trial
from plyground.engine import CHANCE, Turn, load_agent, load_game
from support import NIM, ROOT, brute_force, reachable, slow


def trained(spec, games, seed=0):
    trainer = Trainer(load_game(spec), seed)
    assert [*trainer.run(None, games)][-1] == 1
    return trainer.game


def greedy_moves(game):
    agent = load_agent("expectiminimax:depth=1")
    agent.prepare(game)
    return lambda state: Turn(game, state).ask(agent).move


def mistakes(game):
    """In how many of all positions the move that looks best gives something away."""
    values = [brute_force(game, seat) for seat in (0, 1)]
    choose, states = greedy_moves(game), (s for s in reachable(game) if not game.finished(s))
    return sum(values[s.to_move](game.play(s, choose(s))) < values[s.to_move](s) for s in states)


def test_tic_tac_toe_learns_perfect_play():
    assert mistakes(trained("tictactoe", 600_000)) == 0


def test_nim_learns_perfect_play():
    assert mistakes(trained(NIM, 1)) > mistakes(trained(NIM, 20_000)) == 0


@pytest.mark.slow
def test_pig_comes_close_to_its_exact_values():
    game, perfect = trained("pig:goal=20", 200_000), load_agent("perfect")
    plain, choose = load_game("pig:goal=20"), greedy_moves(game)
    perfect.prepare(plain)
    states = [s for s in reachable(plain) if s.to_move != CHANCE and not plain.finished(s)]
    errors, losses = [], []
    for state in sorted(states)[::37]:
        values = Turn(plain, state, detail="all").ask(perfect).values
        losses.append(max(values.values()) - values[choose(state)])
        child = game.play(state, move := choose(state))
        if not game.finished(child):
            errors.append(abs(game.evaluate(child, state.to_move) - values[move]))
    assert sum(errors) / len(errors) < 0.08  # Of a range of 2, and most of these states are rare.
    assert sum(losses) / len(losses) < 0.005


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "games", "even"),
    [slow("2048:size=3", 20_000, 0), (f"{ROOT}/tests/everyday/kalah_list.py", 10_000, 0.5)],
)
def test_a_trained_network_beats_a_new_one(spec, games, even):
    game = load_game(spec)
    results = [
        Trial(game, trained(spec, count), 40).play((12).__gt__, nodes=30) for count in (1, games)
    ]
    assert results[1].low > results[0].mean
    assert results[1].even == even


def test_three_players_each_have_a_value():
    game = trained("pig:goal=20,players=3", 30_000)
    for seat in range(3):
        banked = tuple(18 * (n == seat) for n in range(4))
        state = game.start._replace(banked=banked, roller=seat, to_move=seat)
        values = [game.evaluate(state, player) for player in range(3)]
        assert values[seat] > 0.4 > -0.4 > max(values[:seat] + values[seat + 1 :])
