"""The distance to a win, kept in the last digits of a value.

A search should prefer a sooner win and a later loss. So a value is rounded to 42 binary digits,
and then moved towards 0 by one unit in the last place for each ply. Chess programs do the same
with whole numbers. With floats it works for utilities of any size, from 1e-300 to 1e300:

>>> at_ply(1e15, 3) > at_ply(1e15, 5) > at_ply(1e9, 1) > at_ply(1e-9, 1) > 0
True
>>> at_ply(-1, 5) > at_ply(-1, 3)
True
>>> split(at_ply(1e15, 3))
(1000000000000000.0, 3)
"""

from ...engine.primitives.bits import bits_float, float_bits

SPARE = 2**11
"""The last digits, which count plies."""


def at_ply(value: float, ply: int) -> float:
    """The value of a state that is so many plies from the root."""
    if has_room(value):
        return bits_float((float_bits(float(value)) + SPARE // 2 & -SPARE) - ply)
    return float(value)


def shifted(value: float, plies: int) -> float:
    """A value as seen from so many plies earlier, or later if that is negative."""
    return bits_float(float_bits(value) - plies) if has_room(value) else value


def split(value: float) -> tuple[float, int]:
    """The rounded value, and its distance."""
    plies = -float_bits(value) % SPARE if has_room(value) else 0
    return shifted(value, -plies), plies


def has_room(value: float) -> bool:
    """Neither 0 nor infinity can count plies."""
    return (abs(value) > 1e-300) & (abs(value) < 1e300)
