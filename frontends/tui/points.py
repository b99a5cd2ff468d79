"""A backgammon board: two rows of points with stacks on them, a bar, trays and dice."""

from textual.geometry import Offset, Region

from ...engine.pictures.palette import (
    ALARM,
    BAIZE,
    DARK_WOOD,
    GLOW,
    GO_AHEAD,
    GOLD,
    POINTS,
    WHITE,
    blend,
    ink,
)
from ...engine.scene import Cell, Piece
from ..common.motion import Sprite
from ..common.view import Marks
from ..wording import printable
from .cells import PIP_ROWS, PIPS, cramped, sides_of, sign
from .patch import Patch
from .shapes import fitted
from .stones import LETTERING, Stones

TALLEST = 5
"""A taller stack has its number written on it."""
TRAY = blend(DARK_WOOD, BAIZE, 0.6)


class Points(Stones):
    def surface(self) -> Patch:
        columns = self.scene.width
        is_large = self.room_across >= 5 * columns + 4 and self.room_down >= 4 * TALLEST + 7
        self.width, self.height = (5, 2) if is_large else (3, 1)
        self.length = 11 if is_large else max(TALLEST, min((self.room_down - 5) // 2, 7))
        """Of a point."""
        patch = Patch(columns * self.width + 5, 2 * self.length + 5, DARK_WOOD)
        for cell in self.scene.cells:
            left = 2 + cell.column * self.width + self._is_tray(cell)
            top = self.length + 4 if cell.row else 1
            self.regions[cell.name] = Region(left, top, self.width, self.length)
            if not cell.label:
                patch.fill(Region(left, 1, self.width, patch.height - 2), BAIZE)
        self._dice(patch)
        return patch

    def _dice(self, patch: Patch) -> None:
        """Two lie in the right half of the board, and any more in the left."""
        dice, color = (
            self.motion.dice,
            self.palette.stone(self.scene, Piece(self.motion.roller(self.mover))),
        )
        for index, pips in enumerate(dice[:4]):
            middle = 2 + (self.scene.width - 4 if index < 2 else 3) * self.width
            face = str(pips)
            rows = [PIP_ROWS[row] for row in PIPS[face]] if face in PIPS else ["", face, ""]
            for y, row in enumerate(rows, start=self.length + 1):
                patch.put(middle - 8 + 9 * (index % 2), y, f"{row:^7}", ink(color), color)

    def _is_tray(self, cell: Cell) -> bool:
        return bool(cell.label) and cell.column == self.scene.width - 1

    def spot(self, cell: Cell, level: int = 0) -> Offset:
        region, depth = self.regions[cell.name], min(level, TALLEST - 1) * self.height
        if cell.label and not self._is_tray(cell):
            depth = self.length - self.height - depth  # The bar fills from the middle.
        return Offset(
            region.x, region.bottom - self.height - depth if cell.row else region.y + depth
        )

    def _is_landing(self, mark: Marks) -> bool:
        """Whether the checker that is held can go here."""
        return mark.legal and any(other.selected for other in self.marks.values())

    def underlay(self, cell: Cell, mark: Marks) -> None:
        region = self.regions[cell.name]
        ground = TRAY if self._is_tray(cell) else DARK_WOOD if cell.label else BAIZE
        ground = blend(ground, WHITE, 0.25 * mark.cursor)
        tint = (
            GO_AHEAD if mark.hinted else GLOW if mark.selected or self._is_landing(mark) else None
        )
        if cell.label:
            self.patch.fill(region, blend(ground, tint, 0.6) if tint else ground)
        else:
            self.patch.fill(region, ground)
            rank = sum(not c.label and c.column < cell.column for c in self.scene.cells) // 2
            color = POINTS[(rank + cell.row) % 2]
            shape = fitted("▲" if cell.row else "▼", (self.width, self.length))
            self.patch.paint(*region.offset, shape, blend(color, tint, 0.8) if tint else color)

    def sprite(self, sprite: Sprite) -> None:
        corner, level = self.whereabouts(sprite), sprite.levels[1]
        color = self.palette.stone(self.scene, sprite.piece)
        region = Region(*corner, self.width, self.height)
        if not sprite.is_travelling:  # A character has two colours, so the point has to give way.
            cell = sprite.end
            ground = TRAY if self._is_tray(cell) else DARK_WOOD if cell.label else BAIZE
            self.patch.fill(region, blend(ground, WHITE, 0.25 * self.marks[cell.name].cursor))
        if self.height == 1:
            self.patch.put(*corner, "▐ ▌", color)
            self.write(
                region, sign(self.scene, sprite.piece.owner), blend(color, ink(color), 0.45), color
            )
        else:
            super().sprite(sprite._replace(size=1.0))
        if level >= TALLEST and not sprite.is_travelling:
            self.write(
                region, f"{level + 1:^3}" if level > 8 else str(level + 1), ink(color), color
            )

    def overlay(self, cell: Cell, mark: Marks) -> None:
        """The point's number says what is special about it, by colour and by brackets."""
        region, piece = self.regions[cell.name], cell.piece
        y = region.bottom if cell.row else 0
        looks = (
            (mark.hinted, GO_AHEAD),
            (mark.selected or self._is_landing(mark), GLOW),
            (mark.legal and self.has_settled, GOLD),
        )
        ground = next((color for applies, color in looks if applies), None)
        color = ink(ground) if ground else GOLD if mark.last else LETTERING
        text = printable(cell.label if self._is_tray(cell) else cell.corner)[: self.width].center(
            self.width
        )
        self.patch.put(region.x, y, text, color, ground, bold=bool(ground) or mark.last)
        count = piece.count if piece and piece.owner == self.mover else 0
        tip = Offset(region.x, region.y if cell.row else region.bottom - 1)
        if cell.label and not self._is_tray(cell):
            tip = Offset(region.x, region.bottom - 1 if cell.row else region.y)
        if self._is_landing(mark) and not (piece and not count) and count < TALLEST:
            self.write(Region(*self.spot(cell, count), 1, 1), "◌".center(3), ink(GLOW), GLOW)
        if mark.threatened:
            self.write(Region(*self.spot(cell), 1, 1), "×", WHITE, ALARM)
        if mark.value:
            value = cramped(mark.value, self.width)
            self.patch.put(*tip, value, self.palette.accent, self.palette.panel)
        elif mark.cursor or mark.selected or mark.hinted:
            left, right = sides_of(cell, mark)
            arrow = "▼" if cell.row else "▲"
            ground = ground or WHITE
            self.patch.put(
                *tip, f"{left}{arrow}{right}".center(self.width), ink(ground), ground, True
            )
