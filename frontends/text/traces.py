"""The first steps of a search, in words and as a tree."""

from collections.abc import Iterator
from typing import Any

from rich.text import Text

from ...engine.puzzle import Puzzle
from ...engine.tracing.recorder import Expansion, Recorder
from ..wording import plain
from .console import out

LARGEST_TREE = 60


def as_data(puzzle: Puzzle[Any], trace: Recorder) -> list[str]:
    """The states in the order of expansion, or a line for each search path."""
    states = [puzzle.format_position(step.state) for step in trace.expansions]
    return [*states, *map(" ".join, _branches(puzzle, trace)), *trace.remarks]


def as_text(puzzle: Puzzle[Any], trace: Recorder) -> Text:
    lines, steps = [], as_data(puzzle, trace)
    if trace.expansions and not any(" " in step for step in steps):
        lines += [
            plain("Order of expansion: ", "bold")
            + plain(" ".join(steps) + " ..." * trace.is_cut_short)
        ]
    elif trace.expansions and len(steps) > LARGEST_TREE:
        lines += [plain("Order of expansion:", "bold")]
        lines += [plain(f"{number:>4}  {step}") for number, step in enumerate(steps, start=1)]
    if 0 < len(trace.expansions) <= LARGEST_TREE:
        lines += [plain("The nodes that were expanded, numbered in that order:", "bold")]
        lines += _tree(puzzle, trace.expansions, None, "")
    if trace.branches:
        words = (word for branch in _branches(puzzle, trace) for word in branch[:-1])
        order = dict.fromkeys(word.rpartition("=")[0] for word in words)
        lines.append(plain("Order of assignment: ", "bold") + plain(" ".join(order)))
    lines += [] if trace.expansions else map(plain, steps)
    if trace.is_cut_short:
        lines.append(plain(f"Only the first {trace.limit} steps are shown.", "dim"))
    return Text("\n").join(lines or [plain("This search has no steps to show.", "dim")])


def _tree(
    puzzle: Puzzle[Any], steps: list[Expansion], parent: int | None, indent: str
) -> Iterator[Text]:
    last, other, trunk = (
        ("└─", "├─", "│ ") if out.encoding.startswith("utf") else ("`-", "|-", "| ")
    )
    children = [number for number, step in enumerate(steps) if step.parent == parent]
    for number in children:
        step, is_last = steps[number], number == children[-1]
        twig = "" if parent is None else last if is_last else other
        facts = f"  cost {step.cost:g}" + "  (from the goal)" * (step.is_backwards and not twig)
        if not step.is_backwards and step.estimate:
            facts += f", estimate {step.estimate:g}"
        name = plain(puzzle.format_position(step.state), "bold green" * puzzle.solved(step.state))
        yield Text.assemble((f"{indent}{twig}{number + 1} ", "dim"), name, (facts, "dim"))
        yield from _tree(puzzle, steps, number, indent + (twig and ("  " if is_last else trunk)))


def _branches(puzzle: Puzzle[Any], trace: Recorder) -> list[list[str]]:
    """Each search path as words. Hidden variables are left out."""
    if not trace.branches:
        return []
    model, _ = puzzle.constraints()
    return [
        [f"{model.names[v]}={model.value(v, code)}" for v, code in steps if v < model.visible]
        + [f"({ending})"]
        for steps, ending in trace.branches
    ]
