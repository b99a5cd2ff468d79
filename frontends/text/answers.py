"""What a method found, in words."""

from collections.abc import Sequence
from typing import Any

from rich import box
from rich.table import Table
from rich.text import Text

from ...engine.csp.puzzle import Assignment, ConstraintPuzzle
from ...engine.method import Answer
from ...engine.puzzle import Puzzle
from ..wording import count, duration, plain
from .board import diagram

MOST_CELLS = 2000
STYLES = {"solved": "green", "unsolvable": "yellow", "gave-up": "red"}


def _number(value: float) -> str:
    return f"{value:,.10g}"


def _verdict(puzzle: Puzzle[Any], answer: Answer) -> str:
    if answer.status != "solved":
        return f"{'Unsolvable' if answer.status == 'unsolvable' else 'Gave up'}: {answer.reason}."
    text = "Solved" + f" in {count(len(answer.moves), 'move')}" * (answer.values is None)
    if answer.cost is not None and (answer.values is not None or answer.cost != len(answer.moves)):
        aim = puzzle.model.aim if isinstance(puzzle, ConstraintPuzzle) else "cost"
        text += f" at {aim} {_number(answer.cost)}"
    text += {True: ", optimal", False: ", not proved optimal", None: ""}[answer.optimal]
    if answer.count is not None:
        text += f"; {count(answer.count, 'solution')}" + " as good" * bool(answer.optimal)
    return text + "."


def _effort(answer: Answer) -> str:
    facts = [count(answer.nodes, "node" if answer.backtracks is None else "assignment")]
    if answer.backtracks is not None:
        facts.append(count(answer.backtracks, "backtrack"))
    if branching := answer.branching:
        facts.append(f"branching {branching:.2f}")
    return f"{answer.method}: {', '.join(facts)}, {duration(answer.seconds)}"


def _one_line(solution: Any) -> str:
    if isinstance(solution, dict):
        return " ".join(f"{name}={value}" for name, value in solution.items())
    return " ".join(map(str, solution)) if isinstance(solution, list) else str(solution)


def _solutions(puzzle: Puzzle[Any], answer: Answer) -> list[str]:
    if answer.status != "solved":
        return []
    first = (
        puzzle.names_of(puzzle.start, answer.moves) if answer.values is None else answer.solution
    )
    return [*map(_one_line, answer.solutions or [first])]


def in_brief(puzzle: Puzzle[Any], answer: Answer, label: str) -> Text:
    head = plain(label + _verdict(puzzle, answer)) + plain(f" ({_effort(answer)})", "dim")
    return Text("\n").join([head, *(plain(f"  {line}") for line in _solutions(puzzle, answer))])


def in_full(puzzle: Puzzle[Any], answer: Answer) -> Text:
    lines = [plain(line) for line in _solutions(puzzle, answer) if line]
    if isinstance(puzzle, ConstraintPuzzle) and answer.values and not answer.solutions:
        is_small = len(answer.values) <= MOST_CELLS
        scene = puzzle.scene(Assignment(tuple(answer.values))) if is_small else None
        lines = [*diagram(scene), Text()] if scene and scene.look != "nodes" else lines
        remarks = [*map(plain, puzzle.describe(answer.values))]
        lines += remarks + [Text()] * bool(remarks)
    verdict = plain(_verdict(puzzle, answer), f"bold {STYLES[answer.status]}")
    return Text("\n").join([*lines, verdict, plain(_effort(answer), "dim")])


def comparison(answers: Sequence[Answer]) -> Table:
    """The best results first, and among equal ones the quickest."""
    columns: dict[str, Any] = {
        "cost": lambda a: a.cost is not None and _number(a.cost),
        "solutions": lambda a: a.count is not None and f"{a.count:,}",
        "nodes": lambda a: f"{a.nodes:,}",
        "backtracks": lambda a: a.backtracks is not None and f"{a.backtracks:,}",
        "branch": lambda a: a.branching and f"{a.branching:.2f}",
        "time": lambda a: duration(a.seconds),
    }
    columns = {name: cell for name, cell in columns.items() if any(map(cell, answers))}
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)
    table.add_column("method", no_wrap=True)
    table.add_column("result", no_wrap=True)
    for name in columns:
        table.add_column(name, justify="right", no_wrap=True)
    for answer in sorted(answers, key=lambda a: (a.status == "gave-up", not a.optimal, a.seconds)):
        cells = (cell(answer) or "" for cell in columns.values())
        table.add_row(
            plain(answer.method),
            plain("optimal" if answer.optimal else answer.status, STYLES[answer.status]),
            *cells,
        )
    return table
