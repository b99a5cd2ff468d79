"""Where a map comes from: Australia, a random one, or a DIMACS file."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...engine.boards.graphlayout import Point
from ...engine.chance.seeded import Seeded
from ...engine.errors import InputError, located, quote, require_between
from ...engine.files.textinput import Line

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


def read_dimacs(lines: Sequence[Line]) -> Map:
    """`p edge VERTICES EDGES`, then `e A B` for each edge. Many files list each edge twice."""
    count, borders = None, set[tuple[int, int]]()
    for line in lines:
        kind, *words = re.findall(r'[^\s,;"]+', line.text.lower())
        with located(line.place):
            if kind == "p" and count is None and len(words) in (2, 3):
                count = _number(words[-2])
                require_between("the number of vertices", count, 1, MOST_REGIONS)
            elif kind == "e" and count is not None and len(words) in (2, 3):
                a, b = sorted(_vertex(word, count) for word in words[:2])
                if a == b:
                    raise InputError(f"vertex {a + 1} cannot border itself")
                borders.add((a, b))
            elif kind == "e" and count is None:
                raise InputError("a line such as 'p edge 11 20' must come before the edges")
            elif kind in ("e", "p") or (count is not None and kind not in ("c", "n")):
                raise InputError(f"{quote(line.text.strip())} is not an edge such as 'e 1 2'")
    if count is None:
        raise InputError(f"{lines[0].source} has no line such as 'p edge 11 20'")
    return Map([str(region + 1) for region in range(count)], sorted(borders))


def format_dimacs(regions: Map) -> str:
    edges = (f"e {a + 1} {b + 1}" for a, b in regions.borders)
    return "\n".join([f"p edge {len(regions.names)} {len(regions.borders)}", *edges])


def _number(word: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", word):
        raise InputError(f"{quote(word)} is not a whole number")
    return int(word)


def _vertex(word: str, count: int) -> int:
    if not 1 <= _number(word) <= count:
        raise InputError(f"there is no vertex {word}: they run from 1 to {count}")
    return int(word) - 1
