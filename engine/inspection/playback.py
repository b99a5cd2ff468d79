"""A whole trace in memory, and how its tree stands at each step. Steps count from 0."""

import bisect
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..tracing.events import Event, Node, Status, Table


class Shown(NamedTuple):
    """A node at one step."""

    node: Node
    status: Status
    note: str
    children: int
    is_unfolded: bool
    is_last: bool
    """Among its siblings."""


class Playback:
    def __init__(self) -> None:
        self.events: list[Event] = []
        self._looks: dict[Node, list[tuple[int, Status, str]]] = {}
        self._below: dict[Node | int, list[Node]] = {}
        """A node's children, or by the number of a round its roots."""
        self._births: dict[int, list[int]] = {}

    def add(self, event: Event) -> None:
        step = len(self.events)
        for node, status, note, is_new in event.changes:
            self._looks.setdefault(node, []).append((step, status, note))
            if is_new:
                self._below.setdefault(node.parent or node.round, []).append(node)
                self._births.setdefault(node.round, []).append(step)
        self.events.append(event)

    @property
    def summary(self) -> list[Table]:
        """What the closing event adds, which is worth showing at every step."""
        return [
            table for event in self.events[-1:] if event.kind == "end" for table in event.tables
        ]

    def size(self, step: int) -> int:
        """The nodes that this step's round has in the end."""
        node = self.events[step].node
        return len(self._births.get(node.round, ())) if node else 0

    def tree(
        self, step: int, is_unfolded: Callable[[Node], bool] = lambda _: True
    ) -> Iterator[Shown]:
        """Each node before its children."""
        focus = self.events[step].node
        waiting = self._listed(focus.round, step) if focus else []
        while waiting:
            node, is_last = waiting.pop()
            looks, children = self._looks[node], self._listed(node, step)
            _, status, note = looks[bisect.bisect(looks, step, key=lambda look: look[0]) - 1]
            is_open = bool(children) and is_unfolded(node)
            yield Shown(node, status, note, len(children), is_open, is_last)
            waiting += children if is_open else []

    def _listed(self, above: Node | int, step: int) -> list[tuple[Node, bool]]:
        """Last first, for a stack."""
        nodes = [node for node in self._below.get(above, ()) if self._looks[node][0][0] <= step]
        return [(node, node is nodes[-1]) for node in reversed(nodes)]


SIGNS = {"max": "▲", "min": "▼", "chance": "●", "plain": ""}
REMARKS = {"cut": "✗", "forgotten": "(forgotten)", "goal": "★"}


def outline(tree: Iterator[Shown], deepest: int = 40) -> Iterator[tuple[str, Shown]]:
    """Each node with the lines that lead to it. Further down than `deepest`, they stop growing."""
    trunks: list[str] = []
    for shown in tree:
        depth = shown.node.depth
        del trunks[max(0, depth - 1) :]
        twig = ("└─" if shown.is_last else "├─") * (depth > 0)
        yield "".join(trunks[:deepest]) + twig, shown
        trunks += ["  " if shown.is_last else "│ "] * (depth > 0)
