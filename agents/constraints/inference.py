"""What follows from one assignment: the consistency check of backtracking, and forward checking.

Forward checking is from Haralick and Elliott (1980); see Russell and Norvig, 3rd edition, section
6.3.2. It saves trying values that are sure to fail:

>>> from plyground.engine import load_game, solve
>>> [solve(load_game("queens"), f"{m}:variables=given").nodes for m in ("backtrack", "forward")]
[876, 88]

Variables are assigned in the order of `order`, so one is assigned if its rank there is below the
count of assignments.
"""

from ...engine.primitives.memory import Shared, not_inlined, words
from .domains import Domains
from .network import ALL_DIFFERENT, Network, shared
from .trace import Trace

NO_VARIABLE, SEVERAL = -1, -2


class Count(Shared):
    assigned: int
    culprit: int
    """The constraint that failed last."""


class Assignments:
    def __init__(self, network: Network, domains: Domains, trace: Trace) -> None:
        self.network, self.domains, self.count, self.trace = network, domains, Count(), trace
        self.values = words(network.count + 1)
        self.order, self.ranks = shared(range(network.count)), shared(range(network.count))

    def is_assigned(self, variable: int) -> bool:
        return self.ranks[variable] < self.count.assigned

    def put_at(self, rank: int, variable: int) -> None:
        other, old = self.order[rank], self.ranks[variable]
        self.order[old], self.ranks[other] = other, old
        self.order[rank], self.ranks[variable] = variable, rank

    def open_variable(self, constraint: int) -> int:
        """The one variable of a constraint that is not assigned; or `NO_VARIABLE` or `SEVERAL`."""
        network, found = self.network, NO_VARIABLE
        for term in range(network.starts[constraint], network.starts[constraint + 1]):
            variable = network.variables[term]
            if variable != found and not self.is_assigned(variable):
                if found != NO_VARIABLE:
                    return SEVERAL
                found = variable
        return found

    @not_inlined
    def is_consistent(self, variable: int) -> bool:
        """Whether an assigned variable agrees with the other assigned ones."""
        network, values = self.network, self.values
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            own = network.watches[watch]
            self.count.culprit = constraint = network.owners[own]
            if network.kinds[constraint] == ALL_DIFFERENT:
                taken = values[variable] + network.weights[own]
                for term in range(network.starts[constraint], network.starts[constraint + 1]):
                    other = network.variables[term]
                    is_equal = values[other] + network.weights[term] == taken
                    if is_equal and term != own and self.is_assigned(other):
                        return False
            elif self.open_variable(constraint) == NO_VARIABLE:
                if not self.filter_last(constraint):
                    return False
            elif not self.may_be_completed(constraint):
                return False
        return True

    @not_inlined
    def may_be_completed(self, constraint: int) -> bool:
        """A list of rows, such as words, can be checked before all its variables have values."""
        network = self.network
        if not network.is_listed[constraint]:
            return True
        first, end = network.starts[constraint], network.starts[constraint + 1]
        for row in range(network.lows[constraint], network.highs[constraint], end - first):
            term = first
            while term < end and (
                not self.is_assigned(network.variables[term])
                or self.values[network.variables[term]] == network.rows[row + term - first]
            ):
                term += 1
            if term == end:
                return True
        return False

    @not_inlined
    def forward_check(self, variable: int) -> bool:
        """Forward checking: remove the values of other variables that an assignment rules out."""
        network = self.network
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            own = network.watches[watch]
            self.count.culprit = constraint = network.owners[own]
            if network.kinds[constraint] == ALL_DIFFERENT:
                is_alive = self.exclude(own, self.values[variable])
            else:
                is_alive = self.filter_last(constraint) and self.may_be_completed(constraint)
            self.trace.revise(constraint)
            if not is_alive:
                return False
        return True

    def exclude(self, own: int, value: int) -> bool:
        """One term of an all-different has a value, so no other term can have it."""
        network = self.network
        constraint, taken = network.owners[own], value + network.weights[own]
        for term in range(network.starts[constraint], network.starts[constraint + 1]):
            other, shifted = network.variables[term], taken - network.weights[term]
            if term != own and not self.domains.remove(other, shifted):
                return False
        return True

    @not_inlined
    def filter_last(self, constraint: int) -> bool:
        """If one variable of a constraint is left, keep only the values that meet it."""
        network, domains, last = self.network, self.domains, self.open_variable(constraint)
        if last < 0:
            return last == SEVERAL or network.holds(constraint, self.values)
        first = network.first_choices[last]
        for choice in range(first, first + network.choice_counts[last]):
            self.values[last] = value = network.choices[choice]
            if domains.has(last, value) and not network.holds(constraint, self.values):
                domains.remove(last, value)
        return domains.sizes[last] > 0
