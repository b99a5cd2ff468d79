"""Opens the front end that was asked for, or the one that can work here."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import StrEnum

from ...engine.primitives.budget import is_working
from ..common.archive import Archive
from ..common.setup import GameSetup
from ..text.prompt import Prompt


class Ui(StrEnum):
    tui = "tui"
    gui = "gui"
    text = "text"


def chosen(ui: Ui | None) -> Ui:
    has_terminal = sys.stdin.isatty() and sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return ui if ui and ui != Ui.tui else Ui.tui if has_terminal else Ui.text


def launch(setup: GameSetup | Archive | None, ui: Ui | None) -> None:
    """Open a game or a log, or with neither the menu."""
    if isinstance(setup, GameSetup):
        setup.vet()
    if chosen(ui) == Ui.gui:
        from ..gui.window import Window

        with _responsive():
            Window(setup).run()
    elif chosen(ui) == Ui.tui:
        from ..tui.app import Plyground

        with _responsive():
            Plyground(setup).run()
    elif isinstance(setup, GameSetup):
        Prompt(setup).run()


@contextmanager
def _responsive() -> Iterator[None]:
    """Let the screen interrupt Python's other threads often, and keep notices off it."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(0.0005)
    logging.disable(logging.WARNING)
    try:
        yield
    finally:
        sys.setswitchinterval(interval)
        logging.disable(logging.NOTSET)


def leave(status: int) -> None:
    """Exit. A compile cannot be stopped, nor safely outlive the interpreter, so it is cut off."""
    if is_working():
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
