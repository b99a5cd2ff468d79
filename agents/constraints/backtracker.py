"""Backtracking search: pick a variable, try its values in turn, and turn back when none fits.

See Golomb and Baumert (1965), and Russell and Norvig, 3rd edition, section 6.3. Their
SELECT-UNASSIGNED-VARIABLE is in `ordering`, ORDER-DOMAIN-VALUES is `open`, and INFERENCE is
`infer`.

The choices are a stack of frames in arrays, in place of recursion. So no problem is too deep, and
a search that has stopped, at a solution or at a limit, can go on from there.

>>> from plyground.engine import load_game, solve
>>> solve(load_game("queens:n=4"), "backtrack", "all").solutions
[[2, 4, 1, 3], [3, 1, 4, 2]]
"""

from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Shared, not_inlined, records, words
from ..search.rng import Rng
from .consistency import Propagator
from .domains import Domains
from .inference import Assignments
from .network import ALL_DIFFERENT, Network
from .ordering import FAILURES, RANDOM, VariableOrdering
from .trace import Trace

BRUTE, BACKTRACK, FORWARD, MAC = range(4)
LEAST_CONSTRAINING = 2
NO_VALUE = -(2**62)


class Plan(Shared):
    inference: int
    variable_order: int
    value_order: int
    breaks_symmetry: bool
    deciding: int
    """So many variables are assigned before the rest, and tell one solution from another."""


class Frame(Shared):
    """A variable whose values, on the value stack up to `end`, are being tried."""

    variable: int
    next: int
    end: int
    trail: int
    highest: int
    """The highest value of any variable so far."""


class Cursor(Shared):
    root: int
    """The depth of the first choice. The variables before it are given."""
    depth: int
    is_new: bool
    """Whether the frame at this depth has yet to be opened."""
    backtracks: int
    solutions: int


