"""Random numbers that are the same compiled and interpreted."""

from ...engine.primitives.bits import scramble, wrapping_product
from ...engine.primitives.memory import Shared

MULTIPLIER = 0xD1342543DE82EF95 - 2**64


class Rng(Shared):
    """A multiplicative generator."""

    state: int

    def seed(self, seed: int) -> None:
        self.state = scramble(seed & (2**63 - 1))

    def bits(self) -> int:
        """Thirty-one random bits."""
        self.state = wrapping_product(self.state | 1, MULTIPLIER)
        return (self.state >> 33) & 0x7FFFFFFF

    def below(self, count: int) -> int:
        return (self.bits() * count) >> 31

    def fraction(self) -> float:
        return self.bits() / 2147483648.0
