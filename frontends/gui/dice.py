"""A die."""

from pygame import Rect

from ...engine.pictures.palette import Color, ink
from .canvas import Canvas

PIPS = {
    "1": [4],
    "2": [0, 8],
    "3": [0, 4, 8],
    "4": [0, 2, 6, 8],
    "5": [0, 2, 4, 6, 8],
    "6": [0, 2, 3, 5, 6, 8],
}
"""The places of the pips, in a square of nine."""


def draw_die(canvas: Canvas, body: Rect, face: str, color: Color) -> None:
    side = body.width
    canvas.box(body, color, side // 5)
    for pip in PIPS.get(face, ()):
        across, down = (pip % 3 - 1) * 0.26 * side, (pip // 3 - 1) * 0.26 * side
        canvas.figure("dot", (body.centerx + across, body.centery + down), side * 0.19, ink(color))
    if face not in PIPS:
        canvas.text(face, round(side * 0.45), ink(color), True, center=body.center)
