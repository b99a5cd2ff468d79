import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import CHANCE, Turn, Unsupported, load_agent, load_game
from support import RandomGraph, brute_force, decisions, slow

CORNER = "war:board=66 76 28/31 39 50/80 76 39,coin=0.5"


@pytest.mark.quick("tictactoe*")
@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("tictactoe:coin=0.75", 0.065765380859375),
        ("connect4:dice=true,width=4,height=3,line=3", 0.5904560089111328),
        (CORNER, 65),
        slow(CORNER + ",rules=battle", 81),
    ],
)
def test_known_expectations(cli, spec, value):
    row = cli(["solve", spec, "--json"]).row
    assert row["value"] == pytest.approx(value, abs=1e-9)
    assert "outcome" not in row


@pytest.mark.quick("", "pruning*")
@pytest.mark.parametrize("options", ["", "pruning=false", "table=false", "ordering=false"])
@given(seed=st.integers(0, 10**6), chance=st.sampled_from([0.2, 0.5]), compiled=st.booleans())
def test_random_graphs_with_biased_coins(options, seed, chance, compiled):
    game = RandomGraph(seed, size=60, chance=chance, compiled=compiled)
    agent = load_agent(f"expectiminimax:depth=1,{options}")
    agent.prepare(game)
    for state in decisions(game, seed)[:2]:
        value = brute_force(game, state.to_move)
        for agent.depth in (4, 1, 30, 2, 3):
            choice = Turn(game, state, seed).ask(agent)
            assert choice.value == pytest.approx(value(state, agent.depth), abs=1e-9)
            reached = value(game.play(state, choice.move), agent.depth - 1)
            assert choice.value == pytest.approx(reached, abs=1e-9)


@given(seed=st.integers(0, 10**6))
def test_perfect_is_exact_on_random_graphs(seed):
    game = RandomGraph(seed, size=80, chance=0.4)
    choice = load_agent("perfect:memory=1").analyze(game, detail="all")
    value = brute_force(game, game.start.to_move)
    assert choice.exact
    assert choice.values == pytest.approx(
        {move: value(game.play(game.start, move)) for move in game.moves(game.start)}, abs=1e-9
    )


@pytest.mark.quick("einstein*", "pig*")
@pytest.mark.parametrize("spec", ["einstein", "war:coin=0.5", "pig:players=3"])
def test_pruning_keeps_the_values_of_real_games(spec):
    game = load_game(spec)
    for state in decisions(game, 2)[3:40:6]:
        expected = brute_force(game, state.to_move)(state, 3)
        for options in ("depth=3", "depth=3,pruning=false"):
            choice = load_agent(f"expectiminimax:{options}").analyze(game, state)
            assert choice.value == pytest.approx(expected, abs=1e-9)


def test_without_chance_it_is_alphabeta():
    game = load_game("connect4")
    one, other = (load_agent(f"{n}:depth=9").analyze(game) for n in ("alphabeta", "expectiminimax"))
    assert (one.line, one.value, one.nodes) == (other.line, other.value, other.nodes)


@pytest.mark.parametrize("name", ["minimax", "alphabeta"])
def test_the_others_refuse_chance(name):
    with pytest.raises(Unsupported, match="use expectiminimax"):
        load_agent(name).prepare(load_game("pig"))


def test_analyze_averages_over_a_roll(cli):
    game = load_game("einstein")
    assert game.start.to_move == CHANCE
    row = cli("analyze einstein --agent expectiminimax:depth=2 --all --json").row
    assert row["move"] is None
    assert row["value"] == pytest.approx(brute_force(game, 0)(game.start, 2))
    assert row["value"] == pytest.approx(sum(row["values"].values()) / 6)


def test_a_hopeless_search_stops_at_its_memory_limit(cli):
    outcome = cli("solve einstein --memory 1 --json")
    assert (outcome.status, outcome.row["status"]) == (1, "gave-up")
    assert "memory limit of 1 MB" in outcome.err
