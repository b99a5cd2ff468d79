"""Fisher and Thompson's 6x6 job shop, ft06, whose shortest schedule takes 55."""

import itertools

import pytest

from plyground.engine import ConstraintPuzzle, Model, solve

JOBS = [
    [(2, 1), (0, 3), (1, 6), (3, 7), (5, 3), (4, 6)],
    [(1, 8), (2, 5), (4, 10), (5, 10), (0, 10), (3, 4)],
    [(2, 5), (3, 4), (5, 8), (0, 9), (1, 1), (4, 7)],
    [(1, 5), (0, 5), (2, 5), (3, 3), (4, 8), (5, 9)],
    [(2, 9), (1, 3), (4, 5), (5, 4), (0, 3), (3, 1)],
    [(1, 3), (3, 3), (5, 9), (0, 10), (4, 4), (2, 1)],
]
"""Each step's machine and duration."""


class JobShop(ConstraintPuzzle):
    def __init__(self, style):
        self.model = model = Model()
        times = range(1 + sum(duration for job in JOBS for _, duration in job))
        starts = [model.variables((f"{j} {k}" for k in range(6)), times) for j in range(6)]
        makespan, steps = model.variable("makespan", times), []
        for job, own in zip(JOBS, starts, strict=True):
            for (machine, duration), start, then in zip(
                job, own, [*own[1:], makespan], strict=True
            ):
                model.require(start + duration <= then)
                steps.append((machine, start, start + duration))
        for (machine, a, a_end), (other, b, b_end) in itertools.combinations(steps, 2):
            if machine == other and style == "or":
                model.require((a_end <= b) | (b_end <= a))
            elif machine == other:
                is_first = model.variable(f"{a} before {b}", range(2), hidden=style == "hidden")
                model.require(a_end <= b, when=is_first == 1)
                model.require(b_end <= a, when=is_first == 0)
        model.minimize(makespan)


@pytest.mark.parametrize("style", ["or", "hidden", "visible"])
def test_the_default_proves_55(style):
    answer = solve(JobShop(style), "mac:nodes=2500")
    assert (answer.cost, answer.optimal) == (55, True)


def test_a_search_cut_short_claims_nothing():
    answer = solve(JobShop("or"), "mac:nodes=300")
    assert (answer.cost > 55, answer.optimal) == (True, False)
