"""The screen of a game in progress."""

import time

from rich.table import Table
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.message import Message
from textual.screen import ModalScreen, Screen
from textual.widgets import Footer, OptionList, Static

from ..common import commands, view
from ..common.menu import rules_of
from ..common.session import Session
from ..common.setup import GameSetup
from ..wording import printable
from . import panel
from .board import BoardView, Canvas, palette_of
from .patch import css
from .search import SearchScreen

FRAME = 0.04
TUMBLE_FRAMES = 8
WIDE = 110


class HelpScreen(ModalScreen[None]):
    BINDINGS = [Binding("escape,q,enter,question_mark", "dismiss", "Close")]  # noqa: RUF012

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._game = session.game

    def compose(self) -> ComposeResult:
        keys = Table.grid(padding=(0, 2))
        for key, meaning in commands.help_rows():
            keys.add_row(Text(key, f"bold {css(palette_of(self.app).accent)}"), meaning)
        with VerticalScroll() as box:
            box.border_title = Text(printable(self._game.title))
            box.border_subtitle = "↓ more · Esc closes"
            yield Static(Text(" ".join(rules_of(type(self._game))) + "\n"))
            yield Static(keys)

    def on_click(self) -> None:
        self.dismiss()


class GameScreen(Screen[None]):
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (WIDE, "-wide")]  # noqa: RUF012
    # These fill the footer and make it clickable. Keys themselves arrive at `on_key`.
    BINDINGS = [  # noqa: RUF012
        Binding(f"f{13 + index}", f"command({index})", command.label, key_display=command.key)
        for index, command in enumerate(commands.COMMANDS)
    ]

    class Left(Message):
        def __init__(self, setup: GameSetup, for_rematch: bool) -> None:
            super().__init__()
            self.setup, self.for_rematch = setup, for_rematch

    def __init__(self, setup: GameSetup) -> None:
        super().__init__()
        self.session = Session(setup)
        self._shown: dict[str, object] = {}
        self._entries: list[view.Entry] = []
        self._tumble, self._is_moving = 0, False

    def compose(self) -> ComposeResult:
        yield Static(id="title")
        with Horizontal():
            with Vertical(id="position"):
                yield BoardView("board")
                with Vertical(id="buttons"):
                    yield Static(id="choices")
                yield Static(id="message")
            with Vertical(id="side"):
                yield from (Static(id=name) for name in ("players", "notes", "toss", "thinking"))
                yield (moves := OptionList(id="moves"))
                moves.can_focus = False
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._timer = self.set_interval(FRAME, self._tick)
        self.app.theme_changed_signal.subscribe(self, lambda _: self.redraw())
        self.redraw()

    def on_unmount(self) -> None:
        self.session.close()

    def on_resize(self) -> None:
        self.call_after_refresh(self.redraw)

    def _tick(self) -> None:
        if self.session.poll() or self._tumble:
            self._tumble = max(0, self._tumble - 1)
            self.redraw()
        elif self._is_moving:
            self._draw_board(view.marks(self.session))
        else:
            self._timer.pause()

    def _draw_board(self, marks: dict[str, view.Marks]) -> None:
        self._is_moving = self.session.motion.progress < 1
        self.query_one(BoardView).show(self.session.referee, self.session.motion, marks)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "command" or commands.COMMANDS[int(str(parameters[0]))] in self._offered()

    def _offered(self) -> list[commands.Command]:
        offered = commands.available(self.session)
        return [command for command in offered if command.is_main or self.size.width >= WIDE]

    def action_command(self, index: int) -> None:
        self._press(commands.COMMANDS[index].key, is_typed=False)

    def on_key(self, event: events.Key) -> None:
        if event.is_printable:  # Or the screen that a key opens would receive that key too.
            event.stop()
        is_character = event.is_printable and event.key != "space"
        self._press(event.character or "" if is_character else event.key)

    def _press(self, key: str, is_typed: bool = True) -> None:
        left = commands.press(self.session, key, is_typed)
        if left in ("m", "n"):
            self.session.close()
            self.post_message(self.Left(self.session.setup, for_rematch=left == "m"))
        elif left == "?":
            self.app.push_screen(HelpScreen(self.session))
        elif left:
            self.call_next(self.app.run_action, "theme" if left == "d" else "quit")
        self.redraw()
        if key in commands.ARROWS:
            self.query_one(BoardView).reveal(self.session.picker.cursor)

    def on_canvas_pointed(self, message: Canvas.Pointed) -> None:
        if message.button == "up":
            self.session.drop(message.name)
        elif message.button and message.name:
            self.session.grab(message.name)
        elif not (message.name and self.session.point(message.name)):
            return
        self.redraw()

    def on_mouse_up(self) -> None:
        self.session.drop(None)
        self._draw_board(view.marks(self.session))

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if name := event.style.meta.get("button"):
            self._point(name, clicked=False)

    def on_click(self, event: events.Click) -> None:
        if name := event.style.meta.get("button"):
            self._point(name, clicked=True)

    def _point(self, name: str, clicked: bool) -> None:
        if clicked:
            self.session.choose(name)
        if clicked or self.session.point(name):
            self.redraw()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.session.go_to(self._entries[event.option_index].place)
        self.redraw()

    def _is_new(self, what: str, value: object) -> bool:
        is_new, self._shown[what] = self._shown.get(what, self) != value, value
        return is_new

    def _write(self, name: str, text: Text, visible: bool = True) -> None:
        if self._is_new(name, (text.plain, text.spans, text.style, visible)):
            widget = self.query_one(f"#{name}", Static)
            widget.update(text)
            widget.display = visible

    def _list_moves(self) -> None:
        """A new move is added to the list, for a long one would be slow to make again."""
        session, palette, moves = self.session, palette_of(self.app), self.query_one(OptionList)
        listed, entries = self._entries, view.move_list(session)
        is_recoloured = self._is_new("palette", palette)
        if entries == listed and not is_recoloured:
            return
        old, new = ([e._replace(is_current=False) for e in some] for some in (listed, entries))
        if is_recoloured or new[: len(old)] != old:
            moves.clear_options()
        moves.add_options([panel.entry(session, e, palette) for e in entries[moves.option_count :]])
        moves.highlighted = next((n for n, e in enumerate(entries) if e.is_current), None)
        self._entries = entries

    def redraw(self) -> None:
        session, palette = self.session, palette_of(self.app)
        if session.stepper and self.is_active:
            self.app.push_screen(SearchScreen(session.stepper), lambda _: self.redraw())
        width = self.query_one("#side").content_size.width or 27
        marks, fall, busy = view.marks(session), view.toss(session), view.activity(session)
        board = self.query_one(BoardView)
        self._draw_board(marks)
        if self._is_new("position", session.referee.state):
            self.call_after_refresh(
                board.reveal, next((n for n, m in marks.items() if m.last), None)
            )
        if self._is_new("fall", fall) and fall and fall.place == len(session.referee.history):
            self._tumble = TUMBLE_FRAMES
        spinner = panel.SPINNER[int(10 * time.monotonic()) % len(panel.SPINNER)]
        title = Text.assemble(
            (printable(session.game.title), f"bold {css(palette.accent)}"),
            (f"  {view.headline(session)}", "bold"),
            (f"  {spinner} {busy}" if busy else "", css(palette.muted)),
        )
        self._write("title", title)
        self._write("players", panel.players(session, palette, width))
        self._write("toss", panel.toss(fall, palette, self._tumble), session.has_tosses)
        self._write("thinking", panel.thinking(session, palette, width), session.shows_thinking)
        notes = panel.notes(session.motion.scene, palette)
        self._write("notes", notes, bool(notes))
        names = view.buttons(session)
        self._write(
            "choices", panel.buttons(names, marks, palette), bool(names or session.has_buttons)
        )
        self._write("message", Text(view.message(session)))
        self._list_moves()
        if self._is_new("commands", self._offered()):
            self.refresh_bindings()
        self._timer.resume()