class Backtracker:
    def __init__(self, network: Network, trace: Trace) -> None:
        self.network, self.domains, self.trace = network, Domains(network), trace
        self.assignments = Assignments(network, self.domains, trace)
        self.propagator = Propagator(self.assignments)
        self.plan, self.cursor, self.budget, self.rng = Plan(), Cursor(), Budget(), Rng()
        self.frames = records(Frame, network.count + 1)
        self.stack, self.scores = (words(sum(network.choice_counts) + 1) for _ in range(2))
        self.givens = words(2 * network.count + 2)
        """Variables and their values, by turns."""
        self.ordering = VariableOrdering(self.assignments)

    def advance(self, givens: int, only_counts: bool) -> int:
        """Go on to the next solution, and return 1; or to the end, and return 0.

        A new search begins unless `givens`, their number, is negative.
        """
        cursor = self.cursor
        if givens >= 0 and not self.begin(givens):
            cursor.depth = -1
        while cursor.depth >= cursor.root:
            if cursor.depth == self.network.count:
                # Other values for the hidden variables would give the same solution again.
                cursor.depth, cursor.is_new = self.plan.deciding - 1, False
                cursor.solutions += 1
                self.trace.solution()
                if not only_counts:
                    return 1
                continue
            frame = self.frames[cursor.depth]
            if cursor.is_new:
                self.open(cursor.depth)
                cursor.is_new = False
                self.trace.choose(cursor.depth)
            self.domains.undo(frame.trail)
            if frame.next == frame.end:
                self.trace.backtrack(cursor.depth)
                cursor.depth -= 1
                cursor.backtracks += 1
                continue
            self.budget.spend()
            value = self.stack[frame.next]
            frame.next += 1
            self.trace.assign(cursor.depth, value)
            is_alive = self.assign(cursor.depth, value, self.plan.inference)
            self.trace.conclude(is_alive)
            if is_alive:
                self.frames[cursor.depth + 1].highest = max(frame.highest, value)
                cursor.depth, cursor.is_new = cursor.depth + 1, True
            else:
                self.ordering.record_failure(frame.variable, self.plan.variable_order)
        return 0

    @not_inlined
    def begin(self, givens: int) -> bool:
        network, assignments, cursor = self.network, self.assignments, self.cursor
        self.domains.undo(0)
        cursor.root, cursor.depth, cursor.is_new = givens, givens, True
        cursor.backtracks = cursor.solutions = 0
        for variable in range(network.count):
            assignments.order[variable] = assignments.ranks[variable] = variable
            if self.plan.variable_order == FAILURES:
                self.ordering.failures[variable] = 0
        highest = NO_VALUE
        for rank in range(givens):
            variable, value = self.givens[2 * rank], self.givens[2 * rank + 1]
            assignments.put_at(rank, variable)
            assignments.values[variable], highest = value, max(highest, value)
            if not self.domains.confine(variable, value, value):
                return False
        self.frames[givens].highest, assignments.count.assigned = highest, givens
        self.trace.begin(givens)
        is_alive = self.is_viable_at_first(givens)
        self.trace.conclude(is_alive)
        return is_alive

    def is_viable_at_first(self, givens: int) -> bool:
        network, assignments, inference = self.network, self.assignments, self.plan.inference
        for constraint in range(network.constraints):
            is_constant = network.starts[constraint] == network.starts[constraint + 1]
            is_filtered = inference == FORWARD and network.kinds[constraint] != ALL_DIFFERENT
            if is_constant or is_filtered:
                assignments.count.culprit = constraint
                is_alive = assignments.filter_last(constraint)
                self.trace.revise(constraint)
                if not is_alive:
                    return False
        if inference == MAC:
            for variable in range(network.count):
                self.domains.changed.add(variable)
            return self.propagator.ac3()
        for rank in range(givens):
            if not self.infer(assignments.order[rank], max(inference, BACKTRACK)):
                return False
        return True

    def assign(self, depth: int, value: int, inference: int) -> bool:
        """Whether the search can go on with this value for the variable at a depth."""
        assignments, variable = self.assignments, self.assignments.order[depth]
        assignments.values[variable], assignments.count.assigned = value, depth + 1
        if inference == BRUTE and depth + 1 < self.network.count:
            return True
        if inference >= FORWARD:
            self.domains.confine(variable, value, value)
        self.trace.settle()
        for rank in range(0 if inference == BRUTE else depth, depth + 1):
            if not self.infer(assignments.order[rank], inference):
                return False
        return True

    @not_inlined
    def infer(self, variable: int, inference: int) -> bool:
        if inference == MAC:
            return self.propagator.ac3()
        if inference == FORWARD:
            return self.assignments.forward_check(variable)
        return self.assignments.is_consistent(variable)

    def open(self, depth: int) -> None:
        """Choose the variable for a depth, and stack its values in the order to try them."""
        network, frame = self.network, self.frames[depth]
        self.assignments.count.assigned = depth
        frame.variable = variable = self.choose_variable(depth)
        self.assignments.put_at(depth, variable)
        frame.trail = self.domains.trail.length
        frame.next = frame.end = self.frames[depth - 1].end if depth > self.cursor.root else 0
        # Of the interchangeable values that nothing has yet, one is as good as another.
        most = network.most[variable]
        if self.plan.breaks_symmetry and variable < network.visible:
            most = max(frame.highest + 1, self.domains.least(variable))
        first = network.first_choices[variable]
        for choice in range(first, first + network.choice_counts[variable]):
            value = network.choices[choice]
            if value <= most and self.domains.has(variable, value):
                self.stack_value(depth, value)

    def stack_value(self, depth: int, value: int) -> None:
        frame, order = self.frames[depth], self.plan.value_order
        place, score = frame.end, 0
        if order == RANDOM:
            place = frame.next + self.rng.below(frame.end - frame.next + 1)
            self.stack[frame.end] = self.stack[place]
        elif order == LEAST_CONSTRAINING:
            score = self.values_ruled_out(depth, value)
            while place > frame.next and self.scores[place - 1] > score:
                self.stack[place], self.scores[place] = (
                    self.stack[place - 1],
                    self.scores[place - 1],
                )
                place -= 1
            self.scores[place] = score
        self.stack[place] = value
        frame.end += 1

    def values_ruled_out(self, depth: int, value: int) -> int:
        """What the least-constraining-value heuristic (LCV) sorts by: forward checking's removals.

        See Frost and Dechter (1995), and Russell and Norvig, 3rd edition, section 6.3.1.

        >>> from plyground.engine import load_game, solve
        >>> queens = load_game("queens:n=12")
        >>> [solve(queens, f"forward:values={rule}").backtracks for rule in ("given", "least")]
        [100, 17]
        """
        self.budget.listen()
        is_alive = self.assign(depth, value, FORWARD)
        removed = self.domains.trail.removed
        self.domains.undo(self.frames[depth].trail)
        return removed if is_alive else -NO_VALUE

    def choose_variable(self, depth: int) -> int:
        network, rule = self.network, self.plan.variable_order
        end = self.plan.deciding if depth < self.plan.deciding else network.count
        if rule == RANDOM:
            return self.assignments.order[depth + self.rng.below(end - depth)]
        return self.ordering.select_unassigned_variable(depth, end, rule)
