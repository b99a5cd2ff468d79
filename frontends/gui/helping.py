"""The help: the rules above a small board, and beside them the keys."""

from pygame import Rect

from ..common.helping import Help
from .canvas import Canvas
from .looks import draw_still
from .page import Page


class HelpPage(Page[Help]):
    def draw(self, canvas: Canvas) -> None:
        px, palette, model = canvas.px, canvas.palette, self.model
        room = canvas.heading(f"{model.title} · Help", model.actions()[1:])
        left = Rect(room.topleft, (room.width * 9 // 20 - px(20), room.height))
        top = canvas.paragraph(model.rules, px(14), palette.text, left) + px(12)
        picture = Rect(left.left, top, left.width, min(left.bottom - top - px(24), px(300)))
        if picture.height > px(60):
            draw_still(canvas, model.referee, model.scene, picture)
            canvas.text(
                model.caption, px(13), palette.muted, False, left.width, midtop=picture.midbottom
            )
        pitch = min(px(27), room.height // max(1, len(model.keys)))
        for number, (key, meaning) in enumerate(model.keys):
            x, y = left.right + px(110), room.top + number * pitch
            canvas.text(key, px(13), palette.accent, True, topright=(x - px(12), y))
            canvas.text(meaning, px(13), palette.text, False, room.right - x, topleft=(x, y))
