"""The page of a search: its tree, its board and tables, and a sentence for each step."""

from functools import partial

from pygame import Rect

from ...engine.looks import text_of
from ...engine.tracing.events import Table
from ..common.motion import Motion
from ..common.stepper import Stepper
from . import paint
from .canvas import Canvas, Spot
from .looks import board_for
from .page import Page
from .tree import TreeView

NOTCHES = 100


class SearchPage(Page[Stepper]):
    def __init__(self, stepper: Stepper) -> None:
        super().__init__(stepper)
        self.stepper, self.tree = stepper, TreeView(stepper)

    def scroll(self, lines: int, across: int = 0) -> None:
        self.tree.pan += 60 * across, 60 * lines

    def draw(self, canvas: Canvas) -> None:
        px, palette, stepper = canvas.px, canvas.palette, self.stepper
        room = canvas.rect.inflate(-px(32), -px(20))
        title = canvas.text(
            stepper.subject.title,
            px(17),
            palette.accent,
            True,
            room.width - px(220),
            topleft=room.topleft,
        )
        canvas.text(stepper.place, px(13), palette.muted, midright=(room.right, title.centery))
        bottom = self._slider(canvas, room, canvas.toolbar(stepper.actions(), room))
        story = Rect(room.left, bottom - px(50), room.width, px(50))
        canvas.paragraph(stepper.sentence, px(15), palette.text, story)
        stage = Rect(room.left, title.bottom + px(8), room.width, story.top - title.bottom - px(16))
        side = Rect(stage.right - px(290), stage.top, px(290), stage.height)
        stage.width -= side.width + px(16)
        tables = stepper.tables
        needed = sum(px(19) * (len(t.rows) + 2.4) for t in tables)
        above = max(side.height * 2 // 5, min(side.height - needed, side.width * 1.3))
        small = Rect(side.topleft, (side.width, above * stepper.has_board))
        self._board(canvas, stage if stepper.board_leads else small)
        has_boards = stepper.has_small_boards and not stepper.board_leads
        self.tree.draw(canvas, small if stepper.board_leads else stage, has_boards)
        side.update(side.left, small.bottom + px(8), side.width, side.height - small.height - px(8))
        for table in tables:
            top = _table(canvas, table, side) + px(8)
            side.update(side.left, top, side.width, side.bottom - top)

    def _board(self, canvas: Canvas, area: Rect) -> None:
        stepper = self.stepper
        if scene := stepper.has_board and stepper.scene:
            if stepper.board_leads and scene.notes:
                area = Rect(area.topleft, (area.width, area.height - canvas.px(20)))
                canvas.text(
                    " ".join(scene.notes),
                    canvas.px(12),
                    canvas.palette.muted,
                    False,
                    area.width,
                    midtop=area.midbottom,
                )
            board_for(scene)(canvas, scene, area, Motion(scene)).draw({})
        elif stepper.has_board and stepper.state is not None:
            canvas.position(text_of(stepper.game, stepper.state), area, canvas.px(14))

    def _slider(self, canvas: Canvas, room: Rect, bottom: int) -> int:
        px, stepper, last = canvas.px, self.stepper, len(self.stepper.playback.events) - 1
        track = Rect(room.left, bottom - px(16), room.width, px(5))
        if stepper.is_ready and last:
            canvas.surface.fill(canvas.palette.tile, track)
            reach = track.width * stepper.step // last
            canvas.surface.fill(canvas.palette.accent, (track.topleft, (reach, track.height)))
            canvas.figure("dot", (track.left + reach, track.centery), px(13), canvas.palette.accent)
            for notch in range(NOTCHES + 1):
                spot = Rect(0, 0, track.width // NOTCHES + 2, px(18))
                spot.center = track.left + track.width * notch // NOTCHES, track.centery
                go = partial(stepper.go_to, round(last * notch / NOTCHES))
                canvas.spots.append(Spot(f"notch {notch}", spot, go))
        return track.top - px(6)


def _table(canvas: Canvas, table: Table, area: Rect) -> int:
    """As many rows as fit. Returns where it ends."""
    px, palette, top = canvas.px, canvas.palette, area.top
    if area.height < px(38):
        return top
    canvas.text(table.title, px(13), palette.accent, True, area.width, topleft=area.topleft)
    rows, top = [row for row in (table.heading, *table.rows) if row], top + px(20)
    if len(rows) == 1 == len(rows[0]):
        return canvas.paragraph(
            rows[0][0], px(12), palette.text, Rect(area.left, top, area.width, area.bottom - top)
        )
    columns = max(map(len, rows), default=0)
    size = px(12 if columns < 8 else 10)
    widths = [
        max(paint.font(size).size(row[n])[0] for row in rows if n < len(row))
        + px(12 if columns < 8 else 3)
        for n in range(1, columns)
    ]
    for row in rows[: (area.bottom - top) // px(18)]:
        color = palette.muted if row is table.heading else palette.text
        first = max(px(40), area.width - sum(widths)) if row[1:] else area.width
        canvas.text(row[0], size, color, False, first, topleft=(area.left, top))
        for place, cell in enumerate(row[1:], start=1):
            canvas.text(
                cell,
                size,
                color,
                False,
                area.width - px(40),
                topright=(area.right - sum(widths[place:]), top),
            )
        top += px(18)
    return top
