"""Arc consistency by AC-3: remove each value that a constraint does not support, and repeat.

AC-3 is from Mackworth (1977); see Russell and Norvig, 3rd edition, section 6.2.2. Here the queue
holds whole constraints in place of arcs, and each kind has its own REVISE:

table, predicate   generalised arc consistency (GAC)
sum, product       bounds consistency
all-different      removes the values that are taken, and finds hidden singles as a sudoku player
                   does; `matching` makes it fully arc consistent

Propagation alone solves an easy sudoku:

>>> from plyground.engine import load_game, solve
>>> solve(load_game("sudoku:level=easy"), "mac").backtracks
0
"""

from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.memory import not_inlined, words
from .domains import SHIFT, Agenda
from .inference import Assignments
from .matching import Matching
from .network import ALL_DIFFERENT, LINEAR, PREDICATE, PRODUCT, WIDEST_SPAN

MOST_CASES = 1000
"""A predicate waits until it has so few cases left, or only one variable with a choice."""


class Propagator:
    def __init__(self, assignments: Assignments) -> None:
        self.assignments = assignments
        self.network, self.domains = assignments.network, assignments.domains
        self.trace = assignments.trace
        self.agenda = Agenda(self.network.constraints)
        self.matching = Matching(self.network, self.domains)
        self.unmatched = Agenda(self.network.constraints)
        """The all-different constraints that wait for matching, which is slow and so goes last."""
        self.support = words(len(self.domains.bits))
        """Laid out as the domains' bits are."""
        self.lone = words(WIDEST_SPAN // 32 + 2)
        """While places are counted: by word, the values that only one variable can take."""
        self.case = words(self.network.count + 1)

    @not_inlined
    def ac3(self) -> bool:
        """Follow up every change. Returns False if some variable has no value left."""
        changed, is_alive = self.domains.changed, True
        while is_alive:
            if not changed.is_empty():
                is_alive = self.wake(changed.take())
            elif not self.agenda.is_empty():
                constraint = self.agenda.take()
                is_alive = self.revise(constraint)
                self.trace.revise(constraint)
            elif not self.unmatched.is_empty():
                self.assignments.count.culprit = constraint = self.unmatched.take()
                is_alive = self.matching.revise_if_it_pays(constraint)
                self.trace.revise(constraint)
            else:
                return True
        self.agenda.clear()
        self.unmatched.clear()
        self.matching.note_dead_end()
        return False

    def wake(self, variable: int) -> bool:
        network, is_fixed = self.network, self.domains.sizes[variable] == 1
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            term = network.watches[watch]
            constraint = network.owners[term]
            if network.kinds[constraint] == ALL_DIFFERENT:
                if is_fixed:
                    is_alive = self.assignments.exclude(term, self.domains.least(variable))
                    self.trace.revise(constraint)
                    if not is_alive:
                        self.assignments.count.culprit = constraint
                        return False
                if self.matching.is_on() and network.matchables[constraint]:
                    self.unmatched.add(constraint)
                if not network.countables[constraint]:
                    continue
            self.agenda.add(constraint)
        return True

    def revise(self, constraint: int) -> bool:
        kind, self.assignments.count.culprit = self.network.kinds[constraint], constraint
        if kind == ALL_DIFFERENT:
            return self.find_hidden_singles(constraint)
        if kind == LINEAR:
            return self.revise_sum(constraint)
        if kind == PRODUCT:
            return self.revise_product(constraint)
        return self.revise_cases(constraint)

    def find_hidden_singles(self, constraint: int) -> bool:
        """There must be enough values. If there are just enough, each must have a place."""
        network, domains = self.network, self.domains
        first, end = network.starts[constraint], network.starts[constraint + 1]
        span = range(network.lows[constraint] >> SHIFT, (network.highs[constraint] >> SHIFT) + 1)
        values = unplaced = 0
        for k in span:
            once = twice = taken = 0
            for term in range(first, end):
                word = domains.word(network.variables[term], k)
                once, twice = once | word, twice | (once & word)
                taken |= word if domains.sizes[network.variables[term]] == 1 else 0
            self.lone[k - span.start] = once & ~twice & ~taken
            values, unplaced = values + once.bit_count(), unplaced | (once & ~twice & ~taken)
        if values != end - first or not unplaced:
            return values >= end - first
        for k in span:
            for term in range(first, end):
                lone = domains.word(network.variables[term], k) & self.lone[k - span.start]
                if lone & (lone - 1):
                    return False
                if lone:
                    value = (k << SHIFT) + lowest_bit(lone)
                    domains.confine(network.variables[term], value, value)
        return True

    @not_inlined
    def revise_sum(self, constraint: int) -> bool:
        network, domains = self.network, self.domains
        first, guards = network.starts[constraint], network.guard_starts[constraint]
        doubts = doubtful = 0
        for guard in range(guards, network.starts[constraint + 1]):
            is_possible = domains.has(network.variables[guard], network.weights[guard])
            if is_possible and domains.sizes[network.variables[guard]] > 1:
                doubts, doubtful = doubts + 1, guard
            elif is_possible != network.equalities[guard]:
                return True
        if doubts > 1:
            return True
        least = most = 0
        for term in range(first, guards):
            low, high = self.span_of(term)
            least, most = least + low, most + high
        if not self.is_feasible(constraint, least, most):
            return doubts == 1 and self.falsify(doubtful)
        if doubts == 0:
            for term in range(first, guards):
                if not self.narrow(constraint, term, least, most):
                    return False
        return True

    def span_of(self, term: int) -> tuple[int, int]:
        weight, variable = self.network.weights[term], self.network.variables[term]
        low, high = weight * self.domains.least(variable), weight * self.domains.most(variable)
        return min(low, high), max(low, high)

    def is_feasible(self, constraint: int, least: int, most: int) -> bool:
        network, first = self.network, self.network.starts[constraint]
        low, high = network.lows[constraint], network.highs[constraint]
        if network.negations[constraint]:
            return not least == most == low
        if low == high and network.guard_starts[constraint] == first + 1:
            weight = network.weights[first]
            return low % weight == 0 and self.domains.has(network.variables[first], low // weight)
        return least <= high and most >= low

    def falsify(self, guard: int) -> bool:
        variable, code = self.network.variables[guard], self.network.weights[guard]
        if self.network.equalities[guard]:
            return self.domains.remove(variable, code)
        return self.domains.confine(variable, code, code)

    def narrow(self, constraint: int, term: int, least: int, most: int) -> bool:
        """Keep a term to what the others, at their least and at their most, leave room for."""
        network, (own_low, own_high) = self.network, self.span_of(term)
        variable, weight = network.variables[term], network.weights[term]
        low = network.lows[constraint] - (most - own_high)
        high = network.highs[constraint] - (least - own_low)
        if network.negations[constraint]:
            is_barred = low == high and low % weight == 0
            return not is_barred or self.domains.remove(variable, low // weight)
        if low <= own_low and own_high <= high:
            return True
        if weight < 0:
            low, high, weight = -high, -low, -weight
        return self.domains.confine(variable, -(-low // weight), high // weight)

    @not_inlined
    def revise_product(self, constraint: int) -> bool:
        variables, domains, first = (
            self.network.variables,
            self.domains,
            self.network.starts[constraint],
        )
        product, x, y = variables[first], variables[first + 1], variables[first + 2]
        a, b, c, d = domains.least(x), domains.most(x), domains.least(y), domains.most(y)
        low, high = min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d)
        if not domains.confine(product, low, high):
            return False
        if not domains.has(product, 0) and not (domains.remove(x, 0) and domains.remove(y, 0)):
            return False
        return self.narrow_factor(x, product, y) and self.narrow_factor(y, product, x)

    def narrow_factor(self, factor: int, product: int, other: int) -> bool:
        """A factor lies between the quotients of the bounds, unless the other one may be 0."""
        domains = self.domains
        a, b = domains.least(product), domains.most(product)
        c, d = domains.least(other), domains.most(other)
        if c <= 0 <= d:
            return True
        rounded_up = -max(-a // c, -a // d, -b // c, -b // d)
        return domains.confine(factor, rounded_up, max(a // c, a // d, b // c, b // d))

    @not_inlined
    def revise_cases(self, constraint: int) -> bool:
        """Keep the values that appear in some case that is still possible."""
        network, domains = self.network, self.domains
        first, end = network.starts[constraint], network.starts[constraint + 1]
        if network.kinds[constraint] != PREDICATE:
            for row in range(network.lows[constraint], network.highs[constraint], end - first):
                if self.load_row(first, end, row):
                    self.lend_support(first, end)
        elif self.has_few_cases(first, end):
            for term in range(first, end):
                self.case[network.variables[term]] = domains.least(network.variables[term])
            while True:
                if network.holds(constraint, self.case):
                    self.lend_support(first, end)
                if not self.next_case(first, end):
                    break
        else:
            return True
        is_alive = True
        for term in range(first, end):
            variable = network.variables[term]
            for k in range(domains.first_words[variable], domains.end_words[variable]):
                domains.drop(variable, k, ~self.support[domains.bases[variable] + k])
                self.support[domains.bases[variable] + k] = 0
            is_alive = is_alive and domains.sizes[variable] > 0
        return is_alive

    def load_row(self, first: int, end: int, row: int) -> bool:
        for term in range(first, end):
            variable, value = self.network.variables[term], self.network.rows[row + term - first]
            if not self.domains.has(variable, value):
                return False
            self.case[variable] = value
        return True

    def lend_support(self, first: int, end: int) -> None:
        for term in range(first, end):
            variable = self.network.variables[term]
            value = self.case[variable]
            self.support[self.domains.bases[variable] + (value >> SHIFT)] |= 1 << (value & 31)

    def has_few_cases(self, first: int, end: int) -> bool:
        cases, choosers = 1, 0
        for term in range(first, end):
            size = self.domains.sizes[self.network.variables[term]]
            cases, choosers = min(cases * size, MOST_CASES + 1), choosers + (size > 1)
        return cases <= MOST_CASES or choosers == 1

    def next_case(self, first: int, end: int) -> bool:
        """Count on, as an odometer does. Returns False when it has gone all the way round."""
        for term in range(first, end):
            variable = self.network.variables[term]
            if self.case[variable] < self.domains.most(variable):
                self.case[variable] = self.domains.after(variable, self.case[variable])
                return True
            self.case[variable] = self.domains.least(variable)
        return False
