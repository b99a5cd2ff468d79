"""The coin of the coin-flip variants."""

from collections.abc import Iterator

HEADS, TAILS = 0, 1
SIDES = ("heads", "tails")
USUAL_ODDS = (1, 0.9, 0.75, 0.5)


def possible_sides(heads: float) -> Iterator[int]:
    """The sides that can come up, when heads has this probability."""
    if heads > 0:
        yield HEADS
    if heads < 1:
        yield TAILS


def side_probability(side: int, heads: float) -> float:
    return heads if side == HEADS else 1.0 - heads
