"""Where to draw the nodes of a graph."""

import math
from collections.abc import Sequence

Point = tuple[float, float]

MOST_DRAWN = 150
GRID = 4000
ROUNDS = 200


def on_grid(points: Sequence[Point]) -> list[tuple[int, int]]:
    """The points as whole coordinates from 0, in proportion, and all different."""
    xs, ys = zip(*points, strict=True)
    left, top = min(xs), min(ys)
    scale = GRID / (max(max(xs) - left, max(ys) - top) or 1)
    places: dict[tuple[int, int], None] = {}
    for x, y in points:
        column, row = round((x - left) * scale), round((y - top) * scale)
        while (column, row) in places:
            column += 1
        places[column, row] = None
    return [*places]


def spread_out(count: int, edges: Sequence[tuple[int, int]], first: int = 0) -> list[Point]:
    """Points about as far apart as the nodes are in edges, with the first on the left.

    It starts from classical scaling of those distances, and improves it by stress majorisation.
    """
    import numpy

    hops = numpy.full((count, count), math.inf)
    for source, target in edges:
        hops[source, target] = hops[target, source] = 1
    numpy.fill_diagonal(hops, 0)
    for via in range(count):
        hops = numpy.minimum(hops, hops[:, via, None] + hops[via])
    hops[numpy.isinf(hops)] = hops[numpy.isfinite(hops)].max() + 1
    centring = numpy.eye(count) - 1 / count
    sizes, axes = numpy.linalg.eigh(-centring @ hops**2 @ centring / 2)
    points = numpy.random.default_rng(0).normal(0, 0.05, (count, 2))  # It parts twins.
    points[:, : min(count, 2)] += (axes * abs(sizes) ** 0.5)[:, :-3:-1]
    weights = numpy.where(hops > 0, 1 / numpy.maximum(hops, 1) ** 2, 0)[:, :, None] + 1e-9
    for _ in range(ROUNDS):
        gaps = points[:, None] - points
        lengths = numpy.linalg.norm(gaps, axis=2, keepdims=True) + 1e-9
        aims = (weights * (points + hops[:, :, None] * gaps / lengths)).sum(1) / weights.sum(1)
        points = (points + aims) / 2
    points[:, 0] *= -1 if points[first, 0] > points[:, 0].mean() else 1
    return [(x, y) for x, y in points.tolist()]
