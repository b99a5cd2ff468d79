"""The screen on which a position is set up."""

from rich.text import Text
from textual.app import ComposeResult
from textual.widgets import Static

from ..common.editor import Editor
from ..common.motion import Motion
from ..wording import printable
from .board import BoardView, Canvas
from .page import Page
from .patch import css


class EditorScreen(Page[Editor]):
    def compose(self) -> ComposeResult:
        yield from (Static(id="title"), BoardView("board"), Static(id="typed"))
        yield from (Static(id="message"), Static(id="keys"))

    def scrolled(self, lines: int) -> None:
        """There is no list."""

    def on_canvas_pointed(self, message: Canvas.Pointed) -> None:
        if message.button == "down" and message.name:
            self.model.click(message.name)
            self.redraw()

    def draw(self) -> None:
        editor, text, caret = self.model, self.model.text, self.model.caret
        self.write_title(editor.setup.title, "Set up a position")
        self.query_one(BoardView).show(editor.referee, Motion(editor.scene), {})
        before, at, after = map(
            printable, (text[:caret], text[caret : caret + 1] or " ", text[caret + 1 :])
        )
        self.write("typed", Text.assemble(before, (at, "reverse"), after, overflow="fold"))
        self.write(
            "message", Text(editor.message, "" if editor.referee else css(self.palette.danger))
        )
