"""The main screens, against those in `snapshots/`. Set UPDATE_SNAPSHOTS=1 to write them anew.

A terminal's snapshot is its characters. A window's is its words and what can be clicked.
"""

import os
from pathlib import Path

import pytest

from drivers import Windowed
from plyground.frontends.common.archive import Archive
from support import ROOT, setup

FOLDER = Path(__file__).with_name("snapshots")
PEOPLE = "human", "human"
SCREENS = {
    "menu": (lambda: None, ""),
    "tournament-form": (lambda: None, "3"),
    "connect4": (lambda: setup("connect4", *PEOPLE, moves="4453"), ""),
    "othello": (lambda: setup("othello", *PEOPLE, moves="D3 C5"), ""),
    "war": (lambda: setup("war:rules=battle", *PEOPLE, moves="D1 C4 C2"), ""),
    "help": (lambda: setup("tictactoe", *PEOPLE), "?"),
    "editor": (lambda: setup("tictactoe", *PEOPLE, moves="B2"), "ae"),
    "buckets": (lambda: setup("buckets", "human", moves="fill-A A-to-B"), ""),
    "over-par": (lambda: setup("graph:map=romania", "human", moves="Sibiu Fagaras Bucharest"), ""),
    "zebra": (lambda: setup("zebra", "human", moves="red=2 Englishman=3"), ""),
    "log": (lambda: Archive(ROOT / "tests" / "formats" / "log_version_1.jsonl", False), ""),
}


@pytest.mark.parametrize("name", SCREENS)
def test_a_screen_is_as_it_was(drive, name, monkeypatch):
    monkeypatch.setattr("pygame.font.match_font", lambda *_: None)
    first, keys = SCREENS[name]
    drive.open(first())
    drive.press(*keys)
    if drive.top is drive.desk.stack[0] and hasattr(drive.top, "motion"):
        drive.settle()
    shown = drive.text + "\n"
    if isinstance(drive, Windowed):
        shown += f"\nClickable: {' | '.join(spot.name for spot in drive.window.canvas.spots)}\n"
    path = FOLDER / f"{name}.{type(drive).__name__.lower()}.txt"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(shown, "utf-8")
    assert shown == path.read_text("utf-8")
