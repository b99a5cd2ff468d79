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
from ...engine.scene import Scene
from . import saves
from .motion import SECONDS, Motion, Paths
from .picker import ARROWS, Picker
from .review import Blunder, review
from .scenes import from_the_other_side, sits_at_the_top, with_piece_moved
from .setup import GameSetup
from .stepper import Stepper, searches_for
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
        self.shows_values, self.shows_thinking = False, len(self.game.players) > 1
        self.shows_solution = False
        """Whether the adviser has taken over a person's puzzle."""
        self.thought: tuple[Any, Choice] | None = None
        """The latest that any agent has said, and the state that it was about."""
        self.blunders: dict[int, Blunder] | None = {} if self.is_puzzle else None
        self.reviewed = 0
        self.job: Job | None = None
        self.task: Task = "prepare"
        self._adviser, self._reviewer = setup.new_adviser(), load_agent(REVIEWER)
        self._single_step = self.has_buttons = self.is_steered = False
        people = [seat for seat in range(len(setup.seats)) if setup.is_person(seat)]
        opening = (
            scene_of(self.game, self.game.start) if len(people) == 1 < len(setup.seats) else None
        )
        self._is_turned = bool(opening and sits_at_the_top(opening, people[0]))
        outcomes = (step.name for step in self.referee.history if step.mover == CHANCE)
        self.has_tosses = self.game.has_chance and not any(map(is_placement, outcomes))
        """Whether chance is shown as a die or a coin."""
        self.motion = Motion()
        """Its scene is the board as it is shown, which may be part of the way through a move."""
        self.carried: str | None = None
        """The cell whose piece the mouse is dragging."""
        self._pressed: tuple[str, bool] | None = None
        self._dropped_on: str | None = None
        if not (setup.is_replay or self.referee.undone):
            self._let_chance_place()
        self._arrive()
        self._stepper: Stepper | None = None
        if (method := setup.watched_method) and not self.referee.finished:
            searches = [method, *searches_for(self.game)]
            self._stepper = Stepper(self.referee.turn(), searches, is_prelude=True)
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
        elif self.picker.selected != before:
            self._show()
        elif name is not None and name == self.picker.held:
            pass  # It is the only piece that can move, so it stays chosen.
        elif not (self.referee.finished or self.picker.opened or self.is_steered):
            turn = self.picker.legal
            self.notice = "That is not a legal move." if turn else "It is not your turn."

    def grab(self, name: str) -> None:
        """Press the mouse on a cell. That chooses it, and may begin a drag."""
        was_held = name == self.picker.held
        if not was_held:
            self.choose(name)
        self._pressed = name, was_held
        self.carried = name if name == self.picker.held else None

    def drop(self, name: str | None) -> None:
        """Let the mouse go, on a cell or with None elsewhere."""
        pressed, carried, self._pressed, self.carried = self._pressed, self.carried, None, None
        if pressed is None or name is None:
            return
        if name == pressed[0]:
            if pressed[1] and carried:  # A second click puts the piece down again.
                self.choose(name)
        elif self.picker.is_steered:
            self._swipe(pressed[0], name)
        elif carried and (route := self.picker.route_to(name)):
            for stop in route[:-1]:
                self.picker.choose(stop)
            self._dropped_on = name
            self.choose(name)
            self._dropped_on = None
        elif carried:
            self.notice = "That is not a legal move."

    def _swipe(self, start: str, end: str) -> None:
        cells = self.picker.cells
        if start in cells and end in cells:
            across, down = (
                cells[end].column - cells[start].column,
                cells[end].row - cells[start].row,
            )
            arrow = max(ARROWS, key=lambda key: ARROWS[key][0] * across + ARROWS[key][1] * down)
            self.play(self.picker.buttons.get(arrow))

    def deselect(self) -> None:
        self.picker.deselect()
        self.carried = None
        self._show()

    def point(self, name: str) -> bool:
        """Rest the mouse on a cell or a button. Returns whether that moved the cursor."""
        moved, self.picker.cursor = self.picker.cursor != name, name
        return moved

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

    def open_search(self) -> None:
        """The search of the agent that is to move, or else one that suits the game."""
        if self.referee.to_move in (None, CHANCE):
            raise InputError("there is a search only where a player is to move")
        setup, seat = self.setup, self.referee.state.to_move
        seats = [seat, *range(len(setup.seats))]
        own = [setup.seats[n] for n in seats if setup.agents[n] and not self.is_puzzle]
        usual = [*filter(None, [setup.watched_method]), *searches_for(self.game)]
        self._stepper = Stepper(
            self.referee.turn(), own + usual if setup.agents[seat] else usual + own
        )

    @property
    def stepper(self) -> Stepper | None:
        """The search that is open. Play waits meanwhile."""
        return None if self._stepper is None or self._stepper.is_closed else self._stepper

    def next_blunder(self) -> None:
        """Go to the next move at which the game turned, and round again from the first."""
        places = [index + 1 for index in self.blunders or ()]
        self.go_to(next((n for n in places if n > len(self.referee.history)), places[0]))

    def save(self) -> None:
        self.notice = f"Saved as {saves.keep(self.setup.record)}"

    def close(self) -> None:
        self._cancel()
        if self.stepper:
            self.stepper.close()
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
        is_due = self._single_step or time.monotonic() >= self._arrived + self._pause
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
    def _pause(self) -> float:
        """A long move is given time to be seen, unless the speed has been turned up."""
        pause = PAUSES[self.speed]
        return pause + max(0.0, self.motion.seconds - SECONDS) * min(1.0, 2 * pause)

    @property
    def _plays_on(self) -> bool:
        """Whether the next move is one that happens without a person."""
        if self.referee.finished or self.stepper or (self.paused and not self._single_step):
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
        is_under_way = self.motion.scene is not self.scene
        if move is None and self.referee.undone:
            step = self.referee.redo()
        else:
            step = self.referee.roll() if move is None else self.referee.play(move)
            self.blunders = {} if self.is_puzzle else None
            if self.task == "review":
                self._cancel()
        self._let_chance_place()
        self._arrive(is_shown_whole=step.mover != CHANCE and not is_under_way)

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

    def _facing(self, scene: Scene | None) -> Scene | None:
        return from_the_other_side(scene) if scene and self._is_turned else scene

    def _show(self, paths: Paths = ()) -> None:
        """Set the board moving towards the position, with as much of a move as has been chosen."""
        scene, picker = self.scene, self.picker
        if scene and scene.midway and picker.steps:
            scene = self._facing(scene.midway(picker.steps))
        elif scene and scene.look == "checks" and len(picker.selected) > 1:
            scene = with_piece_moved(scene, picker.selected[0], picker.selected[-1])
        if scene and self.motion.scene and scene.cells == self.motion.scene.cells:
            self.motion.scene = scene  # What is moving goes on.
        else:
            self.motion = Motion(scene, self.motion.scene, paths, self._dropped_on)

    def _arrive(self, is_shown_whole: bool = False) -> None:
        """The position has changed: forget all that was about the old one."""
        if self.task in ("move", "advise"):
            self._cancel()
        self._arrived, self._single_step = time.monotonic(), False
        self.advice: Choice | None = None
        self.wants_hint, self.notice = False, ""
        self.scene = self._facing(scene_of(self.game, self.referee.state))
        history = self.referee.history
        decided = [index for index, step in enumerate(history) if step.mover != CHANCE]
        before = history[decided[-1] - 1].state if decided and decided[-1] else self.referee.start
        self.scene_before = scene_of(self.game, before)
        """As it was before the last move by a player."""
        move = history[decided[-1]].move if decided else None
        last = None if move is None else self.game.preview(before, move)
        self.last_paths = last.paths if last else ()
        """Where that move took its pieces."""
        is_theirs = self.setup.is_person(self.referee.to_move)
        self.picker.show(self.scene, self.referee.legal_moves if is_theirs else {})
        self.has_buttons = self.has_buttons or bool(self.picker.buttons) or self.picker.takes_keys
        self.is_steered = self.picker.is_steered or (self.is_steered and not is_theirs)
        self.carried = None
        self._show(self.last_paths if is_shown_whole else ())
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


def is_placement(outcome: str) -> bool:
    """Whether an outcome of chance puts something on a cell, as `2@A1` does."""
    return "@" in outcome


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
