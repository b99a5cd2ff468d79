"""Breadth-first search: every node at one depth before any at the next."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ...engine.errors import GaveUp
from ...engine.method import UNFINISHED, Task
from ...engine.primitives.budget import Budget, StopFlag, Stopped
from ...engine.primitives.memory import Constant, Shared, States, records
from ...engine.puzzle import Puzzle
from .method import NodeLimit, PathMethod, RepeatCheck, Route
from .narrator import BreadthNarrator
from .trace import Trace
from .tree import ALL, NO_NODE, Node, Tree, capacity_for, repeats_code

BATCH = 32


class Queue(Shared):
    head: int
    """The next node to expand. Nodes are numbered as they are made, so the rest follow it."""
    batched: int


class BreadthFirst:
    """The frontier is a first-in, first-out queue: the nodes from `queue.head` on.

    Children wait in a batch, while the processor fetches their slots in the index.
    """

    batch: Constant[int]
    side = 0

    def __init__(
        self, puzzle: Puzzle[Any], task: Task, repeats: int = ALL, is_traced: bool = False
    ) -> None:
        self.puzzle, self.repeats, self.budget = puzzle, repeats, Budget()
        self.tree = Tree(puzzle, capacity_for(puzzle, task.memory))
        self.queue = Queue(0, 0)
        self.batch_states, self.batch_nodes = States(puzzle.start, BATCH), records(Node, BATCH)
        self.trace = BreadthNarrator(task, self) if is_traced else Trace()
        self.batch = 1 if is_traced else BATCH

    def compiled(self, task: Task, stops_at_goal: bool = True) -> Callable[[int], int]:
        run = task.specialise(BreadthFirst.run, self, "breadth-first search")
        return partial(run, stops_at_goal)

    def run(self, stops_at_goal: bool, expansions: int) -> int:
        """The first goal, if it is met in so many more expansions."""
        puzzle, tree, queue = self.puzzle, self.tree, self.queue
        if queue.head == 0:
            tree.index.add(tree.add(puzzle.start, NO_NODE, 0, 0.0), puzzle.start)
            self.trace.generate(0, 0.0)
        for _ in range(expansions):
            node = queue.head
            state, cost = tree.states[node], tree.nodes[node].cost
            self.trace.expand(node)
            if stops_at_goal and puzzle.solved(state):
                return node
            if not puzzle.is_over(state):
                for move in puzzle.moves(state):
                    self.budget.spend()
                    self.offer(
                        puzzle.play(state, move), node, move, cost + puzzle.cost(state, move)
                    )
            queue.head += 1
            if queue.head == tree.size.nodes:
                self.admit_batch()
            if queue.head == tree.size.nodes:
                return NO_NODE
        return UNFINISHED

    def offer(self, state: Any, parent: int, move: int, cost: float) -> None:
        self.tree.index.prefetch(state)
        queue, child = self.queue, self.batch_nodes[self.queue.batched]
        self.batch_states[queue.batched] = state
        child.cost, child.parent, child.move = cost, parent, move
        queue.batched += 1
        if queue.batched == self.batch:
            self.admit_batch()

    def admit_batch(self) -> None:
        """Queue the children that are not repeats."""
        tree = self.tree
        for number in range(self.queue.batched):
            state, child = self.batch_states[number], self.batch_nodes[number]
            if self.repeats == ALL:
                is_repeat = tree.index.find(state) != NO_NODE
            else:
                is_repeat = tree.is_repeat(state, child.parent, self.repeats)
            if is_repeat:
                self.trace.skip(state, child.parent, child.move)
                continue
            node = tree.add(state, child.parent, child.move, child.cost)
            if self.repeats == ALL:
                tree.index.add(node, state)
            self.trace.generate(node, 0.0)
        self.queue.batched = 0


class Bfs(PathMethod):
    """Breadth-first search: the fewest moves, with every state kept in memory.

    Moore, 1959; Russell and Norvig, section 3.4.1. The route by fewest roads is not the shortest:

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "bfs").cost
    450.0
    """

    def __init__(self, repeats: RepeatCheck = "all", nodes: NodeLimit = None) -> None:
        super().__init__(nodes)
        self.repeats = repeats_code(repeats)

    def search(self, task: Task) -> Route | None:
        search = BreadthFirst(task.puzzle, task, self.repeats, bool(task.recorder))
        goal = task.run_in_parts(search.compiled(task), search.budget)
        if goal == NO_NODE:
            return None
        return Route(search.tree.moves_to(goal), task.puzzle.equal_costs)


class Census(NamedTuple):
    """The size of a state space."""

    states: int
    depth: int
    """The most moves that any of them is from the start."""


def census(task: Task) -> Census:
    """All that can be reached from the start, at the goals and beyond them."""
    search = BreadthFirst(task.puzzle, task)
    task.run_in_parts(search.compiled(task, stops_at_goal=False), search.budget)
    states = search.tree.size.nodes
    return Census(states, len(search.tree.moves_to(states - 1)))


class SolvabilityCheck:
    """Tells a search that forgets its states when there is nothing to find.

    Such a search can take ages to run out of paths, even among a few dozen states. So now and
    then, for a small share of its effort, a breadth-first search tries to reach them all.
    """

    FIRST, GROWTH, SHARE = 20_000, 4, 8

    def __init__(self, task: Task, puzzle: Puzzle[Any]) -> None:
        self.task, self.puzzle = task, puzzle
        self.due = None if puzzle.knows_every_flaw else self.FIRST

    def is_due(self, spent: int) -> bool:
        return self.due is not None and spent >= self.due

    def proves_unsolvable(self) -> bool:
        spent = self.task.stop_flag.nodes
        if not self.is_due(spent):
            return False
        search, self.due = BreadthFirst(self.puzzle, self.task), self.GROWTH * spent
        try:
            goal = StopFlag().run(
                partial(search.compiled(self.task), sys.maxsize),
                search.budget,
                self.task.seconds and self.task.seconds - self.task.elapsed,
                spent // self.SHARE,
            )
        except Stopped:
            return False
        except GaveUp:
            goal = None
        self.due = None
        return goal == NO_NODE
