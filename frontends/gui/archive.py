"""The standings and the games of a tournament."""

from functools import partial

from pygame import Rect

from ..common.archive import Archive
from ..reports.tables import Grid
from .canvas import Canvas, Spot
from .page import Page

ROW, COLUMN = 24, 88


class ArchivePage(Page[Archive]):
    def draw(self, canvas: Canvas) -> None:
        px, palette, archive = canvas.px, canvas.palette, self.model
        room = canvas.heading(archive.title, archive.actions())
        grid, remarks = archive.summary
        top = _standings(canvas, grid, Rect(room.topleft, (room.width, room.height // 2)))
        said = " ".join([*remarks, archive.notice])
        top = canvas.paragraph(
            said, px(13), palette.muted, Rect(room.left, top + px(8), room.width, px(60))
        )
        area = Rect(room.left, top + px(8), room.width - px(12), room.bottom - top - px(12))
        fits = max(1, area.height // px(ROW))
        first = max(0, min(archive.index - fits // 2, len(archive.listed) - fits))
        for index in range(first, min(first + fits, len(archive.listed))):
            rect = Rect(area.left, area.top + (index - first) * px(ROW), area.width, px(ROW))
            if index == archive.index or rect.collidepoint(canvas.mouse):
                canvas.box(rect, palette.tile, px(5))
            number, agents, ending = archive.line(index)
            half, y = rect.width // 2 - px(40), rect.centery
            canvas.text(number, px(12), palette.muted, midright=(rect.left + px(44), y))
            canvas.text(agents, px(14), palette.text, False, half, midleft=(rect.left + px(58), y))
            canvas.text(
                ending, px(14), palette.text, True, half, midleft=(rect.centerx + px(30), y)
            )
            canvas.spots.append(Spot(f"game {number}", rect, partial(archive.open, index)))
        canvas.scroll_bar(
            Rect(area.right + px(6), area.top, px(5), area.height), first, fits, len(archive.listed)
        )


def _standings(canvas: Canvas, grid: Grid, area: Rect) -> int:
    """Returns where it ends."""
    px, palette, top = canvas.px, canvas.palette, area.top
    pitch = max(px(15), min(px(ROW + 2), area.height // len(grid)))
    for cells in grid[: area.height // pitch]:
        color, y = palette.muted if cells is grid[0] else palette.text, top + pitch // 2
        rank, agent, *numbers = cells
        canvas.text(rank, px(13), palette.muted, midright=(area.left + px(20), y))
        widest = area.width - px(COLUMN) * len(numbers) - px(30)
        canvas.text(
            agent, px(14), color, cells is not grid[0], widest, midleft=(area.left + px(32), y)
        )
        for place, number in enumerate(reversed(numbers)):
            canvas.text(number, px(13), color, midright=(area.right - place * px(COLUMN), y))
        top += pitch
        canvas.surface.fill(palette.tile, (area.left, top, area.width, 1))
    return top
