"""Draws a scene of nodes and links, as large as fits."""

import math

import pygame
from pygame import Rect, Vector2

from ...engine.pictures.palette import Color, blend, ink
from ...engine.scene import Cell, Link, Scene
from ..common.motion import Motion
from ..common.view import Marks
from . import paint
from .canvas import Canvas

SMALLEST_LABELLED = 9
"""The radius in pixels below which a node is only a dot."""


class Graph:
    def __init__(
        self, canvas: Canvas, scene: Scene, area: Rect, _motion: Motion, _mover: int = 0
    ) -> None:
        self.canvas, self.palette, self.scene = canvas, canvas.palette, scene
        spacing = math.sqrt(max(1, area.width * area.height) / len(scene.cells))
        self.radius = max(2.0, min(spacing / 7.5, canvas.px(26)))
        self.size = round(self.radius * 0.75)
        widest = max(self._width(cell) for cell in scene.cells)
        room = area.inflate(-widest - 2 * self.radius, -5 * self.radius)
        spans = Vector2(max(1, scene.width - 1), max(1, scene.height - 1))
        across, down = room.width / spans.x, room.height / spans.y
        scale = Vector2(min(across, 1.6 * down), min(down, 1.6 * across))
        corner = room.center - Vector2(scene.width - 1, scene.height - 1).elementwise() * scale / 2
        self.centres = {
            c.name: corner + Vector2(c.column, c.row).elementwise() * scale for c in scene.cells
        }
        self.rects = {cell.name: self._rect(cell) for cell in scene.cells}

    def _width(self, cell: Cell) -> float:
        is_labelled = self.radius >= SMALLEST_LABELLED
        text = paint.font(self.size, True).size(cell.label[:14])[0] if is_labelled else 0
        return max(2 * self.radius, text + self.radius * 0.7)

    def _rect(self, cell: Cell) -> Rect:
        rect = Rect(0, 0, round(self._width(cell)), round(2 * self.radius))
        rect.center = round(self.centres[cell.name].x), round(self.centres[cell.name].y)
        return rect

    def place(self, cell: Cell) -> Rect:
        return self.rects[cell.name]

    def draw(self, marks: dict[str, Marks]) -> None:
        pairs = {(link.source, link.target) for link in self.scene.links}
        for link in self.scene.links:
            self._loop(link) if link.source == link.target else self._link(
                link, (link.target, link.source) in pairs
            )
        for cell in self.scene.cells:
            self._node(cell, marks.get(cell.name, Marks()))

    def _link(self, link: Link, has_twin: bool) -> None:
        start, end = self.centres[link.source], self.centres[link.target]
        if start == end:
            return
        way = (end - start).normalize()
        aside, surface = way.rotate(90), self.canvas.surface
        start, end = (point + aside * self.radius * 0.4 * has_twin for point in (start, end))
        color = (
            self.palette.danger
            if link.is_conflict
            else blend(self.palette.background, self.palette.muted, 0.7)
        )
        width = 4 if link.is_conflict or link.is_taken else 1 + (self.radius > 12)
        pygame.draw.aaline(
            surface, self.palette.blue if link.is_taken else color, start, end, width
        )
        if link.is_directed:
            rim = self.rects[link.target].clipline(start, end)
            tip = Vector2(rim[0]) if rim else end
            base = tip - way * self.radius * 0.6
            pygame.draw.polygon(
                surface,
                self.palette.muted,
                [tip, base + aside * self.radius / 4, base - aside * self.radius / 4],
            )
        self._caption(link.label, start.lerp(end, 0.5) + aside * self.radius * 0.5 * has_twin)

    def _loop(self, link: Link) -> None:
        x, y = self.centres[link.source] + Vector2(0.9, -0.9) * self.radius
        self.canvas.figure("hoop", (x, y), 1.6 * self.radius, self.palette.muted)
        self._caption(link.label, Vector2(x, y) + Vector2(0.7, -0.5) * self.radius)

    def _caption(self, text: str, centre: Vector2, color: Color | None = None) -> None:
        if text and self.radius >= SMALLEST_LABELLED:
            rect = Rect((0, 0), paint.font(self.size).size(text)).inflate(4, 0)
            rect.center = round(centre.x), round(centre.y)
            self.canvas.box(rect, self.palette.background, 4)
            self.canvas.text(text, self.size, color or self.palette.text, center=rect.center)

    def _node(self, cell: Cell, mark: Marks) -> None:
        canvas, palette, rect, radius = (
            self.canvas,
            self.palette,
            self.rects[cell.name],
            round(self.radius),
        )
        ground = (
            palette.piece(self.scene, cell.piece)
            if cell.piece
            else palette.ground(self.scene, cell)
        )
        canvas.box(rect, ground, radius)
        outlines = (
            (mark.hinted, palette.green),
            (mark.selected, palette.accent),
            (mark.cursor, palette.text),
            (cell.accent == "conflict", palette.danger),
            (cell.accent == "watched", palette.accent),
            (mark.legal, blend(palette.tile, palette.accent, 0.6)),
        )
        if color := next((color for applies, color in outlines if applies), None):
            canvas.box(rect.inflate(6, 6), color, radius + 3, 3)
        if self.radius >= SMALLEST_LABELLED:
            canvas.text(cell.label, self.size, ink(ground), True, rect.width, center=rect.center)
            self._caption(cell.corner, Vector2(rect.midtop) - (0, self.size * 0.7), palette.accent)
        if cell.accent == "goal":
            canvas.figure("★", (rect.right, rect.top), self.radius, palette.accent)
