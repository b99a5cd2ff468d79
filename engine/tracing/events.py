"""What a trace is made of. Every view of one, from text to the window, shows just these."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..scene import Scene

Role = Literal["max", "min", "chance", "plain"]
Status = Literal["unseen", "waiting", "open", "done", "cut", "forgotten", "goal"]
"""How a node stands.

unseen     known to be there, but not yet visited
waiting    in the frontier
open       being searched
done       searched
cut        cut off, skipped, or a dead end
forgotten  dropped from memory
goal       on the way to the answer
"""


@dataclass(eq=False, slots=True)
class Node:
    """A node of the search tree. A state that is searched twice has two."""

    number: int
    parent: "Node | None"
    label: str
    """The move that leads here, or the name of the state."""
    role: Role
    state: Any
    round: int
    """A search that starts again, as iterative deepening does, has a tree for each round."""
    depth: int

    def path(self) -> list["Node"]:
        """From the root to this node."""
        path, node = list[Node](), self
        while node:
            path.append(node)
            node = node.parent
        return path[::-1]


class Change(NamedTuple):
    """From this step on, a node is shown thus."""

    node: Node
    status: Status
    note: str
    is_new: bool = False


class Table(NamedTuple):
    title: str
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]

    def upright(self) -> "Table":
        """For a narrow space: a wide table with its rows as columns."""
        if len(self.heading) <= 6:
            return self
        heading, *rows = zip(self.heading, *self.rows, strict=True)
        return Table(self.title, heading, rows)


class Question(NamedTuple):
    """For practice: what a student can work out before a step is shown."""

    text: str
    answer: str | float
    choices: Sequence[str] = ()
    """With none, the answer is a number."""


class Event(NamedTuple):
    """One step of a search."""

    kind: str
    text: str
    """One plain sentence."""
    node: Node | None
    facts: Mapping[str, Any]
    """The step's numbers and names, as plain data."""
    changes: Sequence[Change] = ()
    tables: Sequence[Table] = ()
    board: Callable[[], Scene | None] | None = None
    """What to show in place of the board of the node's state."""
    question: Question | None = None


def number(value: float) -> str:
    """
    >>> number(3.0), number(-math.inf), number(0.123456), number(12345.678), number(-1e-17)
    ('3', '-∞', '0.123', '12345.68', '-1e-17')
    """
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if not 1 <= abs(value) < 1e15:
        return f"{value + 0.0:.3g}"
    return f"{value:.{3 if abs(value) < 100 else 2}f}".rstrip("0").rstrip(".")


def listed(names: Sequence[str], most: int = 8) -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"]), listed("abcde", most=2)
    ('a', 'a, b and c', 'a, b and 3 more')
    """
    parts = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else [*names]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def after(node: Node) -> str:
    """Where a node is, by the last few moves that lead to it."""
    if not node.parent:
        return "At the root"
    labels = []
    while node.parent and len(labels) < 6:
        labels.append(node.label)
        node = node.parent
    return f"After {'… ' * bool(node.parent)}{' '.join(reversed(labels))}"
