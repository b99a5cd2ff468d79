"""The page of a game in progress."""

import math
import time
from functools import partial

from pygame import Rect

from ...engine.looks import text_of
from ...engine.pictures.palette import blend, ink
from ..common import view
from ..common.inplay import GameInPlay
from ..common.motion import SECONDS
from .canvas import Canvas, Spot
from .clues import draw_clues
from .looks import board_for
from .page import Page
from .paint import wrapped
from .panel import Panel

IN_THE_PANEL = ("New", "Return", "Theme", "Help", "Quit")
"""The commands that are not about the game itself."""


class GamePage(Page[GameInPlay]):
    def __init__(self, session: GameInPlay) -> None:
        super().__init__(session)
        self.session, self._scene, session.has_room = session, session.scene, True
        self._toss, self._tossed_at, self._scroll = view.toss(session), -math.inf, 0

    def poll(self) -> bool:
        session, now = self.session, time.monotonic()
        is_busy = session.poll()
        if session.scene is not self._scene:
            self._scene, self._scroll = session.scene, 0
        if (fall := view.toss(session)) != self._toss:
            is_fresh = fall and fall.place == len(session.referee.history)
            self._toss, self._tossed_at = fall, now if is_fresh else -math.inf
        return is_busy or session.motion.progress < 1 or now < self._tossed_at + SECONDS

    def release(self, name: str | None) -> None:
        self.session.drop(name)

    def right_click(self, name: str) -> None:
        self.session.mark_by_mouse(name)

    def scroll(self, lines: int, across: int = 0) -> None:
        self._scroll += lines

    def draw(self, canvas: Canvas) -> None:
        px, session, actions = canvas.px, self.session, self.session.actions()
        side = Rect(canvas.rect.right - px(270), 0, px(270), canvas.rect.height)
        room = Rect(0, 0, side.left, side.height).inflate(-px(40), -px(28))
        top = self._heading(canvas, room)
        bottom = canvas.toolbar([a for a in actions if a.label not in IN_THE_PANEL], room)
        message = Rect(room.left, bottom - px(46), room.width, px(44))
        self._message(canvas, message)
        self._position(canvas, Rect(room.left, top, room.width, message.top - top))
        panel = Panel(canvas, session, side)
        panel.corner([action for action in actions if action.label in IN_THE_PANEL])
        panel.players()
        if view.shows_tosses(session):
            panel.toss(self._toss, min(1.0, (time.monotonic() - self._tossed_at) / SECONDS))
        if view.shows_thinking(session):
            panel.thinking()
        if graph := view.graph(session):
            panel.graph(graph)
        self._scroll = panel.moves(self._scroll)

    def _heading(self, canvas: Canvas, room: Rect) -> int:
        px, palette, session = canvas.px, canvas.palette, self.session
        title = canvas.text(session.setup.title, px(13), palette.accent, True, topleft=room.topleft)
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
            room = draw_clues(canvas, scene.clues, stage)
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
            if swatch := marks[name].swatch:
                color = canvas.palette.swatch(swatch)
                canvas.box(rect.inflate(-px(6), -px(6)), color, px(6))
                canvas.text(label, px(14), ink(color), True, center=rect.center)
            if marks[name].hinted:
                canvas.box(rect, canvas.palette.green, stroke=px(3))
        for name, rect in places.items():
            canvas.spots.append(
                Spot(name, rect, partial(session.grab, name), partial(session.point, name))
            )
