"""The app: its two themes, and the way between the menu and a game."""

from textual.app import App
from textual.theme import Theme

from ...engine.pictures.palette import DARK, LIGHT, Palette, blend
from ..common.archive import Archive
from ..common.menu import Menu
from ..common.setup import GameSetup
from .archive import ArchiveScreen
from .game import GameScreen
from .menu import MenuScreen
from .patch import css


def _theme(name: str, palette: Palette) -> Theme:
    return Theme(
        name,
        primary=css(palette.accent),
        accent=css(palette.accent),
        error=css(palette.danger),
        foreground=css(palette.text),
        background=css(palette.background),
        surface=css(palette.background),
        panel=css(palette.panel),
        dark=palette.is_dark,
        variables={
            "text-muted": css(palette.muted),
            "footer-background": css(palette.panel),
            "scrollbar": css(blend(palette.panel, palette.muted, 0.5)),
            "scrollbar-background": css(palette.panel),
        },
    )


class Plyground(App[None]):
    TITLE = "Plyground"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS = [("ctrl+c", "quit")]  # noqa: RUF012

    def __init__(self, first: GameSetup | Archive | None = None) -> None:
        super().__init__()
        self._first = first

    def on_mount(self) -> None:
        self.register_theme(_theme("dark", DARK))
        self.register_theme(_theme("light", LIGHT))
        self.theme = "dark"
        if isinstance(self._first, Archive):
            self.push_screen(ArchiveScreen(self._first))
        else:
            self.push_screen(GameScreen(self._first) if self._first else MenuScreen(Menu()))

    def on_menu_screen_started(self, message: MenuScreen.Started) -> None:
        self.switch_screen(GameScreen(message.setup))

    def on_game_screen_left(self, message: GameScreen.Left) -> None:
        if isinstance(self._first, Archive):
            self.pop_screen()
        elif message.for_rematch:
            self.switch_screen(GameScreen(message.setup.rematch()))
        else:
            self.switch_screen(MenuScreen(Menu(message.setup)))

    def action_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"
