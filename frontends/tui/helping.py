"""The help: the rules beside a small board, and then the keys."""

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Static

from ..common.helping import Help
from ..common.motion import Motion
from .board import BoardView
from .page import Page
from .patch import css


class HelpScreen(Page[Help]):
    def compose(self) -> ComposeResult:
        yield Static(id="title")
        with VerticalScroll(id="sheet", can_focus=False):
            with Horizontal(id="rules-and-picture"):
                yield Static(id="rules")
                with Vertical(id="picture"):
                    yield from (BoardView("example"), Static(id="caption"))
            yield Static(id="meanings")
        yield Static(id="keys")

    def draw(self) -> None:
        model, accent, sheet = self.model, css(self.palette.accent), self.query_one("#sheet")
        self.write_title(model.title, "Help")
        self.write("rules", Text(model.rules))
        self.write("caption", Text(model.caption, css(self.palette.muted)))
        if self.is_new("example", self.palette):
            rows = model.scene.height if model.scene and model.scene.look != "nodes" else 16
            self.query_one("#picture").styles.height = max(11, min(rows + rows // 3 + 3, 22))
            self.query_one(BoardView).show(model.referee, Motion(model.scene), {})
        lines = (Text.assemble((f"{key:>9}  ", f"bold {accent}"), text) for key, text in model.keys)
        self.write("meanings", Text("\n").join(lines))
        model.scroll = min(model.scroll, sheet.max_scroll_y)
        sheet.scroll_to(y=model.scroll, animate=False, immediate=True)
