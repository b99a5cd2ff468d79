"""What the path methods share."""

from typing import Annotated, Any, NamedTuple

from ...engine.csp.puzzle import ConstraintPuzzle
from ...engine.errors import Unsupported, require_between
from ...engine.method import Answer, Method, Task, Wanted
from ...engine.puzzle import Puzzle
from .cheapest import every_cheapest
from .tree import Repeats

RepeatCheck = Annotated[Repeats, "which repeated states to skip"]
NodeLimit = Annotated[int | None, "give up after so many"]


class Route(NamedTuple):
    moves: list[int]
    is_optimal: bool


class PathMethod(Method):
    tells_its_steps = True

    def __init__(self, nodes: NodeLimit = None) -> None:
        require_between("nodes", nodes, 1, 10**18)
        self.nodes = nodes

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        if isinstance(puzzle, ConstraintPuzzle):
            raise Unsupported(f"it looks for paths, and {puzzle.title} is a constraint puzzle")

    def search(self, task: Task) -> Route | None:
        """None if there is no solution."""
        raise NotImplementedError

    def solve(self, task: Task) -> Answer:
        task.node_limit = self.nodes and task.stop_flag.nodes + self.nodes
        route = self.search(task)
        if route is None:
            return Answer("unsolvable", reason="no goal can be reached from the start")
        cost = task.puzzle.replay(route.moves)
        if task.wanted != "one":
            return every_cheapest(task, cost)
        return Answer("solved", route.moves, cost=cost, optimal=route.is_optimal or cost == 0)
