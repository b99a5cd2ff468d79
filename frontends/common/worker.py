"""Thinking and compiling, off the event loop."""

import queue
import threading
from collections.abc import Callable
from typing import Any

from ...engine.agent import Agent, Choice, Detail, Turn
from ...engine.game import Game
from ...engine.referee import Referee


class Job:
    """Work whose result is collected by polling. A cancelled job's result is never looked at."""

    def __init__(self, work: Callable[["Job"], Any]) -> None:
        self.work = work
        self.done = self.cancelled = self.is_preparing = False
        self.result: Any = None
        self.error: Exception | None = None
        self.turn: Turn | None = None
        self.progress: Choice | None = None

    def watch(self, turn: Turn) -> Turn:
        """Make a turn the one that `cancel` stops."""
        self.turn = turn
        if self.cancelled:
            turn.stop()
        return turn

    def cancel(self) -> None:
        self.cancelled = True
        if self.turn:
            self.turn.stop()


class Worker:
    """Does one job at a time, so an agent is never asked twice at once."""

    def __init__(self, game: Game[Any]) -> None:
        self._game, self._prepared = game, list[Agent]()
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self.thread = threading.Thread(target=self._serve, name="worker", daemon=True)
        self.thread.start()

    def submit(self, work: Callable[[Job], Any]) -> Job:
        self._jobs.put(job := Job(work))
        return job

    def ask(self, agent: Agent, referee: Referee, detail: Detail) -> Job:
        """Have an agent think about the position as it is now."""
        job = Job(lambda job: self.think(job, agent, turn))
        job.turn = turn = referee.turn(detail, lambda choice: setattr(job, "progress", choice))
        self._jobs.put(job)
        return job

    def prepare(self, job: Job, agent: Agent) -> None:
        if not any(agent is ready for ready in self._prepared):
            job.is_preparing = True
            agent.prepare(self._game)
            self._prepared.append(agent)
            job.is_preparing = False

    def think(self, job: Job, agent: Agent, turn: Turn) -> Choice:
        job.watch(turn)
        self.prepare(job, agent)
        return turn.ask(agent)

    def close(self) -> None:
        self._jobs.put(None)

    def _serve(self) -> None:
        while job := self._jobs.get():
            try:
                if not job.cancelled:
                    job.result = job.work(job)
            except Exception as error:  # It is shown to the person, and the game goes on.
                job.error = error
            job.done = True
