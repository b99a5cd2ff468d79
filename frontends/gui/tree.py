"""Draws the tree of a search, with a small board at each node, and follows the current one."""

import functools
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import pygame
from pygame import Rect, Surface, Vector2

from ...engine.inspection.playback import Shown
from ...engine.looks import scene_of
from ...engine.pictures.palette import Color, Palette, blend
from ...engine.tracing.events import Node
from ..common.motion import Motion
from ..common.stepper import Stepper
from . import paint
from .canvas import Canvas, Spot
from .looks import board_for
from .treelayout import middles

LONGEST_LABEL, DRAWN_SIDE = 20, 240
FIGURES = {"max": "triangle", "min": "down", "chance": "dot"}


class TreeView:
    def __init__(self, stepper: Stepper) -> None:
        self.stepper, self.pan = stepper, Vector2()
        """How far the person has scrolled away from the current node."""
        self._small_board = functools.lru_cache(maxsize=512)(self._board)
        self._laid_out: tuple[object, dict[Node, float], dict[Node, float]] = (None, {}, {})

    def draw(self, canvas: Canvas, area: Rect, has_boards: bool) -> None:
        stepper, px = self.stepper, self.px
        if not (tree := stepper.tree):
            return
        self.canvas = canvas
        self.zoom = self._zoom_for(tree, area, has_boards)
        self.side = px(62) * has_boards
        widths, places = self._lay_out(tree)
        height = px(40) + self.side
        pitch = height + px(30)
        left = min(places[node] - widths[node] / 2 for node in places) - px(6)
        right = max(places[node] + widths[node] / 2 for node in places) + px(6)
        bottom = max(node.depth for node in places) * pitch + height + px(22)
        target = stepper.current if stepper.current in places else tree[0].node
        assert target
        x = _within(places[target] - area.width / 2 + self.pan.x, left, right - area.width)
        y = target.depth * pitch + height + min(pitch, area.height / 3) - area.height
        y = _within(y + self.pan.y, -px(6), max(-px(6), bottom - area.height))
        rects = {
            node: Rect(
                area.left + middle - widths[node] / 2 - x,
                area.top + node.depth * pitch - y,
                widths[node],
                height,
            )
            for node, middle in places.items()
        }
        canvas.surface.set_clip(area)
        path = {*stepper.path}
        for shown in tree:
            if (parent := shown.node.parent) and area.colliderect(
                rects[parent].union(rects[shown.node])
            ):
                color = self._color(shown, path) or blend(
                    canvas.palette.tile, canvas.palette.muted, 0.5
                )
                ends = rects[parent].midbottom, rects[shown.node].midtop
                pygame.draw.aaline(canvas.surface, color, *ends, 1 + 2 * (shown.node in path))
        for shown in tree:
            if area.colliderect(rect := rects[shown.node]):
                self._node(shown, rect, self._color(shown, path))
                fold: Callable[[], None] = functools.partial(stepper.fold, shown.node)
                canvas.spots.append(Spot(f"node {shown.node.number}", rect.clip(area), fold))
        canvas.surface.set_clip(None)

    def px(self, units: float) -> int:
        return self.canvas.px(units * self.zoom)

    def _zoom_for(self, tree: list[Shown], area: Rect, has_boards: bool) -> float:
        """One of a few sizes, so that the tree does not quiver as it grows."""
        levels = Counter(shown.node.depth for shown in tree)
        across = max(levels.values()) * (
            max(62 * has_boards, 6.2 * max(len(s.note) for s in tree), 30) + 20
        )
        fit = min(area.width / across, area.height / (len(levels) * (70 + 62 * has_boards)))
        return next((zoom for zoom in (1.4, 1.0) if self.canvas.px(100 * zoom) <= 100 * fit), 0.82)

    def _lay_out(self, tree: list[Shown]) -> tuple[dict[Node, float], dict[Node, float]]:
        px = self.px
        if self._laid_out[0] != (key := (id(tree), self.stepper.step, self.side, px(100))):
            if not (self._laid_out[0] and self.stepper.picked):
                self.pan.update(0, 0)
            bold, plain = paint.font(px(13), True), paint.font(px(11))
            widths = {
                node: px(12.0)
                + max(
                    bold.size(node.label[:LONGEST_LABEL])[0] + px(14) * (node.role in FIGURES),
                    plain.size(note)[0],
                    self.side,
                    px(24),
                )
                for node, _, note, *_ in tree
            }
            self._laid_out = key, dict(widths), middles(widths, px(7))
        return self._laid_out[1:]

    def _color(self, shown: Shown, path: set[Node]) -> Color | None:
        palette = self.canvas.palette
        usual = palette.blue if shown.node in path else None
        return {"cut": palette.danger, "goal": palette.green}.get(shown.status, usual)

    def _node(self, shown: Shown, rect: Rect, color: Color | None) -> None:
        canvas, palette, px, node = self.canvas, self.canvas.palette, self.px, shown.node
        is_faint = shown.status in ("unseen", "cut", "forgotten")
        ground = palette.background if is_faint else palette.panel
        canvas.box(rect, blend(ground, palette.accent, 0.25 * (shown.status == "waiting")))
        is_current = node is self.stepper.current
        rim = palette.accent if is_current else color or palette.tile
        canvas.box(rect, rim, stroke=px(3 if is_current else 2))
        ink = (
            palette.danger if shown.status == "cut" else palette.muted if is_faint else palette.text
        )
        shift, y = (
            px(7) * (node.role in FIGURES),
            rect.top + px(13 if shown.note or self.side else 20),
        )
        label = canvas.text(
            node.label, px(13), ink, True, rect.width - 2 * shift, center=(rect.centerx + shift, y)
        )
        if shift:
            canvas.figure(FIGURES[node.role], (label.left - px(8), y), px(10), ink)
        if shown.status in ("cut", "forgotten"):
            canvas.surface.fill(ink, (label.left, label.centery, label.width, 1))
        if self.side and (board := self._small_board(node, self.side, palette)):
            board.set_alpha(110 if is_faint else 255)
            canvas.surface.blit(board, board.get_rect(midtop=(rect.centerx, rect.top + px(22))))
        canvas.text(shown.note, px(11), ink, center=(rect.centerx, rect.bottom - px(11)))
        if shown.children and not shown.is_unfolded:
            canvas.text(f"+{shown.children}", px(11), palette.muted, midtop=rect.midbottom)

    def _board(self, node: Node, side: int, palette: Palette) -> Surface | None:
        if node.state is None or not (scene := scene_of(self.stepper.game, node.state)):
            return None
        scene = replace(scene, column_labels=(), row_labels=())
        large = Canvas(
            Surface((DRAWN_SIDE, DRAWN_SIDE)), palette._replace(background=palette.panel), (-1, -1)
        )
        board_for(scene)(large, scene, large.rect, Motion(scene)).draw({})
        return pygame.transform.smoothscale(large.surface, (side, side))


def _within(start: float, low: float, high: float) -> float:
    """Where a view begins. If all fits, it is centred."""
    return (low + high) / 2 if high < low else max(low, min(start, high))
