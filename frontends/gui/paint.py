"""Smooth shapes and text. Shapes are drawn large and scaled down once, then reused."""

import functools
import math
import warnings
from collections.abc import Callable

import pygame
from pygame import Font, Rect, Surface

from ...engine.pictures.palette import BLACK, WHITE, Color, blend

FONTS = "inter,segoeui,sfpro,helveticaneue,notosans,ubuntu,dejavusans,liberationsans,arial"
OVERSAMPLING = 4

Point = tuple[float, float] | pygame.Vector2


@functools.cache
def font(size: int, bold: bool = False) -> Font:
    with warnings.catch_warnings(action="ignore"):  # Without system fonts, Pygame has its own.
        path = pygame.font.match_font(FONTS, bold)
    return Font(path, max(6, size)) if path else Font(None, max(8, round(size * 1.4)))


@functools.lru_cache(maxsize=4096)
def lettering(text: str, size: int, color: Color, bold: bool, widest: int) -> Surface:
    """A line of text, cut short with an ellipsis if it is too wide."""
    face, shown = font(size, bold), text[:300]
    while shown and face.size(shown + "…" * (shown != text))[0] > widest:
        shown = shown[:-1]
    return face.render(shown + "…" * (shown != text) or " ", True, color)


def wrapped(text: str, size: int, widest: int) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and font(size).size(f"{lines[-1]} {word}")[0] <= widest:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _smooth(size: tuple[int, int], color: Color, draw: Callable[[Surface], object]) -> Surface:
    large = Surface((size[0] * OVERSAMPLING, size[1] * OVERSAMPLING), pygame.SRCALPHA)
    large.fill((*color, 0))
    draw(large)
    return pygame.transform.smoothscale(large, size)


@functools.lru_cache(maxsize=512)
def box(size: tuple[int, int], color: Color, radius: int, stroke: int = 0) -> Surface:
    """A rounded rectangle, filled or outlined."""

    def draw(large: Surface) -> None:
        pygame.draw.rect(
            large, color, large.get_rect(), stroke * OVERSAMPLING, radius * OVERSAMPLING
        )

    return _smooth((max(1, size[0]), max(1, size[1])), color, draw)


@functools.lru_cache(maxsize=512)
def figure(name: str, side: int, color: Color) -> Surface:
    """One of a few figures, filling a square."""

    def draw(large: Surface) -> None:
        full = large.get_width()
        middle, radius = (full / 2, full / 2), full / 2
        if name in _THICKNESS:
            pygame.draw.circle(large, color, middle, radius, round(_THICKNESS[name] * full + 0.49))
        elif name == "hexagon":
            for reach, opacity in ((radius, 255), (radius * 0.84, 0)):
                corners = [middle + pygame.Vector2(0, reach).rotate(60 * n) for n in range(6)]
                pygame.draw.polygon(large, (*color, opacity), corners)
        elif name == "cross":
            for ends in (((0.1, 0.1), (0.9, 0.9)), ((0.1, 0.9), (0.9, 0.1))):
                _stroke(large, color, [(x * full, y * full) for x, y in ends], 0.18 * full)
        else:
            pygame.draw.polygon(large, color, [(x * full, y * full) for x, y in _POLYGONS[name]])

    return _smooth((max(1, side), max(1, side)), color, draw)


