"""Draws any scene, as large as fits."""

import math

from pygame import Rect, Vector2

from ...engine.scene import Cell, Piece, Scene
from ..common.palette import Color, blend, ink
from ..common.view import Marks
from . import paint
from .canvas import Canvas
from .motion import Motion, eased, fallen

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
        fit = min((area.width - 2 * left) / (columns + rim), (area.height - top) / (rows + rim))
        self.side = side = max(4, min(int(fit), canvas.px(LARGEST)))
        self.rim = round(side * rim / 2)
        self.rect = Rect(0, 0, columns * side, rows * side)
        self.rect.center = area.centerx, area.centery + top // 2

    def place(self, cell: Cell) -> Rect:
        return Rect(
            self.rect.left + cell.column * self.side,
            self.rect.top + cell.row * self.side,
            self.side,
            self.side,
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
            for cell, _ in sorted(cells, key=lambda pair: bool(self.motion.origin(pair[0]))):
                self._piece(cell)
        for cell, mark in cells:
            self._overlay(cell, mark)

    def _labels(self) -> None:
        canvas, rect, side = self.canvas, self.rect, self.side
        size, gap = min(canvas.px(13), side * 2 // 3), canvas.px(4) + self.rim
        for column, text in enumerate(self.scene.column_labels):
            canvas.text(
                text,
                size,
                self.palette.muted,
                midbottom=(rect.left + (column + 0.5) * side, rect.top - gap),
            )
        for row, text in enumerate(self.scene.row_labels):
            canvas.text(
                text,
                size,
                self.palette.muted,
                midright=(rect.left - gap - 2, rect.top + (row + 0.5) * side),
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
        size = round(self.side * min(0.36, 1.05 / max(1, len(cell.label))))
        canvas.text(cell.label, size, ink(ground), cell.owner is not None, center=rect.center)
        if cell.owner is not None:
            corner = rect.left + self.side * 0.16, rect.top + self.side * 0.16
            canvas.figure(emblem(self.scene, cell.owner), corner, self.side * 0.14, ink(ground))

    def _piece(self, cell: Cell) -> None:
        rect, old, origin = self._face(cell), self.motion.was(cell), self.motion.origin(cell)
        progress = eased(self.progress)
        if origin and old.piece and self.progress < 1:
            self._token(old.piece, rect.center, 1 - progress)
        if cell.piece and origin:
            center = Vector2(self._face(origin).center).lerp(rect.center, progress)
            self._token(cell.piece, (center.x, center.y), 1)
        elif cell.piece:
            self._token(cell.piece, rect.center, 1 if old.piece == cell.piece else progress)

    def _token(self, piece: Piece, center: paint.Point, grown: float) -> None:
        canvas, color, side = self.canvas, self._color(piece.owner), self.side * grown
        if self.scene.look == "marks":
            canvas.figure(emblem(self.scene, piece.owner), center, side * 0.56, color)
            return
        body = Rect(0, 0, round(side * 0.7), round(side * 0.7))
        body.center = round(center[0]), round(center[1])
        radius = body.width // 6
        canvas.box(body.move(0, side * 0.035), blend(color, (0, 0, 0), 0.35), radius)
        canvas.box(body, color, radius)
        canvas.text(piece.label, round(side * 0.36), ink(color), True, center=body.center)
        corner = body.left + side * 0.12, body.top + side * 0.12
        canvas.figure(emblem(self.scene, piece.owner), corner, side * 0.11, ink(color))

    def _overlay(self, cell: Cell, mark: Marks) -> None:
        canvas, palette, rect, side = self.canvas, self.palette, self._face(cell), self.side
        is_round, has_settled = self.scene.look == "discs", self.progress == 1
        outlines = (
            (mark.threatened, palette.danger),
            (mark.hinted, palette.green),
            (mark.cursor and not (is_round and mark.legal), palette.text),
            (mark.selected or cell.accent == "pending", palette.accent),
            (cell.accent == "winning" and has_settled, paint.WHITE if is_round else palette.accent),
            (mark.legal and cell.piece, blend(palette.tile, palette.accent, 0.6)),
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
            canvas.figure("dot", rect.center, small, paint.WHITE)
        elif (mark.last or mark.captured) and has_settled:
            canvas.figure("dot" if mark.last else "ring", corner, small, palette.accent)
        is_bare = not (cell.label or cell.piece)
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
