"""Every cheapest solution: the paths along which each state is reached as cheaply as it can be."""

import heapq
import itertools
from collections.abc import Iterator
from typing import Any

from ...engine.errors import GaveUp
from ...engine.method import Answer, Task
from ...engine.primitives.budget import Budget

STATE_BYTES, MOVE_BYTES = 600, 64
DIGITS = 9
"""Costs that agree to so many decimals are equal."""


class CheapestPaths:
    """For each state on the way to a goal, the last steps of its cheapest paths."""

    def __init__(self, task: Task, ceiling: float) -> None:
        self.task, self.puzzle, self.budget = task, task.puzzle, Budget()
        self.ceiling = round(ceiling, DIGITS)
        self.costs: dict[Any, float] = {self.puzzle.start: 0.0}
        self.steps: dict[Any, list[tuple[Any, int]]] = {self.puzzle.start: []}
        self.goals: list[Any] = []
        self.has_free_moves = False

    def explore(self) -> None:
        """Uniform-cost search (Dijkstra, 1959), without the states whose f is above the ceiling.

        `BestFirst` will not serve: it keeps one parent for each state, where this keeps all that
        tie, and its states may lie in compiled code's memory, where `paths` could not read them.
        """
        puzzle, serial = self.puzzle, itertools.count()
        frontier = [(0.0, next(serial), puzzle.start)]
        while frontier and frontier[0][0] <= self.ceiling:
            cost, _, state = heapq.heappop(frontier)
            if cost > self.costs[state]:
                continue
            if puzzle.solved(state):
                self.ceiling = cost
                self.goals.append(state)
            elif not puzzle.is_over(state):
                for move in puzzle.moves(state):
                    if (found := self._step(state, move)) is not None:
                        heapq.heappush(frontier, (self.costs[found], next(serial), found))

    def _step(self, state: Any, move: int) -> Any:
        """Note a move. Returns the state that it leads to, if that is the cheapest way yet."""
        self.budget.spend()
        puzzle, child = self.puzzle, self.puzzle.play(state, move)
        cost = round(self.costs[state] + puzzle.cost(state, move), DIGITS)
        self.has_free_moves |= cost == self.costs[state]
        if cost == self.costs.get(child):
            self.steps[child].append((state, move))
        if child in self.costs and cost >= self.costs[child]:
            return None
        if puzzle.admissible and round(cost + puzzle.heuristic(child), DIGITS) > self.ceiling:
            return None
        if len(self.costs) * STATE_BYTES > self.task.memory:
            raise GaveUp("its memory is full; allow more with --memory")
        self.costs[child], self.steps[child] = cost, [(state, move)]
        return child

    def paths(self) -> Iterator[list[tuple[Any, int]]]:
        """Each solution as its steps. None visits a state twice."""
        for goal in self.goals:
            path, on_path, choices = [], {goal}, [iter(self.steps[goal])]
            if goal == self.puzzle.start:
                yield []
            while choices:
                self.budget.listen()
                step = next((step for step in choices[-1] if step[0] not in on_path), None)
                if step is None:
                    choices.pop()
                    on_path -= {path.pop()[0]} if path else set()
                elif step[0] == self.puzzle.start:
                    yield [step, *reversed(path)]
                else:
                    path.append(step)
                    on_path.add(step[0])
                    choices.append(iter(self.steps[step[0]]))

    def count(self) -> int:
        if self.has_free_moves:
            return sum(1 for _ in self.paths())
        counts = {self.puzzle.start: 1}
        for state in sorted(self.costs, key=self.costs.__getitem__)[1:]:
            counts[state] = sum(counts[before] for before, _ in self.steps[state])
        return sum(counts[goal] for goal in self.goals)


def every_cheapest(task: Task, ceiling: float) -> Answer:
    """`ceiling` is the cost of some solution."""
    task.prepare()
    puzzle, cheapest = task.puzzle, CheapestPaths(task, ceiling)

    def work() -> Answer:
        cheapest.explore()
        count, moves, named = cheapest.count(), [move for _, move in next(cheapest.paths())], None
        if task.wanted == "all":
            if count * len(moves) * MOVE_BYTES > task.memory:
                raise GaveUp(f"its {count:,} solutions do not fit in memory; use --count")
            named = []
            for path in cheapest.paths():
                puzzle.replay(move for _, move in path)
                named.append([puzzle.move_name(*step) for step in path])
        return Answer("solved", moves, None, None, puzzle.replay(moves), True, count, named)

    return task.run(work, cheapest.budget)
