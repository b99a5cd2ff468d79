"""What the constraint methods share."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...engine.csp.constraints import NO_LIMIT
from ...engine.csp.flattening import CHECKING, flatten
from ...engine.csp.model import Model
from ...engine.csp.puzzle import ConstraintPuzzle
from ...engine.errors import GaveUp, InputError
from ...engine.method import Answer, Method, Task, Wanted
from ...engine.primitives.budget import Stopped
from ...engine.puzzle import Puzzle

Codes = Sequence[int]
"""A code for each variable."""
Limits = Sequence[int]
"""The most that each objective may be."""

VALUE_BYTES = 100


class Tally(NamedTuple):
    solutions: int
    kept: list[Codes]


class Search:
    """One method at work on one problem."""

    def __init__(self, task: Task, model: Model, givens: Mapping[int, int]) -> None:
        self.task, self.model, self.givens = task, model, givens

    def first(self, limits: Limits) -> Codes | None:
        """Some solution within the limits, or None if it is proved that there is none."""
        raise NotImplementedError

    def every(self, limits: Limits, keep: int) -> Tally:
        """How many solutions there are, and so many of them."""
        raise NotImplementedError

    def improve(self, codes: Codes, objective: int, limits: Limits) -> Iterator[Codes]:
        """Branch and bound: better and better solutions. If it ends, the last one is the best.

        The cost of the best so far is a bound, and the next search prunes what cannot beat it.
        See Land and Doig (1960); for constraints, Van Hentenryck (1989).

        >>> from plyground.engine import load_game, solve
        >>> answer = solve(load_game("coloring:colors=min"), "mac")
        >>> answer.cost, answer.optimal
        (3, True)
        """
        tighter, total = [*limits], self.model.objectives[objective].total
        while True:
            tighter[objective] = total(codes) - 1
            if (better := self.first(tighter)) is None:
                return
            yield (codes := better)

    def close(self) -> None:
        """The task is over."""


class ConstraintMethod(Method):
    tells_its_steps = True
    decomposition = CHECKING
    """How it wants formulas taken apart."""

    def accept(self, puzzle: Puzzle[Any], wanted: Wanted) -> None:
        if not isinstance(puzzle, ConstraintPuzzle):
            puzzle.constraints()

    def start(self, task: Task, model: Model, givens: Mapping[int, int]) -> Search:
        raise NotImplementedError

    def solve(self, task: Task) -> Answer:
        task.backtracks = task.backtracks or 0
        model, givens = task.puzzle.constraints()
        search = self.start(task, flatten(model, self.decomposition), givens)
        try:
            return _answer(task, search)
        finally:
            search.close()


def _answer(task: Task, search: Search) -> Answer:
    model, limits = search.model, [NO_LIMIT] * len(search.model.objectives)
    unsolvable = Answer("unsolvable", reason="no assignment meets every constraint")
    if limits or task.wanted == "one":
        if (codes := search.first(limits)) is None:
            return unsolvable
        try:
            for number, objective in enumerate(model.objectives):
                for codes in search.improve(codes, number, limits):  # noqa: B007, B020
                    pass
                limits[number] = objective.total(codes)
        except (Stopped, GaveUp):
            if task.wanted != "one":
                raise
            return _checked(task.puzzle, model, codes, is_optimal=False)
        if task.wanted == "one":
            return _checked(task.puzzle, model, codes, is_optimal=True)
    room = task.memory // (VALUE_BYTES * max(1, len(model.names)))
    count, kept = search.every(limits, max(1, room) if task.wanted == "all" else 1)
    if not count:
        return unsolvable
    if task.wanted == "all" and len(kept) < count:
        raise GaveUp(f"its {count:,} solutions do not fit in memory; use --count")
    listed = [_as_data(task.puzzle, codes) for codes in kept] if task.wanted == "all" else None
    return replace(_checked(task.puzzle, model, kept[0], True), count=count, solutions=listed)


def _checked(puzzle: Puzzle[Any], model: Model, codes: Codes, is_optimal: bool) -> Answer:
    """A solution of the model, once the puzzle's own rules have passed it."""
    if not isinstance(puzzle, ConstraintPuzzle):
        moves = puzzle.moves_to(codes)
        return Answer("solved", moves, cost=puzzle.replay(moves), optimal=is_optimal)
    values = _lawful_values(puzzle, codes)
    cost = puzzle.solution_cost(values)
    if cost is None and model.cost_of:
        cost = model.cost_of(codes)
    return Answer(
        "solved",
        solution=puzzle.solution(values),
        values=values,
        cost=cost,
        optimal=is_optimal if model.objectives else None,
    )


def _lawful_values(puzzle: ConstraintPuzzle, codes: Codes) -> Sequence[Any]:
    values = puzzle.values_of(codes)
    for fault in puzzle.faults(values):
        raise InputError(f"the model of {puzzle.title} allows what its rules do not: {fault.text}")
    return values


def _as_data(puzzle: Puzzle[Any], codes: Codes) -> Any:
    if isinstance(puzzle, ConstraintPuzzle):
        return puzzle.solution(_lawful_values(puzzle, codes))
    puzzle.replay(moves := puzzle.moves_to(codes))
    return puzzle.names_of(puzzle.start, moves)
