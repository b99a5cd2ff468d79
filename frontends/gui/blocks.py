"""Small boards of noughts and crosses, which make up a large one."""

from pygame import Rect

from ...engine.pictures.palette import Color, blend
from ...engine.scene import Cell
from ..common.motion import eased
from ..common.view import Marks, blocks_of
from .board import Board, emblem


class Blocks(Board):
    SEAM = 0.36

    def draw(self, marks: dict[str, Marks]) -> None:
        canvas, palette, side = self.canvas, self.palette, self.side
        self.rim = side // 9  # It keeps the labels clear of the small boards.
        self._labels()
        blocks = blocks_of(self.scene, marks)
        for block in blocks:
            ground = palette.panel
            if block.owner is not None:
                ground = blend(ground, self._color(block.owner), 0.16)
            elif block.is_open:
                ground = blend(palette.tile, palette.accent, 0.14)
            self._small_board(block.cells, ground, block.is_open)
        for sprite in self.motion.sprites():
            cell, color = sprite.end, self._color(sprite.piece.owner)
            figure, middle = emblem(self.scene, sprite.piece.owner), self.place(cell).center
            opacity = 1 if cell.owner is None else 0.3
            canvas.figure(figure, middle, side * 0.56 * sprite.size, color, opacity)
        for block in blocks:
            if block.owner is not None:
                self._large_mark(block.cells, block.owner)
        for cell in self.scene.cells:
            self._mark(cell, marks.get(cell.name, Marks()))

    def _around(self, cells: list[Cell]) -> Rect:
        rect = self.place(cells[0]).unionall([self.place(cell) for cell in cells])
        return rect.inflate(self.side // 5, self.side // 5)

    def _small_board(self, cells: list[Cell], ground: Color, is_open: bool) -> None:
        canvas, rect, side = self.canvas, self._around(cells), self.side
        canvas.box(rect, ground, side // 5)
        if is_open:
            canvas.box(rect, self.palette.accent, side // 5, max(2, side // 26))
        line, inner = blend(ground, self.palette.muted, 0.4), rect.inflate(-side // 2, -side // 2)
        first = self.place(cells[0])
        for number in range(1, self.scene.block):
            canvas.surface.fill(line, (first.left + number * side - 1, inner.top, 2, inner.height))
            canvas.surface.fill(line, (inner.left, first.top + number * side - 1, inner.width, 2))

    def _large_mark(self, cells: list[Cell], owner: int) -> None:
        rect, is_new = self._around(cells), self.motion.was(cells[0]).owner is None
        size = rect.width * 0.74 * (eased(self.progress) if is_new else 1)
        self.canvas.figure(emblem(self.scene, owner), rect.center, size, self._color(owner))
        if all(cell.accent == "winning" for cell in cells):
            self.canvas.box(rect, self.palette.accent, self.side // 5, max(3, self.side // 14))

    def _mark(self, cell: Cell, mark: Marks) -> None:
        canvas, palette, side = self.canvas, self.palette, self.side
        rect = self._face(cell).inflate(-2, -2)
        if mark.cursor and mark.legal and not mark.value:
            figure = emblem(self.scene, self.mover)
            canvas.figure(figure, rect.center, side * 0.56, self._color(self.mover), 0.4)
        outlines = (
            (mark.hinted, palette.green),
            (mark.cursor, palette.text),
            (mark.last and self.progress == 1, palette.accent),
        )
        if color := next((color for applies, color in outlines if applies), None):
            canvas.box(rect, color, side // 7, 2)
        if mark.value:
            canvas.text(mark.value, round(side * 0.27), palette.accent, True, center=rect.center)
