"""Shapes made of block characters. For each place, the character that fits best is chosen."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

QUARTERS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
FINE = 8
"""A character is looked at as so many dots across, and as many down."""

SHAPES: dict[str, Callable[[float, float], bool]] = {
    "frame": lambda x, y: math.hypot(x, y) > 0.8,
    "X": lambda x, y: abs(abs(x) - abs(y)) < 0.2 and max(abs(x), abs(y)) < 0.66,
    "O": lambda x, y: 0.44 < math.hypot(x, y) < 0.74,
    "large X": lambda x, y: abs(abs(x) - abs(y)) < 0.25 and max(abs(x), abs(y)) < 0.82,
    "large O": lambda x, y: 0.52 < math.hypot(x, y) < 0.86,
    "disc": lambda x, y: math.hypot(x, y) < 1,
    "hexagon": lambda x, y: abs(y) < 1.08 - 0.48 * abs(x),
    "▲": lambda x, y: abs(x) < (1 + y) / 2,
    "▼": lambda x, y: abs(x) < (1 - y) / 2,
}
"""Whether a point of the square from -1 to 1 is inked."""


class Block(NamedTuple):
    character: str
    is_reversed: bool
    """Whether the shape is the character's background. Few fonts have the upper eighths."""
    dots: int
    """A bit for each dot that is inked."""


def _dots(inked: Callable[[int, int], object]) -> int:
    return sum(1 << (y * FINE + x) for y in range(FINE) for x in range(FINE) if inked(x, y))


@functools.cache
def _blocks() -> list[Block]:
    half, full = FINE // 2, 2 ** (FINE * FINE) - 1
    quarters = [
        Block(character, False, _dots(lambda x, y, n=n: n >> (x // half + y // half * 2) & 1))
        for n, character in enumerate(QUARTERS)
    ]
    eighths = [
        Block(character, False, _dots(lambda _, y, n=n: y >= FINE - n))
        for n, character in enumerate("▁▂▃▄▅▆▇", start=1)
    ] + [
        Block(character, False, _dots(lambda x, _, n=n: x < n))
        for n, character in enumerate("▏▎▍▌▋▊▉", start=1)
    ]
    return quarters + eighths + [Block(b.character, True, full ^ b.dots) for b in eighths]


@functools.lru_cache(maxsize=512)
def fitted(
    shape: str, size: tuple[int, int], scale: tuple[float, float] = (1, 1), lift: float = 0
) -> list[list[Block]]:
    """The rows of a shape, which is shrunk by a scale across and down, and lifted a little."""
    (width, height), is_inked = size, SHAPES[shape]

    def block(column: int, row: int) -> Block:
        wanted = _dots(
            lambda x, y: is_inked(
                (2 * (column + (x + 0.5) / FINE) / width - 1) / scale[0],
                (2 * (row + (y + 0.5) / FINE) / height - 1 + lift) / scale[1],
            )
        )
        return min(_blocks(), key=lambda block: (block.dots ^ wanted).bit_count())

    return [[block(column, row) for column in range(width)] for row in range(height)]


@functools.cache
def quartered(shape: str, width: int, height: int) -> list[str]:
    """A coarser shape, of quarter blocks alone."""

    def inked(x: int, y: int) -> bool:
        return SHAPES[shape]((x + 0.5) / width - 1, (y + 0.5) / height - 1)

    def character(x: int, y: int) -> str:
        return QUARTERS[sum(inked(2 * x + n % 2, 2 * y + n // 2) << n for n in range(4))]

    return ["".join(character(x, y) for x in range(width)) for y in range(height)]
