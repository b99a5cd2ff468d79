"""The page of a game in progress."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial

from pygame import Rect

from ...engine.looks import text_of
from ...engine.pictures.palette import blend
from ...engine.scene import Clue
from ..common import commands, view
from ..common.menu import rules_of
from ..common.motion import SECONDS
from ..common.session import Session
from ..common.setup import GameSetup
from ..wording import printable
from .canvas import Canvas, Spot
from .looks import board_for
from .paint import font, wrapped
from .panel import Panel
from .search import SearchPage

IN_THE_PANEL = "nd?q"
"""The keys of the commands that are not about the game itself."""


class GamePage:
    def __init__(self, setup: GameSetup, carry_out: Callable[[str], None]) -> None:
        """`carry_out` takes the keys of the commands that concern the whole window."""
        self.session, self._carry_out = Session(setup), carry_out
        self._scene, self.shows_help = self.session.scene, False
        self._toss, self._tossed_at, self._scroll = view.toss(self.session), -math.inf, 0
        self._search_page: SearchPage | None = None

    def _search(self) -> SearchPage | None:
        """The page that stands in for this one while a search is open."""
        stepper = self.session.stepper
        if stepper and not (self._search_page and self._search_page.stepper is stepper):
            self._search_page = SearchPage(stepper)
        return self._search_page if stepper else None

    def poll(self) -> bool:
        """Returns whether anything is changing."""
        session, now = self.session, time.monotonic()
        if search := self._search():
            return search.stepper.poll()
        is_busy = session.poll()
        if session.scene is not self._scene:
            self._scene, self._scroll = session.scene, 0
        if (fall := view.toss(session)) != self._toss:
            is_fresh = fall and fall.place == len(session.referee.history)
            self._toss, self._tossed_at = fall, now if is_fresh else -math.inf
        return is_busy or session.motion.progress < 1 or now < self._tossed_at + SECONDS

    def close(self) -> None:
        self.session.close()

    def release(self, name: str | None) -> None:
        self.session.drop(name)

    def scroll(self, lines: int, across: int = 0) -> None:
        if search := self._search():
            search.scroll(lines, across)
        else:
            self._scroll += lines

    def press(self, key: str, is_typed: bool = True) -> None:
        if self.shows_help:
            self.shows_help = False
        elif (search := self._search()) and key not in ("q", "d"):
            search.stepper.press(key)
        elif (left := commands.press(self.session, key, is_typed)) == "?":
            self.shows_help = True
        elif left:
            self._carry_out(left)

    def draw(self, canvas: Canvas) -> None:
        if search := self._search():
            search.draw(canvas)
            return
        px, session = canvas.px, self.session
        side = Rect(canvas.rect.right - px(270), 0, px(270), canvas.rect.height)
        room = Rect(0, 0, side.left, side.height).inflate(-px(40), -px(28))
        top, bottom = self._heading(canvas, room), self._toolbar(canvas, room)
        message = Rect(room.left, bottom - px(46), room.width, px(44))
        self._message(canvas, message)
        self._position(canvas, Rect(room.left, top, room.width, message.top - top))
        panel = Panel(canvas, session, side)
        panel.corner(
            [c for c in commands.COMMANDS if c.key in IN_THE_PANEL],
            partial(self.press, is_typed=False),
        )
        panel.players()
        if session.has_tosses:
            panel.toss(self._toss, min(1.0, (time.monotonic() - self._tossed_at) / SECONDS))
        if session.shows_thinking:
            panel.thinking()
        self._scroll = panel.moves(self._scroll)
        if self.shows_help:
            self._help(canvas)

    def _heading(self, canvas: Canvas, room: Rect) -> int:
        px, palette, session = canvas.px, canvas.palette, self.session
        title = canvas.text(session.game.title, px(13), palette.accent, True, topleft=room.topleft)
        status = canvas.text(
            view.headline(session), px(22), palette.text, True, topleft=title.bottomleft
        )
        if busy := view.activity(session):
            canvas.text(busy, px(13), palette.muted, midright=(room.right - px(44), status.centery))
            for dot in range(3):
                glow = (1 + math.sin(6 * time.monotonic() - dot)) / 2
                color = blend(palette.tile, palette.accent, round(glow, 1))
                canvas.figure("dot", (room.right - px(29 - 12 * dot), status.centery), px(8), color)
        return status.bottom + px(6)

    def _toolbar(self, canvas: Canvas, room: Rect) -> int:
        offered = [c for c in commands.available(self.session) if c.key not in IN_THE_PANEL]
        rects = canvas.row(
            [command.label for command in offered], room, canvas.px(32), canvas.px(33)
        )
        lift = room.bottom - rects[-1].bottom
        for command, rect in zip(offered, rects, strict=True):
            canvas.button(
                command.label,
                rect.move(0, lift),
                partial(self.press, command.key, False),
                key=command.key,
            )
        return rects[0].top + lift

    def _message(self, canvas: Canvas, area: Rect) -> None:
        lines = wrapped(view.message(self.session), canvas.px(14), area.width)
        lines = [*lines[:1], " ".join(lines[1:])][: len(lines)]
        for number, line in enumerate(lines):
            center = area.centerx, area.centery + canvas.px(19) * (number - (len(lines) - 1) / 2)
            canvas.text(line, canvas.px(14), canvas.palette.text, widest=area.width, center=center)

    def _position(self, canvas: Canvas, area: Rect) -> None:
        session, px, marks = self.session, canvas.px, view.marks(self.session)
        names = view.buttons(session)
        labels = [f"{name} {marks[name].value}".strip() for name in names]
        rects = canvas.row(
            labels, area, px(44 if len(labels) < 12 else 30), px(60 if len(labels) < 5 else 32)
        )
        # Room is kept for buttons even while the computer moves, so that the board stays put.
        needs_room = names or not session.scene or session.has_buttons
        height = (
            max((rect.bottom - area.top for rect in rects), default=px(44)) + px(8)
            if needs_room
            else 0
        )
        stage = Rect(area.topleft, (area.width, area.height - height))
        if scene := session.motion.scene:
            room = self._clues(canvas, scene.clues, stage)
            mover = session.game.mover(session.referee.state)
            board = board_for(scene)(canvas, scene, room, session.motion, mover)
            board.draw(marks)
            places = {cell.name: board.place(cell) for cell in scene.cells}
        else:
            places = {}
            canvas.position(text_of(session.game, session.referee.state), stage, px(22))
        for name, label, rect in zip(names, labels, rects, strict=True):
            places[name] = rect = rect.move(0, stage.height + px(8))
            canvas.button(label, rect, lambda: None, marks[name].cursor)
            if session.picker.legal and not marks[name].legal:
                canvas.box(rect, canvas.palette.panel)
                canvas.text(label, px(14), canvas.palette.muted, center=rect.center)
            if marks[name].hinted:
                canvas.box(rect, canvas.palette.green, stroke=px(3))
        for name, rect in places.items():
            canvas.spots.append(
                Spot(name, rect, partial(session.grab, name), partial(session.point, name))
            )

    def _clues(self, canvas: Canvas, clues: Sequence[Clue], stage: Rect) -> Rect:
        """List them in columns at the foot of the stage. Returns the room that is left."""
        if not clues:
            return stage
        px, palette = canvas.px, canvas.palette
        widest = max(font(px(14)).size(printable(clue.text))[0] for clue in clues) + px(44)
        rows = math.ceil(len(clues) / max(1, stage.width // widest))
        pitch = max(px(9), min(px(23), stage.height // 2 // rows))
        left = max(stage.left, stage.centerx - widest * math.ceil(len(clues) / rows) // 2)
        looks = {True: ("dot", palette.green), False: ("cross", palette.danger)}
        for index, clue in enumerate(clues):
            x, y = left + index // rows * widest, stage.bottom - (rows - index % rows - 0.5) * pitch
            figure, color = looks.get(clue.is_met, ("hoop", palette.text))  # pyright: ignore
            canvas.figure(figure, (x + px(8), y), px(11), color)
            size = min(px(14), pitch * 2 // 3)
            canvas.text(
                clue.text, size, color, False, stage.width - px(24), midleft=(x + px(22), y)
            )
        return Rect(stage.topleft, (stage.width, stage.height - rows * pitch - px(10)))

    def _help(self, canvas: Canvas) -> None:
        px, palette, game = canvas.px, canvas.palette, self.session.game
        canvas.surface.fill(palette.background)
        room = canvas.rect.inflate(-px(70), -px(50))
        title = canvas.text(game.title, px(22), palette.text, True, topleft=room.topleft)
        canvas.text(
            "Any key or click closes this.",
            px(13),
            palette.muted,
            midright=(room.right, title.centery),
        )
        left = Rect(
            room.left,
            title.bottom + px(14),
            room.width * 2 // 5 - px(30),
            room.bottom - title.bottom,
        )
        canvas.paragraph(" ".join(rules_of(type(game))), px(14), palette.text, left)
        rows = commands.help_rows()
        pitch = min(px(27), (room.bottom - left.top) // len(rows))
        for number, (key, meaning) in enumerate(rows):
            x, y = left.right + px(115), left.top + number * pitch
            canvas.text(key, px(13), palette.accent, True, topright=(x - px(12), y))
            canvas.text(
                meaning, px(13), palette.text, False, room.right + px(25) - x, topleft=(x, y)
            )
        canvas.spots.append(Spot("help", canvas.rect, partial(self.press, "escape")))
