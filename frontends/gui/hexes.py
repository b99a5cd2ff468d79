"""A rhombus of hexagons, with each player's two edges in that player's colour."""

import functools
import math

import pygame
from pygame import Rect, Surface, Vector2

from ...engine.pictures.palette import BLACK, DARK_WOOD, SQUARES, WHITE, WOOD, Color, blend
from ...engine.scene import Cell, Piece
from .stones import Stones

PITCH = math.sqrt(3) / 2
"""From one row to the next, in cells."""
MARGIN = 1.65
FRAME = blend(WOOD, DARK_WOOD, 0.62)
CORNERS = [Vector2(0, -1 / math.sqrt(3)).rotate(60 * number) for number in range(6)]
"""From the middle of a hexagon, clockwise from the top."""


class Hexes(Stones):
    PIECE = 0.8
    RIM = 0

    def extent(self) -> tuple[float, float]:
        return _extent(self.columns, self.rows)

    def centre(self, column: float, row: float) -> Vector2:
        return self.rect.topleft + _centre(column, row) * self.side

    def place(self, cell: Cell) -> Rect:
        return super().place(cell).inflate(0, math.ceil(self.side * PITCH) - self.side)

    def surface(self) -> None:
        colors = tuple(self.palette.stone(self.scene, Piece(seat)) for seat in (0, 1))
        colors = colors if self.scene.has_goals else (FRAME, FRAME)
        places = tuple((cell.column, cell.row) for cell in self.scene.cells)
        self.canvas.surface.blit(_board(places, self.side, colors), self.rect)
        size = min(self.canvas.px(13), self.side * 2 // 5)
        for column, text in enumerate(self.scene.column_labels):
            self.canvas.text(text, size, SQUARES[0], True, center=self.centre(column, -1.42))
        for row, text in enumerate(self.scene.row_labels):
            self.canvas.text(text, size, SQUARES[0], True, center=self.centre(-1.42, row))

    def cursor(self, cell: Cell) -> None:
        self.dot(self.spot(cell), 1.18, WHITE, "hexagon")


def _extent(columns: int, rows: int) -> tuple[float, float]:
    last = _centre(columns - 1, rows - 1)
    return last.x + _centre(0, 0).x, last.y + _centre(0, 0).y


def _centre(column: float, row: float) -> Vector2:
    """The margin is too narrow for the sharp corners of the frame, which cuts them off."""
    return Vector2(1.2 * MARGIN + column + row / 2, MARGIN + row * PITCH)


@functools.lru_cache(maxsize=4)
def _board(places: tuple[tuple[int, int], ...], side: int, colors: tuple[Color, ...]) -> Surface:
    """It is drawn at twice its size and scaled down, to make it smooth."""
    columns, rows = (1 + max(numbers) for numbers in zip(*places, strict=True))
    size, scale = Vector2(_extent(columns, rows)) * side, 2 * side
    large = Surface(2 * size, pygame.SRCALPHA)
    large.fill((*FRAME, 0))

    def outline(reach: float) -> list[Vector2]:
        left, top, right, bottom = -reach, -reach, columns - 1 + reach, rows - 1 + reach
        ends = (left, top), (right, top), (right, bottom), (left, bottom)
        return [_centre(*end) * scale for end in ends]

    pygame.draw.polygon(large, FRAME, outline(1.85))
    outer, inner = outline(0.98), outline(0)
    for edge in range(4):
        ends = outer[edge - 1], outer[edge], inner[edge], inner[edge - 1]
        pygame.draw.polygon(large, blend(colors[1 - edge % 2], WOOD, 0.12), ends)
    for color, share in ((blend(WOOD, BLACK, 0.55), 1.04), (WOOD, 0.96)):
        for place in places:
            middle = _centre(*place)
            pygame.draw.polygon(large, color, [(middle + c * share) * scale for c in CORNERS])
    return pygame.transform.smoothscale(large, size)
