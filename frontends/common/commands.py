"""The commands of a game in progress. The terminal's footer and the window's buttons list these."""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...engine.game import CHANCE
from ...engine.inspection.tracer import searches_for
from . import saves
from .editor import Editor, text_for
from .helping import Help
from .session import EVALUATION, LINE, NOTHING, Session
from .stepper import Stepper
from .tabletop import STAMP_KEYS
from .variations import line_of

Test = Callable[[Session], object]


class Command(NamedTuple):
    key: str
    label: str
    help: str
    run: Callable[[Session], object]
    applies: Test = lambda _: True
    """Whether it belongs in this kind of game at this moment."""
    is_main: Test = lambda _: True
    """Whether it earns a place where room is short."""


def _never(_: Session) -> bool:
    return False


def unattended(session: Session) -> bool:
    return not session.setup.has_person


def _in_play(session: Session) -> bool:
    return session.setup.has_person and not session.referee.finished


def _analysing(session: Session) -> bool:
    return session.setup.is_analysis


def _playing(session: Session) -> bool:
    return session.setup.has_person and not _analysing(session)


def _own_game(session: Session) -> bool:
    """The agents of a replay may be a stranger's, and are never to be run."""
    return not (session.setup.is_replay or _analysing(session))


def _has_choice(session: Session) -> bool:
    return session.referee.to_move not in (None, CHANCE)


def _is_on_top(session: Session) -> bool:
    """Whether there is a screen to go back to."""
    return len(session.desk.stack) > 1 and session.desk.stack[0] is not session


def _open(make: Callable[[Session], object]) -> Callable[[Session], None]:
    def run(session: Session) -> None:
        session.rest()
        session.desk.open(make(session))

    return run


def _search(session: Session) -> Stepper:
    """That of the agent which is to move, or else one that suits the game."""
    setup, seat = session.setup, session.referee.state.to_move
    seats = () if session.is_puzzle else (seat, *range(len(setup.seats)))
    own = [setup.seats[each] for each in seats if setup.agents[each]]
    usual = [*filter(None, [setup.watched_method]), *searches_for(session.game)]
    return Stepper(session.referee.turn(), own + usual if setup.agents[seat] else usual + own)


def _copy(session: Session, text: str) -> None:
    session.desk.copy(text)
    session.notice = f"Copied: {text}" if text else "There is no move to copy."


def _save_picture(session: Session) -> None:
    assert session.scene
    path = saves.keep_picture(
        session.setup.record, session.desk.as_png(session.motion.scene or session.scene)
    )
    session.notice = f"Saved as {path}"


def _again(session: Session) -> None:
    session.desk.replace(session.setup.rematch())


def _thinking(level: int) -> Test:
    return lambda s: s.thinking == level and not s.is_puzzle and not _analysing(s)


