import itertools
import random

import pytest

from plyground.agents.constraints.backtracker import MAC, Backtracker
from plyground.agents.constraints.network import Network
from plyground.agents.constraints.trace import Trace
from plyground.engine import ConstraintPuzzle, Model, solve


def test_exactly_the_values_of_some_solution_are_kept():
    """The matching is kept between runs, so each model is revised again after an undo."""
    for seed in range(400):
        rng, model = random.Random(seed), Model()
        count, first = rng.randint(3, 6), rng.choice([-3, 0, 29])
        pool = range(first, first + count + rng.randint(0, 1))
        domains = [rng.sample(pool, rng.randint(1, 3)) for _ in range(count)]
        offsets = [rng.randint(-1, 1) * (seed % 2) for _ in domains]
        model.all_different([model.variable("x", domain) for domain in domains], offsets)
        search = Backtracker(Network(model), Trace())
        search.plan.inference = MAC
        search.propagator.matching.reset(True)
        cases = itertools.product(*domains)
        solutions = [x for x in cases if len({*map(sum, zip(x, offsets, strict=True))}) == count]
        for value in [None, *domains[0]]:
            search.givens[1] = value or 0
            left = [x for x in solutions if value in (None, x[0])]
            assert search.begin(int(value is not None)) == bool(left)
            for variable, domain in enumerate(domains if left else ()):
                kept = {v for v in domain if search.domains.has(variable, v)}
                assert kept == {x[variable] for x in left}


@pytest.mark.parametrize("pigeons", [14, 100])
def test_the_default_sees_too_many_pigeons_among_other_birds(pigeons):
    puzzle = ConstraintPuzzle()
    puzzle.model = model = Model()
    birds = model.variables(map(str, range(pigeons)), range(pigeons - 1))
    model.all_different([*birds, *model.variables("ab", range(2 * pigeons))])
    answer = solve(puzzle, "mac:nodes=1000")
    assert (answer.status, answer.nodes) == ("unsolvable", 0)
    assert solve(puzzle, "mac:nodes=1000,matching=false").status == "gave-up"
