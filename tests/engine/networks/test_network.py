"""The network's sums and gradients, and the design that is worked out for each kind of game."""

import functools

import numpy
import pytest

from plyground.engine import Turn, load_agent, load_game
from plyground.engine.networks.attaching import with_network
from plyground.engine.networks.design import design_for
from plyground.engine.networks.inputs import MOST_ACTIVE
from plyground.engine.networks.network import LEAF_WORDS, Network
from plyground.engine.networks.survey import survey
from plyground.engine.primitives.vectors import LEAK
from support import ROOT, after, decisions, slow

EVERYDAY = f"{ROOT}/tests/everyday"


@functools.cache
def design_of(spec):
    game = load_game(spec)
    return design_for(game, survey(game))


def with_random_network(spec):
    network = Network(design_of(spec))
    network.randomise(seed=1)
    network.input_weights += numpy.random.default_rng(2).normal(0, 0.02, network.input_weights.size)
    return with_network(load_game(spec), network)


def leaves_in(game, state):
    leaves = [0] * LEAF_WORDS
    return leaves, game.write_leaves(state, leaves)


def dense_inputs(game, state, symmetry=0):
    inputs, rows, amounts = game.value_network.inputs, [0] * MOST_ACTIVE, [0.0] * MOST_ACTIVE
    count, _ = inputs.encode(*leaves_in(game, state), symmetry, rows, amounts)
    return numpy.bincount(rows[:count], amounts[:count], inputs.input_count)


def textbook_output(inputs, first, second):
    sums = inputs @ first
    return numpy.maximum(sums, LEAK * sums) @ second


@pytest.mark.parametrize("spec", ["tictactoe", "war:board=village", "2048:size=3"])
def test_a_step_follows_the_numerical_gradient(spec):
    game = with_random_network(spec)
    network, state = game.value_network, decisions(game, seed=3)[4]
    live = network.matrix_of(state.to_move).reshape(-1, network.width), network.output_weights
    inputs = dense_inputs(game, state)
    before = live[0][: len(inputs)].astype(float), live[1].astype(float)
    gradients = [numpy.zeros_like(weights) for weights in before]
    places = [(0, (row, unit)) for row in inputs.nonzero()[0] for unit in range(network.width)]
    active = inputs.nonzero()[0]
    for layer, place in places + [(1, unit) for unit in range(network.width)]:
        outputs = []
        for nudge in (1e-7, -2e-7, 1e-7):
            before[layer][place] += nudge
            outputs.append(textbook_output(inputs[active], before[0][active], before[1]))
        gradients[layer][place] = (outputs[0] - outputs[1]) / 2e-7

    value, values = game.evaluate(state, 0), [0.0]
    network.learn(*leaves_in(game, state), 0, [value + 0.5 * network.scale], 0.5, values)
    assert values == [value]
    sign = -1 if state.to_move else 1
    step = sign * 0.25 / (1 + sum((gradient**2).sum() for gradient in gradients))
    for old, new, gradient in zip(before, live, gradients, strict=True):
        assert new[: len(old)] - old == pytest.approx(step * gradient, abs=1e-6)
    assert game.evaluate(state, 0) > value


@pytest.mark.quick("*hex_sets.py")
@pytest.mark.parametrize(
    "spec",
    [
        "connect4",
        "pig:players=3",
        f"{EVERYDAY}/hex_sets.py",
        *map(slow, ["gomoku", "backgammon", "war:coin=0.5", "2048", "ultimate"]),
        *(slow(str(path)) for path in sorted((ROOT / "tests/everyday").glob("[!p_]*.py"))),
    ],
)
def test_compiled_values_are_pythons(spec):
    game, agent = with_random_network(spec), load_agent("expectiminimax:depth=1")
    agent.prepare(game)
    for state in decisions(game, seed=5)[:6]:
        values = Turn(game, state, detail="all").ask(agent).values
        for move, value in values.items():
            if not game.finished(child := game.play(state, move)):
                assert value == pytest.approx(game.evaluate(child, state.to_move), rel=1e-10)


@pytest.mark.parametrize(
    ("spec", "symmetries", "matrices"),
    [
        ("tictactoe", 8, 2),
        ("connect4", 2, 2),
        ("othello:size=6", 8, 1),
        ("hex:size=4", 1, 2),
        (f"{ROOT}/examples/breakthrough.py:size=5", 2, 2),
        ("war:board=village", 1, 1),
        ("einstein", 1, 1),
    ],
)
def test_symmetries_are_found(spec, symmetries, matrices):
    design = design_of(spec)
    assert (len(design.symmetries), len({*design.matrices})) == (symmetries, matrices)


def test_a_symmetry_gives_the_inputs_of_the_mirrored_state():
    game = with_random_network("connect4")
    mirrored = dense_inputs(game, after(game, "1 2 2 3 3 5 4"), symmetry=1)
    assert (mirrored == dense_inputs(game, after(game, "7 6 6 5 5 3 4"))).all()
    assert (mirrored != dense_inputs(game, after(game, "1 2 2 3 3 5 4"))).any()


@pytest.mark.parametrize("spec", ["war:board=village", "war:rules=attrition", "2048:size=3"])
def test_points_so_far_need_no_learning(spec):
    game = with_network(load_game(spec), Network(design_of(spec)))
    for state in decisions(game, seed=1)[3:8]:
        first, second, *_ = *game.points(state), 0
        assert game.evaluate(state, 0) == pytest.approx(first - second, abs=0.5)
