"""The first screen: pick a game, set it up, and play."""

from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.message import Message
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Button, Footer, OptionList, Static
from textual.widgets.option_list import Option

from ...engine.looks import scene_of
from ...engine.pictures.palette import ink
from ..common.menu import Menu
from ..common.motion import Motion
from ..common.setup import GameSetup
from ..wording import printable
from .board import BoardView, palette_of
from .patch import css

VALUE_WIDTH = 26


class FieldRow(Widget, can_focus=True):
    """One line of the set-up: arrows or clicks step its value, and typing replaces it."""

    class Touched(Message):
        pass

    def __init__(self, menu: Menu, index: int) -> None:
        super().__init__()
        self.menu, self.index = menu, index

    def render(self) -> Text:
        if self.index >= len(self.menu.fields):
            return Text()
        field, palette = self.menu.fields[self.index], palette_of(self.app)
        ground = palette.accent if self.has_focus else palette.panel
        look = Style(color=css(ink(ground)), bgcolor=css(ground))
        value = printable(field.value) + "▏" * (field.is_typing and self.has_focus)
        return Text.assemble(
            (f"{field.label:<10.10}", css(palette.muted)),
            (" ‹ ", look + Style(meta={"step": -1})),
            (f"{value[-VALUE_WIDTH:] or '–':^{VALUE_WIDTH}}", look + Style(bold=True)),
            (" › ", look + Style(meta={"step": 1})),
        )

    def on_click(self, event: events.Click) -> None:
        if by := event.style.meta.get("step"):
            self.menu.step(self.menu.fields[self.index], by)
            self.post_message(self.Touched())

    def on_focus(self) -> None:
        self.menu.fields[self.index].is_typing = False
        self.post_message(self.Touched())

    def on_paste(self, event: events.Paste) -> None:
        self.menu.type(self.menu.fields[self.index], event.text.strip())
        self.post_message(self.Touched())

    def on_key(self, event: events.Key) -> None:
        field = self.menu.fields[self.index]
        if event.key in ("left", "right"):
            self.menu.step(field, -1 if event.key == "left" else 1)
        elif event.is_printable or event.key == "backspace":
            self.menu.type(field, event.character or "" if event.is_printable else "")
        else:
            return
        event.stop()
        self.post_message(self.Touched())


class MenuScreen(Screen[None]):
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (118, "-wide")]  # noqa: RUF012
    AUTO_FOCUS = "#games"
    BINDINGS = [  # noqa: RUF012
        Binding("enter", "start", "Start", priority=True),
        Binding("tab", "app.focus_next", "Set up"),
        Binding("down,right", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
        Binding("escape", "app.focus('games')", "Games"),
        Binding("d", "app.theme", "Theme"),
        Binding("q", "app.quit", "Quit"),
    ]

    class Started(Message):
        def __init__(self, setup: GameSetup) -> None:
            super().__init__()
            self.setup = setup

    def __init__(self, menu: Menu) -> None:
        super().__init__()
        self.menu = menu

    def compose(self) -> ComposeResult:
        options, items = list[Option](), self.menu.items
        for index, item in enumerate(items):
            if index and item.section != items[index - 1].section:
                options += [Option(text, disabled=True) for text in (" ", f" {item.section}")]
            options.append(Option(Text(f" {item.title}"), str(index)))
        yield Static(
            Text.assemble(("Plyground", "bold"), "  Pick a game and press Enter."), id="title"
        )
        with Horizontal():
            yield OptionList(*options, id="games")
            with Vertical(id="setup"):
                with VerticalScroll(id="about", can_focus=False):
                    yield Static(id="rules")
                yield Vertical(id="fields")
                yield Static(id="advice")
                yield Button("Play", "primary", id="start", compact=True)
            yield BoardView("sample")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        games = self.query_one(OptionList)
        games.highlighted = games.get_option_index(str(self.menu.index))
        self.app.theme_changed_signal.subscribe(self, lambda _: self.redraw())
        self.redraw()

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        if event.option_id and int(event.option_id) != self.menu.index:
            self.menu.select(int(event.option_id))
            self.redraw()

    def on_field_row_touched(self) -> None:
        self.redraw()

    def on_button_pressed(self) -> None:
        self.action_start()

    def action_start(self) -> None:
        if setup := self.menu.start():
            self.post_message(self.Started(setup))
        else:
            self.redraw()

    def redraw(self) -> None:
        menu, palette, box = self.menu, palette_of(self.app), self.query_one("#fields")
        summary, *rules = menu.rules or [""]
        about = Text.assemble(
            (summary, "bold"), ("".join(f"\n{p}" for p in rules), css(palette.muted))
        )
        self.query_one("#rules", Static).update(about)
        rows = list(self.query(FieldRow))
        box.mount_all(FieldRow(menu, index) for index in range(len(rows), len(menu.fields)))
        for row in rows:
            row.display = row.index < len(menu.fields)
            row.refresh()
        focused = self.focused
        is_field = isinstance(focused, FieldRow) and focused.index < len(menu.fields)
        advice = (
            menu.fields[focused.index].help if is_field and isinstance(focused, FieldRow) else ""
        )
        said = Text(menu.problem, css(palette.danger)) if menu.problem else Text(advice)
        self.query_one("#advice", Static).update(said)
        self.query_one(Button).label = menu.action
        referee = menu.referee
        self.query_one(BoardView).show(
            referee, Motion(scene_of(referee.game, referee.state) if referee else None), {}
        )
