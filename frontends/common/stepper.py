"""Stepping through the search behind a position. The front ends only draw it."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ...engine.agent import Turn
from ...engine.errors import InputError
from ...engine.inspection.page import board_leads, has_small_boards
from ...engine.inspection.playback import Playback, Shown
from ...engine.inspection.saving import trace_file
from ...engine.inspection.tracer import Subject, trace_task, trace_turns
from ...engine.looks import scene_of
from ...engine.plugins.registry import load_agent
from ...engine.puzzle import Puzzle
from ...engine.rules.notes import is_textbook_tree
from ...engine.scene import Scene
from ...engine.solving import task_of
from ...engine.tracing.events import Event, Node, Table
from ...engine.tracing.recorder import CutShort, Recorder
from ..wording import count, printable, problem_of
from .actions import Action
from .desk import Activity
from .saves import keep_new
from .worker import Job, Worker

SMALL_TREE = 70
"""Of a larger one, only the nodes along the path are unfolded."""
SLOWEST, RUNNING_TIME, LINGERING = 0.9, 60.0, 2.0
"""Seconds: for a step at the usual speed, for a whole run at most, and at its end."""


class Stepper(Activity):
    def __init__(self, turn: Turn, searches: Sequence[str], is_prelude: bool = False) -> None:
        """A *prelude* runs by itself, and then closes so that the answer can be shown."""
        self.turn, self.game, self.searches = turn, turn.game, [*dict.fromkeys(searches)]
        self.is_prelude, self.speed = is_prelude, 1.0
        self.worker, self.job = Worker(self.game), None
        self._trace(self.searches[0])
        self.has_board = not is_textbook_tree(self.game)
        self.has_small_boards = has_small_boards(self.subject)
        self.board_leads = board_leads(self.subject)
        """Whether the board gets the larger space, and the tree the smaller."""

    def _trace(self, searcher: str) -> None:
        if self.job:
            self.job.cancel()
        self.subject = Subject(self.game, self.turn.state, searcher)
        self.playback, self.step, self.notice = Playback(), 0, ""
        self.folds, self.unfolds_all = dict[Node, bool](), False
        self.picked: Node | None = None
        self.is_running, self._moved = self.is_prelude, time.monotonic()
        self._seen: tuple[Any, list[Shown], Scene | None] = (None, [], None)
        self.job: Job | None = self.worker.submit(partial(self._work, searcher, self.playback))

    def _work(self, searcher: str, playback: Playback, job: Job) -> None:
        def keep(event: Event) -> None:
            if job.cancelled and event.kind != "end":
                raise CutShort
            playback.add(event)

        turn = job.watch(Turn(self.game, self.turn.state, self.turn.seed))
        if isinstance(self.game, Puzzle):
            trace_task(task_of(turn), searcher, Recorder(keep))
        else:
            make = partial(load_agent, searcher)
            trace_turns(make, [turn], Recorder(keep), job.watch)

    # What happens by itself.

    @property
    def is_ready(self) -> bool:
        return self.job is None and bool(self.playback.events)

    def poll(self) -> bool:
        """Returns whether there may be something new to draw."""
        if job := self.job:
            if job.done:
                self.job, self._moved = None, time.monotonic()
                if job.error:
                    self.notice = problem_of(job.error)
                    self.is_running = False
            return True
        if not self.is_running:
            return False
        waited, last = time.monotonic() - self._moved, len(self.playback.events) - 1
        if self.step < last:
            if steps := int(waited * self.speed / min(SLOWEST, RUNNING_TIME / last)):
                self.go_to(self.step + steps, keeps_running=True)
        elif not self.is_prelude:
            self.is_running = False
        elif waited >= LINGERING:
            self.desk.back()
        return True

    # What a person can do.

    def go_to(self, step: int, keeps_running: bool = False) -> None:
        if self.is_ready:
            self.step = max(0, min(step, len(self.playback.events) - 1))
            self.is_running, self._moved = keeps_running, time.monotonic()
            self.picked, self.notice = None, ""
            for node in self.path[:-1]:
                if self.folds.get(node) is False:
                    del self.folds[node]

    def toggle_running(self) -> None:
        is_over = self.step == len(self.playback.events) - 1 and not self.is_running
        self.go_to(0 if is_over else self.step, not self.is_running)

    def change_speed(self, factor: float) -> None:
        self.speed = max(1 / 256, min(self.speed * factor, 64))

    def pick_next(self, by: int) -> None:
        if nodes := [shown.node for shown in self.tree]:
            place = nodes.index(self.current) + by if self.current in nodes else 0
            self.picked, self.is_running = nodes[max(0, min(place, len(nodes) - 1))], False

    def fold(self, node: Node | None = None) -> None:
        """Pick a node, and fold or unfold it."""
        if node := node or self.current:
            self.folds[node] = not self._is_unfolded(node, {*self.path})
            self.picked, self.is_running = node, False

    def toggle_unfolding(self) -> None:
        self.unfolds_all, self.picked = not self.unfolds_all, None
        self.folds.clear()

    def swap(self) -> None:
        self.board_leads = not self.board_leads

    def another(self) -> None:
        self.is_prelude, place = False, self.searches.index(self.subject.searcher)
        self._trace(self.searches[(place + 1) % len(self.searches)])

    def save(self) -> None:
        def write_page(path: Path) -> None:
            with trace_file(path, self.subject) as write:
                for event in self.playback.events:
                    write(event)

        try:
            self.notice = f"Saved as {keep_new('traces', 'trace', '.html', write_page)}"
        except InputError as error:
            self.notice = f"It is not saved: {error}"

    def close(self) -> None:
        if self.job:
            self.job.cancel()
        self.worker.close()

    def press(self, key: str) -> None:
        super().press(
            {".": "right", ",": "left", "p": "space", "=": "+", "x": "escape"}.get(key, key)
        )

    def actions(self) -> list[Action]:
        always = [Action("a", "Another", self.another)] * (len(self.searches) > 1)
        always.append(Action("escape", "Answer" if self.is_prelude else "Close", self.desk.back))
        if not self.is_ready:
            return always
        return [
            Action("left", "Back", partial(self.go_to, self.step - 1)),
            Action("right", "Step", partial(self.go_to, self.step + 1)),
            Action("space", "Pause" if self.is_running else "Run", self.toggle_running),
            Action("-", "Slower", partial(self.change_speed, 0.5)),
            Action("+", "Faster", partial(self.change_speed, 2)),
            Action("end", "Last", partial(self.go_to, 10**9)),
            Action("enter", "Fold", self.fold),
            Action("u", "Fold all" if self.unfolds_all else "Unfold all", self.toggle_unfolding),
            *[Action("tab", "Tree" if self.board_leads else "Board", self.swap)] * self.has_board,
            Action("s", "Save", self.save),
            *always,
        ]

    def hidden_actions(self) -> list[Action]:
        return [
            Action("home", "", partial(self.go_to, 0)),
            Action("up", "", partial(self.pick_next, -1)),
            Action("down", "", partial(self.pick_next, 1)),
            *super().hidden_actions(),
        ]

    # What to draw.

    @property
    def event(self) -> Event | None:
        return self.playback.events[self.step] if self.is_ready else None

    @property
    def path(self) -> list[Node]:
        return self.event.node.path() if self.event and self.event.node else []

    @property
    def current(self) -> Node | None:
        return self.picked or (self.event and self.event.node)

    @property
    def tree(self) -> list[Shown]:
        """The same list for as long as nothing has changed."""
        return self._look()[1]

    @property
    def scene(self) -> Scene | None:
        return self._look()[2]

    @property
    def state(self) -> Any:
        return self.current.state if self.current else self.turn.state

    def _look(self) -> tuple[Any, list[Shown], Scene | None]:
        event = self.event
        key = self.is_ready, self.step, self.picked, {**self.folds}, self.unfolds_all
        if key != self._seen[0]:
            is_unfolded = partial(self._is_unfolded, path={*self.path})
            tree = [*self.playback.tree(self.step, is_unfolded)] if event else []
            if event and (not self.picked or self.picked is event.node or self.state is None):
                self._seen = key, tree, self.subject.board(event)
            else:
                self._seen = key, tree, scene_of(self.game, self.state)
        return self._seen

    def _is_unfolded(self, node: Node, path: set[Node]) -> bool:
        is_small = self.playback.size(self.step) <= SMALL_TREE
        return self.folds.get(node, self.unfolds_all or is_small or node in path)

    @property
    def tables(self) -> list[Table]:
        own = self.event.tables if self.event and self.event.kind != "end" else ()
        return [table.upright() for table in (*own, *self.playback.summary)] if self.event else []

    @property
    def place(self) -> str:
        if not self.is_ready:
            return ""
        pace = f" · speed ×{self.speed:.2g}" * (self.speed != 1)
        return f"Step {self.step + 1:,} of {len(self.playback.events):,}{pace}"

    @property
    def sentence(self) -> str:
        if self.job:
            preparing = self.job.turn.preparation if self.job.turn else ""
            return preparing or f"Tracing the search… {count(len(self.playback.events), 'step')}"
        return self.notice or (printable(self.event.text) if self.event else "")
