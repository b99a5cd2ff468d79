"""The help: the rules in force, a small picture, and the keys that work now."""

from collections.abc import Sequence

from ...engine.game import sample_games
from ...engine.looks import scene_of
from ...engine.referee import Referee, status
from ..wording import printable
from .actions import Action
from .desk import Activity
from .session import Session
from .specs import rules_of


class Help(Activity):
    def __init__(self, session: Session, keys: Sequence[tuple[str, str]]) -> None:
        game, self.keys, self.title = session.game, keys, session.setup.title
        self.rules = " ".join(rules_of(type(game), game))
        self.referee = Referee(game, session.referee.start, 0)
        self.caption, self.scroll = "The start", 0
        if not session.is_puzzle:
            endings = [
                Referee(game, states[-1], 0) for states in sorted(sample_games(game), key=len)
            ]
            self.referee = next((each for each in endings if each.winner is not None), endings[0])
            self.caption = printable(f"An example: {status(self.referee)}")
        self.scene = scene_of(game, self.referee.state)

    def actions(self) -> list[Action]:
        return [
            Action("down", "More", lambda: self.scroll_by(3)),
            Action("escape", "Close", self.desk.back),
        ]

    def hidden_actions(self) -> list[Action]:
        closers = [Action(key, "", self.desk.back) for key in ("enter", "?", "space")]
        return [*closers, Action("up", "", lambda: self.scroll_by(-3)), *super().hidden_actions()]

    def scroll_by(self, lines: int) -> None:
        self.scroll = max(0, self.scroll + lines)
