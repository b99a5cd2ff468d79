"""A chequered board."""

from pygame import Rect, Vector2

from ...engine.pictures.palette import DARK_WOOD, GLOW, GOLD, SQUARES, blend
from ...engine.scene import Cell
from ..common.view import Marks
from .stones import Stones


class Checks(Stones):
    PIECE = 0.78
    IS_RIDGED = True

    def surface(self) -> None:
        self.frame(DARK_WOOD, blend(DARK_WOOD, SQUARES[0], 0.8))
        for column in range(self.columns):
            for row in range(self.rows):
                corner = self.rect.topleft + Vector2(column, row) * self.side
                square = Rect(corner, (self.side, self.side))
                self.canvas.surface.fill(SQUARES[(column + row) % 2], square)

    def underlay(self, cell: Cell, mark: Marks) -> None:
        rect, shade = self.place(cell), (cell.column + cell.row) % 2
        if mark.selected or mark.last:
            tint = GLOW if mark.selected else GOLD
            self.canvas.surface.fill(blend(SQUARES[shade], tint, 0.42), rect)
        if mark.captured and not cell.piece and self.has_settled:
            self.dot(self.spot(cell), 0.22, blend(SQUARES[shade], DARK_WOOD, 0.6), "cross")
        if cell.corner and self.side > 30:
            corner = rect.left + self.side * 0.04, rect.top + self.side * 0.01
            self.canvas.text(cell.corner, self.side // 6, SQUARES[1 - shade], topleft=corner)
        super().underlay(cell, mark)

    def last_move(self, at: Vector2, mark: Marks) -> None:
        """The squares show it."""