COMMANDS = (
    Command("u", "Undo", "take back your last move", Session.undo, _playing),
    Command("r", "Redo", "make it again", Session.redo, lambda s: s.referee.undone and _playing(s)),
    Command(",", "Back", "one move back", Session.undo, _analysing),
    Command(".", "On", "one move on", Session.redo, _analysing),
    Command("u", "Undo", "", Session.undo, lambda s: not _playing(s), _never),
    Command(
        "b",
        "Main line",
        "leave this variation",
        Session.back_to_main_line,
        lambda s: s.variations and s.variations.branch is not None,
    ),
    Command("h", "Hint", "a move, and the reason for it", Session.ask_for_hint, _in_play, _playing),
    Command(
        "a",
        "Solve",
        "watch the solution unfold from here",
        Session.toggle_solution,
        lambda s: s.is_puzzle and _in_play(s) and not s.shows_solution,
    ),
    Command(
        "a",
        "Stop",
        "take over again",
        Session.toggle_solution,
        lambda s: s.shows_solution and _in_play(s),
    ),
    Command(
        "/",
        "Pencil",
        "type reminders in place of entries (or right-click)",
        Session.toggle_pencil,
        lambda s: s.can_pencil and not s.is_pencilling,
    ),
    Command("/", "Pen", "type entries again", Session.toggle_pencil, lambda s: s.can_pencil),
    Command(
        "w",
        "Walk",
        "see the plan carried out",
        Session.show_sequel,
        lambda s: s.scene and s.scene.sequel,
    ),
    Command(
        "p",
        "Pause",
        "stop for a while",
        Session.toggle_pause,
        lambda s: unattended(s) and not (s.paused or s.referee.finished),
    ),
    Command(
        "p",
        "Play",
        "play on from here",
        Session.toggle_pause,
        lambda s: s.paused and not (_analysing(s) or s.referee.finished),
    ),
    Command(
        ",",
        "Back",
        "one move back",
        lambda s: s.go_to(len(s.referee.history) - 1),
        lambda s: not _analysing(s),
        unattended,
    ),
    Command(".", "Step", "one move on (also →; and ← goes back)", Session.step, unattended),
    Command(
        ".", "Step", "one move on", lambda s: s.go_to(len(s.referee.history) + 1), _playing, _never
    ),
    Command(
        "-",
        "Slower",
        "wait longer between moves",
        lambda s: s.change_speed(-1),
        unattended,
        _never,
    ),
    Command("+", "Faster", "wait less", lambda s: s.change_speed(1), unattended, _never),
    Command("w", "Review", "go to the next mistake", Session.next_blunder, lambda s: s.blunders),
    Command(
        "v",
        "Values",
        "show what each legal move is worth",
        Session.toggle_values,
        lambda s: not (s.referee.finished or s.is_puzzle),
    ),
    Command(
        "a",
        "Analyse",
        "try variations from here, and see the best lines",
        _open(lambda s: s.setup.analysis(s.is_turned)),
        lambda s: not (s.is_puzzle or _analysing(s)),
    ),
    Command(
        "e",
        "Set up",
        "set up a position; or paste one at any time",
        _open(lambda s: Editor(s.setup)),
        _analysing,
    ),
    Command(
        "x",
        "Search",
        "step through the search behind this position",
        _open(_search),
        _has_choice,
        lambda s: not s.can_pencil,
    ),
    Command(
        "t",
        "Line",
        "show the line that the computer expects",
        Session.change_thinking,
        _thinking(EVALUATION),
        _never,
    ),
    Command(
        "t",
        "Hide",
        "hide the computer's thinking",
        Session.change_thinking,
        _thinking(LINE),
        _never,
    ),
    Command(
        "t",
        "Thinking",
        "show the computer's evaluation",
        Session.change_thinking,
        _thinking(NOTHING),
        _never,
    ),
    Command(
        "c",
        "Copy",
        "copy the position",
        lambda s: _copy(s, text_for(s.referee)),
        is_main=_analysing,
    ),
    Command(
        "l",
        "Copy moves",
        "copy the moves",
        lambda s: _copy(s, " ".join(step.name for step in line_of(s.referee))),
        is_main=_analysing,
    ),
    Command(
        "i", "Picture", "save a picture of the board", _save_picture, lambda s: s.scene, _analysing
    ),
    Command(
        "s",
        "Save",
        "keep this game (recent ones are kept anyway)",
        Session.save,
        lambda s: not s.setup.is_replay,
        _never,
    ),
    Command(
        "m",
        "Rematch",
        "play again with the seats swapped",
        _again,
        lambda s: _own_game(s) and not s.is_puzzle,
        lambda s: s.referee.finished,
    ),
    Command(
        "m",
        "Another",
        "go on to the next puzzle of this kind",
        _again,
        lambda s: _own_game(s) and s.setup.has_series,
    ),
    Command(
        "m",
        "Again",
        "start this puzzle again",
        _again,
        lambda s: _own_game(s) and s.is_puzzle,
        lambda s: s.referee.finished,
    ),
    Command("n", "Return", "go back to where you came from", lambda s: s.desk.back(), _is_on_top),
    Command("n", "New", "go to the menu", lambda s: s.desk.show_menu(s.setup)),
    Command("d", "Theme", "dark or light", lambda s: s.desk.toggle_theme(), is_main=_never),
    Command("?", "Help", "", _open(lambda s: Help(s, help_rows(s)))),
    Command("q", "Quit", "leave; a game can be continued from the menu", lambda s: s.desk.quit()),
)


def available(session: Session) -> list[Command]:
    """For each key, the first command that applies."""
    found: dict[str, Command] = {}
    for command in COMMANDS:
        if command.key not in found and command.applies(session):
            found[command.key] = command
        if command.label == "Pen":
            found |= {stamp.key: stamp for stamp in _stamps(session)}
    return [*found.values()]


def _stamps(session: Session) -> Iterator[Command]:
    names = session.scene.stamps if session.scene and session.picker.legal else ()
    for key, name in zip(STAMP_KEYS, names, strict=False):
        meaning = f"mark the cell as {name.lower()} (or right-click)"
        yield Command(
            key,
            name,
            meaning,
            lambda s, name=name: s.toggle_mark(s.picker.opened or s.picker.cursor, name),
        )


def help_rows(session: Session) -> list[tuple[str, str]]:
    picker, scene = session.picker, session.scene
    is_numbered = (
        picker.takes_keys or picker.buttons or any(name.isdigit() for name in picker.legal)
    )
    pointing = (
        ("click", "choose a cell or a button, or a move in the list", picker.legal),
        ("drag", "carry a piece to its place", any(len(g.cells) > 1 for g in picker.gestures)),
        ("arrows", "slide", None in picker.keypads),
        (
            "arrows",
            "move the cursor; Enter chooses, Esc lets go",
            picker.legal and None not in picker.keypads,
        ),
        (
            "1-9",
            "fill a cell" if picker.takes_keys else "make the move with that number",
            is_numbered and not picker.is_steered,
        ),
        ("Backspace", "empty a cell", picker.takes_keys),
        ("Backspace", "take back one step of a move", scene and scene.midway and picker.legal),
        ("Home End", "go to the first or the last position", True),
    )
    keys = ((command.key, command.help, command.help) for command in available(session))
    return [(key, text) for key, text, applies in itertools.chain(pointing, keys) if applies]
