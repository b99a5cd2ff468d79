"""The window and its loop, which sleeps until an event whenever nothing is changing."""

import os

import pygame

from ...engine.errors import InputError
from ...engine.pictures.palette import DARK, LIGHT
from ..common.menu import Menu
from ..common.setup import GameSetup
from . import paint
from .canvas import DESIGN_SIZE, Canvas
from .game import GamePage
from .menu import MenuPage

FRAMES_A_SECOND = 60
SMALLEST = (720, 500)
NAP_MS = 500
"""The longest sleep, so that Ctrl-C in the terminal is heard."""

KEYS = {
    pygame.K_LEFT: "left",
    pygame.K_RIGHT: "right",
    pygame.K_UP: "up",
    pygame.K_DOWN: "down",
    pygame.K_RETURN: "enter",
    pygame.K_KP_ENTER: "enter",
    pygame.K_SPACE: "space",
    pygame.K_ESCAPE: "escape",
    pygame.K_TAB: "tab",
    pygame.K_BACKSPACE: "backspace",
    pygame.K_HOME: "home",
    pygame.K_END: "end",
}


def _open_display(size: tuple[int, int]) -> pygame.Window:
    advice = "Play in the terminal instead, with --ui tui"
    try:
        pygame.display.init()
        # With no display SDL falls back on a driver that shows nothing, and would wait for ever.
        is_blind = pygame.display.get_driver() in ("offscreen", "dummy", "evdev")
        if is_blind and not os.environ.get("SDL_VIDEODRIVER"):
            raise InputError(f"there is no display to open a window on. {advice}")
        window = pygame.Window("Plyground", size, resizable=True, allow_high_dpi=True)
    except pygame.error as error:
        raise InputError(f"cannot open a window ({error}). {advice}") from None
    pygame.font.init()
    pygame.key.set_repeat(350, 60)
    window.minimum_size = SMALLEST
    window.set_icon(paint.figure("ring", 64, DARK.accent))
    return window


class Window:
    def __init__(self, setup: GameSetup | None = None, size: tuple[int, int] = DESIGN_SIZE) -> None:
        self.window, self.palette = _open_display(size), DARK
        self.is_open, self.frames = True, 0
        self._mouse, self._is_changing, self._clock = (-1, -1), True, pygame.Clock()
        self.page = GamePage(setup, self._carry_out) if setup else self._menu(None)
        self._draw()

    def run(self) -> None:
        try:
            while self.is_open:
                self.step()
        finally:
            self.close()

    def close(self) -> None:
        self.page.close()
        self.window.destroy()
        paint.forget()
        pygame.quit()

    def step(self) -> None:
        """One turn of the loop."""
        first = [] if self._is_changing else [pygame.event.wait(NAP_MS)]
        events = [event for event in (*first, *pygame.event.get()) if event.type != pygame.NOEVENT]
        for event in events:
            self._handle(event)
        was_changing, self._is_changing = self._is_changing, self.page.poll()
        if events or was_changing or self._is_changing:
            self._draw()
            self._clock.tick(FRAMES_A_SECOND)

    def _draw(self) -> None:
        self.canvas = Canvas(self.window.get_surface(), self.palette, self._mouse)
        self.page.draw(self.canvas)
        self.window.flip()
        self.frames += 1

    def _handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.is_open = False
        elif event.type == pygame.MOUSEWHEEL:
            is_sideways = pygame.key.get_mods() & pygame.KMOD_SHIFT
            self.page.scroll(*((0, -event.y) if is_sideways else (-event.y, event.x)))
        elif event.type == pygame.KEYDOWN:
            text = getattr(event, "unicode", "")
            if key := KEYS.get(event.key, text if text.isprintable() else ""):
                self.page.press(key)
        elif event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            density = self.canvas.rect.width / self.window.size[0]
            self._mouse = round(event.pos[0] * density), round(event.pos[1] * density)
            spot = self.canvas.spot_at(self._mouse)
            if spot and event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
                spot.click()
                self._draw()  # So that a second click meets what the first one left.
            elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
                self.page.release(spot.name if spot and spot.hover else None)
            elif spot and spot.hover:
                spot.hover()

    def _menu(self, last: GameSetup | None) -> MenuPage:
        return MenuPage(Menu(last), self._begin, self._carry_out)

    def _begin(self, setup: GameSetup) -> None:
        self.page.close()
        self.page = GamePage(setup, self._carry_out)

    def _carry_out(self, key: str) -> None:
        if key == "q":
            self.is_open = False
        elif key == "d":
            self.palette = LIGHT if self.palette.is_dark else DARK
        elif isinstance(self.page, GamePage) and key == "m":
            self._begin(self.page.session.setup.rematch())
        elif isinstance(self.page, GamePage):
            self.page.close()
            self.page = self._menu(self.page.session.setup)
