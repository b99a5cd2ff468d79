"""A trace's tree, as it stands in the end, in the DOT language of Graphviz."""

from collections.abc import Callable

from ..tracing.events import Change, Event, Node
from ..words import printable
from .tracer import Subject

MOST_HELD = 20_000
"""Beyond so many nodes, some are written early. If one changes, it is written again."""

SHAPES = {"max": "house", "min": "invhouse", "chance": "ellipse", "plain": "box"}
PAINTS = {"waiting": "#ffe9a8", "open": "#cfe0ff", "goal": "#bfe8cf", "done": "#f2f0ea"}


class DotWriter:
    def __init__(self, subject: Subject, write: Callable[[str], object]) -> None:
        self.title, self.write, self.held = subject.title, write, dict[Node, Change]()
        write('digraph search {\n  ordering=out; labelloc=t; fontname="sans-serif";\n')
        write('  node [fontname="sans-serif", fontsize=11]; edge [arrowhead=none];\n')

    def __call__(self, event: Event) -> None:
        for change in event.changes:
            was_new = change.node in self.held and self.held[change.node].is_new
            self.held[change.node] = change._replace(is_new=change.is_new or was_new)
        if len(self.held) > MOST_HELD or event.kind == "end":
            for change in self.held.values():
                self._write_node(change)
            self.held.clear()
        if event.kind == "end":
            self.write(f"  label={_quoted(self.title, event.text)};\n}}\n")

    def _write_node(self, change: Change) -> None:
        node, paint = change.node, PAINTS.get(change.status)
        label = _quoted(node.label, change.note, "forgotten" * (change.status == "forgotten"))
        style = f'filled, fillcolor="{paint}"' if paint else "dashed, fontcolor=gray45"
        self.write(f"  n{node.number} [label={label}, shape={SHAPES[node.role]}, style={style}];\n")
        if change.is_new and node.parent:
            self.write(
                f"  n{node.parent.number} -> n{node.number}{'' if paint else ' [style=dashed]'};\n"
            )


def _quoted(*lines: str) -> str:
    """Graphviz gives a meaning to backslashes, and to entities such as &lt;."""
    safe = (printable(line).replace("\\", "\\\\").replace('"', '\\"') for line in lines if line)
    return '"' + "\\n".join(safe).replace("&", "&amp;") + '"'
