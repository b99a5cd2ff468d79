"""A backgammon board: two rows of points with stacks on them, a bar, trays and dice."""

from pygame import Rect, Vector2

from ...engine.pictures.palette import (
    ALARM,
    BAIZE,
    BLACK,
    DARK_WOOD,
    GLOW,
    GO_AHEAD,
    GOLD,
    POINTS,
    SQUARES,
    WHITE,
    blend,
    ink,
)
from ...engine.scene import Cell, Piece
from ..common.motion import Sprite
from ..common.view import Marks
from . import paint
from .dice import draw_die
from .stones import Stones

TALLEST = 5
"""A taller stack has its number written on it."""
DEPTH = 11.4
"""From the top of the board to the bottom, in checkers."""
SLAB = 0.3
"""How thick a checker is, when it lies on its edge in a tray."""


class Points(Stones):
    PIECE = 0.94
    IS_RIDGED = True

    def extent(self) -> tuple[float, float]:
        return self.columns + 0.25, DEPTH

    def _is_tray(self, cell: Cell) -> bool:
        return bool(cell.label) and cell.column == self.columns - 1

    def place(self, cell: Cell) -> Rect:
        left = self.rect.left + (cell.column + 0.25 * self._is_tray(cell)) * self.side
        height = round(self.side * (TALLEST + 0.1))
        return Rect(
            left, self.rect.bottom - height if cell.row else self.rect.top, self.side, height
        )

    def spot(self, cell: Cell, level: int = 0) -> Vector2:
        rect, depth = self.place(cell), 0.5 + min(level, TALLEST - 1) * (self.PIECE + 0.02)
        if self._is_tray(cell):
            depth = 0.1 + (min(level, 15) + 0.5) * SLAB
        elif cell.label:
            depth = TALLEST - depth  # The bar fills from the middle.
        depth *= self.side
        return Vector2(rect.centerx, rect.bottom - depth if cell.row else rect.top + depth)

    def surface(self) -> None:
        canvas, rim = self.canvas, self.rim
        canvas.panel(self.rect.inflate(2 * rim, 2 * rim), DARK_WOOD, rim // 2)
        for cell in self.scene.cells:
            rect = self.place(cell)
            if self._is_tray(cell):
                canvas.box(rect, blend(DARK_WOOD, BAIZE, 0.6), self.side // 10)
            elif not cell.label:
                canvas.surface.fill(BAIZE, (rect.left, self.rect.top, self.side, self.rect.height))
            where = rect.centerx, rect.bottom + rim / 2 if cell.row else rect.top - rim / 2
            size, color = min(rim * 11 // 20, self.side // 2), blend(DARK_WOOD, SQUARES[0], 0.8)
            canvas.text(cell.corner or cell.label, size, color, True, center=where)
        dice, color = (
            self.motion.dice,
            self.palette.stone(self.scene, Piece(self.motion.roller(self.mover))),
        )
        for index, pips in enumerate(dice):
            body = Rect(0, 0, self.side * 0.86, self.side * 0.86)
            across = self.columns - 4 + 1.1 * (index - (len(dice) - 1) / 2)
            body.center = self.rect.left + round(across * self.side), self.rect.centery
            draw_die(canvas, body, str(pips), color)

    def underlay(self, cell: Cell, mark: Marks) -> None:
        rect = self.place(cell)
        if not cell.label:
            rank = sum(not c.label and c.column < cell.column for c in self.scene.cells) // 2
            color = POINTS[(rank + cell.row) % 2]
            shape = paint.spike((self.side - 2, round(self.side * 4.7)), color, not cell.row)
            anchor = {"midbottom": rect.midbottom} if cell.row else {"midtop": rect.midtop}
            self.canvas.surface.blit(shape, shape.get_rect(**anchor))

    def sprite(self, sprite: Sprite) -> None:
        at, level = self.spot(sprite.end, sprite.levels[1]), sprite.levels[1]
        color = self.palette.stone(self.scene, sprite.piece)
        is_at_rest = not (sprite.is_travelling or sprite.is_carried)
        if is_at_rest and self._is_tray(sprite.end):
            slab = Rect(0, 0, self.side * 0.86, self.side * SLAB - 2)
            slab.center = round(at.x), round(at.y)
            self.canvas.box(slab, color, slab.height // 3)
            return
        super().sprite(sprite._replace(size=1.0))
        if is_at_rest and level >= TALLEST:
            size = round(self.side * 0.4)
            self.canvas.text(str(level + 1), size, ink(color), True, center=at)

    def overlay(self, cell: Cell, mark: Marks) -> None:
        piece = cell.piece
        count = piece.count if piece and piece.owner == self.mover else 0
        is_holding = any(mark.selected for mark in self.marks.values())
        is_landing = is_holding and not mark.selected
        at = self.spot(cell, count if is_landing else max(0, count - 1))
        if self._is_tray(cell):
            at = Vector2(self.place(cell).center)
        if mark.legal and is_landing:
            self.canvas.figure("dot", at, self.side * self.PIECE, GLOW, opacity=0.45)
        rings = (
            (mark.hinted, GO_AHEAD),
            (mark.selected or (mark.legal and is_landing), GLOW),
            (mark.legal and self.has_settled, GOLD),
        )
        if color := next((color for applies, color in rings if applies), None):
            self.dot(at, self.PIECE + 0.06, color, "band")
        if mark.threatened:
            self.dot(self.spot(cell), 0.3, ALARM, "cross")
        if mark.last and self.has_settled and not self._is_tray(cell):
            rect = self.place(cell)
            edge = rect.bottom + 1 if cell.row else rect.top - 4
            self.canvas.box(Rect(rect.left + 4, edge, rect.width - 8, 3), GOLD, 1)
        if mark.cursor:
            self.canvas.box(self.place(cell), blend(WHITE, BLACK, 0.1), self.side // 8, 2)
        self.value(at, mark)
