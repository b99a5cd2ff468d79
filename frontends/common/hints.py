"""A move in a puzzle, and the reason for it."""

from typing import Any, NamedTuple

from ...engine.agent import Turn
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle
from ...engine.csp.reasons import next_step
from ...engine.errors import GaveUp
from ...engine.method import Answer
from ...engine.puzzle import Puzzle
from ...engine.solving import carry_out, task_of
from .par import SECONDS, Grade, grade_of_moves

TRIAL_SECONDS = 1


class Hint(NamedTuple):
    move: int
    reason: str


def hint_for(turn: Turn, spent: Grade | None, par: Grade | None) -> Hint:
    """`spent` is what the moves so far have cost."""
    puzzle: Any = turn.game

    def solve(state: Any, seconds: float = TRIAL_SECONDS) -> Answer:
        return carry_out(task_of(turn, puzzle.starting_at(state), seconds), None)

    answer = solve(turn.state, SECONDS)
    if answer.status == "unsolvable" and isinstance(puzzle, ConstraintPuzzle):
        answer = solve(puzzle.afresh().start, SECONDS)
    if answer.status != "solved":
        opening = (
            "the search gave up" if answer.status == "gave-up" else "there is no solution from here"
        )
        raise GaveUp(f"{opening}: {answer.reason}")
    if answer.values is None or not isinstance(puzzle, ConstraintPuzzle):
        return _on_a_path(puzzle, turn.state, answer, spent, par)
    state: Assignment = turn.state
    variable, reason = next_step(puzzle, state, answer.values, solve)
    grade = puzzle.grade(answer.values)
    if grade and par and par.numbers and answer.optimal and grade[0] > par.numbers:
        reason += ". But par needs a change to your entries"
    return Hint(puzzle.move_for(variable, answer.values[variable]), reason)


def _on_a_path(
    puzzle: Puzzle[Any], state: Any, answer: Answer, spent: Grade | None, par: Grade | None
) -> Hint:
    rest = grade_of_moves(puzzle, state, answer.moves)
    reason = (
        f"it begins {'a best' if answer.optimal else 'a'} way from here, with {rest.words} to go"
    )
    if (
        spent
        and par
        and answer.optimal
        and spent.numbers[0] + rest.numbers[0] > par.numbers[0] + 1e-6
    ):
        reason += ". For par, undo first"
    return Hint(answer.moves[0], reason)
