"""Bidirectional search: one search from the start, and one backwards from the goal."""

import math
from typing import Annotated, Any

from ...engine.errors import GaveUp, InputError, require_between
from ...engine.method import Task, Wanted
from ...engine.primitives.memory import Shared
from ...engine.puzzle import Puzzle
from .bestfirst import A_STAR, UNIFORM_COST, BestFirst
from .depthfirst import DepthFirst
from .heap import ENTRY_BYTES
from .method import NodeLimit, PathMethod, Route
from .narrator import pair_up
from .tree import CYCLES, NO_NODE, Tree, capacity_for


class Meeting(Shared):
    """The cheapest solution so far, as a node of each side with the same state."""

    cost: float
    forward: int
    backward: int


class BidirectionalSearch:
    def __init__(self, task: Task, weights: tuple[float, float]) -> None:
        self.puzzle, self.forward = task.puzzle, _half(task.puzzle, task, weights, None)
        self.backward = _half(task.puzzle.backwards(), task, weights, None)
        self.backward.budget, self.backward.side = self.forward.budget, 1
        self.meeting, self.trace = Meeting(math.inf, NO_NODE, NO_NODE), self.forward.trace
        if task.recorder:
            pair_up(self.trace, self.backward.trace)

    def run(self, start: Any, goal: Any) -> int:
        """The first meeting need not be the cheapest: go on until no cheaper one can come."""
        forward, backward = self.forward, self.backward
        forward.offer(start, NO_NODE, 0, 0.0, 0)
        backward.offer(goal, NO_NODE, 0, 0.0, 0)
        self.consider(0, backward.tree.index.find(start))
        while forward.frontier.size() and backward.frontier.size():
            ahead, behind = forward.frontier.first().priority, backward.frontier.first().priority
            # The two sides' g add up, but g + h already stands for a whole path.
            least = max(ahead, behind) if forward.h_weight else ahead + behind
            if self.meeting.cost <= least:
                break
            if forward.frontier.size() <= backward.frontier.size():
                first = forward.tree.size.nodes
                forward.expand(forward.take())
                for node in range(first, forward.tree.size.nodes):
                    self.consider(node, backward.tree.index.find(forward.tree.states[node]))
            else:
                first = backward.tree.size.nodes
                backward.expand(backward.take())
                for node in range(first, backward.tree.size.nodes):
                    self.consider(forward.tree.index.find(backward.tree.states[node]), node)
        return self.meeting.forward

    def consider(self, forward: int, backward: int) -> None:
        if forward != NO_NODE and backward != NO_NODE:
            meeting = self.meeting
            cost = self.forward.tree.nodes[forward].cost + self.backward.tree.nodes[backward].cost
            if cost < meeting.cost:
                meeting.cost, meeting.forward, meeting.backward = cost, forward, backward
                self.trace.meet(forward, cost)


def _half(
    puzzle: Puzzle[Any], task: Task, weights: tuple[float, float], capacity: int | None
) -> BestFirst:
    """A search with half the memory. Two paths join only at one state, not at its mirror image."""
    fits = capacity_for(task.puzzle, task.memory // 2, ENTRY_BYTES)
    tree = Tree(puzzle, min(capacity or fits, fits), by_key=False)
    return BestFirst(puzzle, task, weights, tree=tree)


def _forward_moves(puzzle: Puzzle[Any], backward_moves: list[int]) -> list[int]:
    """The moves to the goal, from the state that these moves from the goal lead to."""
    backwards, moves = puzzle.backwards(), []
    state = backwards.start
    for backward_move in backward_moves:
        later, state = state, backwards.play(state, backward_move)
        ways = [
            (puzzle.cost(state, m), m)
            for m in puzzle.moves(state)
            if puzzle.play(state, m) == later
        ]
        if not ways:
            raise InputError(f"{puzzle.title} is not reversible: no move leads {state} to {later}")
        moves.append(min(ways)[1])
    return moves[::-1]


class TwoWayMethod(PathMethod):
    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        super().accept(puzzle, wanted)
        puzzle.backwards()


class Bidirectional(TwoWayMethod):
    """Uniform-cost search from both ends, which is breadth first where moves cost the same.

    Bidirectional search. Nicholson, 1966; Russell and Norvig, section 3.4.5.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "bidirectional").cost
    418.0
    """

    weights = UNIFORM_COST

    def search(self, task: Task) -> Route | None:
        puzzle, is_informed = task.puzzle, self.weights != UNIFORM_COST
        if is_informed:
            task.prepare()
        search = BidirectionalSearch(task, self.weights)
        run = task.specialise(BidirectionalSearch.run, search, "bidirectional search")
        goal = search.backward.puzzle.start
        if task.run(lambda: run(puzzle.start, goal), search.forward.budget) == NO_NODE:
            return None
        rest = _forward_moves(puzzle, search.backward.tree.moves_to(search.meeting.backward))
        moves = search.forward.tree.moves_to(search.meeting.forward) + rest
        return Route(moves, puzzle.admissible or not is_informed)


class BidirectionalAStar(Bidirectional):
    """A* from both ends, until no cheaper meeting is possible.

    Bidirectional A*, in which each side's h aims at the far end. Pohl, 1971; Russell and Norvig,
    section 3.5.6.

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "bidirectional-astar").cost
    418.0
    """

    weights = A_STAR


class BackwardIdaStar(DepthFirst):
    """IDA* from the goal, which ends at any state that the search from the start has kept."""

    def __init__(self, task: Task, kept: Tree) -> None:
        super().__init__(task.puzzle.backwards(), task, CYCLES, is_informed=True)
        self.kept, self.side, self.meeting = kept, 1, Meeting()

    def total(self, state: Any, cost: float) -> float:
        self.meeting.forward = node = self.kept.index.find(state)
        return math.inf if node == NO_NODE else cost + self.kept.nodes[node].cost


class AStarIdaStar(TwoWayMethod):
    """A* until its memory is full, then IDA* from the goal to meet it.

    It follows BAI, bidirectional A*-IDA* (Kaindl, Kainz, Leeb and Smetana, 1995).

    >>> from plyground.engine import load_game, solve
    >>> solve(load_game("graph:map=romania"), "astar-idastar:keep=4").cost
    418.0
    """

    def __init__(
        self,
        keep: Annotated[int | None, "the most nodes to keep; by default all that fit"] = None,
        nodes: NodeLimit = None,
    ) -> None:
        super().__init__(nodes)
        require_between("keep", keep, 1, 2**30)
        self.keep = keep

    def search(self, task: Task) -> Route | None:
        task.prepare()
        puzzle, forward = task.puzzle, _half(task.puzzle, task, A_STAR, self.keep)
        try:
            moves = forward.find_goal(task)
        except GaveUp:
            moves = self._meet(task, forward.tree)
        return None if moves is None else Route(moves, puzzle.admissible)

    def _meet(self, task: Task, kept: Tree) -> list[int] | None:
        backward = BackwardIdaStar(task, kept)
        backward_moves = backward.deepen(task, float(task.puzzle.heuristic(task.puzzle.start)))
        if backward_moves is None:
            return None
        return kept.moves_to(backward.meeting.forward) + _forward_moves(task.puzzle, backward_moves)
