"""Training a network while a person watches its learning curve."""

import threading
from contextlib import closing
from typing import TYPE_CHECKING, Any

from ...engine.game import Game
from ...engine.learning.trained import TRAINED_HARD
from ...engine.records import HUMAN
from ...engine.referee import Referee
from ..reports.curve import Curve, conclusion, curve_of
from ..wording import count, problem_of
from .actions import Action
from .desk import Activity
from .setup import GameSetup

if TYPE_CHECKING:
    from ...agents.training.run import TrainingRun


class Training(Activity):
    def __init__(self, spec: str, game: Game[Any], title: str, seconds: float) -> None:
        self.spec, self.game, self.title = spec, game, f"Training · {title}"
        self.done, self.report, self.is_saved = 0.0, ["Compiling the training…"], False
        self._run: TrainingRun | None = None
        self._is_stopped, self.is_running = False, True
        self._thread = threading.Thread(
            target=self._train, args=[seconds], name="worker", daemon=True
        )
        self._thread.start()

    def _train(self, seconds: float) -> None:
        from ...agents.training.run import TrainingRun

        try:
            self._run = run = TrainingRun(self.game, None, seconds)
            with closing(run.rounds()) as rounds:  # pyright: ignore[reportArgumentType]
                for self.done in rounds:
                    self.report = [
                        f"{self.done:.0%} done, after {count(run.games, 'game')} of self-play."
                    ]
                    if self._is_stopped:
                        break
            self.is_saved = run.save()
            kept = (
                f"The network has learned from {count(run.games, 'game')}. It is kept as "
                f"{TRAINED_HARD}, and training it again goes on from here."
            )
            self.report = [kept if self.is_saved else "The network could not be saved."]
            if not self._is_stopped:
                self.report = [*self.report, "Now it plays the untrained hard…"]
                self.report = [self.report[0], *conclusion(run.course, run.course.final_trial())]
        except Exception as error:
            self.report = [problem_of(error)]

    def poll(self) -> bool:
        was_running, self.is_running = self.is_running, self._thread.is_alive()
        return was_running

    @property
    def curve(self) -> Curve | None:
        return curve_of(self._run.course) if self._run and self._run.trainer.saved.curve else None

    def close(self) -> None:
        """What has been learned is saved."""
        self._is_stopped = True

    def _play(self) -> None:
        seats = [HUMAN] * (len(self.game.players) > 1) + [TRAINED_HARD] * max(
            1, len(self.game.players) - 1
        )
        desk = self.desk
        desk.quit()
        desk.open(GameSetup(self.spec, Referee(self.game), seats))

    def actions(self) -> list[Action]:
        is_learning = self.is_running and self.done < 1 and not self._is_stopped
        return [
            *[Action("s", "Stop and save", self.close)] * is_learning,
            *[
                Action(
                    "enter", "Play against it" if self.game.players[1:] else "Watch it", self._play
                )
            ]
            * self.is_saved,
            Action("escape", "Menu", self.desk.back),
            *super().hidden_actions()[::-1],
        ]
