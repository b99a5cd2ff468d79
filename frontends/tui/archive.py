"""The standings and the games of a tournament."""

from functools import partial

from rich.style import Style
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from ...engine.pictures.palette import blend
from ..common.archive import Archive
from ..reports.tables import table
from ..wording import printable
from .page import Page
from .patch import css


class ArchiveScreen(Page[Archive]):
    def compose(self) -> ComposeResult:
        yield Static(id="title")
        with VerticalScroll(id="standings", can_focus=False):
            yield from (Static(id="table"), Static(id="remarks"))
        yield from (Static(id="logged"), Static(id="notice"), Static(id="keys"))

    def draw(self) -> None:
        archive, palette = self.model, self.palette
        grid, remarks = archive.summary
        self.write_title(archive.title)
        if self.is_new("grid", grid):
            self.query_one("#table", Static).update(table(grid))
            self.call_after_refresh(self.redraw)
        self.write("remarks", Text(printable(" ".join(remarks)), css(palette.muted)))
        self.write("notice", Text(archive.notice), bool(archive.notice))
        height, lines = max(1, self.query_one("#logged").size.height), []
        first = max(0, min(archive.index - height // 2, len(archive.listed) - height))
        for index in range(first, min(first + height, len(archive.listed))):
            number, agents, ending = archive.line(index)
            line = Text.assemble(
                (f"{number:>5}  ", css(palette.muted)), agents, (f"  {ending}", "bold")
            )
            line.truncate(self.size.width, overflow="ellipsis", pad=True)
            line.stylize(self.link(f"game {index}", partial(archive.open, index)))
            if index == archive.index:
                line.stylize(Style(bgcolor=css(blend(palette.panel, palette.accent, 0.3))))
            lines.append(line)
        self.write("logged", Text("\n").join(lines))
