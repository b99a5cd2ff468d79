import math
import random

import numpy
import pytest
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from plyground.engine import load_game, solve

LOTS = {
    "IHC3,CVA3,BHB4,CVC5,CVE5": 15,
    "IHC4,CVA4,CVD4,BVA6,CHE5": 15,
    "IHC4,CVD5,BVC6,CVE3,BHF4,BHD1": 21,
    "IHC1,CVC3,BHE1,BHA2,CHA5,CHB5,CVC6,CVE6": 20,
}


@pytest.mark.parametrize("lot", LOTS)
@pytest.mark.parametrize("weight", [1, 2])
@pytest.mark.parametrize("keep", [100_000, 200])
def test_many_paths_of_equal_cost_are_followed_once(lot, weight, keep):
    puzzle = load_game(f"rushhour:metric=steps,exit=out,weight={weight}").pose(lot)
    answer = solve(puzzle, f"smastar:keep={keep},nodes=2000")
    assert (answer.cost, answer.optimal) == (LOTS[lot], weight == 1)


def as_puzzle(costs, estimates):
    lines = [f"n{a} -> n{b} {cost}" for (a, b), cost in numpy.ndenumerate(costs) if cost < math.inf]
    lines += [f"h n{node} {estimate:.9f}" for node, estimate in enumerate(estimates)]
    text = "\n".join([*lines, "start n0", f"goal n{len(costs) - 1}"])
    return load_game("graph").first_instance(text, "random")


def tangle(seed, size=16):
    """Edges are short, so paths are long and often meet at equal or nearly equal cost."""
    rng, costs = random.Random(seed), numpy.full((size, size), math.inf)
    prices = rng.choice([(1,), (1, 2), (0, 1, 3), (0.1, 0.2, 0.3, 1), (1, 2, 3, 5, 8)])
    for node in range(size):
        costs[node, node] = 1
        for _ in range(rng.randint(2, 4)):
            costs[node, min(max(node + rng.randint(-2, 4), 0), size - 1)] = rng.choice(prices)
    truth = dijkstra(csgraph_from_dense(costs, null_value=math.inf))[:, size - 1]
    estimates = [min(cost, 30) * rng.choice((0, 0.5, 1)) for cost in truth]
    return as_puzzle(costs, estimates), costs, truth[0]


def check_every_memory(seed):
    puzzle, costs, truth = tangle(seed)
    within = numpy.array([0.0] + [math.inf] * (len(costs) - 1))
    """For each node, the least cost of a path that fits in the memory."""
    for keep in range(1, len(costs) + 4):
        answer = solve(puzzle, f"smastar:keep={keep},nodes=20000", memory=1)
        assert "node limit" not in answer.reason
        assert (answer.cost if answer.status == "solved" else math.inf) == pytest.approx(within[-1])
        assert answer.status != "unsolvable" or truth == math.inf
        assert not answer.optimal or answer.cost == pytest.approx(truth)
        within = numpy.minimum(within, (within[:, None] + costs).min(axis=0))
    assert answer.optimal or answer.status == "unsolvable"


@pytest.mark.parametrize("seed", range(25))
def test_it_finds_the_cheapest_path_that_fits(seed):
    check_every_memory(seed)


def test_a_state_with_more_moves_than_a_word_has_bits():
    costs = numpy.full((72, 72), math.inf)
    costs[0, 1:71], costs[1:71, 71], costs[67, 71] = 1, 3, 2
    assert solve(as_puzzle(costs, []), "smastar:keep=4").cost == 3
