"""Round pieces on a board of cloth or wood. Each such look is a subclass of `Stones`."""

import math

from pygame import Rect, Vector2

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
from ...engine.scene import CROWN, Cell, Piece, Scene
from ..common.motion import TURNED, Motion, Sprite
from ..common.view import Marks, star_points
from . import paint
from .board import emblem
from .canvas import Canvas

LARGEST = 110


class Stones:
    """Squares of green cloth in a wooden frame."""

    PIECE = 0.84
    """The width of a piece, in cells."""
    IS_RIDGED = False
    RIM = 24

    def __init__(
        self, canvas: Canvas, scene: Scene, area: Rect, motion: Motion, mover: int = 0
    ) -> None:
        self.canvas, self.palette, self.scene = canvas, canvas.palette, scene
        self.motion, self.mover, self.has_settled = motion, mover, motion.progress == 1
        self.columns, self.rows = scene.width, scene.height
        self.rim = min(canvas.px(self.RIM), min(area.size) // 18)
        across, down = self.extent()
        fit = min((area.width - 2 * self.rim) / across, (area.height - 2 * self.rim) / down)
        self.side = max(4, min(int(fit), canvas.px(LARGEST)))
        self.rect = Rect(0, 0, round(across * self.side), round(down * self.side))
        self.rect.center = area.center

    def extent(self) -> tuple[float, float]:
        """The size of the board inside its frame, in cells."""
        return self.columns, self.rows

    def centre(self, column: float, row: float) -> Vector2:
        return self.rect.topleft + Vector2(column + 0.5, row + 0.5) * self.side

    def spot(self, cell: Cell, level: int = 0) -> Vector2:
        """Where a piece stands, with so many under it."""
        return self.centre(cell.column, cell.row)

    def place(self, cell: Cell) -> Rect:
        return Rect(self.spot(cell) - Vector2(self.side) / 2, (self.side, self.side))

    def draw(self, marks: dict[str, Marks]) -> None:
        cells = [(cell, marks.get(cell.name, Marks())) for cell in self.scene.cells]
        self.marks = marks
        # Where every empty cell is legal, saying so tells nothing.
        self.shows_legal = any(not (cell.piece or mark.legal) for cell, mark in cells)
        self.surface()
        for cell, mark in cells:
            self.underlay(cell, mark)
        sprites = self.motion.sprites(next((c.name for c, mark in cells if mark.carried), None))
        for sprite in sprites:
            if not (sprite.is_travelling or sprite.is_carried):
                self.sprite(sprite)
        for cell, mark in cells:
            self.overlay(cell, mark)
        for sprite in sprites:
            if sprite.is_travelling or sprite.is_carried:
                self.sprite(sprite)

    def surface(self) -> None:
        self.frame(DARK_WOOD, blend(DARK_WOOD, SQUARES[0], 0.8))
        line = blend(FELT, BLACK, 0.45)
        self.canvas.surface.fill(line, self.rect.inflate(2, 2))
        for cell in self.scene.cells:
            self.canvas.surface.fill(FELT, self.place(cell).inflate(-2, -2))
        if min(self.columns, self.rows) >= 8:
            for column in (1.5, self.columns - 2.5):
                for row in (1.5, self.rows - 2.5):
                    self.dot(self.centre(column, row), 0.14, line)

    def frame(self, color: Color, lettering: Color) -> None:
        """The edge of the board, with the names of the columns and rows on it."""
        canvas, rect, rim = self.canvas, self.rect, self.rim
        canvas.panel(rect.inflate(2 * rim, 2 * rim), color, rim // 2)
        size = min(rim * 11 // 20, self.side // 2)
        for column, text in enumerate(self.scene.column_labels):
            where = self.centre(column, 0).x, rect.top - rim / 2
            canvas.text(text, size, lettering, True, center=where)
        for row, text in enumerate(self.scene.row_labels):
            where = rect.left - rim / 2, self.centre(0, row).y
            canvas.text(text, size, lettering, True, center=where)

    def dot(self, at: Vector2, width: float, color: Color, figure: str = "dot") -> None:
        self.canvas.figure(figure, at, width * self.side, color)

    def underlay(self, cell: Cell, mark: Marks) -> None:
        """What is drawn on a cell before the pieces."""
        at = self.spot(cell)
        if cell.label and not cell.piece:
            self.canvas.text(cell.label, self.side // 3, WHITE, True, self.side, center=at)
        if cell.accent == "closed":
            self.dot(at, 0.4, DARK_WOOD, "cross")
        if mark.legal and not cell.piece:
            color = self.palette.stone(self.scene, Piece(self.mover))
            if mark.cursor or (self.shows_legal and not mark.value):
                width = self.PIECE if mark.cursor else 0.24
                self.canvas.figure("dot", at, width * self.side, color, opacity=0.5)

    def sprite(self, sprite: Sprite) -> None:
        start, end = (
            self.spot(*at) for at in zip((sprite.start, sprite.end), sprite.levels, strict=True)
        )
        at = Vector2(self.canvas.mouse) if sprite.is_carried else start.lerp(end, sprite.along)
        height = 0.6 if sprite.is_carried else math.sin(math.pi * sprite.along)
        height = max(height, 0.6 * (1 - sprite.breadth))
        self.piece(sprite.piece, at, sprite.size * (1 + 0.18 * height), sprite.breadth)

    def piece(self, piece: Piece, at: Vector2, size: float, breadth: float) -> None:
        color, width = self.palette.stone(self.scene, piece), self.PIECE * size
        self.canvas.stone(at, width * self.side, color, self.IS_RIDGED, breadth)
        if breadth < 0.8:
            return
        if piece.label == CROWN:
            self.dot(at, width * 0.5, gold_on(color), CROWN)
        elif piece.label:
            letters = round(width * self.side * 0.45)
            self.canvas.text(piece.label, letters, ink(color), True, self.side, center=at)
        elif not is_black_or_white(self.scene, piece.owner):
            self.dot(at, width * 0.3, blend(color, BLACK, 0.3), emblem(self.scene, piece.owner))

    def overlay(self, cell: Cell, mark: Marks) -> None:
        """What is drawn on a cell after the pieces that are at rest."""
        at = self.spot(cell)
        rings = (
            (mark.hinted, GO_AHEAD),
            (mark.selected or cell.accent == "pending", GLOW),
            (cell.accent == "winning" and self.has_settled, ALARM),
            (mark.legal and cell.piece and self.has_settled, GOLD),
        )
        if color := next((color for applies, color in rings if applies), None):
            self.dot(at, self.PIECE + 0.1, color, "band")
        if mark.cursor:
            self.cursor(cell)
        if mark.threatened and self.scene.look in TURNED:
            self.dot(at, 0.3, self.palette.stone(self.scene, Piece(self.mover)))
        elif mark.threatened:
            self.dot(at, 0.26, ALARM, "cross")
        elif cell.piece and self.has_settled:
            self.last_move(at, mark)
        self.value(at, mark)

    def cursor(self, cell: Cell) -> None:
        self.canvas.box(self.place(cell), WHITE, self.side // 12, max(2, self.side // 28))

    def last_move(self, at: Vector2, mark: Marks) -> None:
        if mark.last:
            self.dot(at, 0.2, ALARM)
        elif mark.captured:
            self.dot(at, 0.09, self.palette.muted)

    def value(self, at: Vector2, mark: Marks) -> None:
        if mark.value:
            size = min(self.canvas.px(15), max(8, round(self.side * 0.28)))
            tag = Rect((0, 0), paint.font(size, True).size(mark.value)).inflate(size // 3, 0)
            tag.center = round(at.x), round(at.y)
            self.canvas.box(tag, self.palette.panel, size // 3)
            self.canvas.text(mark.value, size, self.palette.accent, True, center=tag.center)


class Crossings(Stones):
    """Lines on wood, with the stones where they cross."""

    PIECE = 0.94

    def surface(self) -> None:
        line = blend(WOOD, BLACK, 0.62)
        self.frame(WOOD, line)
        first, last = self.centre(0, 0), self.centre(self.columns - 1, self.rows - 1)
        for column in range(self.columns):
            top = self.centre(column, 0)
            self.canvas.surface.fill(line, (top, (1, last.y - first.y + 1)))
        for row in range(self.rows):
            self.canvas.surface.fill(line, (self.centre(0, row), (last.x - first.x + 1, 1)))
        for column, row in star_points(self.scene):
            self.dot(self.centre(column, row), 0.2, line)
