"""A trace as JSON Lines: a header, and then an object for each event."""

from collections.abc import Callable
from typing import Any

from ..files.storage import to_json
from ..tracing.events import Change, Event
from .tracer import Subject

FORMAT, VERSION = "plyground-trace", 1


class JsonWriter:
    def __init__(self, subject: Subject, write: Callable[[str], object]) -> None:
        self.game, self.write = subject.game, write
        header = {"format": FORMAT, "version": VERSION, "game": subject.game.title}
        header |= {"search": subject.searcher, "position": self.game.format_position(subject.state)}
        write(to_json(header) + "\n")

    def __call__(self, event: Event) -> None:
        self.write(to_json(fields_of(event) | self._changes(event)) + "\n")

    def _changes(self, event: Event) -> dict[str, Any]:
        return {"changes": [*map(self._change, event.changes)]} if event.changes else {}

    def _change(self, change: Change) -> dict[str, Any]:
        node, fields = change.node, {"status": change.status, "note": change.note}
        if change.is_new:
            position = None if node.state is None else self.game.format_position(node.state)
            fields |= {"parent": node.parent and node.parent.number, "label": node.label}
            fields |= {"role": node.role, "round": node.round, "position": position}
        return {"node": node.number, **fields}


def fields_of(event: Event) -> dict[str, Any]:
    node = event.node
    fields = {"event": event.kind, "text": event.text}
    fields |= {"node": node and node.number, "label": node and node.label, **event.facts}
    if event.kind == "end" and event.tables:
        fields["costs"] = {row[0]: row[1] for table in event.tables for row in table.rows}
    return fields
