"""One way to use either front end as a person does, so that a test can run in both."""

import asyncio
import contextvars
import time

import pytest
from textual import events

from plyground.frontends.common.session import Session
from plyground.frontends.gui import canvas, keyboard, window
from plyground.frontends.gui.window import pygame
from plyground.frontends.tui.app import Plyground
from plyground.frontends.tui.board import Canvas


class Driver:
    def __enter__(self):
        return self

    @property
    def top(self):
        return self.desk.top

    @property
    def session(self):
        return next(each for each in reversed(self.desk.stack) if isinstance(each, Session))

    @property
    def moves(self):
        return [step.name for step in self.session.referee.history]

    def settle(self):
        self.until(lambda: not self.session.is_busy and self.session.motion.progress == 1)

    def until(self, condition):
        """The limit is only there so that a hang fails."""
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, self.text
            self.wait()
        self.wait()

    def shows(self, *texts):
        shown = " ".join(self.text.split())
        return all(text in shown for text in texts)

    def click(self, name):
        self.drag(name, name)

    def type(self, text):
        self.press(*(key.replace(" ", "space") for key in text))


class Terminal(Driver):
    LARGE = 160, 48

    def __init__(self):
        self.runner, self.running = asyncio.Runner(), None
        self.context = contextvars.copy_context()

    def _do(self, work):
        return self.runner.run(work, context=self.context)

    def open(self, first=None, size=(80, 24)):
        self._stop()
        self.app = Plyground(first)
        self.running = self.app.run_test(size=size)
        self.pilot = self._do(self.running.__aenter__())
        self.wait()

    def _stop(self):
        if running := self.running:
            self.running = None
            self._do(running.__aexit__(None, None, None))

    def __exit__(self, *_):
        self._stop()
        self.runner.close()

    @property
    def desk(self):
        return self.app.desk

    @property
    def lines(self):
        strips = self.context.run(self.app.screen._compositor.render_strips)
        return [strip.text.replace("\u00a0", " ").rstrip() for strip in strips]

    @property
    def text(self):
        return "\n".join(self.lines)

    def wait(self):
        self._do(self.pilot.pause(0.01))

    def press(self, *keys):
        self._do(self.pilot.press(*keys))
        self.wait()

    def paste(self, text):
        self.app.post_message(events.Paste(text))
        self.wait()

    @property
    def clipboard(self):
        return self.app.clipboard

    def click_label(self, label):
        places = [(line.index(label), y) for y, line in enumerate(self.lines) if label in line]
        self._do(self.pilot.click(offset=places[-1]))
        self.wait()

    def drag(self, start, end):
        board = next(c for c in self.app.screen.query(Canvas) if start in c.regions)
        here, there = (tuple(map(int, board.regions[name].center)) for name in (start, end))
        self._do(self.pilot.mouse_down(board, here))
        self._do(self.pilot.hover(board, there))
        self._do(self.pilot.mouse_up(board, there))
        self.wait()


class Windowed(Driver):
    LARGE = 1400, 900
    KEYS = {name: key for key, name in keyboard.KEYS.items()}

    def __init__(self):
        self.patch, self.window, self.written = pytest.MonkeyPatch(), None, []
        self.patch.setenv("SDL_VIDEODRIVER", "dummy")
        self.patch.setattr(window, "NAP_MS", 1)
        self.patch.setattr(window, "FRAMES_A_SECOND", 0)
        write = canvas.Canvas.text

        def noting(surface, text, *arguments, **anchor):
            self.written.append(text)
            return write(surface, text, *arguments, **anchor)

        self.patch.setattr(canvas.Canvas, "text", noting)

    def open(self, first=None, size=canvas.DESIGN_SIZE):
        if self.window:
            self.window.close()
        self.window = window.Window(first, size)

    def __exit__(self, *_):
        if self.window:
            self.window.close()
        self.patch.undo()

    @property
    def desk(self):
        return self.window.desk

    @property
    def text(self):
        self.written.clear()
        self.window._draw()
        return "\n".join(filter(None, self.written))

    def wait(self):
        self.written.clear()
        self.window.step()
        time.sleep(0.001)

    def press(self, *keys):
        for key in keys:
            code, text = self.KEYS.get(key, 0), key * (len(key) == 1)
            pygame.event.post(pygame.Event(pygame.KEYDOWN, key=code, unicode=text))
            pygame.event.post(pygame.Event(pygame.KEYUP, key=code))
            self.window.step()

    def paste(self, text):
        pygame.scrap.put_text(text)
        pygame.event.post(pygame.Event(pygame.KEYDOWN, key=pygame.K_v, mod=pygame.KMOD_LCTRL))
        self.window.step()

    @property
    def clipboard(self):
        return pygame.scrap.get_text()

    def click_label(self, label):
        self.click(label)

    def drag(self, start, end):
        self.window._draw()
        spots = {spot.name: spot.rect.center for spot in self.window.canvas.spots}
        for name, kind in ((start, pygame.MOUSEBUTTONDOWN), (end, pygame.MOUSEBUTTONUP)):
            pygame.event.post(pygame.Event(pygame.MOUSEMOTION, pos=spots[name]))
            pygame.event.post(pygame.Event(kind, pos=spots[name], button=1))
        self.window.step()


DRIVERS = [Terminal, Windowed]
