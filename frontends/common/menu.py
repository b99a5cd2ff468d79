"""The menu: a list of games, puzzles and files, and a form for the one that is chosen."""

import time
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...engine.editions import Edition, editions_of
from ...engine.errors import InputError
from ...engine.plugins.registry import Spec, find_class, is_built_in, parse_spec, registered
from ...engine.puzzle import Puzzle
from ...engine.records import HUMAN, PROGRAMS, read_record
from ...engine.words import capitalised
from ..wording import count, printable, problem_of
from . import saves, solved
from .actions import Action
from .desk import Activity
from .fields import Field
from .forms import AnalysisForm, Form, GameForm, Options, PlayForm, TournamentForm, TrainingForm
from .opening import FileForm, SavedForm, files_here
from .setup import GameSetup
from .specs import edition_of
from .warmup import WarmUp

LATEST_SAVES, MOST_SAVES = 2, 30
SECTIONS = ("Continue", "Games", "Puzzles", "Your files", "Earlier games")
OPEN_FILE, BROWSE_LOG = "Open a file…", "Browse a log…"
THE_LIST = -1
PATIENCE: float | None = 0.5
"""The seconds that a game must stay chosen before it is compiled."""


class Item(NamedTuple):
    title: str
    section: str
    spec: Spec | None = None
    edition: Edition | None = None
    path: Path | None = None
    """Of a saved game."""
    detail: str = ""
    badge: str = ""


