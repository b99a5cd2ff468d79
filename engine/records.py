"""A game written down, so that it can be continued or replayed: the format of a saved game."""

import json
import os
import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .errors import InputError, located
from .files.storage import field, parse_versioned, strings, write_whole
from .files.textinput import read_text
from .game import Game
from .plugins.registry import find_class, load_game, parse_spec, registered
from .puzzle import Puzzle, Written, at_position
from .referee import Referee

FORMAT, VERSION = "plyground-game", 2
HUMAN = "human"
PROGRAMS = ("ugi", "gtp")
"""The agents that run a command."""
_WORD = re.compile(r"""[^\s"']+""")
_QUOTED_OR_WORD = re.compile(rf"""'[^']*'|"[^"]*"|{_WORD.pattern}""")


@dataclass(frozen=True)
class Record:
    game: str
    seats: list[str]
    """For each player, an agent or "human"."""
    seed: int
    position: str | None
    """Where the game began, if not at the start."""
    moves: list[str]
    undone: list[str]
    """Moves that were taken back, in the order in which they would be redone."""
    instance: str | None = None
    """For a puzzle that was read from a file, its text."""
    marks: dict[str, list[str]] | None = None
    """By cell, the pencil marks that a person has made."""

    @classmethod
    def of(cls, referee: Referee, spec: str, seats: list[str]) -> "Record":
        game, start = referee.game, referee.start
        puzzle = game if isinstance(game, Puzzle) else None
        is_posed = puzzle and (type(puzzle).pose, type(puzzle).parse_position) != (
            Puzzle.pose,
            Game.parse_position,
        )
        return cls(
            portable(spec, game),
            [portable(seat) for seat in seats],
            referee.seed,
            game.format_position(start) if start != game.start or is_posed else None,
            [step.name for step in referee.history],
            [step.name for step in reversed(referee.undone)],
            puzzle.source if puzzle else None,
        )

    def restore(self, game: Game[Any] | None = None) -> Referee:
        """Play the game again through its rules, which may be loaded already."""
        game = game or load_game(self.game)
        if len(self.seats) != len(game.players):
            raise InputError(f"{game.title} has {len(game.players)} seats, not {len(self.seats)}")
        if self.instance is not None and isinstance(game, Puzzle):
            game = game.first_instance(self.instance, "its puzzle")
        referee = Referee(*at_position(game, self.position), self.seed)
        for number, name in enumerate([*self.moves, *self.undone], start=1):
            with located(f"move {number}"):
                referee.play(name)
        for _ in self.undone:
            referee.undo()
        return referee

    def save(self, path: Path) -> None:
        fields = {"format": FORMAT, "version": VERSION} | asdict(self)
        write_whole(path, (json.dumps(fields) + "\n").encode())


def portable(spec: str, game: Game[Any] | None = None) -> str:
    """A specification that means the same from any folder."""
    parts = parse_spec(spec)
    path = parts.path and str(Path(parts.path).expanduser().resolve())
    settings = parts.settings | dict(game.portable_options() if game else {})
    if parts.name.lower() in PROGRAMS and "command" in settings:
        settings["command"] = _QUOTED_OR_WORD.sub(_absolute_if_here, settings["command"])
    return str(parts._replace(path=path, settings=settings))


def _absolute_if_here(word: re.Match[str]) -> str:
    """A word of a command, made absolute if it names a file in this folder."""
    quote = word[0][0] if word[0][0] in "\"'" else ""
    name = word[0].strip(quote)
    here = os.path.abspath(name)  # noqa: PTH100 (a program's symbolic link is not followed)
    if not os.path.isfile(here):  # noqa: PTH113 (it never raises)
        # Quotes may hold a whole command, as in sh -c './engine --fast'.
        return _WORD.sub(_absolute_if_here, word[0]) if quote else word[0]
    if here == name:
        return word[0]
    quote = quote or '"' * (" " in here)
    return f"{quote}{here}{quote}"


def refuse_code(specs: list[str], consent: str = "--trust") -> None:
    """A file that came from someone else must not choose what runs on this machine."""
    for spec in specs:
        parts = parse_spec(spec)
        if code := parts.path or (parts.name.lower() in PROGRAMS and spec):
            raise InputError(f"opening it would run {code}; add {consent} if you want that")
        refuse_code([value for name, value in parts.settings.items() if name.lower() == "method"])


def read_record(path: str | Path) -> Record:
    text = read_text(path)
    with located(str(path)):
        fields = parse_versioned(text, FORMAT, VERSION, "a saved game")
        marks = field({"marks": None} | fields, "marks", dict | None) or {}
        record = Record(
            field(fields, "game", str),
            strings(fields, "seats"),
            field(fields, "seed", int),
            field(fields, "position", str | None),
            strings(fields, "moves"),
            strings(fields, "undone"),
            field({"instance": None} | fields, "instance", str | None),
            {cell: strings(marks, cell) for cell in marks} or None,
        )
        return _from_version_1(record) if fields["version"] == 1 else record


def _from_version_1(record: Record) -> Record:
    """The fields are the same, but the text of a puzzle was read by looser rules."""
    parts = parse_spec(record.game)
    if parts.path or parts.name.lower() not in registered("game"):
        return record
    if not issubclass(kind := find_class("game", parts), Puzzle):
        return record
    options, instance, position = kind._upgrade(
        Written(parts.settings, record.instance, record.position)
    )
    game = str(parts._replace(settings=dict(options)))
    return replace(record, game=game, instance=instance, position=position)
