"""The page of a training run."""

import pygame
from pygame import Rect

from ...engine.pictures.palette import blend
from ..common.training import Training
from ..reports.curve import Curve
from ..wording import compact
from .canvas import Canvas
from .page import Page


class TrainingPage(Page[Training]):
    def draw(self, canvas: Canvas) -> None:
        px, palette, training = canvas.px, canvas.palette, self.model
        room = canvas.heading(training.title, training.actions())
        canvas.surface.fill(palette.tile, (room.topleft, (room.width, px(6))))
        canvas.surface.fill(palette.accent, (room.topleft, (room.width * training.done, px(6))))
        said = Rect(room.left, room.bottom - px(100), room.width, px(100))
        canvas.paragraph(" ".join(training.report), px(15), palette.text, said)
        if (curve := training.curve) and curve.points[-1][0]:
            canvas.text(
                curve.caption, px(14), palette.muted, topleft=(room.left, room.top + px(20))
            )
            top = room.top + px(60)
            _plot(
                canvas,
                curve,
                Rect(room.left + px(56), top, room.width - px(66), said.top - top - px(40)),
            )


def _plot(canvas: Canvas, curve: Curve, area: Rect) -> None:
    px, palette, (low, high), last = canvas.px, canvas.palette, curve.limits(), curve.points[-1][0]

    def place(games: float, result: float) -> tuple[float, float]:
        return area.left + area.width * games / last, area.bottom - area.height * (result - low) / (
            high - low
        )

    for level in (low, curve.even, high):
        x, y = place(0, level)
        canvas.surface.fill(
            palette.muted if level == curve.even else palette.tile, (x, y, area.width, 1)
        )
        canvas.text(curve.label(level), px(12), palette.muted, midright=(x - px(8), y))
    canvas.text(
        f"{compact(last)} games", px(12), palette.muted, topright=(area.right, area.bottom + px(6))
    )
    for point in curve.points:
        canvas.figure("dot", place(*point), px(7), blend(palette.background, palette.blue, 0.5))
    trend = [
        place(games, result) for (games, _), result in zip(curve.points, curve.trend(), strict=True)
    ]
    for start, end in zip(trend, trend[1:], strict=False):  # noqa: RUF007
        pygame.draw.aaline(canvas.surface, palette.blue, start, end, px(3))
