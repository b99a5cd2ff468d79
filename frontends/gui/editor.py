"""The page on which a position is set up."""

from functools import partial

from pygame import Rect

from ..common.editor import Editor
from ..wording import printable
from . import paint
from .canvas import Canvas, Spot
from .looks import draw_still
from .page import Page


class EditorPage(Page[Editor]):
    def scroll(self, lines: int, across: int = 0) -> None:
        """There is no list."""

    def draw(self, canvas: Canvas) -> None:
        px, palette, editor = canvas.px, canvas.palette, self.model
        room = canvas.heading(f"{editor.setup.title} · Set up a position", editor.actions())
        said = Rect(room.left, room.bottom - px(44), room.width, px(44))
        canvas.paragraph(
            editor.message, px(14), palette.text if editor.referee else palette.danger, said
        )
        box = Rect(room.left, said.top - px(42), room.width, px(34))
        canvas.box(box, palette.tile)
        before, face = printable(editor.text[: editor.caret])[-200:], paint.font(px(15))
        while face.size(before)[0] > box.width - px(60):
            before = before[1:]
        x = box.left + px(10) + face.size(before)[0]
        shown = before + editor.text[editor.caret :]
        canvas.text(
            shown,
            px(15),
            palette.text,
            False,
            box.width - px(20),
            midleft=(box.left + px(10), box.centery),
        )
        canvas.surface.fill(palette.accent, (x, box.top + px(6), 2, box.height - px(12)))
        stage = Rect(room.topleft, (room.width, box.top - room.top - px(10)))
        for name, rect in draw_still(canvas, editor.referee, editor.scene, stage).items():
            canvas.spots.append(Spot(name, rect, partial(editor.click, name)))
