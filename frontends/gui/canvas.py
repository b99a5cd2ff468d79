"""One frame of the window: what is drawn on it, and what a click on each part does."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import pygame
from pygame import Rect, Surface

from ...engine.pictures.palette import Color, Palette, blend, ink
from ..common.actions import Action
from ..wording import printable
from . import paint

DESIGN_SIZE = (1000, 680)


class Spot(NamedTuple):
    name: str
    rect: Rect
    click: Callable[[], object]
    hover: Callable[[], object] | None = None


class Canvas:
    def __init__(self, surface: Surface, palette: Palette, mouse: tuple[int, int]) -> None:
        self.surface, self.palette, self.mouse = surface, palette, mouse
        self.rect, self.spots = surface.get_rect(), list[Spot]()
        fit = min(self.rect.width / DESIGN_SIZE[0], self.rect.height / DESIGN_SIZE[1])
        self._scale = max(0.8, fit**0.7)  # Text shrinks and grows more slowly than the board.
        surface.fill(palette.background)

    def px(self, units: float) -> int:
        """A length of the design, in pixels."""
        return round(units * self._scale)

    def spot_at(self, point: tuple[int, int]) -> Spot | None:
        return next((spot for spot in reversed(self.spots) if spot.rect.collidepoint(point)), None)

    def box(self, rect: Rect, color: Color, radius: int | None = None, stroke: int = 0) -> None:
        radius = self.px(8) if radius is None else radius
        self.surface.blit(paint.box(rect.size, color, radius, stroke), rect)

    def panel(self, rect: Rect, color: Color, radius: int) -> None:
        """A box too large to be worth smoothing as a whole."""
        for corner in ("topleft", "topright", "bottomleft", "bottomright"):
            dot = paint.figure("dot", 2 * radius, color)
            self.surface.blit(dot, dot.get_rect(**{corner: getattr(rect, corner)}))
        self.surface.fill(color, rect.inflate(-2 * radius, 0))
        self.surface.fill(color, rect.inflate(0, -2 * radius))

    def figure(
        self, name: str, center: paint.Point, side: float, color: Color, opacity: float = 1
    ) -> None:
        shape = paint.figure(name, round(side), color)
        if opacity < 1:
            shape = shape.copy()
            shape.set_alpha(round(255 * opacity))
        self.surface.blit(shape, shape.get_rect(center=center))

    def stone(
        self,
        center: paint.Point,
        width: float,
        color: Color,
        is_ridged: bool = False,
        breadth: float = 1,
    ) -> None:
        """With a breadth of less than 1 it is seen aslant."""
        shape = paint.stone(round(width), color, is_ridged)
        if breadth < 1:
            size = max(2, round(shape.width * breadth)), shape.height
            shape = pygame.transform.smoothscale(shape, size)
        self.surface.blit(shape, shape.get_rect(center=center))

    def text(
        self,
        text: str,
        size: int,
        color: Color,
        bold: bool = False,
        widest: int = 10_000,
        **anchor: paint.Point,
    ) -> Rect:
        """Write a line, placed as in `topleft=(x, y)`. The size is in pixels."""
        line = paint.lettering(printable(text), size, color, bold, max(1, widest))
        return self.surface.blit(line, line.get_rect(**anchor))

    def paragraph(self, text: str, size: int, color: Color, area: Rect) -> int:
        """Wrap text into an area, as far as it fits. Returns where it ends."""
        top, pitch, lines = area.top, round(size * 1.45), paint.wrapped(text, size, area.width)
        room = max(1, area.height // pitch)
        for line in [*lines[: room - 1], " ".join(lines[room - 1 :])][: len(lines)]:
            self.text(line, size, color, widest=area.width, topleft=(area.left, top))
            top += pitch
        return top

    def button(
        self,
        label: str,
        rect: Rect,
        click: Callable[[], object],
        is_primary: bool = False,
        key: str = "",
        name: str = "",
    ) -> None:
        palette, size = self.palette, self.px(14)
        ground = palette.accent if is_primary else palette.tile
        ground = blend(ground, palette.text, 0.12 * rect.collidepoint(self.mouse))
        self.box(rect, ground)
        key, gap = key.upper() if len(key) == 1 else key, self.px(6)
        shift = (paint.font(self.px(11)).size(key)[0] + gap) // 2 * bool(key)
        place = self.text(
            label, size, ink(ground), is_primary, center=(rect.centerx - shift, rect.centery)
        )
        if key:
            self.text(key, self.px(11), palette.muted, midleft=(place.right + gap, rect.centery))
        self.spots.append(Spot(name or label, rect, click))

    def heading(self, title: str, actions: Sequence[Action]) -> Rect:
        """A page's title, and its buttons at the foot. Returns the room between them."""
        room = self.rect.inflate(-self.px(48), -self.px(28))
        top = self.text(
            title, self.px(20), self.palette.accent, True, room.width, topleft=room.topleft
        ).bottom + self.px(12)
        return Rect(room.left, top, room.width, self.toolbar(actions, room) - top - self.px(10))

    def scroll_bar(self, track: Rect, first: int, shown: int, total: int) -> None:
        if shown < total:
            self.surface.fill(self.palette.tile, track)
            height = max(self.px(12), track.height * shown // total)
            top = track.top + (track.height - height) * first // (total - shown)
            self.surface.fill(self.palette.muted, (track.left, top, track.width, height))

    def toolbar(self, actions: Sequence[Action], room: Rect) -> int:
        """Buttons along the bottom of a room. Returns where they begin."""
        labels = [f"{action.label} {action.key_name}" for action in actions]
        rects = self.row(labels, room, self.px(30), self.px(14))
        lift = room.bottom - rects[-1].bottom
        for action, rect in zip(actions, rects, strict=True):
            self.button(action.label, rect.move(0, lift), action.run, key=action.key_name)
        return rects[0].top + lift

    def position(self, text: str, area: Rect, size: int) -> None:
        """A game with no scene is shown as it writes itself."""
        lines = [
            line for part in text.splitlines() for line in paint.wrapped(part, size, area.width)
        ]
        for number, line in enumerate(lines):
            center = area.centerx, area.centery + 1.5 * size * (number - (len(lines) - 1) / 2)
            self.text(line, size, self.palette.text, widest=area.width, center=center)

    def row(self, labels: list[str], area: Rect, height: int, padding: int) -> list[Rect]:
        """Places for buttons, centred in as many rows as they need, down from the area's top."""
        gap, rows = self.px(6), [list[int]()]
        for label in labels:
            width = paint.font(self.px(14)).size(printable(label))[0] + padding
            if rows[-1] and sum(rows[-1]) + gap * len(rows[-1]) + width > area.width:
                rows.append([])
            rows[-1].append(width)
        rects = []
        for number, widths in enumerate(rows):
            left = area.centerx - (sum(widths) + gap * (len(widths) - 1)) // 2
            for width in widths:
                rects.append(Rect(left, area.top + number * (height + gap), width, height))
                left += width + gap
        return rects
