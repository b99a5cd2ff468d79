"""The constraints that are kept as they were written, until `flattening` takes them apart.

Each can be checked as it stands, so a solution is held to what the model said and not only to what
the solver was told.
"""

from collections.abc import Collection, Sequence

from .conditions import Condition
from .constraints import Codes
from .polynomials import Lookup, Polynomial


class Formula:
    def __init__(self, sums: Sequence[Polynomial], name: str) -> None:
        self.sums, self.name = sums, name
        self.scope = sorted({variable for total in sums for variable in total.variables()})

    def holds(self, values: Lookup) -> bool:
        raise NotImplementedError

    def culprits(self, codes: Codes) -> Collection[int] | None:
        is_open = any(codes[variable] is None for variable in self.scope)
        return () if is_open or self.holds(codes) else self.scope or None


class Required(Formula):
    """A condition with a disjunction, a product or an absolute value in it."""

    def __init__(self, condition: Condition, name: str) -> None:
        super().__init__([comparison.total for comparison in condition.comparisons()], name)
        self.condition = condition

    def holds(self, values: Lookup) -> bool:
        return self.condition.holds(values)


class Distinct(Formula):
    """An all-different over sums."""

    def holds(self, values: Lookup) -> bool:
        return len({total.value(values) for total in self.sums}) == len(self.sums)
