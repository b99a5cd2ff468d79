"""The forms that open a file: a saved game, a log, a Python game, a tournament or a puzzle."""

import itertools
import math
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...engine.errors import InputError
from ...engine.files.textinput import read_text
from ...engine.game import Game
from ...engine.plugins.registry import Spec, find_class, load_game, parse_spec, registered
from ...engine.positions import position_lines, unheard
from ...engine.puzzle import Puzzle
from ...engine.records import FORMAT, HUMAN, read_record
from ...engine.referee import Referee
from ...engine.tournament.log import is_log
from ...engine.tournament.planfile import read_plan
from ..wording import printable, problem_of
from . import saves
from .archive import Archive, LiveTournament
from .fields import Field
from .forms import Form
from .setup import GameSetup

MOST_OFFERED, MOST_GUESSED = 200, 200_000
"""Files, and the bytes of one that is put to every reader to see what it holds."""
ENDINGS = (
    ".py",
    ".txt",
    ".csv",
    ".tsv",
    ".json",
    ".jsonl",
    ".toml",
    ".col",
    ".trs",
    ".sdk",
    ".sdm",
    ".ss",
)


class SavedForm(Form):
    def __init__(self, path: Path, detail: str) -> None:
        self.path, self.about = path, [detail, printable(str(path))]
        try:
            saved = GameSetup.open(path, is_replay=True)
            saved.go_to(len(read_record(path).moves))
            self.referee = saved.referee
            self.action = "Replay" if saved.referee.finished else "Continue"
        except Exception as error:
            self.problem = problem_of(error)

    def start(self) -> GameSetup:
        return GameSetup.open(self.path, is_replay=self.action == "Replay")


class FileForm(Form):
    """A Python file is not run until it is opened."""

    def __init__(self, about: Sequence[str], offered: Sequence[Path]) -> None:
        self.about, names = about, tuple(map(str, offered))
        advice = "step through the files with the arrows, or type or paste a path"
        self.file = Field("file", names[0] if names else "", advice, names)
        self.kind = Field("holds", "", "the puzzle or the game that it is for")
        self._guessed: Path | None = None
        self._rivals: list[str] = []
        """All that can read the file, until a person has been asked which is meant."""

    @property
    def fields(self) -> list[Field]:
        return [self.file, *[self.kind] * bool(self._guessed)]

    @property
    def _path(self) -> Path:
        """A path that is dragged in from a file manager comes in quotes."""
        return Path(os.path.expanduser(self.file.value.strip().strip("\"'")))  # noqa: PTH111

    def update(self) -> None:
        self.referee, self.problem, path = None, "", self._path
        try:
            if not os.path.isfile(path) or _own_kind(path):  # noqa: PTH113
                self._guessed = None
                return
            if self._guessed != path:
                self._guessed, self._rivals = path, _readers_of(path)
                self.kind.suggestions = (*dict.fromkeys([*self._rivals, *registered("game")]),)
                self.kind.value = self.kind.suggestions[0]
            with unheard():
                self.referee = _first_in(path, self.kind.value)
        except Exception as error:
            self.problem = problem_of(error)

    def start(self) -> Any:
        path = self._path
        if not self.file.value.strip():
            raise InputError("name a file first")
        if (spec := parse_spec(str(path))).path:
            try:
                find_class("game", spec)
            except InputError:
                if _holds_an_agent(spec):
                    raise InputError(
                        "it holds an agent; give its path as a player or a tournament's agent"
                    ) from None
                raise
            return spec
        if (kind := _own_kind(path)) == "log":
            return Archive(path, trust=False)
        if kind == "saved":
            return GameSetup.open(path)
        if kind == "plan":
            plan, has_seed, log = read_plan(str(path))
            return LiveTournament(
                plan, log or saves.keep_new("logs", path.stem, ".jsonl"), has_seed
            )
        rivals, self._rivals = self._rivals, []
        if rivals[1:] and self.kind.value == rivals[0]:
            self.asks_about = self.kind
            raise InputError(
                f"it can be read as {' or '.join(rivals[:3])}; choose with the arrows, "
                "and press Enter again"
            )
        referee, spec = _first_in(path, self.kind.value), self.kind.value
        is_puzzle = isinstance(referee.game, Puzzle)
        return (
            GameSetup(spec, referee, [HUMAN])
            if is_puzzle
            else GameSetup.for_analysis(spec, referee)
        )


def _holds_an_agent(spec: Spec) -> bool:
    with suppress(InputError):
        return "def choose(" in read_text(spec.path or "")
    return False


def _own_kind(path: Path) -> str:
    if kind := {".py": "python", ".toml": "plan"}.get(path.suffix.lower()):
        return kind
    return "log" if is_log(path) else "saved" if FORMAT in read_text(path)[:2000] else ""


def _first_in(path: Path, spec: str) -> Referee:
    game = load_game(spec)
    if isinstance(game, Puzzle):
        return Referee(game.first_instance(read_text(path), str(path)))
    return Referee(game, game.parse_instance(position_lines(game, str(path))[0].text))


def _readers_of(path: Path) -> list[str]:
    """The games and puzzles that can read a file, the likeliest first; or the one that it names."""
    if path.stat().st_size > MOST_GUESSED:
        return []
    with unheard():
        text, doubts = read_text(path), {}
    for name in registered("game"):
        with suppress(Exception), unheard():
            game = (referee := _first_in(path, name)).game
            # Many a grid can also be read as a short instance on each line.
            parts = len([*game.split(text, "")]) if isinstance(game, Puzzle) else math.inf
            doubts[name] = referee.finished, parts, _takes_any_number(game, text)
    named = [name for name in doubts if name in path.stem.lower()]
    return sorted(named or doubts, key=doubts.__getitem__)


def _takes_any_number(game: Game[Any], text: str) -> bool:
    """A reader that would notice a repeated number is less likely to fit by accident."""
    with suppress(Exception):
        repeated = re.sub("[3-9]", "3", text)
        return isinstance(game, Puzzle) and bool(game.first_instance(repeated, ""))
    return False


def files_here(endings: Sequence[str] = ENDINGS) -> list[Path]:
    """In the working folder, with Python files first."""
    with suppress(OSError):
        found = (
            path for path in Path().iterdir() if path.suffix.lower() in endings and path.is_file()
        )
        return sorted(
            itertools.islice(found, MOST_OFFERED), key=lambda p: (p.suffix != ".py", p.name)
        )
    return []
