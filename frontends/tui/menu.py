"""The first screen: pick a game, set it up, and play."""

from functools import partial

from rich.style import Style
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Static

from ...engine.looks import scene_of
from ...engine.pictures.palette import Color, blend, ink
from ..common.fields import Field
from ..common.menu import THE_LIST, Menu
from ..common.motion import Motion
from ..wording import printable
from .board import BoardView
from .page import Page
from .patch import css

LIST_WIDTH, VALUE_WIDTH = 28, 30


def _on(ground: Color, bold: bool = False) -> Style:
    return Style(color=css(ink(ground)), bgcolor=css(ground), bold=bold)


class MenuScreen(Page[Menu]):
    def __init__(self, menu: Menu) -> None:
        super().__init__(menu)
        self.menu = menu

    def compose(self) -> ComposeResult:
        yield Static(id="title")
        with Horizontal():
            yield Static(id="games")
            with Vertical(id="setup"):
                yield from (
                    Static(id=name) for name in ("modes", "about", "fields", "advice", "start")
                )
            yield BoardView("sample")
        yield Static(id="keys")

    def draw(self) -> None:
        menu, form, palette = self.menu, self.menu.form, self.palette
        self.write_title("Plyground", "", "Pick a game and press Enter.")
        self.write("games", self._list(max(3, self.size.height - 4)))
        tabs = Text()
        for mode in menu.modes:
            ground = palette.accent if mode.label == getattr(form, "name", "") else palette.panel
            tabs.append(
                f" {mode.key} {mode.label} ", _on(ground) + self.link(f"mode {mode.key}", mode.run)
            )
        self.write("modes", tabs, bool(tabs))
        summary, *rules = form.about or [""]
        self.write(
            "about",
            Text.assemble(
                (summary, "bold"), ("".join(f"\n{p}" for p in rules), css(palette.muted))
            ),
        )
        self.write(
            "fields", Text("\n").join(self._row(n, field) for n, field in enumerate(form.fields))
        )
        advice = Text(menu.field.help if menu.field else "", css(palette.muted))
        self.write("advice", Text(form.problem, css(palette.danger)) if form.problem else advice)
        self.write(
            "start",
            Text.assemble(
                (f"{form.action:^14}", _on(palette.accent, True) + self.link("start", menu.start))
            ),
        )
        if self.is_new("sample", (referee := form.referee, palette)):
            scene = scene_of(referee.game, referee.state) if referee else None
            self.query_one(BoardView).show(referee, Motion(scene), {})

    def _list(self, height: int) -> Text:
        menu, palette, muted = self.menu, self.palette, css(self.palette.muted)
        rows, above, below = menu.rows(height)

        def more(arrow: str, count: int, key: str) -> Text:
            style = Style(color=css(palette.accent)) + self.link(key, partial(menu.press, key))
            return Text.assemble((f" {arrow} {count} more" * bool(count), style))

        lines = [more("↑", above, "pageup")]
        for row in rows:
            if isinstance(row, str):
                lines.append(Text(f" {row.upper()}", muted))
                continue
            item = menu.items[row]
            line = Text(f"  {item.title}")
            line.truncate(LIST_WIDTH - len(item.badge) - 1, overflow="ellipsis", pad=True)
            line.append(f"{item.badge} ", muted).stylize(
                self.link(f"item {row}", partial(menu.select, row))
            )
            if row == menu.index:
                line.stylize(
                    _on(
                        blend(palette.panel, palette.accent, 1 if menu.focus == THE_LIST else 0.3),
                        True,
                    )
                )
            lines.append(line)
        return Text("\n").join([*lines, more("↓", below, "pagedown")])

    def _row(self, index: int, field: Field) -> Text:
        menu, has_focus = self.menu, index == self.menu.focus
        look = _on(self.palette.accent if has_focus else self.palette.panel)
        value = " ".join(printable(field.value).splitlines()) + "▏" * (
            field.is_typing and has_focus
        )
        value = value if len(value) <= VALUE_WIDTH else f"…{value[1 - VALUE_WIDTH :]}"

        def part(text: str, by: int) -> tuple[str, Style]:
            return text, look + self.link(f"field {index} {by}", partial(menu.focus_on, index, by))

        label = f"{field.label.replace('_', ' '):<10.10}", css(self.palette.muted)
        return Text.assemble(
            label, part(" ‹ ", -1), part(f"{value or '–':^{VALUE_WIDTH}}", 0), part(" › ", 1)
        )
