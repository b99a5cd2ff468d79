from collections import Counter

import pytest

from plyground.engine import (
    CHANCE,
    IllegalMove,
    InputError,
    Referee,
    load_agent,
    load_game,
    play_game,
)
from support import after

CHANCY = ["tictactoe:coin=0.7", "connect4:dice=true", "war:coin=0.3", "pig:goal=30", "einstein"]


@pytest.mark.parametrize("spec", CHANCY)
def test_a_game_replays_exactly_from_its_moves(spec):
    game = load_game(spec)
    played = play_game(game, [load_agent("random"), load_agent("greedy")], seed=4)
    assert any(step.mover == CHANCE for step in played.history)
    assert after(game, " ".join(step.name for step in played.history)) == played.state


@pytest.mark.parametrize(
    ("spec", "moves", "odds"),
    [
        ("tictactoe:coin=0.8", "b2", {"heads": 0.8, "tails": 0.2}),
        ("tictactoe:coin=0", "b2", {"tails": 1}),
        ("pig", "roll", dict.fromkeys("123456", 1 / 6)),
        ("connect4:dice=true,width=3", "", dict.fromkeys(["r1", "r2", "r3"], 1 / 3)),
    ],
)
def test_outcomes_follow_their_probabilities(spec, moves, odds):
    game = load_game(spec)
    state = after(game, moves)
    counts = Counter(Referee(game, state, seed).roll().name for seed in range(5000))
    assert {name: count / 5000 for name, count in counts.items()} == pytest.approx(odds, abs=0.02)


def test_undoing_does_not_change_a_roll():
    referee = Referee(load_game("einstein"), seed=1)
    rolls = [(referee.roll().name, referee.undo()) for _ in range(10)]
    assert len({name for name, _ in rolls}) == 1


def test_an_agents_randomness_says_nothing_of_the_dice():
    game, agreements = load_game("pig"), 0
    for seed in range(600):
        referee = Referee(game, seed=seed)
        guess = 1 + int(6 * referee.turn().rng.random())
        referee.play("roll")
        agreements += referee.roll().move == guess
    assert agreements < 140


def test_on_tails_the_mark_is_the_opponents():
    game = load_game("tictactoe:coin=0.5")
    state = after(game, "a1 tails b1 heads c1 tails")
    assert (game.format_position(state), game.utility(state, 0)) == ("OOO/.../... O", -1)


def test_the_die_closes_a_column_unless_it_is_the_last():
    game = load_game("connect4:dice=true,width=2,height=1,line=2")
    with pytest.raises(IllegalMove, match="closed by the die"):
        after(game, "r1 1")
    assert game.finished(after(game, "r1 2 r1 1"))


@pytest.mark.parametrize("spec", ["tictactoe:coin=1.5", "war:coin=-0.1", "pig:players=5"])
def test_impossible_options(spec):
    with pytest.raises(InputError, match="must be from"):
        load_game(spec)


@pytest.mark.parametrize(
    ("spec", "position"),
    [
        ("pig", "100/100 p1 0"),
        ("pig", "90/0 p1 30"),
        ("einstein", "11.../...../...../...../...a. red"),
        ("einstein", "a..../...../...../...../....1 red"),
    ],
)
def test_impossible_positions(spec, position):
    with pytest.raises(InputError, match="impossible"):
        load_game(spec).parse_position(position)


def test_einsteins_race_lengths_by_hand():
    game = load_game("einstein")
    lone = game.parse_position("...../.3.../...../...../...a. red")
    assert game.turns_needed(lone.own) == 3
    # Cube 1 is one step out and cube 2 two. Only a 1 ends it at once; a second turn always does.
    pair = game.parse_position("...../...../..2../...1./...a. red")
    assert game.turns_needed(pair.own) == pytest.approx(1 / 6 + 2 * 5 / 6)
