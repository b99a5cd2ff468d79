"""Generalised arc consistency for all-different, by bipartite matching (Régin, 1994).

A *matching* gives each variable a value of its own. If there is none, the constraint cannot be met.
If there is one, say that x *points to* y when x could take y's value. Then x may keep that value
only if y can move on: along a chain that ends at a free value, or round a cycle that comes back
to x. The cycles lie in the strongly connected components of the graph.

Here a and b need 1 and 2 between them. With matching, c and d never try those:

>>> from plyground.engine import ConstraintPuzzle, Model, solve
>>> puzzle = ConstraintPuzzle()
>>> puzzle.model = model = Model()
>>> c, d = model.variables("cd", range(1, 6))
>>> model.all_different([c, d, *model.variables("ab", [1, 2])])
>>> [solve(puzzle, f"mac:variables=given,matching={use}").nodes for use in ("true", "false")]
[4, 8]
"""

from ...engine.primitives.memory import Shared, not_inlined, words
from .domains import Domains
from .network import WIDEST_SPAN, Network

NOBODY = -1

TRIAL, REWARD, MOST_CREDIT = 30, 8, 1000
"""Matching starts with credit for `TRIAL` runs, and each that removes a value earns `REWARD`."""
PATIENCE = 200
"""Once its credit is spent, it gets a new trial after so many dead ends."""


class Account(Shared):
    """Matching costs several times as much as the rest of propagation, and often finds nothing."""

    is_adaptive: bool
    credit: int
    dead_ends: int


class Matching:
    """Values are counted from the lowest that the constraint spans, with offsets added."""

    def __init__(self, network: Network, domains: Domains) -> None:
        self.network, self.domains = network, domains
        terms = len(network.variables) + 1
        self.matched = words(terms)
        """By term: its value. Most of the last matching still holds, so it is kept and mended."""
        self.holders = words(WIDEST_SPAN + 1)
        """By value: the term that is matched to it, or `NOBODY`."""
        self.terms, self.queue = words(network.count + 1), words(network.count + 1)
        """The terms that still have a choice, and those that a breadth-first search has reached."""
        self.parents, self.account = words(terms), Account()

    def reset(self, is_wanted: bool | None) -> None:
        """Use matching always, never, or with None while it pays."""
        self.account.is_adaptive, self.account.dead_ends = is_wanted is None, 0
        self.account.credit = 0 if is_wanted is False else TRIAL

    def is_on(self) -> bool:
        return self.account.credit > 0

    def note_dead_end(self) -> None:
        account = self.account
        if account.is_adaptive and not self.is_on():
            account.dead_ends += 1
            if account.dead_ends == PATIENCE:
                account.credit, account.dead_ends = TRIAL, 0

    def revise_if_it_pays(self, constraint: int) -> bool:
        if not self.is_on():
            return True
        account, removed = self.account, self.domains.trail.removed
        is_alive = self.revise(constraint)
        if account.is_adaptive:
            has_paid = not is_alive or self.domains.trail.removed > removed
            account.credit = min(account.credit + (REWARD if has_paid else -1), MOST_CREDIT)
        return is_alive

    @not_inlined
    def revise(self, constraint: int) -> bool:
        """Remove each value that is in no matching. Returns False if there is no matching."""
        count = self.keep_valid_pairs(constraint)
        for place in range(count):
            term = self.terms[place]
            if not self.is_matched(term) and not self.augment(term, count):
                return False
        # The terms are sorted into groups, each of which lies from `start` to `end`.
        start = self.spread(0, self.gather_those_with_free_values(count), count, False)
        self.separate(0, start, count)
        while start < count:
            reached = self.spread(start, start + 1, count, True)
            end = self.spread(start, start + 1, reached, False)
            self.separate(start, end, count)
            start = end
        return True

    def keep_valid_pairs(self, constraint: int) -> int:
        """List the terms that have a choice, and count them. The others' values are gone."""
        network, count = self.network, 0
        for value in range(network.highs[constraint] + 1 - network.lows[constraint]):
            self.holders[value] = NOBODY
        for term in range(network.starts[constraint], network.starts[constraint + 1]):
            if self.domains.sizes[network.variables[term]] > 1:
                self.terms[count], count = term, count + 1
                if self.can_take(term, self.matched[term]):
                    self.holders[self.matched[term]] = term
        return count

    def augment(self, root: int, count: int) -> bool:
        """Match a term by an augmenting path: a chain of terms that ends at a free value."""
        for place in range(count):
            self.parents[self.terms[place]] = NOBODY
        self.queue[0], self.parents[root], head, tail = root, root, 0, 1
        while head < tail:
            term, head = self.queue[head], head + 1
            value = self.free_value(term)
            if value != NOBODY:
                while term != root:
                    self.holders[value] = term
                    self.matched[term], value = value, self.matched[term]
                    term = self.parents[term]
                self.holders[value], self.matched[root] = root, value
                return True
            for place in range(count):
                other = self.terms[place]
                is_new = self.parents[other] == NOBODY
                if is_new and self.is_matched(other) and self.can_take(term, self.matched[other]):
                    self.parents[other], self.queue[tail], tail = term, other, tail + 1
        return False

    def gather_those_with_free_values(self, count: int) -> int:
        """Move them to the front, and count them."""
        end = 0
        for place in range(count):
            if self.free_value(self.terms[place]) != NOBODY:
                self.terms[end], self.terms[place] = self.terms[place], self.terms[end]
                end += 1
        return end

    def spread(self, start: int, end: int, limit: int, is_forwards: bool) -> int:
        """Grow a group by the terms before `limit` that it points to, or that point to it.

        Returns its new end. What a term reaches both ways is its strongly connected component.
        """
        while start < end < limit:
            member, start = self.terms[start], start + 1
            for place in range(end, limit):
                other = self.terms[place]
                taker, holder = (member, other) if is_forwards else (other, member)
                if self.can_take(taker, self.matched[holder]):
                    self.terms[end], self.terms[place] = other, self.terms[end]
                    end += 1
        return end

    def separate(self, start: int, end: int, count: int) -> None:
        """No term of a group may take the value of a term after it, nor the other way round."""
        for inside in range(start, end):
            for outside in range(end, count):
                self.forbid(self.terms[inside], self.matched[self.terms[outside]])
                self.forbid(self.terms[outside], self.matched[self.terms[inside]])

    def free_value(self, term: int) -> int:
        """One that the term can take and no term is matched to, or `NOBODY`."""
        variable, shift = self.network.variables[term], self.shift(term)
        value = self.domains.least(variable)
        for _ in range(self.domains.sizes[variable] - 1):
            if self.holders[value - shift] == NOBODY:
                break
            value = self.domains.after(variable, value)
        return value - shift if self.holders[value - shift] == NOBODY else NOBODY

    def is_matched(self, term: int) -> bool:
        return self.holders[self.matched[term]] == term

    def can_take(self, term: int, value: int) -> bool:
        return self.domains.has(self.network.variables[term], value + self.shift(term))

    def forbid(self, term: int, value: int) -> None:
        self.domains.remove(self.network.variables[term], value + self.shift(term))

    def shift(self, term: int) -> int:
        """What turns a value as counted here into one of the term's variable."""
        return self.network.lows[self.network.owners[term]] - self.network.weights[term]
