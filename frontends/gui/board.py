"""Draws a scene of cells, as large as fits."""

import math

from pygame import Rect, Vector2

from ...engine.pictures.palette import WHITE, Color, blend, ink
from ...engine.scene import Cell, Piece, Scene
from ..common.motion import Motion, Sprite, fallen
from ..common.view import Marks
from . import paint
from .canvas import Canvas

LARGEST = 170


def emblem(scene: Scene | None, seat: int) -> str:
    """The figure that tells a player apart without colour."""
    names = (
        ("cross", "ring")
        if scene and scene.look == "marks"
        else ("dot", "diamond", "triangle", "square")
    )
    return names[seat % len(names)]


class Board:
    SEAM = 0.18

    def __init__(
        self, canvas: Canvas, scene: Scene, area: Rect, motion: Motion, mover: int = 0
    ) -> None:
        self.canvas, self.palette, self.scene, self.motion = canvas, canvas.palette, scene, motion
        self.mover, self.progress = mover, motion.progress
        label = paint.font(canvas.px(13))
        left = max((label.size(text)[0] + canvas.px(10) for text in scene.row_labels), default=0)
        top = canvas.px(24) * bool(scene.column_labels)
        rim = 0.3 * (scene.look == "discs")
        columns, rows = scene.width, scene.height
        self.seam = self.SEAM * bool(scene.block)
        """The gap between blocks, in cells."""
        seams = self.seam * (rows // scene.block - 1) if scene.block else 0
        across = (area.width - left * (1 if scene.look == "table" else 2)) / (columns + rim + seams)
        down = (area.height - top) / (rows + rim + seams)
        if scene.look == "table":
            self.side = max(4, min(int(down), canvas.px(56)))
            self.breadth = max(4, min(int(across), canvas.px(190)))
        else:
            self.side = self.breadth = max(4, min(int(min(across, down)), canvas.px(LARGEST)))
        self.rim = round(self.side * rim / 2)
        self.rect = Rect(0, 0, (columns + seams) * self.breadth, (rows + seams) * self.side)
        self.rect.center = (
            area.centerx + left // 2 * (scene.look == "table"),
            area.centery + top // 2,
        )

    def place(self, cell: Cell) -> Rect:
        return Rect(self._corner(cell.column, cell.row), (self.breadth, self.side))

    def _corner(self, column: int, row: int) -> tuple[int, int]:
        block, seam = self.scene.block or 1, round(self.seam * self.side)
        return (
            self.rect.left + column * self.breadth + column // block * seam,
            self.rect.top + row * self.side + row // block * seam,
        )

    def draw(self, marks: dict[str, Marks]) -> None:
        cells = [(cell, marks.get(cell.name, Marks())) for cell in self.scene.cells]
        self._labels()
        if self.scene.look == "discs":
            for cell, mark in cells:
                self._disc(cell, mark)
            frame = paint.frame(
                self.scene.width, self.scene.height, self.side, self.rim, self.palette.frame
            )
            self.canvas.surface.blit(frame, frame.get_rect(center=self.rect.center))
        else:
            for cell, mark in cells:
                self._tile(cell, mark)
            carried = next((cell.name for cell, mark in cells if mark.carried), None)
            for sprite in self.motion.sprites(carried):
                self._piece(sprite)
        heads = {id(cell.piece): cell for cell in self.scene.cells if cell.piece}
        for cell in self.scene.by_place().values():
            is_large = cell.piece and cell.piece.width * cell.piece.height > 1
            self._overlay(
                heads[id(cell.piece)] if is_large else cell, marks.get(cell.name, Marks())
            )

    def _labels(self) -> None:
        canvas, rect, side = self.canvas, self.rect, self.side
        size, gap = min(canvas.px(13), side * 2 // 3), canvas.px(4) + self.rim
        for column, text in enumerate(self.scene.column_labels):
            canvas.text(
                text,
                size,
                self.palette.muted,
                midbottom=(self._corner(column, 0)[0] + self.breadth / 2, rect.top - gap),
            )
        for row, text in enumerate(self.scene.row_labels):
            canvas.text(
                text,
                size,
                self.palette.muted,
                midright=(rect.left - gap - 2, self._corner(0, row)[1] + side / 2),
            )

    def _color(self, seat: int) -> Color:
        return self.palette.player(self.scene, seat)

    def _disc(self, cell: Cell, mark: Marks) -> None:
        canvas, center, ground = (
            self.canvas,
            Vector2(self.place(cell).center),
            self.palette.background,
        )
        if cell.piece:
            color = self._color(cell.piece.owner)
            if not self.motion.was(cell).piece:
                center.y -= (1 - fallen(self.progress)) * (cell.row + 0.8) * self.side
            engraved = blend(color, (0, 0, 0), 0.2)
            canvas.figure("dot", (center.x, center.y), self.side * 0.84, color)
            canvas.figure("hoop", (center.x, center.y), self.side * 0.68, engraved)
            canvas.figure(
                emblem(self.scene, cell.piece.owner),
                (center.x, center.y),
                self.side * 0.28,
                engraved,
            )
        elif mark.cursor:
            canvas.figure(
                "dot",
                (center.x, center.y),
                self.side * 0.84,
                blend(ground, self._color(self.mover), 0.4),
            )
        elif cell.accent == "closed":
            canvas.figure(
                "cross",
                (center.x, center.y),
                self.side * 0.3,
                blend(ground, self.palette.muted, 0.6),
            )

    def _face(self, cell: Cell) -> Rect:
        gap = max(1, round(self.side * 0.035))
        return self.place(cell).inflate(-2 * gap, -2 * gap)

    def _tile(self, cell: Cell, mark: Marks) -> None:
        canvas, rect, old = self.canvas, self._face(cell), self.motion.was(cell)
        if old.owner != cell.owner and self.progress < 1:
            # The square played turns over first, and those that it conquers follow.
            turn = max(0.0, min(1.0, (self.progress - 0.35 * (old.owner is not None)) / 0.65))
            rect = rect.inflate(-2 * round(rect.width * (1 - abs(math.cos(math.pi * turn))) / 2), 0)
            cell = old if turn < 0.5 else cell
        ground = self.palette.ground(self.scene, cell)
        if mark.cursor and mark.legal and not cell.piece:
            ground = blend(ground, self._color(self.mover), 0.35)
        canvas.box(rect, ground, self.side // 9)
        if rect.width < self.side * 0.6:
            return
        share = 0.52 if self.scene.block or cell.corner else 0.36
        size = round(min(self.side * share, self.breadth * 1.05 / max(1, len(cell.label))))
        if self.scene.look == "table":
            size = min(canvas.px(16), self.side // 2)
        color = self.palette.lettering(self.scene, cell, ground, bool(self.scene.block))
        self._write(cell.label, size, color, cell.owner is not None or cell.is_given, rect)
        is_own = mark.is_pencilled and cell.pencil
        faint = self.palette.accent if is_own else blend(ground, ink(ground), 0.6)
        self._small_print(cell, rect, faint)
        if cell.accent == "closed":
            canvas.figure("cross", rect.center, self.side * 0.4, self.palette.tile)
        if cell.owner is not None:
            corner = rect.left + self.side * 0.16, rect.top + self.side * 0.16
            canvas.figure(emblem(self.scene, cell.owner), corner, self.side * 0.14, ink(ground))

    def _write(self, text: str, size: int, color: Color, is_bold: bool, rect: Rect) -> None:
        if text in paint.SIGNS:  # Few fonts have these.
            self.canvas.figure(text, rect.center, size * (1.5 if text == "♛" else 0.9), color)
        elif text:
            self.canvas.text(text, size, color, is_bold, rect.width - 4, center=rect.center)

    def _small_print(self, cell: Cell, rect: Rect, color: Color) -> None:
        side, pad = math.isqrt(len(cell.pencil)), self.side * 0.07
        for index, mark in enumerate(cell.pencil):
            x, y = (0.08 + 0.84 * (n + 0.5) / side for n in (index % side, index // side))
            if mark != " ":
                center = rect.left + x * rect.width, rect.top + y * rect.height
                self.canvas.text(mark, round(self.side * 0.7 / side), color, center=center)
        if cell.corner:
            corner = rect.left + pad, rect.top + pad / 2
            self.canvas.text(cell.corner, round(self.side * 0.24), color, True, topleft=corner)

    def _piece(self, sprite: Sprite) -> None:
        start, end = (self._face(cell).center for cell in (sprite.start, sprite.end))
        x, y = Vector2(start).lerp(end, sprite.along)
        follows_mouse = sprite.is_carried and sprite.piece.width * sprite.piece.height == 1
        self._token(sprite.piece, self.canvas.mouse if follows_mouse else (x, y), sprite.size)

    def _token(self, piece: Piece, center: paint.Point, grown: float) -> None:
        canvas, color, side = self.canvas, self.palette.piece(self.scene, piece), self.side * grown
        if self.scene.look == "marks":
            canvas.figure(emblem(self.scene, piece.owner), center, side * 0.56, color)
            return
        fill = 0.86 if piece.swatch else 0.7
        body = Rect(0, 0, round(side * fill), round(side * fill))
        body.center = round(center[0]), round(center[1] - side * 0.015 * bool(piece.swatch))
        radius = body.width // 6
        body.width += round(side * (piece.width - 1))
        body.height += round(side * (piece.height - 1))
        canvas.box(body.move(0, side * 0.035), blend(color, (0, 0, 0), 0.35), radius)
        canvas.box(body, color, radius)
        size = min(side * 0.36, body.width * 1.25 / max(1, len(piece.label)))
        self._write(piece.label, round(max(size, side * 0.16)), ink(color), True, body)
        if not piece.swatch:
            corner = body.left + side * 0.12, body.top + side * 0.12
            canvas.figure(emblem(self.scene, piece.owner), corner, side * 0.11, ink(color))

    def _overlay(self, cell: Cell, mark: Marks) -> None:
        canvas, palette, rect, side = self.canvas, self.palette, self._face(cell), self.side
        if cell.piece:
            rect.width += side * (cell.piece.width - 1)
            rect.height += side * (cell.piece.height - 1)
        is_round, has_settled = self.scene.look == "discs", self.progress == 1
        outlines = (
            (mark.threatened, palette.danger),
            (mark.hinted, palette.green),
            (mark.selected or cell.accent in ("pending", "watched"), palette.accent),
            (mark.cursor and not (is_round and mark.legal), palette.text),
            (cell.accent == "conflict", palette.danger),
            (cell.accent == "winning" and has_settled, WHITE if is_round else palette.accent),
            (
                mark.legal and cell.piece and not cell.piece.swatch,
                blend(palette.tile, palette.accent, 0.6),
            ),
        )
        if color := next((color for applies, color in outlines if applies), None):
            if is_round:
                canvas.figure("hoop", rect.center, side * 0.92, color)
            else:
                canvas.box(rect, color, side // 9, max(2, side // 26))
        corner, small = (rect.right - side * 0.15, rect.top + side * 0.15), side * 0.12
        if mark.threatened:
            canvas.figure("cross", corner, small * 1.2, palette.text)
        elif mark.last and has_settled and is_round:
            canvas.figure("dot", rect.center, small, WHITE)
        elif (mark.last or mark.captured) and has_settled:
            canvas.figure("dot" if mark.last else "ring", corner, small, palette.accent)
        is_bare = not (cell.piece or (cell.label and cell.accent != "goal"))
        if mark.value:
            size = round(side * (0.22 if is_bare else 0.17))
            anchor = (
                {"center": rect.center}
                if is_bare
                else {"midbottom": (rect.centerx, rect.bottom - side * 0.04)}
            )
            canvas.text(
                mark.value,
                size,
                palette.text if cell.piece else palette.accent,
                True,
                side,
                **anchor,
            )
        elif mark.legal and is_bare:
            canvas.figure(
                "dot", rect.center, side * 0.11, blend(palette.muted, self._color(self.mover), 0.5)
            )
