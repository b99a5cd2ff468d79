"""Depth-first search within a bound, and the methods that raise the bound until it succeeds.

The path is a stack of frames in arrays, so its length is limited by memory and not by recursion.
"""

import math
from typing import Annotated, Any

from ...engine.errors import GaveUp, require_between
from ...engine.method import Task
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import Int32, Shared, States, reals, records, words
from ...engine.puzzle import Puzzle
from ..search.stateindex import StateIndex
from .breadthfirst import SolvabilityCheck
from .method import NodeLimit, PathMethod, RepeatCheck, Route
from .narrator import DepthNarrator
from .trace import Trace
from .tree import ALL, CYCLES, LOOPS, NO_NODE, capacity_for, repeats_code

MOVES_A_FRAME = 8
CIRCLING_DEPTH = 1000
"""With no bound and no check, a search this deep that meets its own path is stopped."""


class Frame(Shared):
    """A node of the path. Its moves are on the move stack, up to `end`."""

    cost: float
    next: Int32
    end: Int32


class NextBound(Shared):
    bound: float
    """The least bound under which the search would have gone further."""


class DepthFirst:
    """An informed search bounds f = g + h. Any other bounds the depth."""

    def __init__(self, puzzle: Puzzle[Any], task: Task, repeats: int, is_informed: bool) -> None:
        self.puzzle, self.repeats, self.is_informed = puzzle, repeats, is_informed
        self.budget, self.next_search, self.side = Budget(), NextBound(), 0
        self.capacity = min(capacity_for(puzzle, task.memory // 2, 8 * MOVES_A_FRAME), 2**27)
        self.states = States(puzzle.start, self.capacity)
        self.frames = records(Frame, self.capacity)
        self.moves = words(MOVES_A_FRAME * self.capacity)
        self.indexed = States(puzzle.start, self.capacity) if repeats == ALL else self.states
        self.index = StateIndex(puzzle, self.indexed, by_key=repeats == ALL)
        """The explored set if all repeats are skipped, and otherwise the states of the path."""
        self.least_costs = reals(self.capacity if repeats == ALL else 1)
        self.trace = DepthNarrator(task, self) if task.recorder else Trace()

    def run(self, start: Any, bound: float) -> int:
        """The depth of a goal within the bound, to which `path` then leads."""
        puzzle = self.puzzle
        self.next_search.bound = math.inf
        self.index.clear()
        self.trace.begin(bound)
        minds_cycles = self.repeats == CYCLES or (self.repeats < CYCLES and bound == math.inf)
        state, cost, depth = start, 0.0, -1
        while True:
            if self.admits(state, cost, depth, bound):
                depth += 1
                self.trace.visit(state, cost, depth)
                total = self.total(state, cost)
                if total <= bound and total < math.inf:
                    return depth
                self.next_search.bound = min(self.next_search.bound, total)
                self.push(state, cost, depth)
                if minds_cycles:
                    self.index.add(depth, state)
            else:
                self.trace.turn_down(state, depth + 1)
            while depth >= 0 and self.frames[depth].next == self.frames[depth].end:
                if minds_cycles:
                    self.index.remove(depth)
                self.trace.retreat(depth)
                depth -= 1
            if depth < 0:
                return NO_NODE
            self.budget.spend()
            frame, parent = self.frames[depth], self.states[depth]
            move = self.moves[frame.next]
            frame.next += 1
            state = puzzle.play(parent, move)
            cost = frame.cost + (puzzle.cost(parent, move) if self.is_informed else 1.0)

    def total(self, state: Any, cost: float) -> float:
        """The cost of a solution that ends here, or infinity."""
        return cost if self.puzzle.solved(state) else math.inf

    def admits(self, state: Any, cost: float, depth: int, bound: float) -> bool:
        """Whether a child of the frame at this depth is no repeat, and is within the bound."""
        if self.repeats == CYCLES and self.is_on_path(state):
            return False
        if self.repeats == LOOPS and depth >= 0 and state == self.states[depth]:
            return False
        if self.repeats == ALL and not self.improves(state, cost if bound < math.inf else 0.0):
            return False
        if self.repeats < CYCLES and bound == math.inf and depth >= CIRCLING_DEPTH:
            self.refuse_to_circle(state)
        f = cost + self.puzzle.heuristic(state) if self.is_informed else cost
        if f > bound:
            self.next_search.bound = min(self.next_search.bound, f)
        return f <= bound

    def refuse_to_circle(self, state: Any) -> None:
        if self.is_on_path(state):
            raise GaveUp("it would go round a cycle for ever; try repeats=cycles")

    def is_on_path(self, state: Any) -> bool:
        return self.index.find(state) != NO_NODE

    def improves(self, state: Any, cost: float) -> bool:
        """Whether a state is new, or is met more cheaply than before."""
        known = self.index.find(state)
        if known == NO_NODE:
            number = self.index.used.entries
            if number == self.capacity:
                raise GaveUp("its memory is full; allow more with --memory")
            self.indexed[number], self.least_costs[number] = state, cost
            self.index.add(number, state)
            return True
        before = self.least_costs[known]
        self.least_costs[known] = min(before, cost)
        return cost < before

    def push(self, state: Any, cost: float, depth: int) -> None:
        end = self.frames[depth - 1].end if depth else 0
        if depth == self.capacity:
            raise GaveUp("its path has outgrown its memory; allow more with --memory")
        frame = self.frames[depth]
        self.states[depth], frame.cost, frame.next = state, cost, end
        if not self.puzzle.is_over(state):
            for move in self.puzzle.moves(state):
                if end == len(self.moves):
                    raise GaveUp("its path has outgrown its memory; allow more with --memory")
                self.moves[end] = move
                end += 1
        frame.end = end

    def path(self, depth: int) -> list[int]:
        return [self.moves[frame.next - 1] for frame in self.frames[:depth]]

    def deepen(self, task: Task, bound: float = 0.0) -> list[int] | None:
        """Search under higher and higher bounds."""
        run = task.specialise(DepthFirst.run, self, "depth-first search")
        check, start = SolvabilityCheck(task, self.puzzle), self.puzzle.start

        def search_for_a_while() -> int:
            nonlocal bound
            while True:
                depth, bound = run(start, bound), self.next_search.bound
                if depth != NO_NODE or bound == math.inf or check.is_due(self.budget.nodes):
                    return depth

        while (depth := task.run(search_for_a_while, self.budget)) == NO_NODE:
            if bound == math.inf or check.proves_unsolvable():
                return None
        return self.path(depth)


class Dfs(PathMethod):
    """Depth-first search: some solution, often a long one.

    With `depth` it is depth-limited search. Tarjan, 1972; Russell and Norvig, sections 3.4.3 and
    3.4.4. No route has only two roads:

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "dfs:depth=2").reason
    'there is no solution within depth 2'
    """

    def __init__(
        self,
        repeats: RepeatCheck = "all",
        depth: Annotated[int | None, "turn back after so many moves"] = None,
        nodes: NodeLimit = None,
    ) -> None:
        super().__init__(nodes)
        require_between("depth", depth, 0, 10**9)
        self.repeats, self.depth = repeats_code(repeats), depth

    def search(self, task: Task) -> Route | None:
        search = DepthFirst(task.puzzle, task, self.repeats, is_informed=False)
        run = task.specialise(DepthFirst.run, search, "depth-first search")
        bound = math.inf if self.depth is None else float(self.depth)
        depth = task.run(lambda: run(task.puzzle.start, bound), search.budget)
        if depth == NO_NODE and search.next_search.bound < math.inf:
            raise GaveUp(f"there is no solution within depth {self.depth}")
        return None if depth == NO_NODE else Route(search.path(depth), False)


class Iddfs(PathMethod):
    """Iterative deepening: the fewest moves, with only one path kept in memory.

    Depth-limited search with limits 0, 1, 2 and so on. Korf, 1985; Russell and Norvig, section
    3.4.4.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "iddfs").cost
    450.0
    """

    def __init__(self, repeats: RepeatCheck = "cycles", nodes: NodeLimit = None) -> None:
        super().__init__(nodes)
        self.repeats = repeats_code(repeats)

    def search(self, task: Task) -> Route | None:
        moves = DepthFirst(task.puzzle, task, self.repeats, is_informed=False).deepen(task)
        return None if moves is None else Route(moves, task.puzzle.equal_costs)


class IdaStar(Iddfs):
    """IDA*: the cheapest solution, guided by the heuristic, with only one path kept in memory.

    Iterative-deepening A* bounds f = g + h. Each bound is the least f that exceeded the one before.
    Korf, 1985; Russell and Norvig, section 3.5.5.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "idastar").cost
    418.0
    """

    def search(self, task: Task) -> Route | None:
        task.prepare()
        search = DepthFirst(task.puzzle, task, self.repeats, is_informed=True)
        moves = search.deepen(task, float(task.puzzle.heuristic(task.puzzle.start)))
        return None if moves is None else Route(moves, task.puzzle.admissible)
