"""The app: its two themes, and a screen for each thing that is open on the desk."""

from typing import Any

from textual.app import App
from textual.theme import Theme

from ...engine.pictures.palette import DARK, LIGHT, Palette, blend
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
from .archive import ArchiveScreen
from .editor import EditorScreen
from .game import GameScreen
from .helping import HelpScreen
from .menu import MenuScreen
from .page import Page
from .patch import css
from .search import SearchScreen
from .training import TrainingScreen

SCREENS: dict[type[Activity], type[Page[Any]]] = {
    Menu: MenuScreen,
    Session: GameScreen,
    Stepper: SearchScreen,
    Help: HelpScreen,
    Editor: EditorScreen,
    Archive: ArchiveScreen,
    Training: TrainingScreen,
}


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
            "scrollbar": css(blend(palette.panel, palette.muted, 0.5)),
            "scrollbar-background": css(palette.panel),
        },
    )


class TerminalDesk(Routes):
    def __init__(self, app: App[None], first: Any) -> None:
        super().__init__(first)
        self._app = app

    def copy(self, text: str) -> None:
        self._app.copy_to_clipboard(text)

    def as_png(self, scene: Scene) -> bytes:
        from ..gui.picture import as_png

        return as_png(scene)


class Plyground(App[None]):
    TITLE = "Plyground"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    BINDINGS = [("ctrl+c", "quit")]  # noqa: RUF012

    def __init__(self, first: Any = None) -> None:
        """It opens a `GameSetup` or an `Archive`, or with None the menu."""
        super().__init__()
        self.desk, self._shown = TerminalDesk(self, first), list[Activity]()

    def on_mount(self) -> None:
        self.register_theme(_theme("dark", DARK))
        self.register_theme(_theme("light", LIGHT))
        self.follow_desk()

    def on_unmount(self) -> None:
        self.desk.quit()

    def follow_desk(self) -> None:
        """Make the screens those of the desk."""
        wanted = self.desk.stack
        self.theme = "dark" if self.desk.is_dark else "light"
        if not wanted:
            self.exit()
            return
        while self._shown != wanted[: len(self._shown)]:
            self._shown.pop()
            self.pop_screen()
        for activity in wanted[len(self._shown) :]:
            self._shown.append(activity)
            kind = next(screen for model, screen in SCREENS.items() if isinstance(activity, model))
            self.push_screen(kind(activity))
