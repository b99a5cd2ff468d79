"""How good a solution of a puzzle is, beside the best: its *par*."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...engine.agent import Turn
from ...engine.csp.puzzle import ConstraintPuzzle
from ...engine.puzzle import Puzzle
from ...engine.referee import Referee
from ...engine.solving import carry_out, task_of
from ..wording import count

SECONDS = 15


class Grade(NamedTuple):
    numbers: tuple[float, ...]
    """Less is better. There are none if they cannot be told."""
    words: str
    is_proved: bool = True
    """For a par: whether nothing can be better."""


def has_cost(puzzle: Puzzle[Any]) -> bool:
    return not isinstance(puzzle, ConstraintPuzzle) or bool(puzzle.model.goals)


def grade_of_moves(puzzle: Puzzle[Any], state: Any, moves: Sequence[int]) -> Grade:
    cost = 0.0
    for move in moves:
        state, cost = puzzle.play(state, move), cost + puzzle.cost(state, move)
    is_count = puzzle.equal_costs and cost == len(moves)
    return Grade((round(cost, 9),), count(len(moves), "move") if is_count else f"cost {cost:.10g}")


def grade_of(referee: Referee) -> Grade | None:
    """Of the moves so far; or in a constraint puzzle, of a finished solution."""
    puzzle: Any = referee.game
    if not isinstance(puzzle, ConstraintPuzzle):
        return grade_of_moves(puzzle, referee.start, [step.move for step in referee.history])
    grade = puzzle.grade(referee.state.values) if referee.winner is not None else None
    return grade and Grade(*grade)


def find_par(turn: Turn) -> Grade | None:
    """None if no solution is found."""
    task = task_of(turn, seconds=SECONDS)
    answer, puzzle = carry_out(task, None), task.puzzle
    if answer.status != "solved":
        return None
    if answer.values is None or not isinstance(puzzle, ConstraintPuzzle):
        grade = grade_of_moves(puzzle, turn.state, answer.moves)
    else:
        grade = Grade(*(puzzle.grade(answer.values) or ((), f"{puzzle.model.aim} {answer.cost:g}")))
    return grade._replace(is_proved=bool(answer.optimal))


def is_best(referee: Referee, par: Grade | None) -> bool:
    puzzle: Any = referee.game
    if not has_cost(puzzle):
        return True
    grade = grade_of(referee)
    return bool(grade and par and par.is_proved and par.numbers and grade.numbers <= par.numbers)


def verdict(referee: Referee, par: Grade | None) -> tuple[str, str]:
    """A headline and a sentence, for a puzzle whose goal has been reached."""
    puzzle: Any = referee.game
    grade = grade_of(referee)
    if not has_cost(puzzle):
        return "Solved!", ""
    if is_best(referee, par) and grade:
        return "Solved at par!", f"With {grade.words}, nothing is better."
    if not (par and grade and par.numbers):
        return "Finished", " ".join(
            filter(None, [grade and f"It has {grade.words}.", par and f"Par is {par.words}."])
        )
    if grade.numbers <= par.numbers:
        return "Finished", f"With {grade.words}, no better is known, though one may exist."
    return "Finished, but over par", f"This has {grade.words}, and the best has {par.words}."
