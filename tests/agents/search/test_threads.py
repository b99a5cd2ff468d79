"""More threads must change nothing but the time."""

import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.agents.search.slots import Entry, ScoreSlot, Slot
from plyground.engine import InputError, load_agent, load_game
from support import data, decisions

bounds = st.floats(allow_nan=False, allow_subnormal=False).filter(bool)
entries = st.builds(
    Entry, st.integers(1, 2**62), bounds, bounds, st.integers(0, 99), st.integers(-9, 9)
)


@given(one=entries, other=entries, halves=st.lists(st.booleans(), min_size=5, max_size=5))
def test_a_slot_that_two_threads_half_wrote_misleads_neither(one, other, halves):
    slots, torn = [Slot(), Slot()], Slot()
    for slot, entry in zip(slots, (one, other), strict=True):
        slot.write(entry, 1)
        assert slot.read() == entry
    for (name, _), half in zip(Slot._fields_, halves, strict=False):
        setattr(torn, name, getattr(slots[half], name))
    if min(one.tag, other.tag, abs(one.tag - other.tag)) > 2**40:  # Real tags are scrambled.
        assert torn.read() in (one, other) or torn.owner() not in (one.tag, other.tag)


@given(
    tag=st.integers(-(2**63), 2**63 - 1),
    low=st.integers(-32766, 32766),
    high=st.integers(-32766, 32766),
)
def test_a_score_slot_holds_any_bounds_and_shows_a_tear(tag, low, high):
    slot = ScoreSlot()
    slot.write(tag, low, high, 3)
    assert slot.read() == (tag, low, high)
    slot.bounds ^= 1
    assert slot.owner() != tag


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


def test_monte_carlo_threads_pool_what_they_prove():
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
