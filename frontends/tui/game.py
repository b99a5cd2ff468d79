"""The screen of a game in progress."""

import time
from functools import partial

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import OptionList, Static

from ..common import view
from ..common.inplay import GameInPlay
from . import panel
from .board import BoardView, Canvas
from .clues import clue_lines
from .page import WIDE, Page

TUMBLE_FRAMES = 8


class GameScreen(Page[GameInPlay]):
    def __init__(self, session: GameInPlay) -> None:
        super().__init__(session)
        self.session, self._entries = session, list[view.Entry]()
        self._tumble, self._is_moving = 0, False

    def compose(self) -> ComposeResult:
        yield Static(id="title")
        with Horizontal():
            with Vertical(id="position"):
                yield BoardView("board")
                with Vertical(id="buttons"):
                    yield Static(id="choices")
                with VerticalScroll(id="reading", can_focus=False):
                    yield Static(id="clues")
                yield Static(id="message")
            with Vertical(id="side"):
                names = "players", "notes", "toss", "thinking", "graph"
                yield from (Static(id=name) for name in names)
                yield (moves := OptionList(id="moves"))
                moves.can_focus = False
        yield Static(id="keys")

    def between_polls(self) -> None:
        if self._tumble:
            self.redraw()
        elif self._is_moving:
            self._draw_board(view.marks(self.session))

    def scrolled(self, lines: int) -> None:
        """The wheel is for the lists, which scroll by themselves."""

    def _draw_board(self, marks: dict[str, view.Marks]) -> None:
        self._is_moving = self.session.motion.progress < 1
        self.query_one(BoardView).show(self.session.referee, self.session.motion, marks)

    def on_key(self, event: events.Key) -> None:
        if event.key in ("pageup", "pagedown"):
            self.query_one("#reading").scroll_relative(
                y=3 if event.key == "pagedown" else -3, animate=False
            )
        board, picker = self.query_one(BoardView), self.session.picker
        if event.key in ("left", "right", "up", "down"):
            self.call_after_refresh(lambda: board.reveal(picker.cursor))

    def on_canvas_pointed(self, message: Canvas.Pointed) -> None:
        if message.button == "up":
            self.session.drop(message.name)
        elif message.button == "right" and message.name:
            self.session.mark_by_mouse(message.name)
        elif message.button and message.name:
            self.session.grab(message.name)
        elif not (message.name and self.session.point(message.name)):
            return
        self.redraw()

    def on_mouse_up(self) -> None:
        self.session.drop(None)
        self._draw_board(view.marks(self.session))

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if (name := event.style.meta.get("button")) and self.session.point(name):
            self.redraw()

    def on_click(self, event: events.Click) -> None:
        if name := event.style.meta.get("button"):
            self.session.choose(name)
            self.redraw()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.session.go_to(self._entries[event.option_index].place)
        self.redraw()

    def _list_moves(self) -> None:
        """A new move is added to the list, for a long one would be slow to make again."""
        session, palette, moves = self.session, self.palette, self.query_one(OptionList)
        listed, entries = self._entries, view.move_list(session)
        is_recoloured = self.is_new("palette", palette)
        if entries == listed and not is_recoloured:
            return
        old, new = ([e._replace(is_current=False) for e in some] for some in (listed, entries))
        if is_recoloured or new[: len(old)] != old:
            moves.clear_options()
        moves.add_options([panel.entry(session, e, palette) for e in entries[moves.option_count :]])
        moves.highlighted = next((n for n, e in enumerate(entries) if e.is_current), None)
        self._entries = entries

    def draw(self) -> None:
        session, marks, scene = self.session, view.marks(self.session), self.session.motion.scene
        session.has_room = self.size.width >= WIDE
        # In a small terminal, a puzzle needs the room more than its list of moves does.
        has_side = session.has_room or not session.is_puzzle
        self.query_one("#side").display = has_side
        self._draw_board(marks)
        if self.is_new("position", session.referee.state):
            last = next((name for name, mark in marks.items() if mark.last), None)
            self.call_after_refresh(self.query_one(BoardView).reveal, last)
        spinner = panel.SPINNER[int(10 * time.monotonic()) % len(panel.SPINNER)]
        busy, standing = view.activity(session), view.standing(session) if session.is_puzzle else ""
        faint = "  ".join(filter(None, [standing, busy and f"{spinner} {busy}"]))
        self.write_title(session.setup.title, view.headline(session), faint)
        names = view.buttons(session)
        width = self.size.width - 3 - has_side * self.query_one("#side").outer_size.width
        buttons = panel.buttons(names, marks, self.palette, width - 1)
        self.write("choices", buttons, bool(names or session.has_buttons))
        self.write("message", Text(view.message(session)))
        reading = clue_lines(scene, width, self.palette, has_notes=not has_side)
        self.write("clues", reading, bool(reading))
        board = scene.height + 1 if scene and scene.clues else self.size.height * 3 // 4
        self.query_one("#reading").styles.max_height = max(2, self.size.height - board - 5)
        if has_side:
            self._draw_side()

    def _draw_side(self) -> None:
        session, palette, fall = self.session, self.palette, view.toss(self.session)
        width, self._tumble = (
            self.query_one("#side").content_size.width or 27,
            max(0, self._tumble - 1),
        )
        if self.is_new("fall", fall) and fall and fall.place == len(session.referee.history):
            self._tumble = TUMBLE_FRAMES
        self.write("players", panel.players(session, palette, width))
        self.write("toss", panel.toss(fall, palette, self._tumble), view.shows_tosses(session))
        is_thinking = view.shows_thinking(session)
        self.write("thinking", panel.thinking(session, palette, width, self.link), is_thinking)
        notes = panel.notes(session.motion.scene, palette)
        self.write("notes", notes, bool(notes))
        graph = view.graph(session)

        def go(place: int) -> object:
            return self.link(f"place {place}", partial(session.go_to, place))

        self.write(
            "graph",
            panel.graph(graph, session, palette, width, go) if graph else Text(),
            bool(graph),
        )
        self._list_moves()
