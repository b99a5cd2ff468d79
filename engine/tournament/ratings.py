"""Elo ratings with their intervals, and the sequential test.

`counts` are how many games ended in a loss, a draw and a win; or, for pairs of games, how many
scored 0, ½, 1, 1½ and 2.
"""

import math
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import NamedTuple

ELO_PER_LOGIT = 400 / math.log(10)
Z_95 = NormalDist().inv_cdf(0.975)
SPRT_BOUND = math.log(0.95 / 0.05)
"""The log-likelihood ratio that decides a test with a 5% risk of either error."""


class Rating(NamedTuple):
    elo: float
    low: float
    high: float


class Encounter(NamedTuple):
    """Games between two agents that shared an opening, and the first one's points in them."""

    one: int
    other: int
    games: int
    points: float


def _moments(counts: Sequence[float]) -> tuple[float, float, float]:
    """The mean score, its standard error, and the sample's size."""
    if sum(map(bool, counts)) < 2:  # Results that never vary would claim to be certain.
        counts = [counts[0] + 0.5, *counts[1:-1], counts[-1] + 0.5]
    total, scores = sum(counts), [place / (len(counts) - 1) for place in range(len(counts))]
    mean = sum(n * score for n, score in zip(counts, scores, strict=True)) / total
    variance = sum(n * (score - mean) ** 2 for n, score in zip(counts, scores, strict=True)) / total
    return mean, math.sqrt(variance / total), total


def difference(counts: Sequence[float]) -> Rating:
    """One side's lead in Elo, with a 95% interval."""
    mean, error, total = _moments(counts)
    edge = min(mean, 1 - mean, 1 / (total + 1)) / 10

    def elo(score: float) -> float:
        score = max(edge, min(score, 1 - edge))
        return ELO_PER_LOGIT * math.log(score / (1 - score))

    return Rating(elo(mean), elo(mean - Z_95 * error), elo(mean + Z_95 * error))


def superiority(counts: Sequence[float]) -> float:
    """The likelihood that the side is the stronger one."""
    mean, error, _ = _moments(counts)
    return NormalDist(0.5, error).cdf(mean)


def log_likelihood_ratio(counts: Sequence[int], elo0: float, elo1: float) -> float:
    """How much better a lead of `elo1` explains the results than one of `elo0`.

    Under each, the chances of the results are fitted by maximum likelihood, subject to giving that
    mean score. The usual closed form is off by orders of magnitude on a clean sweep.
    """
    padded = [max(count, 1e-3) for count in counts]

    def log_likelihood(elo: float) -> float:
        mean = 1 / (1 + math.exp(-elo / ELO_PER_LOGIT))
        gaps = [place / (len(counts) - 1) - mean for place in range(len(counts))]
        pairs = list(zip(padded, gaps, strict=True))
        # The fitted chances are frequency / (1 + multiplier × gap). Bisect for the multiplier.
        low, high = -1 / gaps[-1], -1 / gaps[0]
        for _ in range(50):
            middle = (low + high) / 2
            if sum(n * gap / (1 + middle * gap) for n, gap in pairs) > 0:
                low = middle
            else:
                high = middle
        return -sum(n * math.log1p((low + high) / 2 * gap) for n, gap in pairs)

    return log_likelihood(elo1) - log_likelihood(elo0) if any(counts) else 0.0


def fit(agents: int, encounters: Mapping[Encounter, int]) -> list[Rating]:
    """Maximum-likelihood ratings that average 0, by Newton's method. A draw is half a win.

    Each agent is given one extra draw against an average opponent, which keeps a clean sweep
    finite. The intervals come from how much the encounters really vary (the sandwich estimate),
    so they allow for draws and for the two games of a pair being alike.
    """
    import numpy

    table = numpy.array([(*key, n) for key, n in encounters.items()], float).reshape(-1, 5)
    games, points, times = table[:, 2:].T
    unit = numpy.eye(agents)
    design = unit[table[:, 0].astype(int)] - unit[table[:, 1].astype(int)]
    strengths, information, surprise = numpy.zeros(agents), unit, points
    for _ in range(200):
        expected, prior = (1 / (1 + numpy.exp(-lead)) for lead in (design @ strengths, strengths))
        surprise = points - games * expected
        information = (design.T * (times * games * expected * (1 - expected))) @ design
        information += numpy.diag(prior * (1 - prior))
        step = numpy.linalg.solve(information, design.T @ (times * surprise) + 0.5 - prior)
        longest = abs(step).max(initial=0)
        strengths += step / max(1, longest)
        if longest < 1e-10:
            break
    # Fitted ratings hug the results, so the scatter about them is scaled up to make up for it.
    correction = times.sum() / max(1, times.sum() - agents + 1)
    scatter = correction * (design.T * (times * surprise**2)) @ design + unit / 4
    centred = (unit - 1 / max(1, agents)) @ numpy.linalg.inv(information)
    errors = Z_95 * ELO_PER_LOGIT * numpy.sqrt(numpy.diag(centred @ scatter @ centred.T).clip(0))
    elos = ELO_PER_LOGIT * (strengths - strengths.sum() / max(1, agents))
    return [Rating(e, e - d, e + d) for e, d in zip(elos.tolist(), errors.tolist(), strict=True)]
