"""More threads must change nothing but the time."""

import threading

import pytest

from plyground.engine import InputError, load_agent, load_game
from support import data, decisions


def test_the_solver_on_a_crowded_table():
    game, agent = load_game("connect4"), load_agent("perfect:threads=4,memory=1")
    for line in data("connect4/Test_L2_R2").read_text().splitlines()[:60]:
        moves, score = line.split()
        assert agent.analyze(game, game.parse_position(moves), detail="move").score == int(score)


@pytest.mark.parametrize(
    ("spec", "agent"), [("connect4", "alphabeta:depth=11"), ("einstein", "expectiminimax:depth=5")]
)
def test_a_search_to_a_depth_has_the_same_value(spec, agent):
    game = load_game(spec)
    for state in decisions(game, 3)[:8]:
        alone, together = (
            load_agent(f"{agent},memory=1,threads={n}").analyze(game, state) for n in (1, 3)
        )
        assert together.value == pytest.approx(alone.value)


def test_monte_carlo_threads_prove_only_what_is_true():
    game, agent = load_game("tictactoe"), load_agent("mcts:sims=40000,threads=2,memory=8")
    agent.prepare(game)
    for state in decisions(game, 1):
        values = load_agent("perfect").analyze(game, state, detail="all").values
        choice = agent.analyze(game, state)
        assert values[choice.move] == max(values.values())
        assert not choice.exact or choice.value == values[choice.move]


@pytest.mark.parametrize("agent", ["alphabeta", "perfect", "mcts"])
def test_helpers_add_their_nodes_and_end_with_the_search(agent):
    game = load_game("connect4")
    spec = f"{agent}:time=0.05,threads=2,memory=4" + ",book=none" * (agent == "perfect")
    assert load_agent(spec).analyze(game).nodes > 0
    assert "helper" not in [thread.name for thread in threading.enumerate()]


def test_threads_need_a_table():
    with pytest.raises(InputError, match="table=true"):
        load_agent("alphabeta:threads=2,table=false")


@pytest.mark.parametrize("agent", ["alphabeta", "mcts"])
def test_threads_share_out_the_nodes(agent):
    choice = load_agent(f"{agent}:nodes=20000,threads=4,memory=4").analyze(load_game("connect4"))
    assert 5000 <= choice.nodes <= 20_000


def test_monte_carlo_threads_grow_one_sound_tree():
    game, agent = load_game("connect4"), load_agent("mcts:sims=100000,threads=4,memory=16")
    agent.analyze(game)
    nodes, root, count = agent._search.tree.nodes, agent._search.tree.extent.root, 0
    pending = [(root, game.start)]
    assert nodes[root].visits > 50_000  # Twice what one of the threads adds.
    while pending:
        index, state = pending.pop()
        children = range(nodes[index].first_child, nodes[index].first_child + nodes[index].children)
        assert [nodes[child].move for child in children] in ([], [*game.moves(state)])
        pending += [(child, game.play(state, nodes[child].move)) for child in children]
        count += 1
    assert count > 50_000
