"""Setting up a game: which one, its options, and who sits where."""

import inspect
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ...engine.errors import InputError
from ...engine.game import Game
from ...engine.learning.trained import TRAINED_HARD, trained_file
from ...engine.plugins.options import format_value, options_of
from ...engine.plugins.registry import Spec, find_class, load_game, parse_spec, registered
from ...engine.puzzle import Puzzle
from ...engine.records import HUMAN, PROGRAMS, read_record
from ...engine.referee import Referee
from ...engine.rules.location import error_location
from ..wording import count, printable
from . import saves
from .setup import SOLVER, GameSetup

LEVELS = ("easy", "medium", "hard")
LATEST_SAVES, MOST_SAVES = 3, 30


@dataclass
class Field:
    """A line of the menu. Its value is stepped through suggestions, or typed."""

    label: str
    value: str
    help: str
    suggestions: tuple[str, ...] = ()
    is_typing: bool = False

    def step(self, by: int) -> None:
        offered, self.is_typing = self.suggestions, False
        if offered:
            place = offered.index(self.value) + by if self.value in offered else 0
            self.value = offered[place % len(offered)]
        elif self.value.isdecimal() and len(self.value) < 10:
            self.value = str(max(0, int(self.value) + by))
        elif not self.value:
            self.value = "1"

    def type(self, text: str) -> None:
        """The first key replaces the value. No text rubs out the last character."""
        kept = self.value if self.is_typing else ""
        self.value, self.is_typing = kept + text if text else self.value[:-1], True


class Item(NamedTuple):
    """A game to start, or a saved one to continue."""

    title: str
    spec: Spec | None = None
    path: Path | None = None
    detail: str = ""
    section: str = "Continue"


def rules_of(kind: type) -> list[str]:
    """The paragraphs of a game's docstring: a summary, then the rules."""
    paragraphs = inspect.cleandoc(kind.__doc__ or "").split("\n\n")
    return [printable(" ".join(paragraph.split())) for paragraph in paragraphs if paragraph]


