"""Keys by name, and their repeating.

Pygame's own repeat is a timer, which goes on while a slow frame keeps the key's release from being
read: one Enter could count twice. Here only a few keys repeat, and only if they are still down.
"""

import time

import pygame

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
    pygame.K_DELETE: "delete",
    pygame.K_HOME: "home",
    pygame.K_END: "end",
    pygame.K_PAGEUP: "pageup",
    pygame.K_PAGEDOWN: "pagedown",
}
REPEATING = ("left", "right", "up", "down", "backspace", ",", ".")
DELAY, INTERVAL = 0.35, 0.06


class Keyboard:
    def __init__(self) -> None:
        self.held: tuple[int, str] | None = None
        self._due = 0.0

    def name_of(self, event: pygame.Event) -> str:
        """Of a key that has just gone down. It is empty for one that means nothing here."""
        text, mods = getattr(event, "unicode", ""), getattr(event, "mod", 0)
        name = KEYS.get(event.key, text if text.isprintable() else "")
        if mods & (pygame.KMOD_CTRL | pygame.KMOD_GUI) and not mods & pygame.KMOD_ALT:
            name = "paste" * (event.key == pygame.K_v)
        name = "shift+tab" if name == "tab" and mods & pygame.KMOD_SHIFT else name
        self.held, self._due = (
            (event.key, name) if name in REPEATING else None,
            time.monotonic() + DELAY,
        )
        return name

    def repeated(self) -> str:
        """Call it once the events have been read."""
        if self.held and not pygame.key.get_pressed()[self.held[0]]:
            self.held = None
        if not self.held or time.monotonic() < self._due:
            return ""
        self._due = time.monotonic() + INTERVAL
        return self.held[1]
