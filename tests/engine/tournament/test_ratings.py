import itertools
import math
import random
from collections import Counter

import pytest

from plyground.engine.tournament import ratings
from plyground.engine.tournament.ratings import Encounter


@pytest.mark.parametrize(
    ("counts", "elo", "margin", "superiority"),
    [
        ([96, 111, 136], 40.70, 30.43, 0.9960),
        ([34, 54, 63, 64, 75], 55.58, 27.65, None),
        ([332, 433, 498, 333, 334], -8.64, 10.33, 0.0505),
    ],
)
def test_fastchess_reference_values(counts, elo, margin, superiority):
    found = ratings.difference(counts)
    assert (found.elo, (found.high - found.low) / 2) == pytest.approx((elo, margin), rel=0.01)
    assert superiority is None or ratings.superiority(counts) == pytest.approx(
        superiority, rel=0.01
    )
    games = len(counts) // 2
    one, other = ratings.fit(2, {Encounter(0, 1, games, k / 2): n for k, n in enumerate(counts)})
    assert (one.elo - other.elo, one.high - one.low) == pytest.approx((elo, margin), rel=0.01)


def test_the_reference_likelihood_ratio():
    ratio = ratings.log_likelihood_ratio([223, 9863, 21279, 10037, 246], 0.5, 2.5)
    assert ratio == pytest.approx(-3.07, rel=0.01)


def test_a_sweep_has_the_ratio_of_two_coins():
    expected = 50 * math.log(2 / (1 + 10 ** (-20 / 400)))
    assert ratings.log_likelihood_ratio([0, 0, 0, 0, 50], 0, 20) == pytest.approx(
        expected, rel=0.01
    )


@pytest.mark.parametrize("result", range(5))
def test_results_that_never_vary_are_finite_and_end_the_test(result):
    counts = [500 * (place == result) for place in range(5)]
    for rating in (
        ratings.difference(counts),
        *ratings.fit(2, {Encounter(0, 1, 2, result / 2): 500}),
    ):
        assert -3000 < rating.low < rating.elo < rating.high < 3000
    ratio = ratings.log_likelihood_ratio(counts, 0, 20)
    assert (abs(ratio) > ratings.SPRT_BOUND, ratio > 0) == (True, result > 2)


def test_no_games():
    assert all(
        r.elo == 0 and 100 < r.high < 2000
        for r in (ratings.difference([0] * 5), *ratings.fit(3, {}))
    )
    assert ratings.log_likelihood_ratio([0] * 5, 0, 20) == 0


@pytest.mark.parametrize(
    ("pairs", "draws", "bias"), [(10, 0.0, 0.0), (25, 0.8, 0.0), (25, 0.3, 0.9)]
)
def test_intervals_cover_the_truth_95_times_in_100(pairs, draws, bias):
    """`bias` is how much a pair's opening favours one seat, which ties its two games together."""
    truth, rng, covered = [-180, -40, 0, 70, 150], random.Random(0), []
    for _ in range(300):
        encounters = Counter()
        for one, other in itertools.combinations(range(5), 2):
            mean = 1 / (1 + 10 ** ((truth[other] - truth[one]) / 400))
            for _ in range(pairs):
                tilt, points = bias * min(mean, 1 - mean) * rng.uniform(-1, 1), 0
                for score in (mean + tilt, mean - tilt):
                    half, luck = draws * min(score, 1 - score), rng.random()
                    points += (luck < score - half) / 2 + (luck < score + half) / 2
                encounters[Encounter(one, other, 2, points)] += 1
        covered += [
            r.low <= t <= r.high for r, t in zip(ratings.fit(5, encounters), truth, strict=True)
        ]
    assert 0.93 < sum(covered) / len(covered) < 0.97
