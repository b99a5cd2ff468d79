"""The first page: pick a game, set it up, and play."""

from collections.abc import Callable
from functools import partial

from pygame import Rect

from ...engine.looks import scene_of
from ...engine.pictures.palette import blend, ink
from ..common.menu import Field, Menu
from ..common.motion import Motion
from ..common.setup import GameSetup
from .canvas import Canvas, Spot
from .looks import board_for

THE_LIST = -1
ROW = 25


class MenuPage:
    def __init__(
        self, menu: Menu, begin: Callable[[GameSetup], None], carry_out: Callable[[str], None]
    ) -> None:
        self.menu, self._begin, self._carry_out = menu, begin, carry_out
        self.focus = THE_LIST
        """Or the index of a field."""

    def poll(self) -> bool:
        return False

    def close(self) -> None:
        """A menu has nothing running."""

    def release(self, _: str | None) -> None:
        """Nothing is dragged here."""

    def scroll(self, lines: int, _across: int = 0) -> None:
        self._select(max(0, min(self.menu.index + lines, len(self.menu.items) - 1)))

    def press(self, key: str) -> None:
        menu, by = self.menu, {"up": -1, "left": -1, "down": 1, "right": 1, "tab": 1}.get(key, 0)
        if key == "enter":
            self._start()
        elif key == "escape":
            self.focus = THE_LIST
        elif self.focus == THE_LIST and key in ("up", "down"):
            self._select(menu.index + by)
        elif self.focus == THE_LIST and key in ("q", "d"):
            self._carry_out(key)
        elif key in ("tab", "up", "down") or (self.focus == THE_LIST and key == "right"):
            self._focus_on((self.focus + 1 + by) % (len(menu.fields) + 1) - 1)
        elif self.focus != THE_LIST and by:
            menu.step(menu.fields[self.focus], by)
        elif self.focus != THE_LIST and (len(key) == 1 or key in ("backspace", "space")):
            field = menu.fields[self.focus]
            menu.type(field, {"backspace": "", "space": " "}.get(key, key))
        self.focus = min(self.focus, len(menu.fields) - 1)

    def _select(self, index: int) -> None:
        self.menu.select(index)
        self.focus = THE_LIST

    def _focus_on(self, index: int, by: int = 0) -> None:
        self.focus = index
        if index != THE_LIST:
            self.menu.fields[index].is_typing = False
        if by:
            self.menu.step(self.menu.fields[index], by)

    def _start(self) -> None:
        if setup := self.menu.start():
            self._begin(setup)

    def draw(self, canvas: Canvas) -> None:
        px, palette, menu = canvas.px, canvas.palette, self.menu
        self._list(canvas, Rect(0, 0, px(250), canvas.rect.height))
        room = Rect(px(250), 0, canvas.rect.width - px(250), canvas.rect.height).inflate(
            -px(60), -px(44)
        )
        title = menu.referee.game.title if menu.referee and menu.item.path else menu.item.title
        top = canvas.text(
            title, px(26), palette.text, True, room.width, topleft=room.topleft
        ).bottom + px(4)
        summary, *rules = menu.rules or [""]
        top = canvas.paragraph(
            summary, px(16), palette.text, Rect(room.left, top, room.width, px(50))
        ) + px(4)
        start = Rect(room.left, room.bottom - px(44), px(170), px(44))
        pitch = min(px(38), (start.top - top - px(70)) // max(1, len(menu.fields)))
        spare = start.top - top - pitch * len(menu.fields) - px(40)
        top = canvas.paragraph(
            " ".join(rules), px(13), palette.muted, Rect(room.left, top, room.width, spare)
        ) + px(18)
        width = min(px(330), room.width)
        for index, field in enumerate(menu.fields):
            self._field(
                canvas, index, field, Rect(room.left, top + index * pitch, width, pitch - px(5))
            )
        sample = Rect(
            room.left + width + px(24), top, room.width - width - px(24), start.top - top - px(14)
        )
        sample = sample if menu.fields else sample.union(Rect(room.left, top, 1, 1))
        if menu.referee and (scene := scene_of(menu.referee.game, menu.referee.state)):
            board_for(scene)(canvas, scene, sample, Motion(scene)).draw({})
        canvas.button(menu.action, start, self._start, is_primary=True)
        advice = (
            menu.fields[self.focus].help if self.focus != THE_LIST else "Enter starts. Tab sets up."
        )
        beside = Rect(start.right + px(18), start.top, room.right - start.right - px(18), px(60))
        beside.y += px(12) * (not menu.problem)
        canvas.paragraph(
            menu.problem or advice,
            px(13),
            palette.danger if menu.problem else palette.muted,
            beside,
        )

    def _list(self, canvas: Canvas, area: Rect) -> None:
        px, palette, menu = canvas.px, canvas.palette, self.menu
        canvas.surface.fill(palette.panel, area)
        top = canvas.text(
            "Plyground", px(24), palette.accent, True, topleft=(px(24), px(22))
        ).bottom + px(16)
        fits = max(
            1,
            (area.bottom - top - px(104 + 24 * (len({item.section for item in menu.items}) - 2)))
            // px(ROW),
        )
        first = max(0, menu.index - fits + 1)
        for index, item in [*enumerate(menu.items)][first : first + fits]:
            if index and (index == first or item.section != menu.items[index - 1].section):
                top = canvas.text(
                    item.section.upper(), px(11), palette.muted, True, topleft=(px(24), top + px(8))
                ).bottom + px(3)
            rect, ground = Rect(px(12), top, area.width - px(24), px(ROW - 1)), palette.panel
            if index == menu.index:
                ground = blend(ground, palette.accent, 1 if self.focus == THE_LIST else 0.3)
            elif rect.collidepoint(canvas.mouse):
                ground = palette.tile
            canvas.box(rect, ground)
            canvas.text(
                item.title,
                px(14),
                ink(ground),
                False,
                rect.width - px(20),
                midleft=(px(24), rect.centery),
            )
            canvas.spots.append(Spot(item.title, rect, partial(self._select, index)))
            top += px(ROW)
        strip = Rect(0, area.bottom - px(46), area.width, px(32))
        labels = {"Theme": "d", "Quit": "q"}
        for (label, key), rect in zip(
            labels.items(), canvas.row([*labels], strip, strip.height, px(50)), strict=True
        ):
            canvas.button(label, rect, partial(self._carry_out, key), key=key)

    def _field(self, canvas: Canvas, index: int, field: Field, row: Rect) -> None:
        px, palette, has_focus = canvas.px, canvas.palette, index == self.focus
        canvas.text(field.label, px(14), palette.muted, False, px(84), midleft=row.midleft)
        rect = Rect(row.left + px(88), row.top, row.width - px(88), row.height)
        canvas.box(rect, palette.tile)
        if has_focus:
            canvas.box(rect, palette.accent, stroke=px(2))
        value = (field.value[-22:] + "|" if field.is_typing and has_focus else field.value) or "–"
        canvas.text(value, px(14), palette.text, False, rect.width - px(60), center=rect.center)
        canvas.spots.append(Spot(field.label, rect, partial(self._focus_on, index)))
        for by, name, left in ((-1, "left", rect.left), (1, "right", rect.right - px(36))):
            arrow = Rect(left, rect.top, px(36), rect.height)
            color = palette.accent if arrow.collidepoint(canvas.mouse) else palette.muted
            canvas.figure(name, arrow.center, px(11), color)
            canvas.spots.append(
                Spot(f"{field.label} {name}", arrow, partial(self._focus_on, index, by))
            )
