"""Sum-product belief propagation, for models such as sudoku in which each constraint is a *group*:
variables that take each value once.

A group tells each of its variables how likely each value is, given what its other variables have
heard from their other groups. A message of exactly 0 rules a value out for certain. All messages of
a step are sent at once, and variables that have become certain are filled in between steps. When a
step rules nothing out, a depth-first search guesses, and the steps go on.

Belief propagation is from Pearl (1988). This is its loopy form, on a factor graph whose factors are
the groups (Kschischang, Frey and Loeliger, 2001), as Moon and Gunther (2006) used it for sudoku.

>>> from plyground.engine import load_game, solve
>>> puzzle = load_game("sudoku:level=hard")
>>> answer = solve(puzzle, "belief")
>>> answer.solution == solve(puzzle, "mac").solution
True
"""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import numpy

from ...engine.compiled.bridge import specialise
from ...engine.csp.constraints import AllDifferent
from ...engine.csp.model import Model
from ...engine.errors import Unsupported
from ...engine.method import Task, Wanted
from ...engine.primitives.bits import lowest_bit
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import reals, words
from ...engine.puzzle import Puzzle
from .messages import BeliefNarrator, variable_named
from .method import Codes, ConstraintMethod, Limits, Search, Tally
from .network import Network

MOST_VALUES = 16
FAINTEST = 1e-6
"""No possible value's message is less, so that no product of them rounds to 0."""
CONTRADICTION = -1


