"""The commands of a game in progress. The terminal's footer and the window's buttons list these."""

from collections.abc import Callable
from typing import NamedTuple

from .picker import ARROWS
from .session import Session


class Command(NamedTuple):
    key: str
    label: str
    help: str
    run: Callable[[Session], object] | None
    """None for those that the front end carries out."""
    applies: Callable[[Session], object] = lambda _: True
    """Whether it belongs in this kind of game at this moment."""
    is_main: bool = True
    """Whether it earns a place where room is short."""


def _unattended(session: Session) -> bool:
    return not session.setup.has_person


def _in_play(session: Session) -> bool:
    return session.setup.has_person and not session.referee.finished


def _over(session: Session) -> bool:
    return session.referee.finished and not session.setup.is_replay


def _by(moves: int) -> Callable[[Session], None]:
    return lambda session: session.go_to(len(session.referee.history) + moves)


COMMANDS = (
    Command(
        "u", "Undo", "take back your last move, or step", Session.undo, lambda s: not _unattended(s)
    ),
    Command("r", "Redo", "make it again", Session.redo, lambda s: s.referee.undone and _in_play(s)),
    Command("h", "Hint", "ask the computer for a move", Session.hint, _in_play),
    Command(
        "a",
        "Solve",
        "watch a puzzle's solution unfold from here, or stop it",
        Session.toggle_solution,
        lambda s: s.is_puzzle and _in_play(s) and not s.shows_solution,
    ),
    Command("a", "Stop", "", Session.toggle_solution, lambda s: s.shows_solution and _in_play(s)),
    Command(
        "p",
        "Pause",
        "stop, or play on",
        Session.toggle_pause,
        lambda s: _unattended(s) and not s.paused,
    ),
    Command("p", "Play", "", Session.toggle_pause, lambda s: s.paused),
    Command(",", "Back", "one move back (also ← when watching)", _by(-1), _unattended),
    Command(".", "Step", "one move on (also → when watching)", Session.step, _unattended),
    Command(
        "-", "Slower", "wait longer between moves", lambda s: s.change_speed(-1), _unattended, False
    ),
    Command("+", "Faster", "wait less", lambda s: s.change_speed(1), _unattended, False),
    Command(
        "w", "Review", "go to where the game turned", Session.next_blunder, lambda s: s.blunders
    ),
    Command(
        "v",
        "Values",
        "in a game, show a value on each legal move",
        Session.toggle_values,
        lambda s: not (s.referee.finished or s.is_puzzle),
    ),
    Command(
        "x",
        "Search",
        "step through the search behind this position",
        Session.open_search,
        lambda s: not s.referee.finished,
    ),
    Command(
        "t",
        "Thinking",
        "show or hide the computer's thinking",
        Session.toggle_thinking,
        lambda s: not s.is_puzzle,
        is_main=False,
    ),
    Command(
        "s",
        "Save",
        "keep this game (recent ones are kept anyway)",
        Session.save,
        lambda s: not s.setup.is_replay,
    ),
    Command(
        "m",
        "Rematch",
        "play again with the seats swapped, or the next puzzle",
        None,
        lambda s: _over(s) and not s.is_puzzle,
    ),
    Command("m", "Another", "", None, lambda s: _over(s) and s.is_puzzle),
    Command("n", "New", "go to the menu", None),
    Command("d", "Theme", "dark or light", None, is_main=False),
    Command("?", "Help", "the rules and these keys", None),
    Command("q", "Quit", "leave; the game can be continued from the menu", None),
)

POINTING = (
    ("click", "choose a square or a button, or a move in the list to look back"),
    ("drag", "carry a piece to its square"),
    ("arrows", "move the cursor; Enter or Space chooses, Esc drops a selection"),
    ("1-9", "play the column or button with that number, or fill a cell"),
    ("Home End", "go to the first or the last position"),
)


def available(session: Session) -> list[Command]:
    return [command for command in COMMANDS if command.applies(session)]


def help_rows() -> list[tuple[str, str]]:
    return [*POINTING, *((command.key, command.help) for command in COMMANDS if command.help)]


def _possible(session: Session) -> list[Command]:
    """Most keys work even where their buttons are not shown."""
    barred = "vt" + "a" * (not _in_play(session)) if session.is_puzzle else "a"
    return [command for command in COMMANDS if command.key not in barred]


def press(session: Session, key: str, is_typed: bool = True) -> str | None:
    """Act on a key: a character, or a name such as "left". Returns one left to the front end.

    A key that is not typed comes from a command's button, and is never meant for the board.
    """
    picker, key = session.picker, {"=": "+"}.get(key, key)
    # One arrow too many, at the end of a game that is steered, must not wind it back.
    if _unattended(session) or (session.referee.finished and not session.is_steered):
        key = {"left": ",", "right": ".", "space": "p"}.get(key, key)
    if is_typed and picker.claims(key):
        session.play(picker.type(key))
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
    elif command := next((c for c in _possible(session) if c.key == key.lower()), None):
        if command.key in "ms" and session.setup.is_replay:
            return None  # The agents of a replay may be a stranger's, and are never to be run.
        if command.run is None:
            return command.key
        if command.key != "w" or session.blunders:
            run = command.run
            session.attempt(lambda: run(session))
    elif (move := picker.type(key)) is not None:
        session.play(move)
    elif key.isdigit() and picker.legal:
        session.notice = "That is not a legal move."
    return None
