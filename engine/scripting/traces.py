"""A search, step by step, from Python."""

import html
import io
import json
import random
from contextlib import closing
from pathlib import Path
from typing import Any

from ..agent import Choice, Turn
from ..analysis import outlook
from ..errors import InputError, require_between
from ..inspection.saving import WRITERS, trace_file
from ..inspection.tracer import (
    Rehearsal,
    Subject,
    rerun_of,
    searches_for,
    trace_task,
    trace_turns,
)
from ..method import Task
from ..plugins.objects import AnyAgent, AnyGame, as_agent, as_position, name_of
from ..puzzle import Puzzle
from ..referee import Referee
from ..solving import carry_out
from ..tracing.events import Event
from ..tracing.recorder import USUAL_LIMIT, Recorder
from ..words import count, printable


class Trace:
    """Printed, it is the steps as text. In a notebook it is a page to step through."""

    def __init__(self, subject: Subject, events: list[Event]) -> None:
        self._subject, self._events = subject, events

    @property
    def events(self) -> list[dict[str, Any]]:
        """One row for each step, as in a `.jsonl` trace."""
        return [json.loads(line) for line in self._written(".jsonl").split("\n")[1:-1]]

    def save(self, path: str | Path) -> None:
        """As `.html`, `.txt`, `.jsonl` or `.dot`."""
        with trace_file(path, self._subject) as write:
            for event in self._events:
                write(event)

    def _written(self, suffix: str) -> str:
        write = WRITERS[suffix](self._subject, (text := io.StringIO()).write)
        for event in self._events:
            write(event)
        return text.getvalue()

    def __str__(self) -> str:
        return self._written(".txt").rstrip()

    def __repr__(self) -> str:
        steps = count(len(self._events), "step")
        return printable(f"<{self._subject.title}, in {steps}. {self._events[-1].text}>")

    def _repr_html_(self) -> str:
        page = html.escape(self._written(".html"))
        style = "width:100%;height:640px;border:1px solid #8884;border-radius:6px;resize:vertical"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


def trace(
    start: AnyGame | Referee,
    search: AnyAgent | None = None,
    *,
    limit: int = USUAL_LIMIT,
    seed: int = 0,
) -> Trace:
    """Record the search of an agent, or in a puzzle of a method. A `limit` of 0 is none.

    >>> trace("tree", "alphabeta").events[-1]["value"]
    3
    """
    require_between("limit", limit, 0, 10**15)
    (game, state), events = as_position(start), list[Event]()
    if game.finished(state):
        raise InputError("the game is over, so there is no search to trace")
    search, recorder = search or searches_for(game)[0], Recorder(events.append, limit)
    if isinstance(game, Puzzle) and isinstance(search, str):
        game = game.starting_at(state)
        answer = carry_out(task := Task(game, "one", None, None, seed), search)
        trace_task(rerun_of(task, answer), search, recorder, answer)
        return Trace(Subject(game, state, search), events)
    subject, turns, rng = Subject(game, state, name_of(search)), list[Turn](), random.Random(seed)

    def rehearse(state: Any) -> Choice:
        turns.append(Rehearsal(game, state, rng.getrandbits(64)))
        return turns[-1].ask(agent)

    with closing(as_agent(search)) as agent:
        agent.accept(game)
        agent.prepare(game)
        outlook(game, state, game.mover(state), rehearse)
    trace_turns(lambda: as_agent(search), turns, recorder, start=subject)
    return Trace(subject, events)
