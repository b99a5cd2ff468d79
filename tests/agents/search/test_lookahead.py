"""Minimax and alpha-beta against the definition."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import Turn, load_agent, load_game
from support import (
    KALAH,
    NIM,
    RandomGraph,
    after,
    brute_force,
    decisions,
    distance_to_win,
    reachable,
    slow,
)

SEARCHES = [
    "minimax:",
    "minimax:memo=true,",
    "alphabeta:memory=1,",
    "alphabeta:table=false,",
    "alphabeta:memory=1,ordering=false,",
    "alphabeta:table=false,ordering=false,",
]


def prepared(spec, game):
    agent = load_agent(spec)
    agent.prepare(game)
    return agent


def assert_right(game, state, choice, depth=10**6):
    """The value is the true one, the move has it, and the line is legal."""
    value = brute_force(game, state.to_move)
    assert choice.value == pytest.approx(value(state, depth), abs=1e-6)
    below = depth - (depth < 10**6)
    assert choice.value == pytest.approx(value(game.play(state, choice.move), below), abs=1e-6)
    for move in choice.line:
        assert move in game.moves(state)
        state = game.play(state, move)


@pytest.mark.quick("*alphabeta*")
@pytest.mark.parametrize(
    "spec", ["minimax:memo=true,depth=9", "alphabeta:depth=9,memory=1", "perfect:memory=1"]
)
@pytest.mark.parametrize("warm", [slow(False), True])
def test_every_tictactoe_state(spec, warm):
    game = load_game("tictactoe")
    values = [brute_force(game, player) for player in (0, 1)]
    agent = prepared(spec, game)
    search = getattr(agent, "_search", None) or agent._method
    states = [state for state in reachable(game) if not game.finished(state)]
    for state in sorted(states, key=lambda state: (state.to_move, state)):
        if not warm:
            search.table.clear()
        choice, value = Turn(game, state).ask(agent), values[state.to_move]
        assert choice.value == value(state) == value(game.play(state, choice.move))
        assert choice.exact


@given(seed=st.integers(0, 10**6), spec=st.sampled_from(SEARCHES), compiled=st.booleans())
def test_random_graphs_at_each_depth_with_a_warm_table(seed, spec, compiled):
    game = RandomGraph(seed, compiled=compiled)
    agent = prepared(spec + "depth=1", game)
    for depth in (5, 2, 3, 12, 1, 4):
        agent.depth = depth
        for state in decisions(game, seed)[:3]:
            choice = Turn(game, state, seed).ask(agent)
            assert_right(game, state, choice, depth)
            if choice.exact:
                assert choice.value == brute_force(game, state.to_move)(state)


@given(
    seed=st.integers(0, 10**6), spec=st.sampled_from(["perfect:memory=1", "alphabeta:nodes=99999"])
)
def test_random_graphs_to_the_end(seed, spec):
    game = RandomGraph(seed, size=70)
    agent = prepared(spec, game)
    for state in decisions(game, seed):
        choice = Turn(game, state, seed).ask(agent)
        assert choice.exact
        assert_right(game, state, choice)


@pytest.mark.quick("connect4", "war")
@pytest.mark.parametrize("spec", ["connect4", "war", "war:rules=attrition,board=marsh", KALAH])
def test_alphabeta_equals_minimax_on_real_games(spec):
    game = load_game(spec)
    minimax, alphabeta = prepared("minimax:depth=4", game), prepared("alphabeta:depth=4", game)
    for state in decisions(game, 1)[2::3]:
        slow, fast = (Turn(game, state, 7).ask(agent) for agent in (minimax, alphabeta))
        assert (fast.move, fast.value) == (slow.move, slow.value)


def test_every_moves_value():
    game = load_game("war:board=village")
    value = brute_force(game, 0)
    choice = load_agent("alphabeta:depth=3").analyze(game, detail="all")
    expected = {move: value(game.play(game.start, move), 2) for move in game.moves(game.start)}
    assert choice.values == pytest.approx(expected, abs=1e-6)


def test_the_line_leads_to_the_value():
    game = load_game("connect4")
    state = game.start
    choice = load_agent("alphabeta:depth=9").analyze(game)
    for move in choice.line:
        state = game.play(state, move)
    assert len(choice.line) == 9
    assert game.evaluate(state, 0) == pytest.approx(choice.value, abs=1e-6)


def test_each_refinement_saves_nodes():
    game = load_game("war:board=village")
    minimax, _, both, ordering, table, bare = (
        load_agent(spec + "depth=7").analyze(game).nodes for spec in SEARCHES
    )
    assert both < min(ordering, table) <= max(ordering, table) < bare < minimax / 10


def test_plain_minimax_walks_the_whole_tree():
    game = load_game("tictactoe")
    assert load_agent("minimax").analyze(game).nodes == 549_946 - 1
    assert load_agent("minimax:memo=true").analyze(game).nodes < 20_000


@pytest.mark.quick("*Nim*")
@pytest.mark.parametrize(
    "spec", ["minimax:depth=20,memo=true", "alphabeta:nodes=9999999", "perfect"]
)
@pytest.mark.parametrize("name", [NIM, "connect4:width=4,height=3,line=3"])
def test_wins_are_fastest_and_losses_slowest(spec, name):
    game = load_game(name)
    merit = distance_to_win(game)
    agents = [prepared(spec, game) for _ in game.players]
    for seed in range(8):
        for state in decisions(game, seed):
            move = Turn(game, state, seed).ask(agents[state.to_move]).move
            assert merit(game.play(state, move)) == min(map(merit, game.next_states(state)))


def test_deepening_ends_once_the_result_is_proved():
    game = load_game("connect4")
    choice = load_agent("alphabeta:time=60").analyze(game, after(game, "4455"))
    assert (choice.value, choice.exact, choice.depth) == (1, True, 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    "spec", ["alphabeta:depth=5", "minimax:depth=3,memo=true", "perfect:memory=1"]
)
@pytest.mark.parametrize("name", ["connect4", "war:rules=attrition,board=marsh"])
def test_interpreted_search_is_the_same_search(spec, name, monkeypatch):
    game = load_game(name)
    state = max((decisions(game, seed) for seed in range(30)), key=len)[27]
    compiled = load_agent(spec).analyze(game, state)
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    interpreted = load_agent(spec).analyze(game, state)
    assert compiled.nodes > 0
    assert vars(compiled) | {"seconds": 0} == vars(interpreted) | {"seconds": 0}
