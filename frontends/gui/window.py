"""The window and its loop, which sleeps until an event whenever nothing is changing."""

import os
from contextlib import suppress
from typing import Any

import pygame

from ...engine.errors import InputError
from ...engine.pictures.palette import DARK, LIGHT
from ...engine.scene import Scene
from ..common.archive import Archive
from ..common.desk import Activity
from ..common.editor import Editor
from ..common.helping import Help
from ..common.menu import Menu
from ..common.routes import Routes
from ..common.session import Session
from ..common.stepper import Stepper
from ..common.training import Training
from . import paint
from .archive import ArchivePage
from .canvas import DESIGN_SIZE, Canvas
from .editor import EditorPage
from .game import GamePage
from .helping import HelpPage
from .keyboard import Keyboard
from .menu import MenuPage
from .page import Page
from .picture import as_png
from .search import SearchPage
from .training import TrainingPage

FRAMES_A_SECOND = 60
SMALLEST = (720, 500)
NAP_MS = 500
"""The longest sleep, so that Ctrl-C in the terminal is heard."""

PAGES: dict[type[Activity], type[Page[Any]]] = {
    Menu: MenuPage,
    Session: GamePage,
    Stepper: SearchPage,
    Help: HelpPage,
    Editor: EditorPage,
    Archive: ArchivePage,
    Training: TrainingPage,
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
    window.minimum_size = SMALLEST
    window.set_icon(paint.figure("ring", 64, DARK.accent))
    return window


class WindowDesk(Routes):
    def copy(self, text: str) -> None:
        try:
            pygame.scrap.put_text(text)
        except pygame.error as error:
            raise InputError(f"the clipboard cannot be reached ({error})") from None

    def as_png(self, scene: Scene) -> bytes:
        return as_png(scene)


class Window:
    def __init__(self, first: Any = None, size: tuple[int, int] = DESIGN_SIZE) -> None:
        """It opens a `GameSetup` or an `Archive`, or with None the menu."""
        self.window, self.desk, self.keyboard = _open_display(size), WindowDesk(first), Keyboard()
        self.frames, self._pages = 0, dict[Activity, Page[Any]]()
        self._mouse, self._is_changing, self._clock = (-1, -1), True, pygame.Clock()
        self._draw()

    @property
    def is_open(self) -> bool:
        return bool(self.desk.stack)

    @property
    def page(self) -> Any:
        """That of the activity on top."""
        if (top := self.desk.top) not in self._pages:
            self._pages = {a: page for a, page in self._pages.items() if a in self.desk.stack}
            self._pages[top] = next(page for kind, page in PAGES.items() if isinstance(top, kind))(
                top
            )
        return self._pages[top]

    def run(self) -> None:
        try:
            while self.is_open:
                self.step()
        finally:
            self.close()

    def close(self) -> None:
        self.desk.quit()
        self.window.destroy()
        paint.forget()
        pygame.quit()

    def step(self) -> None:
        """One turn of the loop."""
        first = [] if self._is_changing or self.keyboard.held else [pygame.event.wait(NAP_MS)]
        events = [event for event in (*first, *pygame.event.get()) if event.type != pygame.NOEVENT]
        for event in events:
            if self.is_open:
                self._handle(event)
        if self.is_open and (key := self.keyboard.repeated()):
            self.desk.top.press(key)
        was_changing, self._is_changing = self._is_changing, self.is_open and self.page.poll()
        if events or was_changing or self._is_changing or self.keyboard.held:
            self._draw()
            self._clock.tick(FRAMES_A_SECOND)

    def _draw(self) -> None:
        if self.is_open:
            palette = DARK if self.desk.is_dark else LIGHT
            self.canvas = Canvas(self.window.get_surface(), palette, self._mouse)
            self.page.draw(self.canvas)
            self.window.flip()
            self.frames += 1

    def _handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.desk.quit()
        elif event.type == pygame.MOUSEWHEEL:
            is_sideways = pygame.key.get_mods() & pygame.KMOD_SHIFT
            self.page.scroll(*((0, -event.y) if is_sideways else (-event.y, event.x)))
        elif event.type == pygame.KEYDOWN:
            if (key := self.keyboard.name_of(event)) == "paste":
                with suppress(pygame.error):
                    self.desk.top.paste(pygame.scrap.get_text())
            elif key:
                self.desk.top.press(key)
        elif event.type == pygame.DROPFILE and isinstance(menu := self.desk.top, Menu):
            menu.open_file(event.file)
        elif event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            self._use_mouse(event)

    def _use_mouse(self, event: pygame.Event) -> None:
        density = self.canvas.rect.width / self.window.size[0]
        self._mouse = round(event.pos[0] * density), round(event.pos[1] * density)
        spot, is_down = self.canvas.spot_at(self._mouse), event.type == pygame.MOUSEBUTTONDOWN
        if spot and is_down and event.button == pygame.BUTTON_LEFT:
            spot.click()
            self._draw()  # So that a second click meets what the first one left.
        elif spot and spot.hover and is_down and event.button == pygame.BUTTON_RIGHT:
            self.page.right_click(spot.name)
        elif event.type == pygame.MOUSEBUTTONUP and event.button == pygame.BUTTON_LEFT:
            self.page.release(spot.name if spot and spot.hover else None)
        elif spot and spot.hover:
            spot.hover()
