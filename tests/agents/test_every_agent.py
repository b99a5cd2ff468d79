import threading
from typing import NamedTuple

import pytest

from plyground.engine import CHANCE, Game, Turn, load_agent, load_game, play_game
from plyground.engine.plugins.registry import registered
from support import KALAH, NIM, Node, after, slow

AGENTS = [name for name in registered("agent") if name not in ("ugi", "gtp", "solver")]
QUICK = {
    "minimax": "depth=2",
    "alphabeta": "nodes=2000",
    "hard": "nodes=2000",
    "expectiminimax": "nodes=2000",
    "mcts": "sims=50,memory=1",
    "perfect": "time=0.05",
}


def quick(name):
    return load_agent(f"{name}:{QUICK.get(name, '')}")


class Spelling(NamedTuple):
    left: frozenset
    word: str
    to_move: int


class Letters(Game):
    """Sets and strings, named moves, and a utility that is no whole number."""

    players = ("one", "two")
    start = Spelling(frozenset("abcde"), "", 0)

    def next_states(self, state):
        return {
            letter: Spelling(state.left - {letter}, state.word + letter, 1 - state.to_move)
            for letter in sorted(state.left)
        }

    def finished(self, state):
        return not state.left

    def utility(self, state, player):
        return (state.word.index("a") - state.word.index("e")) / 3 * (1 - 2 * player)


@pytest.mark.parametrize("name", AGENTS)
@pytest.mark.parametrize("spec", [NIM, slow(f"{KALAH}:seeds=2"), "tictactoe", None])
def test_it_plays_any_game(name, spec):
    game = load_game(spec) if spec else Letters()
    referee = play_game(game, [quick(name), quick(name)], seed=1)
    assert referee.finished
    assert sum(referee.utilities) == 0


@pytest.mark.parametrize(
    "spec", ["random", "easy", "alphabeta:depth=9", "minimax:memo=true", "perfect:memory=1"]
)
def test_the_seed_alone_decides_among_equal_moves(spec):
    game = load_game("tictactoe")
    openings = [load_agent(spec).analyze(game, seed=seed).move for seed in range(12)]
    assert len(set(openings)) > 2
    assert openings == [load_agent(spec).analyze(game, seed=seed).move for seed in range(12)]


@pytest.mark.parametrize(
    "spec", ["minimax:depth=40", "alphabeta:depth=40", "perfect:book=none", "mcts:time=999"]
)
@pytest.mark.parametrize("name", ["connect4", slow("connect4:width=10")])
def test_a_search_that_would_never_end_can_be_stopped(spec, name):
    game, agent = load_game(name), load_agent(spec)
    agent.prepare(game)
    turn = Turn(game, game.start)
    threading.Timer(0.1, turn.stop).start()
    choice = turn.ask(agent)
    assert choice.move in turn.moves
    assert not choice.exact
    assert not any(thread.name == "search" for thread in threading.enumerate())


def test_a_stale_turn_cannot_stop_the_next_one():
    game, agent = load_game("connect4"), load_agent("alphabeta:depth=8")
    agent.prepare(game)
    old = Turn(game, game.start)
    old.ask(agent)
    assert Turn(game, game.start, on_progress=lambda _: old.stop()).ask(agent).depth == 8


def test_a_deadline_is_heard_in_the_middle_of_an_iteration():
    game = load_game("war:board=random,size=26")  # Depth 3 would take hours.
    assert load_agent("minimax:time=0.3").analyze(game).depth <= 2


@pytest.mark.parametrize("nodes", [1, 5, 1000])
def test_a_node_limit_is_never_passed(nodes):
    choice = load_agent(f"alphabeta:nodes={nodes}").analyze(load_game("connect4"))
    assert choice.nodes == nodes


def points(game, first, second, games):
    total = 0
    for seed in range(games):
        agents = [load_agent(first), load_agent(second)][:: 1 - 2 * (seed % 2)]
        winner = play_game(game, agents, seed).winner
        total += 0.5 if winner is None else winner == seed % 2
    return total / games


@pytest.mark.quick("*-war")
@pytest.mark.parametrize("name", ["connect4", "war"])
@pytest.mark.parametrize(
    "pair", [("easy", "random"), ("medium", "easy"), ("hard:nodes=300000", "medium")]
)
def test_the_levels_are_in_order(name, pair):
    assert points(load_game(name), *pair, games=12) > 0.6


def test_easy_takes_a_win_and_usually_blocks_one():
    game = load_game("connect4")

    def moves(played):
        return [load_agent("easy").analyze(game, after(game, played), s).move for s in range(40)]

    assert set(moves("171717")) == {0}
    assert 22 < moves("17171").count(0) < 40


@pytest.mark.quick("pig*", "None*")
@pytest.mark.parametrize("name", sorted({*AGENTS} - {"minimax", "alphabeta"}))
@pytest.mark.parametrize("spec", ["pig:goal=12,players=3", "einstein", "tictactoe:coin=0.6", None])
def test_it_plays_any_game_of_chance(name, spec):
    game = load_game(spec) if spec else Wager()
    assert play_game(game, [quick(name) for _ in game.players], seed=1).finished


class Wager(Game):
    """Only the five members, a fair coin, and three players."""

    players, start, compiled = ("a", "b", "c"), Node(0, 0), False

    def next_states(self, state):
        mover = CHANCE if state.to_move != CHANCE else state.index % 3
        return [Node(state.index + step, mover) for step in (1, 2)]

    def finished(self, state):
        return state.index > 9 and state.to_move != CHANCE

    def utility(self, state, player):
        return float(player == state.to_move)
