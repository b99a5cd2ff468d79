"""The first page: pick a game, set it up, and play."""

from functools import partial

from pygame import Rect

from ...engine.looks import scene_of
from ...engine.pictures.palette import blend, ink
from ..common.fields import Field
from ..common.menu import THE_LIST, Menu
from . import paint
from .canvas import Canvas, Spot
from .looks import draw_still
from .page import Page

ROW, LIST_WIDTH = 24, 260


class MenuPage(Page[Menu]):
    def __init__(self, menu: Menu) -> None:
        super().__init__(menu)
        self.menu = menu

    def scroll(self, lines: int, across: int = 0) -> None:
        self.menu.select(self.menu.index + lines)

    def draw(self, canvas: Canvas) -> None:
        px, palette, menu, form = canvas.px, canvas.palette, self.menu, self.menu.form
        self._list(canvas, Rect(0, 0, px(LIST_WIDTH), canvas.rect.height))
        room = Rect(px(LIST_WIDTH), 0, canvas.rect.width - px(LIST_WIDTH), canvas.rect.height)
        room.inflate_ip(-px(56), -px(36))
        top = canvas.text(
            menu.item.title, px(26), palette.text, True, room.width, topleft=room.topleft
        ).bottom
        top = self._modes(canvas, room.left, top + px(6))
        summary, *rules = form.about or [""]
        top = canvas.paragraph(
            summary, px(16), palette.text, Rect(room.left, top, room.width, px(50))
        )
        start = Rect(room.left, room.bottom - px(44), px(170), px(44))
        pitch = min(px(38), (start.top - top - px(70)) // max(1, len(form.fields)))
        spare = start.top - top - pitch * len(form.fields) - px(30)
        top = canvas.paragraph(
            " ".join(rules), px(13), palette.muted, Rect(room.left, top + px(4), room.width, spare)
        ) + px(14)
        width = min(px(330), room.width) if form.referee else room.width
        for index, field in enumerate(form.fields):
            self._field(
                canvas, index, field, Rect(room.left, top + index * pitch, width, pitch - px(5))
            )
        if referee := form.referee:
            left = room.left + (width + px(24)) * bool(form.fields)
            sample = Rect(left, top, room.right - left, start.top - top - px(14))
            draw_still(canvas, None, scene_of(referee.game, referee.state), sample)
        canvas.button(form.action, start, menu.start, is_primary=True)
        advice = (
            menu.field.help if menu.field else "Enter starts." + " Tab sets up." * bool(form.fields)
        )
        beside = Rect(start.right + px(18), start.top, room.right - start.right - px(18), px(60))
        beside.y += px(12) * (not form.problem and len(advice) < 60)
        canvas.paragraph(
            form.problem or advice,
            px(13),
            palette.danger if form.problem else palette.muted,
            beside,
        )

    def _modes(self, canvas: Canvas, left: int, top: int) -> int:
        px = canvas.px
        for mode in self.menu.modes:
            rect = Rect(left, top, paint.font(px(14), True).size(mode.label)[0] + px(40), px(28))
            is_chosen = mode.label == getattr(self.menu.form, "name", "")
            canvas.button(mode.label, rect, mode.run, key=mode.key, name=f"mode {mode.label}")
            if is_chosen:
                canvas.box(rect, canvas.palette.accent, stroke=px(2))
            left = rect.right + px(6)
        return top + px(38) * bool(self.menu.modes)

    def _list(self, canvas: Canvas, area: Rect) -> None:
        px, palette, menu = canvas.px, canvas.palette, self.menu
        canvas.surface.fill(palette.panel, area)
        top = canvas.text(
            "Plyground", px(24), palette.accent, True, topleft=(px(22), px(16))
        ).bottom
        keys = {"o": "Open", "l": "Logs", "d": "Theme", "q": "Quit"}
        tools = [
            a._replace(label=keys[a.key], key=a.key * (menu.focus == THE_LIST)) for a in menu.tools
        ]
        bottom = canvas.toolbar(tools, area.inflate(-px(110), -px(20))) - px(4)
        fits = max(3, (bottom - top) // px(ROW) - 2)
        rows, above, below = menu.rows(fits)
        for count, figure, key, y in (
            (above, "triangle", "pageup", top),
            (below, "down", "pagedown", top + (fits + 1) * px(ROW)),
        ):
            if count:
                rect = Rect(0, y, area.width, px(ROW))
                canvas.figure(figure, (px(28), rect.centery), px(10), palette.accent)
                canvas.text(f"{count} more", px(13), palette.accent, midleft=(px(40), rect.centery))
                canvas.spots.append(Spot(key, rect, partial(menu.press, key)))
        track = Rect(area.right - px(9), top + px(ROW), px(5), fits * px(ROW))
        shown = len(menu.items) - above - below
        canvas.scroll_bar(track, above, shown, len(menu.items))
        for place, row in enumerate(rows, start=1):
            rect = Rect(px(12), top + place * px(ROW), area.width - px(26), px(ROW - 1))
            if isinstance(row, str):
                canvas.text(
                    row.upper(),
                    px(11),
                    palette.muted,
                    True,
                    bottomleft=(px(22), rect.bottom - px(2)),
                )
            else:
                self._item(canvas, row, rect)

    def _item(self, canvas: Canvas, index: int, rect: Rect) -> None:
        px, palette, menu, ground = canvas.px, canvas.palette, self.menu, canvas.palette.panel
        if index == menu.index:
            ground = blend(ground, palette.accent, 1 if menu.focus == THE_LIST else 0.3)
        elif rect.collidepoint(canvas.mouse):
            ground = palette.tile
        canvas.box(rect, ground)
        item, faint = menu.items[index], blend(ground, ink(ground), 0.6)
        badge = canvas.text(
            item.badge.replace("✓", "solved "),
            px(11),
            faint,
            midright=(rect.right - px(6), rect.centery),
        )
        canvas.text(
            item.title,
            px(14),
            ink(ground),
            False,
            badge.left - px(26),
            midleft=(px(22), rect.centery),
        )
        canvas.spots.append(Spot(item.title, rect, partial(menu.select, index)))

    def _field(self, canvas: Canvas, index: int, field: Field, row: Rect) -> None:
        px, palette, menu = canvas.px, canvas.palette, self.menu
        canvas.text(
            field.label.replace("_", " "), px(14), palette.muted, False, px(84), midleft=row.midleft
        )
        rect, has_focus = (
            Rect(row.left + px(88), row.top, row.width - px(88), row.height),
            index == menu.focus,
        )
        canvas.box(rect, palette.tile)
        if has_focus:
            canvas.box(rect, palette.accent, stroke=px(2))
        value = " ".join(field.value[-200:].splitlines()) + "|" * (field.is_typing and has_focus)
        while len(value) > 2 and paint.font(px(14)).size(value)[0] > rect.width - px(64):
            value = f"…{value[2:]}"
        canvas.text(value or "–", px(14), palette.text, center=rect.center)
        canvas.spots.append(Spot(field.label, rect, partial(menu.focus_on, index)))
        for by, name, left in ((-1, "left", rect.left), (1, "right", rect.right - px(32))):
            arrow = Rect(left, rect.top, px(32), rect.height)
            color = palette.accent if arrow.collidepoint(canvas.mouse) else palette.muted
            canvas.figure(name, arrow.center, px(11), color)
            canvas.spots.append(
                Spot(f"{field.label} {name}", arrow, partial(menu.focus_on, index, by))
            )