class Menu:
    def __init__(self, last: GameSetup | None = None) -> None:
        """It opens as the last game was set up, even one from a file."""
        specs = [Spec(name, None, {}) for name in registered("game")]
        current = (
            parse_spec(last.spec)
            if last
            else min(map(_game_item, specs), key=_by_section).spec or specs[0]
        )
        specs = [current if spec[:2] == current[:2] else spec for spec in specs]
        if current not in specs:
            specs.append(current)
        self.items = sorted(map(_game_item, specs), key=_by_section)
        saved = [*map(_saved_item, saves.saved_games()[:MOST_SAVES])]
        games = sum(item.section == "Games" for item in self.items)
        self.items[games:games] = saved[:LATEST_SAVES]
        self.items += [item._replace(section="Earlier") for item in saved[LATEST_SAVES:]]
        self._occupants = (
            list(last.seats)
            if last and len(last.seats) > 1 and not last.is_replay
            else [HUMAN, "medium"]
        )
        self.seats: list[Field] = []
        self.select([item.spec for item in self.items].index(current))

    @property
    def item(self) -> Item:
        return self.items[self.index]

    @property
    def fields(self) -> list[Field]:
        return [*self.seats, *[self.starter] * (len(self.seats) > 1), *self.options]

    def select(self, index: int) -> None:
        self.index, self.options, self.seats = index % len(self.items), list[Field](), []
        self.starter = Field("starts", "", "who moves first")
        self.referee: Referee | None = None
        """The position to show."""
        self.rules, self.problem = list[str](), ""
        try:
            if self.item.path:
                saved = GameSetup.open(self.item.path, is_replay=True)
                saved.go_to(len(read_record(self.item.path).moves))
                self.referee, self.rules = saved.referee, [self.item.detail, str(self.item.path)]
            elif spec := self.item.spec:
                kind = find_class("game", spec)
                self.rules, self._defaults = rules_of(kind), {}
                for name, option in options_of(kind).items():
                    usual = self._defaults[name] = (
                        "" if option.default is None else format_value(option.default)
                    )
                    self.options.append(
                        Field(name, spec.settings.get(name, usual), option.help, option.suggestions)
                    )
                self._rebuild()
        except Exception as error:
            self.problem = _problem(error)

    def step(self, field: Field, by: int) -> None:
        if field is self.starter:
            self._occupants = [seat.value for seat in self.seats[by:] + self.seats[:by]]
            self.seats = []
        else:
            field.step(by)
        self._rebuild()

    def type(self, field: Field, text: str) -> None:
        if field is not self.starter:
            field.type(text)
            self._rebuild()

    @property
    def action(self) -> str:
        if self.item.path:
            return "Replay" if self.referee and self.referee.finished else "Continue"
        return "Play" if any(seat.value == HUMAN for seat in self.seats) else "Watch"

    def start(self) -> GameSetup | None:
        """The game as set up; or None, and then `problem` says why."""
        try:
            if self.item.path:
                return GameSetup.open(self.item.path, is_replay=self.action == "Replay")
            referee = Referee(load_game(self._spec()))
            setup = GameSetup(self._spec(), referee, [seat.value for seat in self.seats])
            setup.vet()
        except Exception as error:
            self.problem = _problem(error)
            return None
        return setup

    def _spec(self) -> str:
        changed = [f for f in self.options if f.value and f.value != self._defaults[f.label]]
        spec = self.item.spec or Spec("", None, {})
        return str(spec._replace(settings={field.label: field.value for field in changed}))

    def _rebuild(self) -> None:
        if len(self.seats) > 1:
            self._occupants[: len(self.seats)] = [seat.value for seat in self.seats]
        try:
            game: Game[Any] = load_game(self._spec())
        except Exception as error:
            self.problem = _problem(error)
            return
        self.referee, self.problem = Referee(game), ""
        if isinstance(game, Puzzle):
            advice = "a person, or a method whose solution you watch"
            self.seats = self.seats or [Field("who", HUMAN, advice, (HUMAN, SOLVER))]
        elif len(self.seats) != len(game.players):
            occupants = self._occupants + ["medium"] * len(game.players)
            advice = "a person, a level, or any agent with its options"
            self.seats = [
                Field(printable(name), occupant, advice)
                for name, occupant in zip(game.players, occupants, strict=False)
            ]
        if not isinstance(game, Puzzle):
            trained = [TRAINED_HARD] if trained_file(game) else []
            others = sorted({*registered("agent")} - {*PROGRAMS, SOLVER})
            for seat in self.seats:
                seat.suggestions = tuple(dict.fromkeys((HUMAN, *LEVELS, *trained, *others)))
        self.starter.value = self.seats[0].value


def _game_item(spec: Spec) -> Item:
    try:
        kind: Any = find_class("game", spec)
    except InputError:
        return Item(spec.name, spec, section="Games")
    title = printable(kind.title if isinstance(kind.title, str) else kind.__name__)
    return Item(title, spec, section="Puzzles" if issubclass(kind, Puzzle) else "Games")


def _by_section(item: Item) -> tuple[str, str]:
    return item.section, item.title


def _saved_item(path: Path) -> Item:
    try:
        record, changed = read_record(path), time.localtime(path.stat().st_mtime)
        name = saves.short_name(record) if saves.is_autosave(path) else f"★ {path.stem}"
    except (InputError, OSError):
        return Item(printable(f"{path.stem} (damaged)"), path=path)
    is_today = changed[:3] == time.localtime()[:3]
    detail = f"{' against '.join(record.seats)}, after {count(len(record.moves), 'move')}."
    when = time.strftime("%H:%M" if is_today else "%d %b", changed)
    return Item(
        printable(f"{name} · {when}"), None, path, printable(detail[0].upper() + detail[1:])
    )


def _problem(error: Exception) -> str:
    return printable(
        str(error) if isinstance(error, InputError) else error_location(error) or repr(error)
    )
