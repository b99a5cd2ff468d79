"""A desk that knows every kind of screen, so that they need not know each other."""

from typing import Any

from ...engine.inspection.tracer import searches_for
from .desk import Desk
from .inplay import GameInPlay
from .menu import Menu
from .setup import GameSetup
from .stepper import Stepper


class Routes(Desk):
    def __init__(self, first: Any = None) -> None:
        super().__init__()
        self.open(first or Menu())

    def open(self, activity: Any) -> None:
        """A `GameSetup` opens its game. If a method is to be watched, its search comes first."""
        if not isinstance(activity, GameSetup):
            super().open(activity)
            return
        super().open(GameInPlay(activity))
        if (method := activity.watched_method) and not activity.referee.finished:
            searches = [method, *searches_for(activity.game)]
            super().open(Stepper(activity.referee.turn(), searches, is_prelude=True))

    def show_menu(self, last: Any = None) -> None:
        self.quit()
        self.open(Menu(last))
