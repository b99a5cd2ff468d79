"""A trace as text: a numbered sentence for each step, and at the end the tree if it is small.

A backtracking search is written as exercises ask for it: the order of assignment, and then one
search path a line. The sentences follow, if there is inference to tell of.
"""

import tempfile
from collections.abc import Callable, Iterator

from ..tracing.events import Event, Table
from ..words import printable
from .playback import REMARKS, SIGNS, Playback, outline
from .tracer import Subject

LARGEST_TREE, LONGEST_ORDER, MOST_HELD, DEEPEST = 120, 200, 5000, 12
TABULATED = ("select", "message", "end")
"""The events whose tables are written."""


class TextWriter:
    def __init__(self, subject: Subject, write: Callable[[str], object]) -> None:
        self.write = lambda line: write(printable(line).replace("\n", "\\n") + "\n")
        self.steps, self.round, self.playback = 0, 0, Playback()
        self.expanded: list[str] = []
        self.paths: SearchPaths | None = None
        self.write(subject.title)

    def __call__(self, event: Event) -> None:
        self.steps += 1
        if self.steps == 1 and "variables" in event.facts:
            self.paths = SearchPaths(event.facts["variables"], self.write)
        if self.paths and event.kind != "end":
            self.paths.add(event, self._lines(event))
            return
        if self.paths:
            self.paths.finish()
            if not self.paths.has_inference:
                self.write(event.text)
                return
        self._remember(event)
        for line in self._lines(event):
            self.write(line)
        if event.kind == "end":
            self._sum_up()

    def _lines(self, event: Event) -> Iterator[str]:
        is_nested = event.node and event.kind != "end" and "position" not in event.facts
        indent = "  " * min(event.node.depth, DEEPEST) if event.node and is_nested else ""
        margin = f"{'':>7}{indent}"
        if len(frontier := event.facts.get("frontier", ())) > 0:
            side = " from the goal" * ("backwards" in event.facts)
            yield f"{margin}Frontier{side}: {', '.join(frontier)}"
        yield f"{self.steps:>5}  {indent}{event.text}"
        yield from (f"{margin}  {row}" for row in event.facts.get("rows", ()))
        is_worth_it = event.kind in TABULATED and not self.paths
        for table in event.tables if is_worth_it else ():
            yield from (f"{margin}  {line}" for line in table_lines(table))

    def _remember(self, event: Event) -> None:
        if event.node and event.node.round > self.round:
            self.round, self.playback = event.node.round, Playback()
        if len(self.playback.events) <= 20 * LARGEST_TREE:
            self.playback.add(event)
        if event.kind == "expand" and "position" in event.facts and event.node:
            self.expanded += [event.node.label] * (len(self.expanded) <= LONGEST_ORDER)

    def _sum_up(self) -> None:
        if self.expanded:
            joint = ", " if any(" " in name for name in self.expanded) else " "
            more = f"{joint}…" * (len(self.expanded) > LONGEST_ORDER)
            self.write(f"Order of expansion: {joint.join(self.expanded[:LONGEST_ORDER])}{more}")
        last = len(self.playback.events) - 1
        is_whole = self.playback.events[last].kind == "end" and not self.paths
        if is_whole and 1 < self.playback.size(last) <= LARGEST_TREE:
            self.write("")
            for lines, (node, status, note, *_) in outline(self.playback.tree(last)):
                words = [
                    SIGNS[node.role],
                    node.label,
                    f" {note}" * bool(note),
                    REMARKS.get(status, ""),
                ]
                self.write(lines + " ".join(filter(None, words)))


class SearchPaths:
    """The order comes first, so paths wait until each variable has had its turn, or many have."""

    def __init__(self, variables: list[str], write: Callable[[str], object]) -> None:
        self.unassigned, self.order, self.write = dict.fromkeys(variables), list[str](), write
        self.held: list[str] | None = []
        self.sentences = tempfile.SpooledTemporaryFile(  # noqa: SIM115
            2**20, "w+", encoding="utf-8", errors="replace"
        )
        self.has_inference = False

    def add(self, event: Event, lines: Iterator[str]) -> None:
        self.sentences.writelines(f"{line}\n" for line in lines)
        self.has_inference |= event.kind in ("prune", "flip")
        if event.kind == "assign" and (name := event.facts["variable"]) in self.unassigned:
            del self.unassigned[name]
            self.order.append(name)
        if path := search_path(event):
            self.write(path) if self.held is None else self.held.append(path)
        if self.held is not None and (not self.unassigned or len(self.held) == MOST_HELD):
            self._release()

    def _release(self) -> None:
        rest = f", and not yet reached: {' '.join(self.unassigned)}" * bool(self.unassigned)
        for line in (
            f"Order of assignment: {' '.join(self.order) or 'none'}{rest}",
            *(self.held or ()),
        ):
            self.write(line)
        self.held = None

    def finish(self) -> None:
        if self.held is not None:
            self._release()
        with self.sentences as file:
            if self.has_inference:
                self.write("")
                self.write("Step by step:")
                file.seek(0)
                for line in file:
                    self.write(line.removesuffix("\n"))


def search_path(event: Event) -> str:
    """The assignments that lead to a solution or a dead end, if this event is one."""
    if "path" not in event.facts:
        return ""
    ending = "(solution)" if event.kind == "solution" else "(backtrack)"
    return " ".join([*event.facts["path"], ending])


def table_lines(table: Table, indent: str = "  ") -> list[str]:
    """Its first column is on the left, and the others on the right."""
    rows = [row for row in (table.heading, *table.rows) if row]
    columns = max(map(len, rows), default=0)
    widths = [max(len(row[n]) for row in rows if len(row) == columns) for n in range(columns)]
    gap = " " if columns > 4 else "  "
    lines = [
        gap.join(
            cell.rjust(widths[n]) if n else cell.ljust(widths[0]) for n, cell in enumerate(row)
        )
        for row in rows
    ]
    return [f"{table.title}:", *(f"{indent}{line}".rstrip() for line in lines)]


def in_brief(event: Event) -> list[str]:
    """What an event adds to the `trace` of a command's JSON."""
    if "position" in event.facts:
        return [event.facts["position"]] * (event.kind == "expand")
    if event.kind == "flip":
        return [f"{event.facts['variable']}={event.facts['value']} (repair)"]
    if "path" in event.facts:
        return [search_path(event)]
    tables = (
        line for table in event.tables if event.kind == "message" for line in table_lines(table)
    )
    return ["\n".join([event.text, *event.facts.get("rows", ()), *tables])] * (
        "step" in event.facts
    )
