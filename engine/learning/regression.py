"""Linear regression by least squares, with the usual tests."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy

from ..errors import InputError
from .weights import INTERCEPT


class Term(NamedTuple):
    name: str
    coefficient: float
    error: float
    t: float
    p: float
    """The chance of a coefficient this far from 0, if the feature in truth adds nothing."""


class Fit(NamedTuple):
    terms: list[Term]
    """The intercept first."""
    rows: int
    r_squared: float
    f: float
    f_p: float
    left_out: list[str]
    """Features that are constant, or that follow exactly from the earlier ones."""


def fit(names: Sequence[str], features: Any, targets: Any) -> Fit:
    """`features` has a row for each target and a column for each name.

    >>> [round(term.coefficient, 9) for term in fit(["x"], [[1], [2], [4]], [5, 7, 11]).terms]
    [3.0, 2.0]
    """
    from scipy.special import fdtrc, stdtr

    y = numpy.asarray(targets, float)
    x = numpy.asarray(features, float).reshape(len(y), len(names))
    if len(y) < 3 or numpy.ptp(y) == 0:
        raise InputError("there is nothing to fit: it takes three rows, and targets that differ")
    means, spreads = x.mean(0), x.std(0)
    scaled = (x - means) / numpy.where(spreads > 0, spreads, 1)  # Sizes may differ by far.
    kept = _independent(scaled * (numpy.ptp(x, axis=0) > 0))
    if not kept:
        raise InputError("there is nothing to fit: no feature varies")
    if (freedom := len(y) - len(kept) - 1) < 1:
        raise InputError(f"{len(y)} rows are too few for {len(names)} features")
    q, r = numpy.linalg.qr(scaled[:, kept])
    inverse = numpy.linalg.inv(r) / spreads[kept, None]
    slopes = inverse @ (q.T @ (y - y.mean()))
    residuals = y - y.mean() - (x - means)[:, kept] @ slopes
    unexplained, total = residuals @ residuals, y.var() * len(y)
    coefficients = numpy.r_[y.mean() - means[kept] @ slopes, slopes]
    variances = numpy.r_[1 / len(y) + ((means[kept] @ inverse) ** 2).sum(), (inverse**2).sum(1)]
    errors = numpy.sqrt(variances * unexplained / freedom)
    with numpy.errstate(divide="ignore", invalid="ignore"):  # A perfect fit has no error.
        ts, f = coefficients / errors, (total - unexplained) / len(kept) / (unexplained / freedom)
    columns = (coefficients, errors, ts, 2 * stdtr(freedom, -abs(ts)))
    labels = [INTERCEPT, *(names[column] for column in kept)]
    terms = [*map(Term, labels, *(column.tolist() for column in columns))]
    left_out = [name for column, name in enumerate(names) if column not in kept]
    f_p = float(fdtrc(len(kept), freedom, f))
    return Fit(terms, len(y), float(1 - unexplained / total), float(f), f_p, left_out)


def _independent(columns: Any) -> list[int]:
    """The columns that earlier ones do not explain: a Cholesky factorisation skips the rest."""
    products, kept = columns.T @ columns / len(columns), list[int]()
    factor = numpy.zeros_like(products)
    for column in range(len(products)):
        earlier = factor[: len(kept), column:]
        unexplained = products[column, column:] - earlier[:, 0] @ earlier
        if unexplained[0] > 1e-10 and len(kept) < len(columns) - 1:
            factor[len(kept), column:] = unexplained / numpy.sqrt(unexplained[0])
            kept.append(column)
    return kept