_THICKNESS = {"dot": 0, "ring": 0.17, "band": 0.08, "hoop": 0.06}
_POLYGONS = {
    "diamond": [(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)],
    "triangle": [(0.5, 0.05), (1, 0.92), (0, 0.92)],
    "down": [(0.5, 0.95), (1, 0.08), (0, 0.08)],
    "square": [(0.1, 0.1), (0.9, 0.1), (0.9, 0.9), (0.1, 0.9)],
    "left": [(0.8, 0), (0.8, 1), (0.1, 0.5)],
    "right": [(0.2, 0), (0.2, 1), (0.9, 0.5)],
}
_ARROW = [(0, 0.4), (0.52, 0.4), (0.52, 0.12), (1, 0.5), (0.52, 0.88), (0.52, 0.6), (0, 0.6)]
_HALF_CROWN = [(0.5, 0.08), (0.62, 0.52), (0.76, 0.18), (0.76, 0.56), (1, 0.3), (0.82, 0.88)]
SIGNS = {
    "→": _ARROW,
    "←": [(1 - x, y) for x, y in _ARROW],
    "↓": [(y, x) for x, y in _ARROW],
    "↑": [(y, 1 - x) for x, y in _ARROW],
    "▶": _POLYGONS["right"],
    "◀": _POLYGONS["left"],
    "♛": _HALF_CROWN + [(1 - x, y) for x, y in reversed(_HALF_CROWN)],
    "★": [
        (0.5 + reach * math.sin(n * math.pi / 5), 0.53 - reach * math.cos(n * math.pi / 5))
        for n, reach in enumerate([0.52, 0.22] * 5)
    ],
}
"""Labels that are drawn as figures."""
_POLYGONS |= SIGNS


def _stroke(surface: Surface, color: Color, ends: list[Point], width: float) -> None:
    start, end = map(pygame.Vector2, ends)
    side = (end - start).rotate(90).normalize() * width / 2
    pygame.draw.polygon(surface, color, [start + side, end + side, end - side, start - side])
    for point in (start, end):
        pygame.draw.circle(surface, color, point, width / 2)


@functools.lru_cache(maxsize=8)
def frame(columns: int, rows: int, side: int, rim: int, color: Color) -> Surface:
    """An upright board with a hole for each cell."""
    surface = box((columns * side + 2 * rim, rows * side + 2 * rim), color, 2 * rim).copy()
    hole = figure("dot", round(side * 0.8), (0, 0, 0))
    for column in range(columns):
        for row in range(rows):
            cell = Rect(rim + column * side, rim + row * side, side, side)
            surface.blit(hole, hole.get_rect(center=cell.center), None, pygame.BLEND_RGBA_SUB)
    return surface


@functools.lru_cache(maxsize=128)
def stone(width: int, color: Color, is_ridged: bool) -> Surface:
    """A round piece that is lit from the top left, in the middle of a square with its shadow."""
    side, is_pale = width + 2 * math.ceil(width * 0.08), sum(color) > 600

    def draw(large: Surface) -> None:
        middle, radius = pygame.Vector2(large.get_size()) / 2, width * OVERSAMPLING / 2
        shadow = middle + pygame.Vector2(0.04, 0.09) * radius
        for reach, opacity in ((1.05, 30), (1.02, 60), (0.99, 90)):
            pygame.draw.circle(large, (*BLACK, opacity), shadow, radius * reach)
        dark, light = blend(color, BLACK, 0.2), blend(color, WHITE, 1 if is_pale else 0.22)
        pygame.draw.circle(large, blend(color, BLACK, 0.4), middle, radius)
        for step in range(24):
            share = step / 24
            centre = middle - pygame.Vector2(0.3, 0.36) * radius * share
            shade = blend(dark, light, share**0.45 if is_pale else share**1.3)
            pygame.draw.circle(large, shade, centre, radius * 0.97 * (1 - share))
        if is_ridged:
            groove = blend(color, BLACK if is_pale else WHITE, 0.2)
            pygame.draw.circle(large, groove, middle, radius * 0.76, math.ceil(radius * 0.06))
            pygame.draw.circle(large, blend(dark, light, 0.6), middle, radius * 0.7)

    return _smooth((max(1, side), max(1, side)), BLACK, draw)


@functools.lru_cache(maxsize=16)
def spike(size: tuple[int, int], color: Color, points_down: bool) -> Surface:
    """A long triangle."""

    def draw(large: Surface) -> None:
        width, height = large.get_size()
        base, tip = (0, height) if points_down else (height, 0)
        pygame.draw.polygon(large, color, [(0, base), (width, base), (width / 2, tip)])

    return _smooth(size, color, draw)


def forget() -> None:
    """Fonts and surfaces do not outlive `pygame.quit`."""
    for cached in (font, lettering, box, figure, frame, stone, spike):
        cached.cache_clear()
