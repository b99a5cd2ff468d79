"""Best-first search: always expand the frontier's node of least f, a weighted sum of g and h."""

from typing import Annotated, Any

from ...engine.errors import GaveUp, Unsupported, require_between
from ...engine.method import Task, Wanted
from ...engine.primitives.budget import Budget
from ...engine.puzzle import Puzzle
from .heap import ENTRY_BYTES, Entry, Heap
from .method import NodeLimit, PathMethod, RepeatCheck, Route
from .narrator import BestFirstNarrator
from .trace import Trace
from .tree import ALL, NO_NODE, Tree, capacity_for, repeats_code

UNIFORM_COST, GREEDY, A_STAR = (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)
"""The weights of g and of h."""


class BestFirst:
    """Ties in f go to the move of higher `priority`, then to the higher g, then to the older node.

    The tree's index holds both the frontier and the explored set.
    """

    def __init__(
        self,
        puzzle: Puzzle[Any],
        task: Task,
        weights: tuple[float, float],
        repeats: int = ALL,
        tree: Tree | None = None,
    ) -> None:
        self.puzzle, self.repeats, self.budget = puzzle, repeats, Budget()
        self.g_weight, self.h_weight = weights
        self.reopens = self.h_weight <= self.g_weight
        """Whether a cheaper path to an explored state reopens it, as optimality requires."""
        self.tree = tree or Tree(puzzle, capacity_for(puzzle, task.memory, ENTRY_BYTES))
        self.frontier, self.side = Heap(self.tree.capacity), 0
        """Side 1 is a search from the goal."""
        self.trace = BestFirstNarrator(task, self) if task.recorder else Trace()

    def run(self, start: Any) -> int:
        """The first goal that comes up for expansion."""
        self.offer(start, NO_NODE, 0, 0.0, 0)
        while self.frontier.size():
            node = self.take()
            if self.puzzle.solved(self.tree.states[node]):
                return node
            self.expand(node)
        return NO_NODE

    def take(self) -> int:
        node = self.frontier.pop()
        self.trace.expand(node)
        return node

    def expand(self, node: int) -> None:
        puzzle, state, cost = self.puzzle, self.tree.states[node], self.tree.nodes[node].cost
        if not puzzle.is_over(state):
            for move in puzzle.moves(state):
                self.budget.spend()
                child, step = puzzle.play(state, move), puzzle.cost(state, move)
                self.offer(child, node, move, cost + step, puzzle.priority(state, move))

    def offer(self, state: Any, parent: int, move: int, cost: float, priority: int) -> None:
        """Put a child in the frontier, unless it is a repeat that is no cheaper."""
        tree, frontier = self.tree, self.frontier
        if self.repeats == ALL:
            known = tree.index.find(state)
            if known != NO_NODE:
                if tree.nodes[known].cost <= cost or not (self.reopens or frontier.holds(known)):
                    self.trace.skip(state, parent, move)
                    return
                self.trace.replace(known)
                frontier.discard(known)
                tree.index.remove(known)
        elif tree.is_repeat(state, parent, self.repeats):
            self.trace.skip(state, parent, move)
            return
        node, f = tree.add(state, parent, move, cost), self.g_weight * cost
        if self.repeats == ALL:
            tree.index.add(node, state)
        if self.h_weight:
            f += self.h_weight * self.puzzle.heuristic(state)
        frontier.push(Entry(f, -float(priority), -cost, node))
        self.trace.generate(node, f)

    def find_goal(self, task: Task) -> list[int] | None:
        run = task.specialise(BestFirst.run, self, "best-first search")
        goal = task.run(lambda: run(self.puzzle.start), self.budget)
        return None if goal == NO_NODE else self.tree.moves_to(goal)


class Ucs(PathMethod):
    """Uniform-cost search (Dijkstra's): the cheapest solution, with no heuristic.

    Best-first search with f = g. Dijkstra, 1959; Russell and Norvig, section 3.4.2.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "ucs").cost
    418.0
    """

    weights = UNIFORM_COST

    def __init__(self, repeats: RepeatCheck = "all", nodes: NodeLimit = None) -> None:
        super().__init__(nodes)
        self.repeats = repeats_code(repeats)

    def search(self, task: Task) -> Route | None:
        g_weight, h_weight = self.weights
        if h_weight:
            task.prepare()
        moves = BestFirst(task.puzzle, task, self.weights, self.repeats).find_goal(task)
        is_optimal = not h_weight or (h_weight <= g_weight and task.puzzle.admissible)
        return None if moves is None else Route(moves, is_optimal)


class Greedy(Ucs):
    """Greedy best-first search: follows the heuristic alone. Quick, and not optimal.

    Best-first search with f = h. Doran and Michie, 1966; Russell and Norvig, section 3.5.1.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "greedy").cost
    450.0
    """

    weights = GREEDY


class AStar(Ucs):
    """A*: the cheapest solution, guided by the heuristic, with every state kept in memory.

    Best-first search with f = g + h. Hart, Nilsson and Raphael, 1968; Russell and Norvig, section
    3.5.2. With a weight on h it is weighted A* (Pohl, 1970).

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "astar").cost
    418.0
    """

    def __init__(
        self,
        weight: Annotated[float, "of the heuristic; above 1 is quicker, and not optimal"] = 1,
        repeats: RepeatCheck = "all",
        nodes: NodeLimit = None,
    ) -> None:
        super().__init__(repeats, nodes)
        require_between("weight", weight, 0, 10**6)
        self.weights = (1.0, float(weight))


class Subgoals(PathMethod):
    """Reaches a series of partial goals, each by A*. Quick on large puzzles, and not optimal.

    Subgoal search, as in Korf, 1987, "Planning as search".

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("sliding"), "subgoals").status
    'solved'
    """

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        super().accept(puzzle, wanted)
        if not any(puzzle.subgoals()):
            raise Unsupported(f"it needs a series of partial goals, and {puzzle.title} has none")

    def search(self, task: Task) -> Route | None:
        state, moves = task.puzzle.start, []
        for subgoal in task.puzzle.subgoals():
            if subgoal.solved(state):
                continue
            part = BestFirst(subgoal.starting_at(state), task, A_STAR).find_goal(task)
            if part is None:
                raise GaveUp("a partial goal cannot be reached")
            for move in part:
                state = task.puzzle.play(state, move)
                moves.append(move)
                if task.puzzle.solved(state):
                    return Route(moves, False)
        return Route(moves, False)
