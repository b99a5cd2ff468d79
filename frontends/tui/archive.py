"""The standings and the games of a log."""

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from ...engine.errors import InputError
from ...engine.tournament.log import Entry
from ..common.archive import Archive
from ..reports.tables import outcome, summary
from ..wording import printable
from .game import GameScreen


class ArchiveScreen(Screen[None]):
    AUTO_FOCUS = "#logged"
    BINDINGS = [  # noqa: RUF012
        Binding("enter", "replay", "Replay (n comes back)", priority=True),
        Binding("tab", "app.focus_next", "Standings or games"),
        Binding("d", "app.theme", "Theme"),
        Binding("q", "app.quit", "Quit"),
    ]

    def __init__(self, archive: Archive) -> None:
        super().__init__()
        self.archive = archive

    def compose(self) -> ComposeResult:
        archive = self.archive
        is_cut = len(archive.listed) < archive.standings.games
        note = f"  The first {len(archive.listed):,} games; --game N opens any." * is_cut
        yield Static(Text.assemble((printable(archive.path.name), "bold"), note), id="title")
        with VerticalScroll(id="standings"):
            yield Static(summary(archive.standings, archive.plan))
        yield OptionList(*map(_line, archive.listed), id="logged")
        yield Footer(compact=True)

    def on_option_list_option_selected(self) -> None:
        self.action_replay()

    def action_replay(self) -> None:
        if (index := self.query_one(OptionList).highlighted) is not None:
            try:
                setup = self.archive.replay(self.archive.listed[index]["number"])
            except InputError as error:
                self.notify(printable(str(error)), severity="error", markup=False)
            else:
                self.app.push_screen(GameScreen(setup))


def _line(entry: Entry) -> Text:
    return Text.assemble(
        (f"{entry['number']:>5}  ", "dim"),
        printable(" v ".join(entry["agents"])),
        (printable(f"  {outcome(entry)}"), "bold"),
        (printable(f"  {entry['game'][:40]}"), "dim"),
    )
