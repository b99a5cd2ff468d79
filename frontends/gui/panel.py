"""The column beside the board: players, dice, the computer's thinking and the moves."""

import functools
import math

import pygame
from pygame import Rect

from ...engine.game import CHANCE
from ...engine.pictures.palette import STONES, blend, ink, is_black_or_white
from ...engine.words import capitalised
from ..common import view
from ..common.actions import Action
from ..common.session import Session
from .board import emblem
from .canvas import Canvas, Spot
from .dice import draw_die
from .paint import wrapped


class Panel:
    """Each part is drawn at the top of the room that is left."""

    def __init__(self, canvas: Canvas, session: Session, area: Rect) -> None:
        self.canvas, self.session, self.palette, self.px = (
            canvas,
            session,
            canvas.palette,
            canvas.px,
        )
        canvas.surface.fill(canvas.palette.panel, area)
        self.room = area.inflate(-canvas.px(32), -canvas.px(32))

    def _take(self, units: int) -> Rect:
        rect = Rect(self.room.topleft, (self.room.width, self.px(units)))
        self.room.update(rect.left, rect.bottom, rect.width, self.room.height - rect.height)
        return rect

    def _line(self, text: str, is_muted: bool = True) -> None:
        rect, color = self._take(20), self.palette.muted if is_muted else self.palette.text
        self.canvas.text(text, self.px(13), color, widest=rect.width, midleft=rect.midleft)

    def corner(self, actions: list[Action]) -> None:
        """Buttons in two columns, at the bottom."""
        width, pitch, gap = (self.room.width - self.px(6)) // 2, self.px(36), self.px(6)
        self.room.height -= pitch * ((len(actions) + 1) // 2)
        for index, action in enumerate(actions):
            left, top = (
                self.room.left + index % 2 * (width + gap),
                self.room.bottom + index // 2 * pitch,
            )
            self.canvas.button(
                action.label, Rect(left, top + gap, width, pitch - gap), action.run, key=action.key
            )

    def players(self) -> None:
        canvas, palette, px, scene = self.canvas, self.palette, self.px, self.session.motion.scene
        seats = view.seats(self.session)
        for index, seat in enumerate(seats):
            card, color = self._take(46 if len(seats) < 3 else 36), palette.player(scene, index)
            canvas.box(card, blend(palette.panel, color, 0.2 if seat.to_move else 0.05))
            if seat.to_move:
                canvas.box(card, color, stroke=px(2))
            self._badge(index, (card.left + px(22), card.centery), px(18))
            points = canvas.text(
                seat.points,
                px(18),
                palette.text,
                True,
                midright=(card.right - px(12), card.centery),
            )
            name = canvas.text(
                seat.name,
                px(15),
                palette.text,
                True,
                card.width // 3,
                midleft=(card.left + px(42), card.centery),
            )
            room = points.left - name.right - px(14)
            canvas.text(
                seat.occupant,
                px(13),
                palette.muted,
                False,
                room,
                midleft=(name.right + px(8), card.centery),
            )
            self._take(6)
        for part in view.standing(self.session).split(" · ") if self.session.is_puzzle else ():
            for line in wrapped(capitalised(part), px(13), self.room.width):
                self._line(line, is_muted=False)
        for note in scene.notes if scene else ():
            for line in wrapped(note, px(13), self.room.width):
                self._line(line)
        self._take(10)

    def toss(self, fall: view.Toss | None, progress: float) -> None:
        """A die that tumbles or a coin that spins, until `progress` reaches 1."""
        canvas, px, area = self.canvas, self.px, self._take(74)
        body = Rect(area.left, area.top + px(4), px(58), px(58))
        if fall is None:
            canvas.box(body, self.palette.tile, px(12), px(2))
            return
        said = (
            ""
            if progress < 1
            else f"Rolled {fall.face}"
            if fall.kind == "die"
            else fall.face.capitalize()
        )
        pitch = body.width + px(8)
        beside = body.left + pitch * len(fall.faces) + px(6), body.centery
        canvas.text(said, px(16), self.palette.text, True, midleft=beside)
        body.y -= round(px(14) * abs(math.sin(2 * math.pi * progress)) * (1 - progress))
        if fall.kind == "coin":
            ground, face = self.palette.accent, fall.face[:1].upper() * (progress == 1)
            body.inflate_ip(0, -round(body.height * 0.9 * abs(math.sin(3 * math.pi * progress))))
            canvas.box(body, ground, body.height // 2)
            canvas.text(face, px(26), ink(ground), True, center=body.center)
            return
        ground = (245, 247, 250) if self.palette.is_dark else self.palette.text
        for index, face in enumerate(fall.faces):
            face = face if progress == 1 else "351624"[(int(6 * progress) + 2 * index) % 6]
            draw_die(canvas, body.move(index * pitch, 0), face, ground)

    def _badge(self, seat: int, center: tuple[int, int], size: int) -> None:
        """A small likeness of a player's pieces."""
        scene, color = self.session.scene, self.palette.player(self.session.scene, seat)
        if scene and is_black_or_white(scene, seat):
            self.canvas.figure("dot", center, size + 2, color)
            self.canvas.figure("dot", center, size - 1, STONES[scene.color_of(seat)])
        else:
            self.canvas.figure(emblem(scene, seat), center, size, color)

    def thinking(self) -> None:
        thought, bar, scene = view.thinking(self.session), self._take(10), self.session.scene
        canvas, px = self.canvas, self.px
        if thought.value and self.session.game.players[1:]:
            first = Rect(bar.topleft, (round(bar.width * thought.share), bar.height))
            canvas.box(bar, self.palette.player(scene, 1), bar.height // 2)
            canvas.surface.set_clip(first)
            canvas.box(bar, self.palette.player(scene, 0), bar.height // 2)
            canvas.surface.set_clip(None)
            canvas.surface.fill(self.palette.panel, (first.right - 1, bar.top, 2, bar.height))
        self._take(6)
        self._line(thought.value, is_muted=False)
        self._line(thought.facts)
        for move, label, moves in thought.lines:
            rect = self._take(22)
            if label and rect.collidepoint(canvas.mouse):
                canvas.box(rect, self.palette.tile, px(5))
            canvas.text(label, px(13), self.palette.accent, True, midleft=rect.midleft)
            indent = px(44) * bool(label)
            canvas.text(
                moves,
                px(13),
                self.palette.text,
                False,
                rect.width - indent,
                midleft=(rect.left + indent, rect.centery),
            )
            if label:
                canvas.spots.append(
                    Spot(f"line {move}", rect, functools.partial(self.session.play, move))
                )
        self._take(8)

    def graph(self, graph: view.Graph) -> None:
        """The first player's share fills it from below, and a dot marks each mistake."""
        canvas, palette, area, scene = self.canvas, self.palette, self._take(70), self.session.scene
        pitch = area.width / (len(graph.points) - 1)
        line = [
            (area.left + n * pitch, area.centery - point * area.height / 2)
            for n, point in enumerate(graph.points)
        ]
        canvas.surface.fill(blend(palette.panel, palette.player(scene, 1), 0.45), area)
        pygame.draw.polygon(
            canvas.surface,
            blend(palette.panel, palette.player(scene, 0), 0.8),
            [*line, area.bottomright, area.bottomleft],
        )
        pygame.draw.aalines(canvas.surface, palette.text, False, line)
        canvas.surface.fill(palette.panel, (area.left, area.centery, area.width, 1))
        canvas.surface.fill(palette.accent, (line[graph.place][0] - 1, area.top, 2, area.height))
        for place in graph.marks:
            canvas.figure("dot", line[place], self.px(12), palette.text)
            canvas.figure("dot", line[place], self.px(8), palette.danger)
        for place, (x, _) in enumerate(line):
            spot = Rect(x - pitch / 2, area.top, pitch + 1, area.height)
            canvas.spots.append(
                Spot(f"place {place}", spot, functools.partial(self.session.go_to, place))
            )
        self._take(12)

    def moves(self, scroll: int) -> int:
        """The list, `scroll` lines away from the current move. Returns how far it did scroll."""
        canvas, palette, px, session = self.canvas, self.palette, self.px, self.session
        canvas.surface.fill(palette.tile, (self._take(8).topleft, (self.room.width, 1)))
        entries, fits = view.move_list(session), max(0, self.room.height // px(23))
        current = next((index for index, entry in enumerate(entries) if entry.is_current), 0)
        last_top = max(0, len(entries) - fits)
        usual = max(0, min(current - fits // 2, last_top))
        top = max(0, min(usual + scroll, last_top))
        for entry in entries[top : top + fits]:
            rect = self._take(23)
            if entry.is_current or rect.collidepoint(canvas.mouse):
                canvas.box(rect, palette.tile, px(5))
            canvas.text(
                str(entry.number),
                px(12),
                palette.muted,
                midright=(rect.left + px(28), rect.centery),
            )
            if entry.mover != CHANCE:
                self._badge(entry.mover, (rect.left + px(42), rect.centery), px(10))
            color = (
                palette.muted
                if entry.is_undone
                else palette.blue
                if entry.is_variation
                else palette.text
            )
            name = canvas.text(
                entry.text,
                px(14),
                color,
                False,
                rect.width - px(60),
                midleft=(rect.left + px(56), rect.centery),
            )
            canvas.text(
                f"{entry.remark} {entry.others}".strip(),
                px(12),
                palette.danger if entry.remark else palette.muted,
                False,
                rect.right - name.right - px(10),
                midleft=(name.right + px(8), rect.centery),
            )
            canvas.spots.append(
                Spot(f"move {entry.number}", rect, functools.partial(session.go_to, entry.place))
            )
        return top - usual
