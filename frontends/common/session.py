"""A game that runs by itself: agents think, dice fall and the game is saved, as it is polled.

Everything here happens on the front end's own thread. Results are collected only from the current
job, and any change of position cancels that job, so no stale move can land.
"""

import time
from collections.abc import Callable
from typing import Any, Literal

from ...agents.analyst import Analyst
from ...engine.agent import Choice, Turn
from ...engine.errors import GaveUp, InputError
from ...engine.game import CHANCE
from ...engine.plugins.registry import load_agent
from ...engine.primitives.budget import Stopped
from ...engine.puzzle import Puzzle
from ...engine.words import sentence
from ..wording import problem_of
from . import saves, solved
from .hints import Hint, hint_for
from .motion import SECONDS
from .par import Grade, find_par, grade_of, has_cost, is_best
from .review import Blunder, Review, review
from .setup import GameSetup
from .tabletop import Tabletop
from .variations import Variations, line_of
from .worker import Job, Worker

PAUSES = (2.0, 1.0, 0.5, 0.25, 0.1, 0.0)
"""The least time in seconds between moves that a person does not make, at each speed."""
USUAL_SPEED = 2
REVIEWER = "hard:time=0.1"
HINT_SECONDS, VALUE_SECONDS, ANALYSIS_SECONDS = 1, 5, 120

Task = Literal["prepare", "move", "advise", "hint", "review", "par"]
NOTHING, EVALUATION, LINE = range(3)
"""How much of the computer's thinking is shown."""


