"""Where narrators send their events. It keeps none of them, so a trace can be of any length."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ..game import Game
from ..scene import Scene
from .events import Change, Event, Node, Question, Role, Status, Table, number

USUAL_LIMIT = 10_000

_current: "ContextVar[Recorder | None]" = ContextVar("recorder", default=None)


class CutShort(Exception):
    """Unwinds a search whose trace is as long as it may be."""


class Recorder:
    def __init__(self, listener: Callable[[Event], object], limit: int = USUAL_LIMIT) -> None:
        """The limit counts the closing event too. With 0 there is none."""
        self.listener, self.limit = listener, limit
        self.events = self.nodes = self.round = 0
        self.latest: Event | None = None
        self.summary: Callable[[], Sequence[Table]] = tuple
        """What a narrator has to add at the end."""
        self.graft: tuple[Node, str] | None = None
        """A node below which the next root goes, and its label there."""
        self._changes: dict[Node, Change] = {}

    def begin_round(self) -> None:
        self.round += self.graft is None

    def add(
        self,
        parent: Node | None,
        label: str,
        state: Any,
        status: Status,
        note: str = "",
        role: Role = "plain",
    ) -> Node:
        """A new node, which appears with the next event."""
        if parent is None and self.graft:
            parent, label = self.graft
        depth = parent.depth + 1 if parent else 0
        node = Node(self.nodes, parent, label, role, state, self.round, depth)
        self.nodes += 1
        self._changes[node] = Change(node, status, note, is_new=True)
        return node

    def mark(self, node: Node, status: Status, note: str) -> None:
        """Change how a node is shown, from the next event on."""
        is_new = node in self._changes and self._changes[node].is_new
        self._changes[node] = Change(node, status, note, is_new)

    def tell(
        self,
        kind: str,
        text: str,
        node: Node | None,
        /,
        tables: Sequence[Table] = (),
        board: Callable[[], Scene | None] | None = None,
        question: Question | None = None,
        **facts: Any,
    ) -> None:
        if self.events + 1 == self.limit:
            raise CutShort
        changes, self._changes = [*self._changes.values()], {}
        self._send(Event(kind, text, node, facts, changes, tables, board, question))

    def close(self, text: str, board: Callable[[], Scene | None] | None, **facts: Any) -> None:
        """The last event, which every trace has."""
        node, before = (self.latest.node, self.latest.board) if self.latest else (None, None)
        self._send(Event("end", text, node, facts, (), self.summary(), board or before))

    def _send(self, event: Event) -> None:
        self.events, self.latest = self.events + 1, event
        self.listener(event)


def tell_of_values(
    game: Game[Any], state: Any, opening: str, values: Mapping[int, float], verb: str = "is"
) -> None:
    """The whole trace of an agent that puts a value on each move, if one is being recorded."""
    if recorder := current_recorder():
        recorder.begin_round()
        recorder.tell(
            "round", opening, root := recorder.add(None, "root", state, "open", "", "max")
        )
        for move, value in values.items():
            name = game.move_name(state, move)
            child = recorder.add(root, name, game.play(state, move), "done", number(value))
            text = f"After {name}, the position {verb} worth {number(value)}."
            recorder.tell("leaf", text, child, value=value)


class Narrator:
    """A search whose `trace` is one of these runs interpreted, from the same source."""

    def __init__(self, recorder: Recorder) -> None:
        self.recorder = recorder
        self.add, self.mark, self.tell = recorder.add, recorder.mark, recorder.tell


@contextmanager
def recording(recorder: Recorder | None) -> Iterator[None]:
    """The searches that agents make in this block are narrated."""
    token = _current.set(recorder)
    try:
        yield
    finally:
        _current.reset(token)


def current_recorder() -> Recorder | None:
    return _current.get()
