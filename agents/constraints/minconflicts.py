"""Min-conflicts: start with every variable assigned, and keep repairing one that is in conflict.

An all-different has a counter, a *slot*, for each of its values, so that a million queens need
memory in proportion and a move is judged in three look-ups. Where no value frees a variable, the
conflicts that it stays in grow heavier, which in time pushes the search out of a local minimum.

Min-conflicts is from Minton, Johnston, Philips and Laird (1992), and this constraint weighting from
Morris's breakout method (1993). See Russell and Norvig, 3rd edition, section 6.4.

>>> from plyground.engine import load_game, solve
>>> len(solve(load_game("queens:n=1000"), "minconflicts").solution)
1000
"""

from collections.abc import Callable, Mapping
from typing import Annotated, Any

import numpy

from ...engine.csp.model import Model
from ...engine.errors import GaveUp, Unsupported, require_between
from ...engine.method import Task, Wanted
from ...engine.primitives.budget import Budget, Stopped
from ...engine.primitives.memory import Shared, indices, words
from ...engine.puzzle import Puzzle
from ..search.rng import Rng
from .method import Codes, ConstraintMethod, Limits, Search
from .narrator import RepairNarrator
from .network import ALL_DIFFERENT, Network, shared
from .trace import Trace

SLOT_BYTES = 12
TRIES = 500
"""How many values a variable samples at the start, in search of one without conflict."""
SAMPLED = 64
"""A domain of more values is sampled at the start, and not scanned."""


class Progress(Shared):
    placed: int
    """The variables before this one have their first values."""
    suspects: int
    spare: int
    steps: int


class Repairer:
    def __init__(self, network: Network, givens: Mapping[int, int], trace: Trace) -> None:
        self.network, self.trace = network, trace
        self.budget, self.rng, self.progress = Budget(), Rng(), Progress()
        lows, owners = numpy.asarray(network.lows), numpy.asarray(network.owners)
        spans = slot_counts(network)
        self.slot_bases = shared((spans.cumsum() - spans - lows)[owners] + network.weights)
        """By term: plus a value, the slot of that value."""
        self.counts, self.holders, self.burdens = (indices(int(spans.sum()) + 1) for _ in range(3))
        """By slot: how many variables are there, the xor of their numbers, and extra weight."""
        self.penalties = words(network.constraints + 1)
        self.values, self.is_given = words(network.count + 1), indices(network.count + 1)
        self.suspects, self.is_suspect = indices(network.count + 1), indices(network.count + 1)
        """Every variable in conflict is a suspect. One that is no longer is dropped when drawn."""
        self.spares = shared(network.choices[: network.choice_counts[0]])
        """The values of the first domain that no variable began with."""
        self.progress.spare = len(self.spares)
        for variable in range(network.count if len(owners) else 0):
            self.values[variable] = network.least[variable]
        for variable, code in givens.items():
            self.values[variable], self.is_given[variable] = code, 1

    def repair(self, noise: float) -> int:
        """Run until there is no conflict that a free variable could mend."""
        progress = self.progress
        if progress.placed == 0:
            for variable in range(self.network.count):
                if self.is_given[variable]:
                    self.place(variable, self.values[variable])
        while progress.placed < self.network.count:
            variable = progress.placed
            progress.placed += 1
            if not self.is_given[variable]:
                self.place(variable, self.first_value(variable))
                self.budget.nodes += 1
                self.trace.place(variable)
            self.budget.listen()
        while progress.suspects:
            index = self.rng.below(progress.suspects)
            variable = self.suspects[index] + 0
            if self.conflicts(variable, self.values[variable], 1):
                self.budget.spend()
                self.reassign(variable, noise)
            else:
                progress.suspects -= 1
                self.suspects[index], self.is_suspect[variable] = (
                    self.suspects[progress.suspects],
                    0,
                )
        return 0

    def reassign(self, variable: int, noise: float) -> None:
        network, old = self.network, self.values[variable]
        self.lift(variable)
        is_random = self.rng.below(1_000_000) < noise * 1_000_000
        if is_random:
            choice = self.rng.below(network.choice_counts[variable])
            value = network.choices[network.first_choices[variable] + choice]
        else:
            value = self.min_conflicts_value(variable)
        self.place(variable, value)
        self.increase_weights(variable)
        self.trace.flip(variable, old, is_random)

    def first_value(self, variable: int) -> int:
        """In a large domain, try values that no other variable has taken."""
        progress = self.progress
        if (
            len(self.spares) <= SAMPLED
            or self.network.first_choices[variable]
            or not progress.spare
        ):
            return self.min_conflicts_value(variable)
        index = 0
        for _ in range(TRIES):
            index = self.rng.below(progress.spare)
            if not self.conflicts(variable, self.spares[index], 0):
                break
        progress.spare -= 1
        value, self.spares[index] = self.spares[index], self.spares[progress.spare]
        return value

    def min_conflicts_value(self, variable: int) -> int:
        """One of those with the least conflict, each as likely as the next."""
        network, best, least, ties = self.network, 0, 2**62, 0
        first = network.first_choices[variable]
        for choice in range(first, first + network.choice_counts[variable]):
            conflicts = self.conflicts(variable, network.choices[choice], 0)
            if conflicts <= least:
                ties, least = ties + 1 if conflicts == least else 1, conflicts
                if self.rng.below(ties) == 0:
                    best = network.choices[choice]
        return best

    def conflicts(self, variable: int, value: int, own: int) -> int:
        """The weight of what a value clashes with. `own` is 1 if the variable stands on it."""
        network, total = self.network, 0
        self.values[variable] = value
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            term = network.watches[watch]
            constraint = network.owners[term]
            if network.kinds[constraint] == ALL_DIFFERENT:
                slot = self.slot_bases[term] + value
                if self.counts[slot] > own:
                    total += (self.counts[slot] - own) * (1 + self.burdens[slot])
            elif not network.holds(constraint, self.values):
                total += 1 + self.penalties[constraint]
        return total

    def lift(self, variable: int) -> None:
        network = self.network
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            term = network.watches[watch]
            if network.kinds[network.owners[term]] == ALL_DIFFERENT:
                self.counts[self.slot_bases[term] + self.values[variable]] -= 1
                self.holders[self.slot_bases[term] + self.values[variable]] ^= variable

    def place(self, variable: int, value: int) -> None:
        network = self.network
        self.values[variable] = value
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            term = network.watches[watch]
            constraint = network.owners[term]
            if network.kinds[constraint] == ALL_DIFFERENT:
                slot = self.slot_bases[term] + value
                if self.counts[slot] == 1:
                    self.suspect(self.holders[slot] + 0)
                if self.counts[slot]:
                    self.suspect(variable)
                self.counts[slot] += 1
                self.holders[slot] ^= variable
            elif not network.holds(constraint, self.values):
                for other in range(network.starts[constraint], network.starts[constraint + 1]):
                    self.suspect(network.variables[other])

    def increase_weights(self, variable: int) -> None:
        network = self.network
        for watch in range(network.watch_starts[variable], network.watch_starts[variable + 1]):
            term = network.watches[watch]
            if network.kinds[network.owners[term]] == ALL_DIFFERENT:
                slot = self.slot_bases[term] + self.values[variable]
                self.burdens[slot] += self.counts[slot] > 1
            elif not network.holds(network.owners[term], self.values):
                self.penalties[network.owners[term]] += 1

    def suspect(self, variable: int) -> None:
        if not (self.is_suspect[variable] or self.is_given[variable]):
            self.is_suspect[variable], self.suspects[self.progress.suspects] = 1, variable
            self.progress.suspects += 1


