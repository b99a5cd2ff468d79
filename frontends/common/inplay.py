"""A game as a screen: which keys go to the board, and which to its commands."""

from functools import partial

from ...engine.errors import InputError
from .actions import Action
from .commands import available, unattended
from .editor import read_position
from .picker import ARROWS
from .session import Session
from .setup import GameSetup


def press(session: Session, key: str) -> None:
    """Act on a key: a character, or a name such as "left"."""
    picker, key = session.picker, {"=": "+", "delete": "backspace"}.get(key, key)
    # One arrow too many, at the end of a game that is steered, must not wind it back.
    if unattended(session) or (session.referee.finished and not session.is_steered):
        key = {"left": ",", "right": ".", "space": "p"}.get(key, key)
    if picker.claims(key):
        session.enter(picker.type(key))
    elif key in ARROWS and session.is_steered:
        session.notice = f"Nothing can move {key}." * bool(picker.legal)
    elif key in ARROWS:
        picker.step(*ARROWS[key])
        session.notice = ""
    elif key in ("enter", "space"):
        session.choose(picker.cursor)
    elif picker.steps and (key == "backspace" or (key == "escape" and not picker.held)):
        session.undo()
    elif key == "escape" or (key == "backspace" and picker.held):
        session.deselect()
    elif key in ("home", "end"):
        session.go_to(0 if key == "home" else 10**9)
    elif command := next((c for c in available(session) if c.key == key.lower()), None):
        session.attempt(partial(command.run, session))
    elif key.isalpha() and len(key) == 1 and picker.takes_keys and not picker.opened:
        session.notice = "Press Enter to open the cell first."  # Many letters are commands too.
    elif (move := picker.type(key)) is not None:
        session.enter(move)
    elif key == "backspace":
        session.toggle_mark(picker.opened or picker.cursor, None)
    elif key.isdigit() and picker.legal:
        session.notice = "That is not a legal move."


class GameInPlay(Session):
    """A session as a screen."""

    has_room = False
    """Whether the front end can list every command."""

    def press(self, key: str) -> None:
        press(self, key)

    def actions(self) -> list[Action]:
        """A letter that would go into the open cell is not offered as its command's key."""
        return [
            Action(
                "" if self.picker.claims(c.key) else c.key,
                c.label,
                partial(self.attempt, partial(c.run, self)),
            )
            for c in available(self)
            if c.is_main(self) or (self.has_room and c.key in "-+tsd")
        ]

    def paste(self, text: str) -> None:
        """A position opens on an analysis board."""
        if not self.is_puzzle:
            try:
                board = GameSetup.for_analysis(self.setup.spec, read_position(self.game, text))
            except InputError as error:
                self.notice = f"That cannot be pasted: {error}."
                return
            self.rest()
            self.desk.replace(board) if self.setup.is_analysis else self.desk.open(board)