class Menu(Activity):
    def __init__(self, last: GameSetup | None = None) -> None:
        """It opens as the last game was set up, even one from a file."""
        self._done = [key.partition(":")[0].partition(" #")[0] for key in solved.solved()]
        specs = [Spec(name, None, {}) for name in registered("game")]
        items = sorted(
            (item for spec in specs for item in self._items_of(spec)), key=lambda i: i.title
        )
        items += [Item(title, "Your files") for title in (OPEN_FILE, BROWSE_LOG)]
        saved = [*map(_saved_item, saves.saved_games()[:MOST_SAVES])]
        items += saved[:LATEST_SAVES] + [
            i._replace(section=SECTIONS[-1]) for i in saved[LATEST_SAVES:]
        ]
        self.items = sorted(items, key=lambda item: SECTIONS.index(item.section))
        is_shared = last and len(last.seats) > 1 and not (last.is_replay or last.is_analysis)
        self._occupants = list(last.seats) if last and is_shared else [HUMAN, "medium"]
        self._warm_up: WarmUp | None = None
        self._mode, self.top_row = 0, 0
        if last:
            self.show(parse_spec(last.spec))
        else:
            featured = (n for n, i in enumerate(self.items) if i.edition and i.edition.is_featured)
            self.select(next(featured, 0))

    def _items_of(self, spec: Spec) -> list[Item]:
        try:
            kind = find_class("game", spec)
        except InputError:
            return [Item(spec.name, "Games", spec)]
        section = "Your files" if spec.path else "Puzzles" if issubclass(kind, Puzzle) else "Games"
        editions, done = editions_of(kind), self._done.count(spec.name)
        badge = f"✓{done}" * bool(done and len(editions) == 1)
        return [
            Item(
                printable(each.title),
                section,
                spec._replace(settings={**each.settings}),
                each,
                badge=badge,
            )
            for each in editions
        ]

    # Choosing.

    @property
    def item(self) -> Item:
        return self.items[self.index]

    def show(self, spec: Spec) -> None:
        """Choose a game with these options. One from a file joins the list."""
        spec = spec if spec.path else spec._replace(name=spec.name.lower())
        if not any(item.spec and item.spec[:2] == spec[:2] for item in self.items):
            place = next(n for n, item in enumerate(self.items) if item.title == OPEN_FILE)
            self.items[place:place] = self._items_of(spec._replace(settings={}))
        wanted = spec[:2], edition_of(spec)
        index = next(
            n for n, i in enumerate(self.items) if i.spec and (i.spec[:2], i.edition) == wanted
        )
        self.items[index] = self.items[index]._replace(spec=spec)
        self.select(index)

    def select(self, index: int) -> None:
        self.index, self.focus = max(0, min(index, len(self.items) - 1)), THE_LIST
        try:
            self.forms = self._forms_for(self.item)
        except Exception as error:
            self.forms = [Form()]
            self.forms[0].problem = problem_of(error)
        self.choose_mode(self._mode, remembers=False)

    def _forms_for(self, item: Item) -> list[Form]:
        if item.path:
            return [SavedForm(item.path, item.detail)]
        if item.title == BROWSE_LOG and not item.spec:
            about = ["The standings and the games of a match or a tournament."]
            return [FileForm(about, saves.logs() + files_here([".jsonl"]))]
        if item.spec is None:
            about = [
                "Your own game or puzzle.",
                (
                    "A Python file with its rules, a file with a puzzle or a position, a "
                    "saved game, a log, or the plan of a tournament."
                ),
            ]
            return [FileForm(about, files_here())]
        options = Options(item.spec, item.edition or Edition(item.title))
        play = PlayForm(options, self._occupants)
        if issubclass(options.kind, Puzzle):
            return [play]
        return [play, AnalysisForm(options), TournamentForm(options), TrainingForm(options)]

    def choose_mode(self, mode: int, remembers: bool = True) -> None:
        self._mode = mode if remembers else self._mode
        self.form, self.focus = self.forms[mode if mode < len(self.forms) else 0], THE_LIST
        self._changed()

    def _changed(self) -> None:
        self.form.update()
        self.focus, self._changed_at = min(self.focus, len(self.form.fields) - 1), time.monotonic()

    def focus_on(self, index: int, by: int = 0) -> None:
        """A field, which may then be stepped; or the list."""
        self.focus = index
        if field := self.field:
            field.is_typing = False
            if by:
                self.form.step(field, by)
                self._changed()

    @property
    def field(self) -> Field | None:
        return None if self.focus == THE_LIST else self.form.fields[self.focus]

    def paste(self, text: str) -> None:
        if self.focus == THE_LIST and isinstance(self.form, FileForm | AnalysisForm):
            self.focus_on(0)
        if self.field and text.strip():
            self._type(text.strip())

    def _type(self, text: str) -> None:
        if (field := self.field) and field is not getattr(self.form, "starter", None):
            field.type(text)
            self._changed()

    def start(self) -> None:
        if type(self.form) is Form:
            return
        try:
            opened = self.form.start()
        except Exception as error:
            asked, self.form.asks_about = self.form.asks_about, None
            self.focus_on(self.form.fields.index(asked) if asked else self.focus)
            self.form.problem = problem_of(error)
            return
        if isinstance(opened, Spec):
            self.show(opened)
        elif isinstance(opened, GameSetup):
            if self._warm_up and self._warm_up.wanted == self._to_compile():
                opened.warm_up, self._warm_up = self._warm_up, None
            self.desk.replace(opened)
        else:
            self.close()
            self.desk.open(opened)

    # Keys.

    def press(self, key: str) -> None:
        rows = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -(10**9), "end": 10**9}
        turns = {"tab": 1, "shift+tab": -1} | (
            {"up": -1, "down": 1} if self.field else {"right": 1}
        )
        if key in turns:
            self.focus_on((self.focus + 1 + turns[key]) % (len(self.form.fields) + 1) - 1)
        elif key in rows:
            self.select(self.index + rows[key])
        elif self.field and key in ("left", "right"):
            self.focus_on(self.focus, -1 if key == "left" else 1)
        elif self.field and key in ("delete", "ctrl+u"):
            self.field.value = ""
            self._type("")
        elif self.field and (len(key) == 1 or key in ("backspace", "space")):
            self._type({"backspace": "", "space": " "}.get(key, key))
        else:
            super().press(key)

    def actions(self) -> list[Action]:
        start = Action("enter", self.form.action, self.start)
        onward = [
            Action(
                "tab", "Set up" if self.focus == THE_LIST else "Next", partial(self.press, "tab")
            )
        ]
        if self.field:
            return [start, *onward, Action("escape", "List", partial(self.focus_on, THE_LIST))]
        return [start, *onward * bool(self.form.fields), *self.tools]

    @property
    def tools(self) -> list[Action]:
        files = ("o", "Open a file", OPEN_FILE), ("l", "Logs", BROWSE_LOG)
        jumps = [Action(key, label, partial(self._go_to, title)) for key, label, title in files]
        return [*jumps, *super().hidden_actions()[::-1]]

    def open_file(self, path: str) -> None:
        """Put a path into the form that opens files."""
        self._go_to(OPEN_FILE)
        self.paste(path)

    def hidden_actions(self) -> list[Action]:
        return self.modes

    @property
    def modes(self) -> list[Action]:
        """What can be done with the game that is chosen."""
        names = [form.name for form in self.forms if isinstance(form, GameForm)]
        tabs = [
            Action(str(n + 1), name, partial(self.choose_mode, n)) for n, name in enumerate(names)
        ]
        return tabs if tabs[1:] else []

    def _go_to(self, title: str) -> None:
        self.select(
            next(n for n, item in enumerate(self.items) if item.title == title and not item.spec)
        )
        self.focus_on(0)

    # What to draw.

    def rows(self, height: int) -> tuple[list[int | str], int, int]:
        """The items and headings that fit, and how many items are hidden above and below."""
        rows: list[int | str] = []
        for index, item in enumerate(self.items):
            is_new = not index or item.section != self.items[index - 1].section
            rows += [item.section] * is_new + [index]
        place = rows.index(self.index)
        self.top_row = max(0, min(self.top_row, place - 2, len(rows) - height), place + 3 - height)
        self.top_row = max(0, min(self.top_row, len(rows) - height, place))
        above, below = rows[: self.top_row], rows[self.top_row + height :]
        hidden = (sum(isinstance(row, int) for row in part) for part in (above, below))
        return rows[self.top_row :][:height], next(hidden), next(hidden)

    # Compiling ahead.

    def _to_compile(self) -> tuple[str, ...] | None:
        form: Any = self.form
        if form.problem or not isinstance(form, PlayForm | AnalysisForm) or len(self.forms) == 1:
            return None
        seats = [seat.value for seat in getattr(form, "seats", ()) if seat.value != HUMAN]
        try:
            own = (
                s for s in seats if is_built_in(s) and parse_spec(s).name.lower() not in PROGRAMS
            )
            return form.options.spec, *own
        except InputError:
            return None

    def poll(self) -> bool:
        if PATIENCE is not None and time.monotonic() > self._changed_at + PATIENCE:
            self._changed_at, wanted = float("inf"), self._to_compile()
            if wanted != (self._warm_up and self._warm_up.wanted):
                self.close()
                self._warm_up = WarmUp(wanted[0], wanted[1:]) if wanted else None
        return False

    def close(self) -> None:
        if self._warm_up:
            self._warm_up.stop()
        self._warm_up = None


def _saved_item(path: Path) -> Item:
    try:
        record, changed = read_record(path), time.localtime(path.stat().st_mtime)
        name = _name_of(record.game) if saves.is_autosave(path) else f"★ {path.stem}"
    except (InputError, OSError):
        return Item(printable(f"{path.stem} (damaged)"), SECTIONS[0], path=path)
    is_today = changed[:3] == time.localtime()[:3]
    seats = f"{' against '.join(record.seats)}, " * (record.seats != [HUMAN])
    detail = f"{seats}after {count(len(record.moves), 'move')}."
    when = time.strftime("%H:%M" if is_today else "%d %b", changed)
    detail = printable(capitalised(detail))
    return Item(printable(name), SECTIONS[0], path=path, detail=detail, badge=when)


def _name_of(spec: str) -> str:
    """No Python file is run for the sake of its title."""
    parts = parse_spec(spec)
    is_known = not parts.path and parts.name.lower() in registered("game")
    return edition_of(parts).title if is_known else saves.short_name(spec)
