"""A scene as a widget that fills its room, and scrolls when even the smallest cells do not fit."""

from typing import Literal

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.containers import ScrollableContainer
from textual.geometry import Region
from textual.message import Message
from textual.widgets import Static

from ...engine.looks import text_of
from ...engine.pictures.palette import DARK, LIGHT, Palette
from ...engine.referee import Referee
from ...engine.scene import Scene
from ..common.motion import Motion
from ..common.view import Marks
from ..wording import printable
from . import blocks, graph
from .drawing import Drawing
from .grid import Grid
from .hexes import Hexes
from .points import Points
from .stones import Checks, Crossings, Stones
from .vessels import Vessels

LOOKS = {
    "stones": Stones,
    "crossings": Crossings,
    "checks": Checks,
    "hexes": Hexes,
    "points": Points,
    "vessels": Vessels,
}


def palette_of(app: App[object]) -> Palette:
    return DARK if app.current_theme.dark else LIGHT


class Canvas(Static):
    """The characters themselves. It reports which cell the mouse is on."""

    class Pointed(Message):
        def __init__(self, name: str | None, button: Literal["down", "up", "right"] | None) -> None:
            super().__init__()
            self.name, self.button = name, button

    def __init__(self) -> None:
        super().__init__()
        self.regions: dict[str, Region] = {}

    def on_mouse_move(self, event: events.MouseMove) -> None:
        self.post_message(self.Pointed(self._cell_at(event), None))

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self.post_message(
            self.Pointed(self._cell_at(event), "right" if event.button == 3 else "down")
        )

    def on_mouse_up(self, event: events.MouseUp) -> None:
        event.stop()
        self.post_message(self.Pointed(self._cell_at(event), "up"))

    def _cell_at(self, event: events.MouseEvent) -> str | None:
        under = (name for name, at in reversed(self.regions.items()) if event.offset in at)
        return next(under, None)


class BoardView(ScrollableContainer, can_focus=False):
    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.canvas = Canvas()
        self._position: tuple[Scene | str, dict[str, Marks], int] = ("", {}, 0)
        self._motion = Motion()
        self._drawn: object = None

    def compose(self) -> ComposeResult:
        yield self.canvas

    def show(self, referee: Referee | None, motion: Motion, marks: dict[str, Marks]) -> None:
        self._motion, scene = motion, motion.scene
        text = text_of(referee.game, referee.state) if referee and not scene else ""
        self._position = scene or text, marks, referee.game.mover(referee.state) if referee else 0
        self._draw()

    def reveal(self, name: str | None) -> None:
        if region := self.canvas.regions.get(name or ""):
            self.scroll_to_region(region.grow((1, 2, 0, 3)), animate=False, immediate=True)

    def on_resize(self) -> None:
        self._draw()

    def _draw(self) -> None:
        (scene, marks, mover), palette = self._position, palette_of(self.app)
        motion, room = self._motion, self.outer_size
        wanted = (motion, motion.progress, self._position, palette, room)
        if wanted == self._drawn:
            return
        self._drawn, self.canvas.regions = wanted, {}
        if isinstance(scene, str):
            lines = Text(printable(scene), "bold").wrap(
                self.app.console, max(20, self.size.width - 4)
            )
            self.canvas.update(Text("\n").join(lines))
            return
        if scene.look == "nodes":
            lines, self.canvas.regions = graph.draw(scene, marks, self.outer_size, palette)
        else:
            drawing = _look_for(scene, room)(scene, marks, mover, room, palette, motion)
            lines, self.canvas.regions = drawing.draw().lines(), drawing.regions
        size = max(map(len, lines)), len(lines)
        self.canvas.update(Text("\n", no_wrap=True).join(lines), layout=size != self.canvas.size)


def _look_for(scene: Scene, room: tuple[int, int]) -> type[Drawing]:
    if scene.look == "marks" and scene.block and blocks.fits(scene, room):
        return blocks.Blocks
    return LOOKS.get(scene.look, Grid)
