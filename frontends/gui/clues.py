"""A puzzle's clues, in columns under its board."""

import math
from collections.abc import Sequence

from pygame import Rect

from ...engine.scene import Clue
from ..wording import printable
from .canvas import Canvas
from .paint import font, wrapped


def draw_clues(canvas: Canvas, clues: Sequence[Clue], stage: Rect) -> Rect:
    """At the foot of the stage, in print as large as fits. Returns the room that is left."""
    if not clues:
        return stage
    px, palette, size = canvas.px, canvas.palette, canvas.px(15)
    while True:
        widest = max(font(size).size(printable(clue.text))[0] for clue in clues) + 3 * size
        has_details = any(clue.detail for clue in clues)
        columns = (
            1 if has_details else max(1, min(stage.width // widest, math.ceil(len(clues) / 6)))
        )
        rest = max(10 * size, stage.width - widest)
        details = [wrapped(clue.detail, size * 7 // 8, rest) for clue in clues]
        rows, pitch = (
            math.ceil(sum(max(1, len(lines)) for lines in details) / columns),
            size * 3 // 2,
        )
        if rows * pitch <= stage.height * 0.6 or size <= 9:
            break
        size -= 1
    top = stage.bottom - min(rows * pitch, stage.height * 3 // 4)
    left = stage.left if has_details else max(stage.left, stage.centerx - widest * columns // 2)
    looks = {
        True: ("dot", palette.green),
        False: ("cross", palette.danger),
        None: ("hoop", palette.text),
    }
    row = 0
    canvas.surface.set_clip(stage)
    for clue, lines in zip(clues, details, strict=True):
        x, y = left + row // rows * widest, top + (row % rows + 0.5) * pitch
        figure, color = looks[clue.is_met]
        canvas.figure(figure, (x + size / 2, y), size * 0.75, color)
        canvas.text(
            clue.text, size, color, False, stage.width - 2 * size, midleft=(x + 1.5 * size, y)
        )
        for number, line in enumerate(lines):
            canvas.text(
                line, size * 7 // 8, palette.muted, midleft=(x + widest, y + number * pitch)
            )
        row += max(1, len(lines))
    canvas.surface.set_clip(None)
    return Rect(stage.topleft, (stage.width, top - stage.top - px(10)))
