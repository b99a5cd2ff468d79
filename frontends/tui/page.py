"""What every screen does: pass keys and clicks to its activity, poll it, and draw it again."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from rich.style import Style
from rich.text import Text
from textual import events
from textual.screen import Screen
from textual.widgets import Static

from ...engine.pictures.palette import Palette
from ..common.desk import Activity
from .board import palette_of
from .keybar import key_bar
from .patch import css

Model = TypeVar("Model", bound=Activity)
FRAME, WIDE = 0.04, 110


class Page(Screen[None], Generic[Model]):
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (WIDE, "-wide")]  # noqa: RUF012
    AUTO_FOCUS = None

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        self._written: dict[str, object] = {}
        self._links: dict[str, Callable[[], object]] = {}

    def draw(self) -> None:
        raise NotImplementedError

    def between_polls(self) -> None:
        """The model has nothing new."""

    def scrolled(self, lines: int) -> None:
        self.model.press("down" if lines > 0 else "up")

    @property
    def palette(self) -> Palette:
        return palette_of(self.app)

    @property
    def is_on_top(self) -> bool:
        return self.model.desk.stack[-1:] == [self.model]

    def on_mount(self) -> None:
        self.set_interval(FRAME, self._tick)
        self.redraw()

    def on_resize(self) -> None:
        self.call_after_refresh(self.redraw)

    def on_screen_resume(self) -> None:
        self.call_after_refresh(self.redraw)

    def _tick(self) -> None:
        if self.is_on_top:
            self.redraw() if self.model.poll() else self.between_polls()

    def redraw(self) -> None:
        app: Any = self.app
        app.follow_desk()
        if self.is_on_top and self.is_attached and self.query("#keys"):
            self.draw()
            self.write(
                "keys", key_bar(self.model.actions(), self.size.width - 2, self.palette, self.link)
            )

    def on_key(self, event: events.Key) -> None:
        """Keys go to the desk's top, which may be ahead of the screen if they come quickly."""
        if event.key != "ctrl+c" and (stack := self.model.desk.stack):
            event.stop()
            event.prevent_default()
            is_character = event.is_printable and event.key != "space"
            stack[-1].press(event.character or "" if is_character else event.key)
            self.redraw()

    def on_paste(self, event: events.Paste) -> None:
        self.model.paste(event.text)
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        if self.is_on_top and (run := self._links.get(event.style.meta.get("link", ""))):
            run()
            self.redraw()

    def on_mouse_scroll_down(self) -> None:
        self.scrolled(1)
        self.redraw()

    def on_mouse_scroll_up(self) -> None:
        self.scrolled(-1)
        self.redraw()

    def link(self, name: str, run: Callable[[], object]) -> Style:
        """A style that makes text do something when it is clicked."""
        self._links[name] = run
        return Style(meta={"link": name})

    def is_new(self, what: str, value: object) -> bool:
        is_new, self._written[what] = self._written.get(what, self) != value, value
        return is_new

    def write(self, name: str, text: Text, visible: bool = True) -> None:
        if self.is_new(name, (text.plain, text.spans, text.style, visible)):
            widget = self.query_one(f"#{name}", Static)
            widget.update(text)
            widget.display = visible

    def write_title(self, title: str, rest: str = "", faint: str = "") -> None:
        parts = (title, f"bold {css(self.palette.accent)}"), (f"  {rest}".rstrip(), "bold")
        self.write("title", Text.assemble(*parts, (f"  {faint}".rstrip(), css(self.palette.muted))))
