"""A rhombus of hexagons, with each player's two edges in that player's colour.

Where there is room a hexagon is made of blocks, on two lines. Otherwise it is one character.
"""

from dataclasses import replace

from textual.geometry import Offset, Region

from ...engine.pictures.palette import ALARM, BLACK, WOOD, Color, blend, gold_on, ink
from ...engine.scene import Cell, Piece
from ..common.motion import Sprite
from ..common.view import Marks
from ..wording import printable
from .cells import sides_of, sign
from .patch import Patch
from .shapes import fitted
from .stones import Stones


class Hexes(Stones):
    def surface(self) -> Patch:
        scene, muted = self.scene, self.palette.muted
        columns, rows = scene.width, scene.height
        across, down = 4 * columns + 2 * rows + 8, 2 * rows + 3
        self.is_large = across <= self.room_across and down <= self.room_down
        self.width, self.height = (3, 2) if self.is_large else (2, 1)
        self.grout = blend(WOOD, BLACK, 0.42 if self.is_large else 0.12)
        end = self._centre(columns, rows - 1) + Offset(3, self.height + 1)
        patch = Patch(*end, self.palette.background)
        for column, label in enumerate(scene.column_labels):
            patch.put(self._centre(column, -1).x, 0, printable(label), muted)
        for row, label in enumerate(scene.row_labels):
            x, y = self._centre(-1, row)
            patch.put(x - len(label) - 2, y, printable(label), muted)
        self._edges(patch)
        for cell in scene.cells:
            corner = self._centre(cell.column, cell.row) - Offset(1, 0)
            self.regions[cell.name] = Region(*corner, self.width, self.height)
        return patch

    def _centre(self, column: int, row: int) -> Offset:
        return Offset(
            4 + self.height * (2 + 2 * column + row) - self.is_large, 2 + self.height * row
        )

    def _edges(self, patch: Patch) -> None:
        first, second = (self.palette.stone(self.scene, Piece(seat)) for seat in (0, 1))
        if not self.scene.has_goals:
            first = second = self.grout
        width = 2 * self.height * (self.scene.width + 1) - self.is_large
        lines = self.height * self.scene.height
        for line in range(-1, lines + 1):
            x, y = self._centre(-1, 0) + Offset(line, 0) + Offset(0, line)
            patch.fill(Region(x - 1, y, width + 3, 1), self.grout)
            if 0 <= line < lines:
                patch.put(x, y, "╲" + " " * (width - 1) + "╲", second, bold=True)
            else:
                patch.put(x + 1, y, "━" * (width - 1), first)

    def ground(self, column: int, row: int) -> Color:
        return WOOD if self.is_large else self.grout

    def _hexagon(self, corner: Offset, color: Color) -> None:
        x, y = corner
        if self.is_large:
            self.patch.fill(Region(x, y, 3, 2), self.grout)
            self.patch.paint(x, y, fitted("hexagon", (3, 2)), color)
            return
        # It fills its cell and half of each gap, so that a chain is seen as one line.
        for column, half in ((x, "▐"), (x + 2, "▌")):
            character, neighbour, *_ = self.patch.rows[y][column]
            self.patch.put(column, y, half, color, neighbour if character in "▐▌" else None)
        self.patch.put(x + 1, y, " ", color, color)

    def underlay(self, cell: Cell, mark: Marks) -> None:
        ground = self.tinted(self.ground(cell.column, cell.row), cell, mark)
        if ground != self.grout and not cell.piece:
            self._hexagon(self.spot(cell), ground)
        if not self.is_large:
            self.write(self.regions[cell.name], "⬡", blend(ground, BLACK, 0.5))

    def sprite(self, sprite: Sprite) -> None:
        corner, cell = self.whereabouts(sprite), sprite.end
        color, mark = (
            self.palette.stone(self.scene, sprite.piece),
            sign(self.scene, sprite.piece.owner),
        )
        region = Region(*corner, self.width, self.height)
        if sprite.size * sprite.breadth < 0.8:
            self._hexagon(corner, blend(WOOD, color, 0.5))
            return
        self._hexagon(corner, color)
        if cell.accent == "winning":
            self.write(region, "★", gold_on(color))
        else:
            is_last = self.marks[cell.name].last
            self.write(region, mark, ALARM if is_last else blend(color, ink(color), 0.25))

    def sides(self, cell: Cell, mark: Marks) -> str:
        return sides_of(replace(cell, accent=None), replace(mark, last=False, captured=False))
