"""Variable ordering: which variable a backtracking search assigns next.

fewest     minimum remaining values, MRV, or "fail first" (Haralick and Elliott, 1980)
degree     the degree heuristic: most constraints with unassigned variables (Brélaz, 1979)
wdeg       dom/wdeg: least domain size over weighted degree (Boussemart, Hemery, Lecoutre and
           Sais, 2004). A constraint weighs 1, and 1 more each time that it fails
failures   like dom/wdeg, but a failure counts only against the variable that was assigned

MRV and the degree heuristic are in Russell and Norvig, 3rd edition, section 6.3.1.

>>> from plyground.engine import load_game, solve
>>> australia = load_game("coloring:colors=3")
>>> solve(australia, "backtrack:variables=degree").solution["SA"]  # It has most neighbours.
1
>>> zebra = load_game("zebra")
>>> [solve(zebra, f"forward:variables={rule}").nodes for rule in ("given", "fewest", "wdeg")]
[135, 64, 62]
"""

import numpy

from ...engine.primitives.memory import words
from .inference import Assignments

GIVEN, RANDOM, MRV, DEGREE, FAILURES, DOM_WDEG = range(6)


class VariableOrdering:
    def __init__(self, assignments: Assignments) -> None:
        self.assignments = assignments
        self.network, self.domains = assignments.network, assignments.domains
        self.failures = words(self.network.count + 1)
        """By variable: how many of its assignments have failed."""
        self.weighted_degrees = words(self.network.count + 1)
        """By variable: the weight of its constraints. Unlike the paper, this goes on counting
        those whose other variables are assigned, so that it need not be summed at each node."""

    def reset_weights(self) -> None:
        """A hidden variable starts from 0, so it waits until it has had a part in a failure."""
        visible, weights = self.network.visible, numpy.asarray(self.weighted_degrees)
        weights[:visible], weights[visible:] = numpy.diff(self.network.watch_starts)[:visible], 0

    def record_failure(self, variable: int, rule: int) -> None:
        """An assignment to this variable has failed."""
        if rule == FAILURES:
            self.failures[variable] += 1
        elif rule == DOM_WDEG:
            network, constraint = self.network, self.assignments.count.culprit
            for term in range(network.starts[constraint], network.starts[constraint + 1]):
                self.weighted_degrees[network.variables[term]] += 1

    def select_unassigned_variable(self, start: int, end: int, rule: int) -> int:
        """The best of the variables whose ranks are from `start` up to `end`."""
        if rule == DOM_WDEG:
            return self.dom_wdeg(start, end)
        order = self.assignments.order
        best, best_merit = order[start], (-1e300, 0)
        for rank in range(start, end):
            variable = order[rank]
            if rule >= MRV and rule != DEGREE and self.domains.sizes[variable] == 1:
                return variable
            merit = self.merit(variable, rule)
            if merit > best_merit:
                best, best_merit = variable, merit
        return best

    def dom_wdeg(self, start: int, end: int) -> int:
        """The fractions are compared by cross-multiplying."""
        order, sizes = self.assignments.order, self.domains.sizes
        best, best_size, best_weight = order[start], 1, -1
        for rank in range(start, end):
            variable = order[rank]
            size, weight = sizes[variable], self.weighted_degrees[variable]
            if size == 1:
                return variable
            if size * best_weight < best_size * weight:
                best, best_size, best_weight = variable, size, weight
        return best

    def merit(self, variable: int, rule: int) -> tuple[float, int]:
        """Of two equal ones, the variable in more constraints wins."""
        network, size = self.network, self.domains.sizes[variable]
        constraints = network.watch_starts[variable + 1] - network.watch_starts[variable]
        if rule == GIVEN:
            return -float(variable), 0
        if rule == MRV:
            return -float(size), constraints
        if rule == FAILURES:
            return (1 + self.failures[variable]) / size, constraints
        return float(self.degree(variable)), constraints

    def degree(self, variable: int) -> int:
        """How often it shares a constraint with a variable that is not assigned."""
        network, degree = self.network, 0
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            constraint = network.owners[network.watches[watch]]
            for term in range(network.starts[constraint], network.starts[constraint + 1]):
                other = network.variables[term]
                degree += other != variable and not self.assignments.is_assigned(other)
        return degree