def slot_counts(network: Network) -> Any:
    spans = numpy.asarray(network.highs) + 1 - network.lows
    return numpy.where(numpy.asarray(network.kinds) == ALL_DIFFERENT, spans, 0)


class LocalSearch(Search):
    def __init__(
        self, task: Task, model: Model, givens: Mapping[int, int], method: "MinConflicts"
    ) -> None:
        super().__init__(task, model, givens)
        if max(map(len, model.domains[model.visible :]), default=0) * SLOT_BYTES > task.memory:
            raise GaveUp("its domains span too many values for its memory")
        self.network, self.noise = Network(model), float(method.noise)
        self.steps = method.steps or 200_000 + 20_000 * min(len(model.domains), 10_000)
        if float(slot_counts(self.network).sum(dtype=float)) * SLOT_BYTES > task.memory:
            raise GaveUp("its domains span too many values for its memory")

    def begin(self, limits: Limits) -> None:
        self.network.set_limits(limits)
        task, network = self.task, self.network
        narrator = task.recorder and RepairNarrator(task, self.model, network, self.givens)
        self.core = Repairer(network, self.givens, narrator or Trace())
        if narrator:
            narrator.search = self.core
        self.core.rng.seed(self.task.seed)
        self._repair = self.task.specialise(Repairer.repair, self.core, "local search")
        self._limits = limits

    def next(self) -> Codes:
        self._repair(self.noise)
        codes = self.core.values[:-1].tolist()
        # No move mends a constraint that has only given variables, or none.
        goals = zip(self.model.objectives, self._limits, strict=True)
        stuck = (c for c in self.model.constraints if all(v in self.givens for v in c.scope))
        if any(goal.total(codes) > most for goal, most in goals) or any(
            c.culprits(codes) is None or c.culprits(codes) for c in stuck
        ):
            raise GaveUp("no change to a variable can mend a constraint")
        return codes

    def first(self, limits: Limits) -> Codes:
        self.begin(limits)
        self.task.node_limit = self.task.stop_flag.nodes + len(self.model.domains) + self.steps
        try:
            return self.run(self.next)
        except Stopped:
            if self.task.is_over:
                raise
            raise GaveUp(f"conflicts remain after {self.steps:,} steps") from None

    def run(self, search: Callable[[], Codes]) -> Codes:
        with self.network.callback:
            return self.task.run(search, self.core.budget)


class MinConflicts(ConstraintMethod):
    """Min-conflicts local search. Quick on large, loose problems, but proves nothing."""

    def __init__(
        self,
        steps: Annotated[int | None, "give up after so many; by default more if larger"] = None,
        noise: Annotated[float, "the share of moves that are random"] = 0.001,
    ) -> None:
        require_between("steps", steps, 1, 10**18)
        require_between("noise", noise, 0, 1)
        self.steps, self.noise = steps, noise

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        super().accept(puzzle, wanted)
        if wanted != "one":
            raise Unsupported("local search cannot tell when it has seen every solution")

    def start(self, task: Task, model: Model, givens: Mapping[int, int]) -> LocalSearch:
        return LocalSearch(task, model, givens, self)