class Messages:
    def __init__(self, network: Network, size: int) -> None:
        self.network, self.size = network, size
        self.candidates = words(network.count)
        """By variable: a bit for each value that is not ruled out."""
        self.messages = reals(len(network.variables) * size)
        """By term and value: what the group tells the variable."""
        self.sent = reals(len(network.variables) * size)
        """By term and value: what the variable tells the group."""
        self.earlier = words(network.count)
        """The candidates as the step began."""
        self.heard, self.members = reals(size * size), words(size)
        self.before, self.after = reals(2**size), reals(2**size)

    def sweep(self) -> int:
        """One step. Returns how many values it ruled out, or `CONTRADICTION`."""
        for variable in range(self.network.count):
            self.send(variable)
        ruled_out = 0
        for group in range(self.network.constraints):
            free = self.listen(group)
            if free == CONTRADICTION or not self.weigh_orders(free):
                return CONTRADICTION
            ruled_out += self.speak(free)
        return ruled_out

    def send(self, variable: int) -> None:
        """A variable tells each of its groups the product of what the others have told it."""
        network, self.earlier[variable] = self.network, self.candidates[variable]
        if self.candidates[variable].bit_count() > 1:
            for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
                term = network.watches[watch]
                for value in range(self.size):
                    self.sent[term * self.size + value] = self.belief(variable, value, term)

    def listen(self, group: int) -> int:
        """List the undecided members and what each has heard. Returns the values left to them."""
        network, free, count = self.network, (1 << self.size) - 1, 0
        for term in range(network.starts[group], network.starts[group + 1]):
            variable = network.variables[term]
            candidates = self.earlier[variable]
            if candidates.bit_count() <= 1:
                if not free & candidates:
                    return CONTRADICTION
                free ^= candidates
                continue
            for value in range(self.size):
                self.heard[count * self.size + value] = self.sent[term * self.size + value]
            self.members[count] = term
            count += 1
        return free

    def belief(self, variable: int, value: int, without: int) -> float:
        """The product of the messages to a variable about a value, but for one term's."""
        network, product = self.network, float(self.candidates[variable] >> value & 1)
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            if network.watches[watch] != without:
                product *= self.messages[network.watches[watch] * self.size + value]
        return max(product, FAINTEST**2) if product else 0.0

    def weigh_orders(self, free: int) -> bool:
        """Sum over the ways to deal the free values to the members, subset by subset.

        For a subset of n values, `before` sums the ways in which the first n members take them,
        and `after` those in which the other members take the rest.
        """
        self.before[0], self.after[free], subset = 1.0, 1.0, 0
        while subset != free:
            subset = (subset - free) & free
            rest, count, ahead, behind = free ^ subset, subset.bit_count(), 0.0, 0.0
            values = subset
            while values:
                value = lowest_bit(values)
                last, first = count - 1, free.bit_count() - count
                ahead += self.before[subset ^ 1 << value] * self.heard[last * self.size + value]
                behind += self.after[rest | 1 << value] * self.heard[first * self.size + value]
                values &= values - 1
            self.before[subset], self.after[rest] = ahead, behind
        return self.before[free] > 0

    def speak(self, free: int) -> int:
        size, count, subset = self.size, free.bit_count(), 0
        for place in range(count * size):
            self.messages[self.members[place // size] * size + place % size] = 0.0
        while subset != free:
            first, values = self.members[subset.bit_count()] * size, free ^ subset
            while values:
                value = lowest_bit(values)
                self.messages[first + value] += (
                    self.before[subset] * self.after[subset | 1 << value]
                )
                values &= values - 1
            subset = (subset - free) & free
        ruled_out = 0
        for member in range(count):
            ruled_out += self.normalise(self.members[member])
        return ruled_out

    def normalise(self, term: int) -> int:
        variable, first, total = self.network.variables[term], term * self.size, 0.0
        before, earlier = self.candidates[variable], self.earlier[variable]
        for value in range(self.size):
            total += self.messages[first + value] * (earlier >> value & 1)
        for value in range(self.size):
            if self.messages[first + value] == 0 or not earlier >> value & 1:
                self.candidates[variable] &= ~(1 << value)
                self.messages[first + value] = 0.0
            else:
                self.messages[first + value] = max(self.messages[first + value] / total, FAINTEST)
        return (before ^ self.candidates[variable]).bit_count()


class BeliefSearch(Search):
    def __init__(
        self, task: Task, model: Model, givens: Mapping[int, int], cell: str | None
    ) -> None:
        super().__init__(task, model, givens)
        self.domain, self.budget = model.domains[0], Budget()
        self.core = Messages(Network(model), len(self.domain))
        self.sweep = specialise(Messages.sweep, self.core, None, "belief propagation")
        usual = next((variable for variable in range(model.visible) if variable not in givens), 0)
        watched = variable_named(cell, model) if cell else usual
        self.narrator = task.recorder and BeliefNarrator(task, model, self.core, watched)

    def solutions(self) -> Iterator[Codes]:
        core, size = self.core, len(self.domain)
        candidates, messages = numpy.asarray(core.candidates), numpy.asarray(core.messages)
        candidates[:] = 2**size - 1
        for variable, code in self.givens.items():
            candidates[variable] = 1 << self.domain.index(code)
        guesses, depth = list[tuple[Any, int, int, int]](), 0
        while True:
            messages[:] = 1 / size
            if not self._settle():
                self.task.backtracks = (self.task.backtracks or 0) + 1
            elif undecided := [
                (c.bit_count(), v) for v, c in enumerate(core.candidates) if c & c - 1
            ]:
                _, variable = min(undecided)
                odds = sorted((core.belief(variable, value, -1), value) for value in range(size))
                saved = candidates.copy()
                guesses += [(saved, depth, variable, value) for belief, value in odds if belief]
            else:
                if self.narrator:
                    self.narrator.solution()
                yield [self.domain[lowest_bit(bits)] for bits in core.candidates]
            if not guesses:
                return
            self.budget.spend()
            candidates[:], depth, variable, value = guesses.pop()
            candidates[variable] = 1 << value
            if self.narrator:
                self.narrator.guess(depth, variable, self.domain[value])
            depth += 1

    def _settle(self) -> bool:
        while True:
            self.budget.listen()
            if self.narrator:
                self.narrator.step()
            ruled_out = self.sweep()
            if self.narrator:
                self.narrator.messages(ruled_out)
            if ruled_out <= 0:
                return ruled_out == 0

    def first(self, limits: Limits) -> Codes | None:
        return self.task.run(lambda: next(self.solutions(), None), self.budget)

    def every(self, limits: Limits, keep: int) -> Tally:
        def tally() -> Tally:
            count, kept = 0, []
            for count, codes in enumerate(self.solutions(), start=1):
                if count <= keep:
                    kept.append(codes)
            return Tally(count, kept)

        return self.task.run(tally, self.budget)


class Belief(ConstraintMethod):
    """Belief propagation with guesses, for sudoku and its kin. Only guesses count as nodes."""

    def __init__(
        self, cell: Annotated[str | None, "whose messages --trace shows, as r1c2 or A2"] = None
    ) -> None:
        self.cell = cell

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        model, _ = puzzle.constraints()
        size = len(model.domains[0]) if model.domains else 0
        fits = (
            0 < size <= MOST_VALUES
            and all(domain == model.domains[0] for domain in model.domains)
            and all(isinstance(c, AllDifferent) for c in model.constraints)
            and all(len(c.scope) == size and not any(c[1] or ()) for c in model.constraints)  # pyright: ignore
        )
        if not fits or model.goals or model.formulas or model.visible < len(model.domains):
            raise Unsupported(
                f"it needs every constraint to be a group that takes each of up to {MOST_VALUES} "
                f"values once, as in sudoku, and {puzzle.title} has others"
            )

    def start(self, task: Task, model: Model, givens: Mapping[int, int]) -> BeliefSearch:
        return BeliefSearch(task, model, givens, self.cell)
