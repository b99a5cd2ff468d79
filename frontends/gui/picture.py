"""A scene as a picture, drawn with no window."""

import io
import math

import pygame

from ...engine.pictures.palette import LIGHT
from ...engine.scene import Scene
from ..common.motion import Motion
from . import paint
from .canvas import Canvas
from .looks import board_for

SMALLEST, LARGEST = 900, 6000
PIXELS_A_CELL = 40


def as_png(scene: Scene) -> bytes:
    side = max(SMALLEST, min(round(PIXELS_A_CELL * math.sqrt(len(scene.cells))), LARGEST))
    pygame.font.init()
    paint.forget()
    canvas = Canvas(pygame.Surface((side, side)), LIGHT, (-1, -1))
    board_for(scene)(canvas, scene, canvas.rect.inflate(-40, -40), Motion(scene)).draw({})
    pygame.image.save(canvas.surface, file := io.BytesIO(), "scene.png")
    return file.getvalue()