class Session(Tabletop):
    def __init__(self, setup: GameSetup) -> None:
        super().__init__(setup)
        self.worker, self.paused, self.speed = Worker(setup.game), setup.is_replay, USUAL_SPEED
        self.is_puzzle = isinstance(self.game, Puzzle)
        self.variations = Variations(self.referee) if setup.is_analysis else None
        self.shows_values = self.shows_solution = self._single_step = self.was_helped = False
        """`shows_solution` says that the adviser has taken over a person's puzzle."""
        is_contest = setup.has_person and any(setup.agents)
        self.thinking = NOTHING if self.is_puzzle else EVALUATION if is_contest else LINE
        self.par: Grade | None = None
        self.seeks_par = isinstance(self.game, Puzzle) and has_cost(self.game)
        self.reviewed = 0
        self.worded: tuple[Any, dict[int, Any]] = (None, {})
        """The latest appraisals, and what the view has made of them."""
        self.job: Job | None = None
        self.task: Task = "prepare"
        self._adviser, self._reviewer = setup.new_adviser(), load_agent(REVIEWER)
        self._analyst = Analyst()
        outcomes = (step.name for step in self.referee.history if step.mover == CHANCE)
        self.has_tosses = self.game.has_chance and not any(map(is_placement, outcomes))
        """Whether chance is shown as a die or a coin."""
        if not (setup.is_replay or self.referee.undone):
            self._let_chance_place()
        self.paused |= setup.is_analysis and bool(self.referee.undone)
        self._arrive()
        self._start("prepare", self._prepare)

    def _prepare(self, job: Job) -> None:
        if self.setup.warm_up:
            self.setup.warm_up.wait()
        for agent in filter(None, self.setup.agents):
            self.worker.prepare(job, agent)

    # What a person can do.

    def play(self, move: int | None) -> None:
        if move is not None and self.setup.is_person(self.referee.to_move):
            self.paused = self.shows_solution = False
            self._make(move)

    def undo(self) -> None:
        if self.picker.steps:
            self.picker.take_back()
            self.carried, self.notice = None, ""
            self._show()
            return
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

    def back_to_main_line(self) -> None:
        if self.variations:
            self.variations.back_to_main_line()
            self.go_to(len(self.referee.history))

    def step(self) -> None:
        self.paused = self._single_step = True

    def toggle_pause(self) -> None:
        self.paused, self.notice = not self.paused, ""

    def change_speed(self, by: int) -> None:
        self.speed = max(0, min(self.speed + by, len(PAUSES) - 1))
        self.notice = f"Speed {self.speed + 1} of {len(PAUSES)}."

    def ask_for_hint(self) -> None:
        self.wants_hint, self.notice = True, ""

    def toggle_solution(self) -> None:
        self.shows_solution, self.paused = not self.shows_solution, False
        self.referee.undone.clear()
        self._arrive()

    def toggle_values(self) -> None:
        self.shows_values, self.notice = not self.shows_values, ""

    def change_thinking(self) -> None:
        self.thinking = (self.thinking + 1) % 3

    def next_blunder(self) -> None:
        """Go to the next move at which the game turned, and round again from the first."""
        places = [index + 1 for index in self.blunders]
        self.go_to(next((n for n in places if n > len(self.referee.history)), places[0]))

    def save(self) -> None:
        self.notice = f"Saved as {saves.keep(self.setup.record)}"

    def attempt(self, action: Callable[[], object]) -> None:
        """Do something that a person asked for. If it cannot be done, say why."""
        try:
            action()
        except InputError as error:
            self.notice = sentence(str(error))

    def rest(self) -> None:
        """Another screen is coming on top. What was being worked out will be started again."""
        if self.task != "prepare":
            self._cancel()

    def close(self) -> None:
        self._cancel()
        if self.setup.warm_up:
            self.setup.warm_up.stop()
        self.worker.submit(lambda _: [agent.close() for agent in self.setup.agents if agent])
        self.worker.close()

    # What is known.

    @property
    def thought(self) -> tuple[Any, Choice] | None:
        """What an agent says of the position on screen, and the state in which it was asked.

        That is this state while it thinks, and afterwards the one before its move.
        """
        history, job = self.referee.history, self.job
        if self.advice and (self.shows_values or self.variations):
            return self.referee.state, self.advice
        if job and self.task == "move" and (said := job.result or job.progress):
            return self.referee.state, said
        if history and history[-1].choice and not self.referee.finished:
            return history[-2].state if history[1:] else self.referee.start, history[-1].choice
        return None

    @property
    def review(self) -> Review | None:
        return self.setup.reviews.get(self._line)

    @property
    def blunders(self) -> dict[int, Blunder]:
        return self.review.blunders if self.review else {}

    # What happens by itself.

    @property
    def is_busy(self) -> bool:
        """Whether polling could change anything. If not, a front end may sleep."""
        return bool(self.job or self._sequel or self._plays_on or self._next_study)

    def poll(self) -> bool:
        was_busy = self.is_busy
        is_due = self._single_step or time.monotonic() >= self._arrived + self._pause
        self._go_on_with_sequel()
        is_background = self.task in ("par", "review", "advise")
        if (
            self.job
            and is_background
            and not self.job.done
            and (self._plays_on or self._next_study != self.task)
        ):
            self._cancel()
        rolls = self._plays_on and is_due and self.referee.to_move == CHANCE
        if self.job and not (rolls and self.task == "prepare"):
            self._collect(self.job, is_due and self._plays_on)
        elif self._plays_on:
            mover = self.referee.state.to_move
            if self.referee.undone or mover == CHANCE:
                if is_due:
                    self._make(None)
            elif agent := self.setup.agents[mover] or self._adviser:
                self.was_helped |= self.shows_solution
                self.task, self.job = "move", self.worker.ask(agent, self.referee, "move")
        elif study := self._next_study:
            work_for = {
                "advise": self._work_for_advise,
                "hint": self._work_for_hint,
                "par": self._work_for_par,
                "review": self._work_for_review,
            }
            self._start(study, work_for[study]())
        return was_busy

    @property
    def _pause(self) -> float:
        """A long move is given time to be seen, unless the speed has been turned up."""
        pause = PAUSES[self.speed]
        return pause + max(0.0, self.motion.seconds - SECONDS) * min(1.0, 2 * pause)

    @property
    def _plays_on(self) -> bool:
        """Whether the next move is one that happens without a person."""
        if self.referee.finished or (self.paused and not self._single_step):
            return False
        if self.setup.is_replay:
            return bool(self.referee.undone)
        return self.shows_solution or not self.setup.is_person(self.referee.to_move)

    @property
    def _advice_seconds(self) -> float:
        """How long the position should be studied."""
        wants = (
            (self.variations, ANALYSIS_SECONDS),
            (self.shows_values, VALUE_SECONDS),
            (self.wants_hint, HINT_SECONDS),
        )
        return max(seconds * bool(is_wanted) for is_wanted, seconds in wants)

    @property
    def _next_study(self) -> Task | None:
        """What to work out while nobody has to move: the most pressing first."""
        has_choice = self.referee.to_move not in (None, CHANCE)
        if self.is_puzzle:
            is_asked = has_choice and self.wants_hint and not self.hint
            return "hint" if is_asked else "par" if self.seeks_par else None
        if has_choice and self._advice_seconds > self._studied:
            is_second = self.variations and self._needs_review and not self.variations.branch
            return "review" if is_second else "advise"
        return "review" if self._needs_review else None

    @property
    def _needs_review(self) -> bool:
        steps = self.referee.undone[:1] or self.referee.history[-1:]
        return not self.review and any(self.game.finished(step.state) for step in steps)

    def _work_for_advise(self) -> Callable[[Job], Any]:
        turn, seconds = self.referee.turn("all"), self._advice_seconds

        def work(job: Job) -> tuple[Choice, float]:
            self._analyst.seconds = seconds
            self._analyst.tell = lambda choice: setattr(job, "progress", choice)
            return self.worker.think(job, self._analyst, turn), seconds

        return work

    def _work_for_hint(self) -> Callable[[Job], Any]:
        turn, spent, par = self.referee.turn(), grade_of(self.referee), self.par
        return lambda job: hint_for(job.watch(turn), spent, par)

    def _work_for_par(self) -> Callable[[Job], Any]:
        start = self.referee.start
        return lambda job: (
            None if self.game.finished(start) else find_par(job.watch(Turn(self.game, start)))
        )

    def _work_for_review(self) -> Callable[[Job], Any]:
        steps, line, self.reviewed = line_of(self.referee), self._line, 0

        def work(job: Job) -> tuple[Any, Review]:
            def ask(state: Any) -> Choice:
                if job.cancelled:
                    raise Stopped
                self.reviewed += 1
                return self.worker.think(job, self._reviewer, Turn(self.game, state, 0, "all"))

            return line, review(self.game, self.referee.start, steps, ask)

        return work

    def _collect(self, job: Job, may_move: bool) -> None:
        is_done = job.done
        if self.task == "advise" and job.progress:
            self.advice = job.progress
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
            self.advice, seconds = job.result
            self._studied = ANALYSIS_SECONDS if job.result[0].exact else seconds
        elif self.task == "hint":
            self.hint = job.result
        elif self.task == "par":
            self.par, self.seeks_par = job.result, False
            self._remember_success()
        elif self.task == "review":
            self.setup.reviews.update([job.result])
        self.job = None

    def _fail(self, error: Exception) -> None:
        if self.task == "par":
            self.seeks_par = False
            return
        self.notice = problem_of(error)
        if isinstance(error, GaveUp):
            self.notice = sentence(self.notice)
        is_halted = self.task == "move" and not self.shows_solution
        self.paused, self._single_step = is_halted or self.paused, False
        self.wants_hint = self.shows_values = self.shows_solution = False
        self._studied = ANALYSIS_SECONDS * (self.task == "advise")
        if self.task == "review":
            self.setup.reviews[self._line] = Review([], {})

    def _make(self, move: int | Choice | None) -> None:
        """Make a move; or with none, the one that was undone, or else chance's."""
        is_under_way = self.is_under_way
        if move is None and self.referee.undone:
            step = self.referee.redo()
        else:
            step = self.referee.roll() if move is None else self.referee.play(move)
            if self.task == "review":
                self._cancel()
            if self.variations:
                self.variations.note()
        self._let_chance_place()
        self._arrive(is_shown_whole=step.mover != CHANCE and not is_under_way)
        self._remember_success()

    def _let_chance_place(self) -> None:
        """Outcomes that put something on the board belong to the move before, and wait for none."""
        referee = self.referee
        while referee.to_move == CHANCE and all(map(is_placement, referee.legal_moves)):
            self.has_tosses = False
            if referee.undone:
                referee.redo()
            elif self.setup.is_replay:
                return
            else:
                referee.roll()
                if self.variations:
                    self.variations.note()

    def _arrive(self, is_shown_whole: bool = False) -> None:
        """The position has changed: forget all that was about the old one."""
        if self.task in ("move", "advise", "hint"):
            self._cancel()
        self._arrived, self._single_step = time.monotonic(), False
        self.advice: Choice | None = None
        self.hint: Hint | None = None
        self.wants_hint, self.notice, self._studied = False, "", 0.0
        self._line = tuple(step.move for step in line_of(self.referee))
        self._set_out(is_shown_whole)
        if self.referee.undone or any(step.mover != CHANCE for step in self.referee.history):
            self._autosave()

    def _remember_success(self) -> None:
        is_own = self.setup.has_person and not self.was_helped and self.referee.history
        if self.is_puzzle and is_own and self.referee.winner is not None:
            solved.remember(self.setup.puzzle_key, is_best(self.referee, self.par))

    def _marks_changed(self) -> None:
        self._autosave()

    def _autosave(self) -> None:
        if self.setup.is_replay or self.setup.is_analysis:
            return
        try:
            self.setup.autosave = self.setup.autosave or saves.new_autosave()
            self.setup.record.save(self.setup.autosave)
        except OSError as error:
            self.notice = f"This game is not being saved: {error.strerror} in {saves.home()}"

    def _start(self, task: Task, work: Callable[[Job], Any]) -> None:
        self.task, self.job = task, self.worker.submit(work)

    def _cancel(self) -> None:
        if self.job:
            self.job.cancel()
        self.job = None


def is_placement(outcome: str) -> bool:
    """Whether an outcome of chance puts something on a cell, as `2@A1` does."""
    return "@" in outcome
