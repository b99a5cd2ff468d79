"""Round pieces on a board of cloth or wood. Each such look is a subclass of `Stones`."""

import functools
from dataclasses import replace

from textual.geometry import Offset, Region

from ...engine.pictures.palette import (
    ALARM,
    BLACK,
    DARK_WOOD,
    FELT,
    GLOW,
    GO_AHEAD,
    GOLD,
    SQUARES,
    WHITE,
    WOOD,
    Color,
    blend,
    gold_on,
    ink,
    is_black_or_white,
)
from ...engine.scene import CROWN, Cell, Piece
from ..common.motion import Sprite
from ..common.view import Marks, star_points
from ..wording import printable
from .cells import cramped, sides_of, sign
from .drawing import Drawing
from .patch import Patch
from .shapes import fitted

LETTERING = blend(DARK_WOOD, SQUARES[0], 0.8)


class Stones(Drawing):
    """Squares of green cloth in a wooden frame."""

    FRAME, LETTERING = DARK_WOOD, LETTERING
    HEIGHTS: tuple[int, ...] = (1, 2, 3, 4)
    NARROW = 3
    """The width of a cell that is one line high."""

    def draw(self) -> Patch:
        cells = [(cell, self.marks[cell.name]) for cell in self.scene.cells]
        # Where every empty cell is legal, saying so tells nothing.
        self.shows_legal = any(not (cell.piece or mark.legal) for cell, mark in cells)
        self.patch = self.surface()
        for cell, mark in cells:
            self.underlay(cell, mark)
        sprites = self.sprites()
        for sprite in sprites:
            if not sprite.is_travelling:
                self.sprite(sprite)
        for cell, mark in cells:
            self.overlay(cell, mark)
        for sprite in sprites:
            if sprite.is_travelling:
                self.sprite(sprite)
        return self.patch

    def surface(self) -> Patch:
        """The empty board. This also fixes the size of a cell, and the regions."""
        scene = self.scene
        margin = max((len(printable(label)) for label in scene.row_labels), default=1) + 1
        across = (self.room_across - margin - 2) // scene.width
        down = min((self.room_down - 2) // scene.height, (across - 1) // 2)
        self.height = max((height for height in self.HEIGHTS if height <= down), default=1)
        self.width = 2 * self.height + 1 if self.height > 1 else max(2, min(across, self.NARROW))
        board = Region(margin, 1, scene.width * self.width, scene.height * self.height)
        patch = Patch(board.right + 2, board.bottom + 1, self.FRAME)

        def square(column: int, row: int) -> Region:
            return Region(
                margin + column * self.width, 1 + row * self.height, self.width, self.height
            )

        for column, label in enumerate(scene.column_labels):
            x = self.middle(square(column, 0).offset).x - len(label) // 2
            patch.put(x, 0, printable(label), self.LETTERING)
        for row, label in enumerate(scene.row_labels):
            y = square(0, row).y + (self.height - 1) // 2
            patch.put(0, y, printable(label).rjust(margin - 1), self.LETTERING)
        for column in range(scene.width):
            for row in range(scene.height):
                patch.fill(square(column, row), self.ground(column, row))
        self.regions = {cell.name: square(cell.column, cell.row) for cell in scene.cells}
        return patch

    def ground(self, column: int, row: int) -> Color:
        return blend(FELT, BLACK, 0.1 * ((column + row) % 2))

    def middle(self, corner: Offset) -> Offset:
        return corner + Offset(self.width // 2, (self.height - 1) // 2)

    def tinted(self, ground: Color, cell: Cell, mark: Marks) -> Color:
        tints = (
            (mark.hinted, GO_AHEAD, 0.8),
            (mark.selected or cell.accent == "pending", GLOW, 0.65),
            (mark.cursor, WHITE, 0.6 if cell.piece else 0.3),
            (mark.threatened and self.height == 1, ALARM, 0.6),
            (cell.accent == "winning" and self.has_settled, ALARM, 0.6),
            (mark.legal and cell.piece and self.has_settled, GLOW, 0.25),
            (mark.last and self.has_settled, GOLD, 0.4),
        )
        return next((blend(ground, *tint) for applies, *tint in tints if applies), ground)  # pyright: ignore

    def underlay(self, cell: Cell, mark: Marks) -> None:
        """What is drawn on a cell before the pieces."""
        region = self.regions[cell.name]
        ground = self.tinted(self.ground(cell.column, cell.row), cell, mark)
        self.patch.fill(region, ground)
        self.decorate(cell, region, ground)
        text = "" if cell.piece else "×" if cell.accent == "closed" else printable(cell.label)
        self.write(region, text, ink(ground))
        if mark.legal and not cell.piece and self.shows_legal and not mark.value:
            color = blend(ground, self.palette.stone(self.scene, Piece(self.mover)), 0.6)
            if self.height % 2:
                self.write(region, "•" if self.height > 1 else "·", color)
            else:
                size = self.width, self.height
                self.patch.paint(
                    *region.offset, fitted("disc", size, (1.1 / size[0], 0.6 / size[1])), color
                )

    def decorate(self, cell: Cell, region: Region, ground: Color) -> None:
        """Lines or numbers that belong to the board."""

    def write(self, region: Region, text: str, color: Color, ground: Color | None = None) -> None:
        x, y = self.middle(region.offset)
        self.patch.put(x - len(text) // 2, y, text, color, ground, bold=True)

    def sprite(self, sprite: Sprite) -> None:
        piece, corner = sprite.piece, self.whereabouts(sprite)
        color, mark = self.palette.stone(self.scene, piece), sign(self.scene, piece.owner)
        size = min(1.0, sprite.size)
        if size < 0.2:
            return
        if self.height == 1:
            mark = printable(piece.label)[:1] or mark
            shown = "•" if size < 0.7 else "┃" if sprite.breadth < 0.6 else mark
            self.patch.put(*self.middle(corner), shown, color)
            return
        # On two lines the gap is all below it, so that the top line is solid enough to write on.
        gap, lift = (1 / 16, 1 / 16) if self.height == 2 else (0.4 / self.height, 0)
        across, down = (1 - 1 / self.width) * max(0.15, sprite.breadth), 1 - gap
        scale = round(across * size, 2), round(down * size, 2)
        self.patch.paint(*corner, fitted("disc", (self.width, self.height), scale, lift), color)
        if size * sprite.breadth > 0.9:
            self.inscribe(Region(*corner, self.width, self.height), piece, color)

    def inscribe(self, region: Region, piece: Piece, color: Color) -> None:
        if piece.label == CROWN:
            self.write(region, CROWN, gold_on(color), color)
        elif piece.label:
            self.write(region, printable(piece.label)[:3], ink(color), color)
        else:
            faint = 0.07 if is_black_or_white(self.scene, piece.owner) else 0.5
            self.write(
                region, sign(self.scene, piece.owner), blend(color, ink(color), faint), color
            )

    def overlay(self, cell: Cell, mark: Marks) -> None:
        """What is drawn on a cell after the pieces that are at rest."""
        region = self.regions[cell.name]
        ground = self.tinted(self.ground(cell.column, cell.row), cell, mark)
        x, y = self.middle(region.offset)
        if mark.threatened and cell.piece and self.height > 1:
            self.write(region, "×", ALARM)
        elif sides := self.sides(cell, mark):
            reach = max(1, self.width // 2)
            self.patch.put(x - reach, y, sides[0], ink(ground), ground, bold=True)
            self.patch.put(x + reach, y, sides[1], ink(ground), ground, bold=True)
        if mark.value and self.width > 2:
            self.write(
                region, cramped(mark.value, self.width), self.palette.accent, self.palette.panel
            )

    def sides(self, cell: Cell, mark: Marks) -> str:
        """Only what matters most, for a large piece has to give up its edges to them."""
        quiet = replace(mark, last=mark.last and self.height == 1, captured=False)
        quiet = replace(quiet, legal=mark.legal and self.height == 1)
        return sides_of(cell, quiet) if self.has_settled or mark.cursor else ""


class Crossings(Stones):
    """Lines on wood, with the stones where they cross."""

    FRAME, LETTERING = blend(WOOD, BLACK, 0.2), blend(WOOD, BLACK, 0.8)
    HEIGHTS, NARROW = (1, 3), 2

    def ground(self, column: int, row: int) -> Color:
        return self.FRAME

    def decorate(self, cell: Cell, region: Region, ground: Color) -> None:
        line, (x, y) = blend(WOOD, BLACK, 0.42), self.middle(region.offset)
        across = (cell.column > 0) + (cell.column == self.scene.width - 1)
        down = (cell.row > 0) + (cell.row == self.scene.height - 1)
        for column in range(region.x if across else x, x if across == 2 else region.right):
            self.patch.put(column, y, "─", line)
        for row in range(region.y if down else y, y if down == 2 else region.bottom):
            self.patch.put(x, row, "│", line)
        is_star = (cell.column, cell.row) in self.stars
        self.patch.put(x, y, "╋" if is_star else ("┌┬┐", "├┼┤", "└┴┘")[down][across], line)

    @functools.cached_property
    def stars(self) -> set[tuple[int, int]]:
        return star_points(self.scene)


class Checks(Stones):
    """A chequered board."""

    def ground(self, column: int, row: int) -> Color:
        return SQUARES[(column + row) % 2]

    def decorate(self, cell: Cell, region: Region, ground: Color) -> None:
        mark = self.marks[cell.name]
        if self.height > 1 and not (cell.piece or mark.cursor or mark.hinted or mark.value):
            self.patch.put(*region.offset, printable(cell.corner), blend(ground, ink(ground), 0.45))
        if mark.captured and not cell.piece and self.has_settled:
            self.write(region, "×", DARK_WOOD)
