"""The next step in a constraint puzzle, with a reason that a person can check."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..method import Answer
from ..tracing.events import listed
from .constraints import AllDifferent
from .puzzle import Assignment, ConstraintPuzzle, Values

MOST_TRIED, MOST_SOLVED = 3000, 30
"""Values that are put to the rules, and values that are put to a solver."""


class Deduction(NamedTuple):
    variable: int
    reason: str


def next_step(
    puzzle: ConstraintPuzzle,
    state: Assignment,
    solution: Values,
    solve: Callable[[Assignment], Answer],
) -> Deduction:
    """A variable that should get its value in the solution. A wrong entry comes first."""
    values = state.values
    if wrong := [n for n, value in enumerate(values) if value not in (None, solution[n])]:
        if fault := next((f for f in puzzle.faults(values) if {*f.variables} & {*wrong}), None):
            return Deduction(min({*fault.variables} & {*wrong}), f"at present {fault.text}")
        return Deduction(wrong[0], "no solution keeps all the present entries")
    blanks = [n for n, value in enumerate(values) if value is None]
    if sum(len(puzzle.choices(n)) for n in blanks) > MOST_TRIED:
        return Deduction(blanks[0], "it is part of a solution")
    broken = {n: _broken_rules(puzzle, state, n) for n in blanks}
    allowed = {n: [v for v in puzzle.choices(n) if v not in broken[n]] for n in blanks}
    for n in (n for n in blanks if allowed[n] == [solution[n]]):
        return Deduction(n, _by_elimination(puzzle, broken[n]))
    for deduction in _only_places(puzzle, values, solution, allowed):
        return deduction
    variable = min(blanks, key=lambda n: len(allowed[n]))
    others = [value for value in allowed[variable] if value != solution[variable]]
    return Deduction(variable, _by_trial(puzzle, state, solution, variable, others, solve))


def _broken_rules(puzzle: ConstraintPuzzle, state: Assignment, variable: int) -> dict[Any, str]:
    faults = {}
    for value in puzzle.choices(variable):
        tried = puzzle.play(state, puzzle.move_for(variable, value))
        if fault := next(iter(puzzle.faults(tried.values)), None):
            faults[value] = fault.text
    return faults


def _by_elimination(puzzle: ConstraintPuzzle, broken: dict[Any, str]) -> str:
    """The example is of the rule that rules out the fewest values, which is the easiest to miss."""
    if not broken:
        return "it has no other value"
    rules = Counter(why.partition(" ")[0] for why in broken.values())
    value = min(reversed(broken), key=lambda value: rules[broken[value].partition(" ")[0]])
    return f"any other value breaks a rule; with {puzzle.value_name(value)}, {broken[value]}"


def _only_places(
    puzzle: ConstraintPuzzle, values: Values, solution: Values, allowed: dict[int, list[Any]]
) -> Iterator[Deduction]:
    """A group that must use every value has only one place left for one of them."""
    model = puzzle.model
    for group in model.constraints:
        if not isinstance(group, AllDifferent) or any(group.offsets or ()):
            continue
        codes = {code for variable in group.scope for code in model.domains[variable]}
        if len(codes) == len(group.scope) and max(group.scope) < model.visible:
            blanks = [variable for variable in group.scope if values[variable] is None]
            for variable in blanks:
                if sum(solution[variable] in allowed[other] for other in blanks) == 1:
                    name = group.name or listed([model.names[v] for v in group.scope], 4)
                    word = puzzle.value_name(solution[variable])
                    yield Deduction(variable, f"nothing else in {name} can take {word}")


def _by_trial(
    puzzle: ConstraintPuzzle,
    state: Assignment,
    solution: Values,
    variable: int,
    others: list[Any],
    solve: Callable[[Assignment], Answer],
) -> str:
    best, names = puzzle.grade(solution), listed([*map(puzzle.value_name, others)])
    is_only_worse = False
    for value in others:
        answer = (
            solve(puzzle.play(state, puzzle.move_for(variable, value)))
            if len(others) <= MOST_SOLVED
            else None
        )
        if answer is None or answer.status == "gave-up":
            return "it is part of a solution"
        if answer.values is not None:
            grade = puzzle.grade(answer.values)
            if not (best and grade and answer.optimal and grade[0] > best[0]):
                return f"it is part of a solution, though {puzzle.value_name(value)} would also do"
            is_only_worse = True
    ending = "to a worse solution, or to none" if is_only_worse else "to a dead end further on"
    return f"{names} would break no rule yet, but would lead {ending}"
