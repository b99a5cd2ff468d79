"""A game that runs by itself: agents think, dice fall and the game is saved, as it is polled.

Everything here happens on the front end's own thread. Results are collected only from the current
job, and any change of position cancels that job, so no stale move can land.
"""

import time
from collections.abc import Callable
from typing import Any, Literal

from ...engine.agent import Choice, Turn
from ...engine.errors import GaveUp, InputError
from ...engine.game import CHANCE
from ...engine.looks import scene_of
from ...engine.plugins.registry import load_agent
from ...engine.primitives.budget import Stopped
from ...engine.puzzle import Puzzle
from ...engine.rules.location import error_location
from . import saves
from .picker import Picker
from .review import Blunder, review
from .setup import GameSetup
from .worker import Job, Worker

PAUSES = (2.0, 1.0, 0.5, 0.25, 0.1, 0.0)
"""The least time in seconds between moves that a person does not make, at each speed."""
USUAL_SPEED = 2
REVIEWER = "hard:time=0.1"

Task = Literal["prepare", "move", "advise", "review"]


class Session:
    def __init__(self, setup: GameSetup) -> None:
        self.setup, self.referee, self.game = setup, setup.referee, setup.game
        self.picker, self.worker = Picker(), Worker(setup.game)
        self.paused, self.speed = setup.is_replay, USUAL_SPEED
        self.is_puzzle = isinstance(self.game, Puzzle)
        self.shows_values, self.shows_thinking = False, not self.is_puzzle
        self.shows_solution = False
        """Whether the adviser has taken over a person's puzzle."""
        self.thought: tuple[Any, Choice] | None = None
        """The latest that any agent has said, and the state that it was about."""
        self.blunders: dict[int, Blunder] | None = {} if self.is_puzzle else None
        self.reviewed = 0
        self.job: Job | None = None
        self.task: Task = "prepare"
        self._adviser, self._reviewer = setup.new_adviser(), load_agent(REVIEWER)
        self._single_step = self.has_buttons = False
        self._arrive()
        agents = [agent for agent in setup.agents if agent]
        self._start("prepare", lambda job: [self.worker.prepare(job, agent) for agent in agents])

    # What a person can do.

    def play(self, move: int | None) -> None:
        if move is not None and self.setup.is_person(self.referee.to_move):
            self.paused = self.shows_solution = False
            self._make(move)

    def choose(self, name: str | None) -> None:
        """Click a cell or a button, or press Enter on it."""
        before, move = self.picker.selected, self.picker.choose(name)
        self.notice = ""
        if move is not None:
            self.play(move)
        elif self.picker.selected == before and not (self.referee.finished or self.picker.opened):
            turn = self.picker.legal
            self.notice = "That is not a legal move." if turn else "It is not your turn."

    def point(self, name: str) -> bool:
        """Rest the mouse on a cell or a button. Returns whether that moved the cursor."""
        moved, self.picker.cursor = self.picker.cursor != name, name
        return moved

    def undo(self) -> None:
        self.setup.undo()
        self.paused, self.shows_solution = not self.setup.has_person, False
        self._arrive()

    def redo(self) -> None:
        self.setup.redo()
        self._arrive()

    def go_to(self, moves: int) -> None:
        """Look at an earlier or later position. Play waits meanwhile."""
        self.setup.go_to(max(0, moves))
        self.shows_solution = False
        self.paused = bool(self.referee.undone) or (self.paused and not self.setup.has_person)
        self._arrive()

    def step(self) -> None:
        self.paused = self._single_step = True

    def toggle_pause(self) -> None:
        self.paused, self.notice = not self.paused, ""

    def change_speed(self, by: int) -> None:
        self.speed = max(0, min(self.speed + by, len(PAUSES) - 1))
        self.notice = f"Speed {self.speed + 1} of {len(PAUSES)}."

    def hint(self) -> None:
        self.wants_hint = True

    def toggle_solution(self) -> None:
        self.shows_solution, self.paused = not self.shows_solution, False
        self.referee.undone.clear()
        self._arrive()

    def toggle_values(self) -> None:
        self.shows_values = not self.shows_values
        if self.advice and not self.advice.values:
            self.advice = None

    def toggle_thinking(self) -> None:
        self.shows_thinking = not self.shows_thinking

    def next_blunder(self) -> None:
        """Go to the next move at which the game turned, and round again from the first."""
        places = [index + 1 for index in self.blunders or ()]
        self.go_to(next((n for n in places if n > len(self.referee.history)), places[0]))

    def save(self) -> None:
        self.notice = f"Saved as {saves.keep(self.setup.record)}"

    def close(self) -> None:
        self._cancel()
        self.worker.submit(lambda _: [agent.close() for agent in self.setup.agents if agent])
        self.worker.close()

    # What happens by itself.

    @property
    def is_busy(self) -> bool:
        """Whether polling could change anything. If not, a front end may sleep."""
        return bool(self.job) or self._plays_on or self._needs_advice or self._needs_review

    def poll(self) -> bool:
        """Move things along. Returns whether there may be something new to draw."""
        was_busy = self.is_busy
        is_due = self._single_step or time.monotonic() >= self._arrived + PAUSES[self.speed]
        if self.job:
            self._collect(self.job, is_due and self._plays_on)
        elif self._plays_on:
            mover = self.referee.state.to_move
            if self.referee.undone or mover == CHANCE:
                if is_due:
                    self._make(None)
            elif agent := self.setup.agents[mover] or self._adviser:
                self.task, self.job = "move", self.worker.ask(agent, self.referee, "move")
        elif self._needs_advice:
            detail = "all" if self.shows_values else "value"
            self.task, self.job = "advise", self.worker.ask(self._adviser, self.referee, detail)
        elif self._needs_review:
            self._start_review()
        return was_busy

    @property
    def _plays_on(self) -> bool:
        """Whether the next move is one that happens without a person."""
        if self.referee.finished or (self.paused and not self._single_step):
            return False
        if self.setup.is_replay:
            return bool(self.referee.undone)
        return self.shows_solution or not self.setup.is_person(self.referee.to_move)

    @property
    def _needs_advice(self) -> bool:
        is_wanted = (self.wants_hint or self.shows_values) and not self.advice
        return is_wanted and self.referee.to_move not in (None, CHANCE)

    @property
    def _needs_review(self) -> bool:
        steps = self.referee.undone[:1] or self.referee.history[-1:]
        return self.blunders is None and any(self.game.finished(step.state) for step in steps)

    def _collect(self, job: Job, may_move: bool) -> None:
        is_done, said = job.done, job.result or job.progress
        if said and job.turn and self.task in ("move", "advise"):
            self.thought = job.turn.state, said
        if not is_done:
            return
        if job.error:
            self._fail(job.error)
        elif self.task == "move":
            if may_move:
                self._make(job.result)
            if may_move or self._plays_on:
                return
        elif self.task == "advise":
            is_complete = job.result.values is not None or (job.turn and job.turn.detail == "all")
            self.advice = job.result if is_complete or not self.shows_values else None
        elif self.task == "review":
            self.blunders = job.result
        self.job = None

    def _fail(self, error: Exception) -> None:
        self.notice = error_location(error) or str(error) or type(error).__name__
        if isinstance(error, GaveUp):
            self.notice = _sentence(self.notice)
        is_halted = self.task == "move" and not self.shows_solution
        self.paused, self._single_step = is_halted or self.paused, False
        self.wants_hint = self.shows_values = self.shows_solution = False
        if self.task == "review":
            self.blunders = {}

    def _make(self, move: int | Choice | None) -> None:
        """Make a move; or with none, the one that was undone, or else chance's."""
        if move is None and self.referee.undone:
            self.referee.redo()
        else:
            self.referee.roll() if move is None else self.referee.play(move)
            self.blunders = {} if self.is_puzzle else None
            if self.task == "review":
                self._cancel()
        self._arrive()

    def _arrive(self) -> None:
        """The position has changed: forget all that was about the old one."""
        if self.task in ("move", "advise"):
            self._cancel()
        self._arrived, self._single_step = time.monotonic(), False
        self.advice: Choice | None = None
        self.wants_hint, self.notice = False, ""
        self.scene = scene_of(self.game, self.referee.state)
        history = self.referee.history
        decided = [index for index, step in enumerate(history) if step.mover != CHANCE]
        before = history[decided[-1] - 1].state if decided and decided[-1] else self.referee.start
        self.scene_before = scene_of(self.game, before)
        """As it was before the last move by a player."""
        is_theirs = self.setup.is_person(self.referee.to_move)
        self.picker.show(self.scene, self.referee.legal_moves if is_theirs else {})
        self.has_buttons = self.has_buttons or bool(self.picker.buttons) or self.picker.takes_keys
        if not self.setup.is_replay and (decided or self.referee.undone):
            self._autosave()

    def _autosave(self) -> None:
        try:
            self.setup.autosave = self.setup.autosave or saves.new_autosave()
            self.setup.record.save(self.setup.autosave)
        except OSError as error:
            self.notice = f"This game is not being saved: {error.strerror} in {saves.home()}"

    def _start_review(self) -> None:
        steps = [*self.referee.history, *reversed(self.referee.undone)]

        def work(job: Job) -> dict[int, Blunder]:
            def ask(state: Any) -> Choice:
                if job.cancelled:
                    raise Stopped
                self.reviewed += 1
                return self.worker.think(job, self._reviewer, Turn(self.game, state, 0, "all"))

            return review(self.game, self.referee.start, steps, ask)

        self.reviewed = 0
        self._start("review", work)

    def _start(self, task: Task, work: Callable[[Job], Any]) -> None:
        self.task, self.job = task, self.worker.submit(work)

    def _cancel(self) -> None:
        if self.job:
            self.job.cancel()
        self.job = None

    def attempt(self, action: Callable[[], object]) -> None:
        """Do something that a person asked for. If it cannot be done, say why."""
        try:
            action()
        except InputError as error:
            self.notice = _sentence(str(error))


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
