"""The built-in maps: Australia, or a random one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...engine.boards.graphlayout import Point
from ...engine.chance.seeded import Seeded
from ...engine.errors import require_between

MOST_REGIONS = 200_000
MOST_JOINED = 150
"""A larger random map is a Delaunay triangulation, which is much quicker to make."""


class Map(NamedTuple):
    names: Sequence[str]
    borders: Sequence[tuple[int, int]]
    """Each once, with the lower region first."""
    places: Sequence[Point] | None = None


AUSTRALIA = Map(
    ("WA", "NT", "SA", "Q", "NSW", "V", "T"),
    ((0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4), (2, 5), (3, 4), (4, 5)),
    ((0, 2.6), (3.2, 0), (3.8, 3.6), (7, 0.8), (8, 4), (6.4, 6.2), (8.2, 7.4)),
)


def random_map(count: int, seed: int) -> Map:
    require_between("n", count, 1, MOST_REGIONS)
    rng, points = Seeded(seed), list[Point]()
    while len(points) < count:
        point, gap = (rng.random(), rng.random()), 0.55 / math.sqrt(count)
        # A small map can be played, so no point may hide another.
        if count > MOST_JOINED or all(math.dist(point, other) > gap for other in points):
            points.append(point)
    borders = _joined(points, rng) if count <= MOST_JOINED else _triangulated(points)
    return Map([str(region + 1) for region in range(count)], sorted(borders), points)


def _joined(points: list[Point], rng: Seeded) -> set[tuple[int, int]]:
    """Keep joining a random point to the nearest that it can reach without crossing a border."""
    regions, borders = range(len(points)), dict[tuple[int, int], None]()
    untried = {
        a: sorted({*regions} - {a}, key=lambda b, a=a: -math.dist(points[a], points[b]))
        for a in regions
    }
    blocked, waiting = set[tuple[int, int]](), [*regions]

    def is_left(a: int, b: int, c: int) -> bool:
        (ax, ay), (bx, by), (cx, cy) = points[a], points[b], points[c]
        return (bx - ax) * (cy - ay) > (by - ay) * (cx - ax)

    def crosses(a: int, b: int, c: int, d: int) -> bool:
        is_apart = a != c != b and a != d != b
        return (
            is_apart
            and is_left(a, b, c) != is_left(a, b, d)
            and is_left(c, d, a) != is_left(c, d, b)
        )

    while waiting:
        a = waiting[rng.below(len(waiting))]
        while untried[a]:
            b = untried[a].pop()
            if (pair := (min(a, b), max(a, b))) not in borders and pair not in blocked:
                if not any(crosses(a, b, *border) for border in borders):
                    borders[pair] = None
                    break
                blocked.add(pair)
        else:
            waiting.remove(a)
    return {*borders}


def _triangulated(points: list[Point]) -> set[tuple[int, int]]:
    from scipy.spatial import Delaunay

    triangles = map(sorted, Delaunay(points).simplices.tolist())
    return {border for a, b, c in triangles for border in ((a, b), (a, c), (b, c))}
