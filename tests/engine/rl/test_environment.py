"""The PettingZoo environment, against PettingZoo's own tests and its own Connect Four."""

import pickle
import random
import sys
from typing import NamedTuple

import numpy
import pytest
from pettingzoo.test import api_test, seed_test

from plyground.engine import Game, IllegalMove, InputError, pettingzoo_env, play_match
from support import GAMES, PUZZLES, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
EVERYDAY = sorted(map(str, (ROOT / "tests" / "everyday").glob("*.py")))
VARIANTS = ["connect4:dice=true", "tictactoe:coin=0.5", "pig:players=3", "hex:size=13"]


def legal(observation):
    return numpy.flatnonzero(observation["action_mask"]).tolist()


def play_out(env, rng):
    """What each agent was given, step by step."""
    for agent in env.agent_iter():
        observation, reward, is_over, is_cut, _ = env.last()
        yield agent, observation, reward
        env.step(None if is_over or is_cut else rng.choice(legal(observation)))


@pytest.mark.quick(
    "connect4*",
    "tictactoe*",
    "war",
    "pig*",
    "einstein",
    "backgammon",
    "2048",
    "tree",
    "buckets",
    "cryptarithm",
    "*dice_race.py",
    "*nim_heaps.py",
    "*dots_boxes.py",
    "*ttt_string.py",
)
@pytest.mark.parametrize("spec", [*GAMES, *VARIANTS, *PUZZLES, *EVERYDAY], ids=lambda s: s[-20:])
def test_every_game(spec):
    """Besides PettingZoo's tests: each legal move has an action, and no two states look alike."""
    first, second = (pettingzoo_env(spec, max_moves=150) for _ in range(2))
    seed_test([first, second].pop, 40)
    api_test(first, 60)
    first.reset(seed=1)
    looks = {}
    for _, observation, _ in play_out(first, random.Random(1)):
        if actions := legal(observation):
            assert first.legal_actions.keys() == first.referee.legal_moves.keys()
            assert sorted(first.legal_actions.values()) == actions
            state = first.referee.state
            assert looks.setdefault(observation["observation"].tobytes(), state) == state


def test_connect_four_is_pettingzoos_own():
    from pettingzoo.classic import connect_four_v3

    ours, theirs = pettingzoo_env("connect4"), connect_four_v3.env()
    for seed in range(30):
        ours.reset()
        theirs.reset()
        rewards = [{}, {}]
        for a, b in zip(*(play_out(e, random.Random(seed)) for e in (ours, theirs)), strict=True):
            rewards[0][a[0]], rewards[1][b[0]] = a[2], b[2]
            if legal(a[1]):
                assert (a[0], legal(a[1])) == (b[0], legal(b[1]))
                assert (a[1]["observation"][:, :, :2] == b[1]["observation"]).all()
        assert rewards[0] == rewards[1]


def test_a_seed_fixes_the_dice_and_the_opponent():
    env = pettingzoo_env("backgammon", "random", seat=1)

    def game(seed):
        env.reset(seed=seed)
        assert {agent for agent, *_ in play_out(env, random.Random(0))} == {"player_1"}
        return [step.name for step in env.referee.history]

    assert game(1) == game(1) != game(2)


@pytest.mark.quick("1")
@pytest.mark.parametrize("seat", [0, 1])
def test_an_opponent_takes_the_other_seat(seat):
    env, rewards = pettingzoo_env("tictactoe", "perfect", seat=seat), set()
    api_test(env, 20)
    for seed in range(30):
        env.reset(seed=seed)
        rewards.add([*play_out(env, random.Random(seed))][-1][2])
    assert -1 in rewards <= {-1, 0}


class Step(NamedTuple):
    count: int
    to_move: int = 0


class Ladder(Game):
    """Random games never reach the top, where there are moves that they have not seen."""

    players, start = ("you",), Step(0)

    def next_states(self, state):
        if state.count == 40:
            return {f"leap{n}": Step(-1) for n in range(5)}
        return {"up": Step(state.count + 1), "off": Step(-1)}

    def finished(self, state):
        return state.count < 0

    def utility(self, state, player):
        return 0


def test_moves_that_were_never_sampled_have_actions_or_an_error():
    def climb(env):
        env.reset()
        for _ in range(40):
            env.step(env.legal_actions["up"])
        return env.legal_actions

    assert len({*climb(pettingzoo_env(Ladder(), actions=5)).values()}) == 5
    with pytest.raises(InputError, match="actions="):
        climb(pettingzoo_env(Ladder()))


@pytest.mark.parametrize("action", [7, -1, None, 1.0, "3"])
def test_an_illegal_action_changes_nothing(action):
    (env := pettingzoo_env("connect4")).reset()
    with pytest.raises(IllegalMove, match="action_mask"):
        env.step(action)
    assert env.referee.history == []


def test_a_long_game_is_truncated():
    (env := pettingzoo_env("connect4", max_moves=1)).reset()
    env.step(0)
    assert env.last()[1:4] == (0, False, True)


@pytest.mark.parametrize(
    "policy", [lambda seen: legal(seen)[-1], lambda seen: numpy.arange(7.0)[None]]
)
def test_a_policy_comes_back_as_an_agent(policy):
    agent = pettingzoo_env("connect4").as_agent(policy)
    assert play_match("connect4", [agent, agent], 1).games[0]["moves"][:7] == [*"7777776"]


def test_an_observation_of_ones_own():
    env = pettingzoo_env(Ladder(), observe=lambda state, player: [state.count, player])
    env.reset()
    env.step(env.legal_actions["up"])
    assert env.last()[0]["observation"].tolist() == [1, 0]


def test_rendering():
    (env := pickle.loads(pickle.dumps(pettingzoo_env("connect4", render_mode="ansi")))).reset()
    assert "red to move" in env.render()
    for game in ("connect4", Ladder()):
        (env := pettingzoo_env(game, render_mode="rgb_array")).reset()
        before = env.render()
        env.step(1)
        assert (before.shape, before.dtype, (before == env.render()).all()) == (
            (480, 480, 3),
            "uint8",
            False,
        )


def test_without_the_extra(monkeypatch):
    monkeypatch.delitem(sys.modules, "plyground.engine.rl.environment", raising=False)
    monkeypatch.setitem(sys.modules, "pettingzoo", None)
    with pytest.raises(InputError, match=r"\[rl\]"):
        pettingzoo_env("connect4")


def test_slips_get_a_message():
    env = pettingzoo_env("tictactoe")
    with pytest.raises(InputError, match="reset"):
        env.last()
    with pytest.raises(InputError, match="finite"):
        pettingzoo_env(Ladder(), observe=lambda state, player: [None, 1])
    with pytest.raises(IllegalMove, match="NaN"):
        env.as_agent(lambda _: [float("nan")] * 9).analyze(env.game)
    with pytest.raises(InputError, match="rules differ"):
        play_match("connect4", [env.as_agent(legal), "random"])
