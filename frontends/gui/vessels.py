"""Draws buckets in a row, between a tap and a drain."""

import pygame
from pygame import Rect, Vector2

from ...engine.pictures.palette import Color, blend
from ...engine.scene import Cell, Scene
from ..common.motion import Motion, eased
from ..common.view import Marks
from .canvas import Canvas

TAPER = 0.13
"""How much narrower a bucket is at the bottom, on each side, for its width."""


class Vessels:
    def __init__(
        self, canvas: Canvas, scene: Scene, area: Rect, motion: Motion, _mover: int = 0
    ) -> None:
        self.canvas, self.palette, self.scene, self.motion = canvas, canvas.palette, scene, motion
        self.pitch = min(area.width // len(scene.cells), canvas.px(190), area.height * 2 // 3)
        self.rect = Rect(0, 0, self.pitch * len(scene.cells), min(area.height, self.pitch * 2.6))
        self.rect.center, self.size = area.center, max(8, self.pitch // 6)
        self.floor, self.pen = self.rect.bottom - 1.7 * self.size, max(2, self.pitch // 30)

    def place(self, cell: Cell) -> Rect:
        return Rect(
            self.rect.left + cell.column * self.pitch, self.rect.top, self.pitch, self.rect.height
        )

    def draw(self, marks: dict[str, Marks]) -> None:
        palette = self.palette
        for cell in self.scene.cells:
            mark, x = marks.get(cell.name, Marks()), self.place(cell).centerx
            color = (
                palette.accent if mark.selected else palette.text if mark.cursor else palette.muted
            )
            color = palette.green if mark.hinted or cell.accent == "winning" else color
            (self._bucket if cell.size else self._drain if cell.column else self._tap)(
                cell, x, color
            )
            name = cell.corner or cell.label
            self.canvas.text(
                name, self.size, color, True, self.pitch, midbottom=(x, self.rect.bottom)
            )
            if mark.carried:
                self.canvas.figure("dot", self.canvas.mouse, self.size, palette.blue)

    def _outline(self, points: list[Vector2], color: Color) -> None:
        for start, end in zip(points, points[1:], strict=False):  # noqa: RUF007
            pygame.draw.aaline(self.canvas.surface, color, start, end, self.pen)
            self.canvas.figure("dot", end, self.pen, color)

    def _bucket(self, cell: Cell, x: float, color: Color) -> None:
        height = (self.floor - self.rect.top - 0.4 * self.pitch - self.size) * max(cell.size, 0.06)
        half, old = self.pitch * 0.42, self.motion.was(cell).shade

        def edge(side: int, share: float) -> Vector2:
            return Vector2(
                x + side * half * (1 - 2 * TAPER * (1 - share)), self.floor - height * share
            )

        level = old + (cell.shade - old) * eased(self.motion.progress)
        for share, fill in (
            (1.0, self.palette.panel),
            (level, blend(self.palette.blue, self.palette.panel, 0.15)),
        ):
            if share:
                corners = [edge(-1, share), edge(-1, 0), edge(1, 0), edge(1, share)]
                pygame.draw.polygon(self.canvas.surface, fill, corners)
        handle = [
            edge(0, 1) + Vector2(half, 0).rotate(-12 * n).elementwise() * Vector2(1, 0.8)
            for n in range(16)
        ]
        pygame.draw.aalines(self.canvas.surface, color, False, handle)
        self._outline([edge(-1, 1), edge(-1, 0), edge(1, 0), edge(1, 1)], color)
        self.canvas.text(
            cell.label, self.size, self.palette.text, True, self.pitch, midbottom=edge(0, 1)
        )

    def _tap(self, _: Cell, x: float, color: Color) -> None:
        unit, top = self.pitch / 10, self.rect.top + self.pitch * 0.4
        for left, down, width, height in (
            (-4, 0, 6, 1.4),
            (0.6, 0, 1.4, 3),
            (-1.5, -1.4, 0.7, 1.6),
            (-2.4, -1.8, 2.5, 0.7),
        ):
            self.canvas.box(
                Rect(x + left * unit, top + down * unit, width * unit, height * unit),
                color,
                self.pen,
            )
        for down in (4.2, 5.8):
            self.canvas.figure(
                "dot", (x + 1.3 * unit, top + down * unit), unit * 0.8, self.palette.blue
            )

    def _drain(self, _: Cell, x: float, color: Color) -> None:
        unit = self.pitch / 10
        for side in (-1, 1):
            steps = ((3.5, -4), (0.8, -1.6), (0.8, 0))
            self._outline(
                [Vector2(x + side * across * unit, self.floor + up * unit) for across, up in steps],
                color,
            )
