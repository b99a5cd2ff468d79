"""What an expression is made of, as plain data: weighted sums, products and absolute values.

>>> x, y = Polynomial(((0, 1),)), Polynomial(((1, 1),))
>>> formula = Polynomial(((Times(x, y), 2), (Absolute(x), 1)), 5)  # 2xy + |x| + 5
>>> formula.value([-3, 4]), formula.bounds([range(-3, 3), range(5)])
(-16, (-19, 24))
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ..errors import require_between

LARGEST = 10**15
"""No value or sum may be further from 0, so that all arithmetic fits a machine word."""

Lookup: TypeAlias = Sequence[Any] | Mapping[int, int]
"""The value of each variable, by its index."""
Domains: TypeAlias = Sequence[Sequence[int]]


class Times(NamedTuple):
    left: "Polynomial"
    right: "Polynomial"


class Absolute(NamedTuple):
    inner: "Polynomial"


Atom: TypeAlias = int | Times | Absolute
"""A whole number here is the index of a variable."""


class Polynomial(NamedTuple):
    terms: tuple[tuple[Atom, int], ...]
    """Atoms and their weights."""
    constant: int = 0

    @property
    def is_linear(self) -> bool:
        return all(isinstance(atom, int) for atom, _ in self.terms)

    def variables(self) -> Iterator[int]:
        for atom, _ in self.terms:
            if isinstance(atom, int):
                yield atom
            else:
                for part in atom:
                    yield from part.variables()

    def value(self, values: Lookup) -> int:
        total = self.constant
        for atom, weight in self.terms:
            if isinstance(atom, int):
                total += weight * values[atom]
            elif isinstance(atom, Times):
                total += weight * atom.left.value(values) * atom.right.value(values)
            else:
                total += weight * abs(atom.inner.value(values))
        return total

    def bounds(self, domains: Domains) -> tuple[int, int]:
        """No value lies outside these, by interval arithmetic. Refuses a sum that is too large."""
        least = most = self.constant
        size = abs(self.constant)
        for atom, weight in self.terms:
            low, high = atom_bounds(atom, domains)
            least += weight * (low if weight > 0 else high)
            most += weight * (high if weight > 0 else low)
            size += abs(weight) * max(-low, high, 1)
        require_between("the size of a sum", size, 0, LARGEST)
        return least, most


def atom_bounds(atom: Atom, domains: Domains) -> tuple[int, int]:
    if isinstance(atom, int):
        return bounds(domains[atom])
    if isinstance(atom, Absolute):
        low, high = atom.inner.bounds(domains)
        return max(low, -high, 0), max(-low, high)
    left, right = atom.left.bounds(domains), atom.right.bounds(domains)
    corners = [a * b for a in left for b in right]
    is_square = atom.left == atom.right
    return max(min(corners), 0) if is_square else min(corners), max(corners)


def bounds(domain: Sequence[int]) -> tuple[int, int]:
    ends = (domain[0], domain[-1]) if isinstance(domain, range) else domain
    return min(ends), max(ends)
