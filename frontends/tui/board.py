"""A scene as a widget that fills its room, and scrolls when even the smallest cells do not fit."""

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.containers import ScrollableContainer
from textual.geometry import Region
from textual.message import Message
from textual.widgets import Static

from ...engine.csp.puzzle import ERASE
from ...engine.looks import text_of
from ...engine.referee import Referee
from ...engine.scene import Cell, Scene
from ..common.palette import DARK, LIGHT, Palette
from ..common.view import Marks
from ..wording import printable
from . import cells, graph

TALLEST = 9


def palette_of(app: App[object]) -> Palette:
    return DARK if app.current_theme.dark else LIGHT


class Canvas(Static):
    """The characters themselves. It reports which cell the mouse is on."""

    class Pointed(Message):
        def __init__(self, name: str, clicked: bool) -> None:
            super().__init__()
            self.name, self.clicked = name, clicked

    def __init__(self) -> None:
        super().__init__()
        self.regions: dict[str, Region] = {}

    def on_mouse_move(self, event: events.MouseMove) -> None:
        self._point(event, clicked=False)

    def on_click(self, event: events.Click) -> None:
        self._point(event, clicked=True)

    def _point(self, event: events.MouseEvent, clicked: bool) -> None:
        for name, region in self.regions.items():
            if region.contains(event.x, event.y):
                self.post_message(self.Pointed(name, clicked))


class BoardView(ScrollableContainer, can_focus=False):
    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.canvas = Canvas()
        self._position: tuple[Scene | str, dict[str, Marks], int] = ("", {}, 0)
        self._drawn: object = None

    def compose(self) -> ComposeResult:
        yield self.canvas

    def show(self, referee: Referee | None, scene: Scene | None, marks: dict[str, Marks]) -> None:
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
        wanted = (self._position, palette, self.outer_size)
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
            lines = self._grid(scene, marks, mover, palette)
        self.canvas.update(Text("\n", no_wrap=True).join(lines))

    def _grid(
        self, scene: Scene, marks: dict[str, Marks], mover: int, palette: Palette
    ) -> list[Text]:
        margin = max((len(label) + 1 for label in scene.row_labels), default=0)
        top, muted = int(bool(scene.column_labels)), cells.css(palette.muted)
        width, height = size = self._cell_size(scene, margin, top)

        def gaps(index: int) -> int:
            """How many blocks end before a row or a column."""
            return index // scene.block if scene.block else 0

        lefts = [margin + column * width + gaps(column) for column in range(scene.width)]
        heading = ""
        for left, label in zip(lefts, scene.column_labels, strict=False):
            heading = heading.ljust(left) + label.center(width - (scene.look != "discs"))
        lines, places = [Text(printable(heading), muted)] * top, scene.by_place()
        for row in range(scene.height):
            if row > 0 and gaps(row) > gaps(row - 1):
                lines.append(Text())
            label = printable(scene.row_labels[row]) if row < len(scene.row_labels) else ""
            strip = [
                Text(f"{label * (y == (height - 1) // 2):>{margin - 1}} " if margin else "", muted)
                for y in range(height)
            ]
            for column, left in enumerate(lefts):
                patch = [Text(" " * width)] * height
                if cell := places.get((column, row)):
                    right, below = (places.get(at) for at in ((column + 1, row), (column, row + 1)))
                    joins = _is_joined(cell, right), _is_joined(cell, below)
                    mark = marks.get(cell.name, Marks())
                    patch = cells.draw(scene, cell, mark, mover, size, palette, joins)
                    self.canvas.regions[cell.name] = Region(left, len(lines), *size)
                for line, part in zip(strip, patch, strict=True):
                    line.append(" " * (column > 0 and gaps(column) > gaps(column - 1))).append_text(
                        part
                    )
            lines += strip
        return lines

    def _cell_size(self, scene: Scene, margin: int, top: int) -> tuple[int, int]:
        """The largest cells that fit and are about square; in a table, as wide as the words."""
        gaps = scene.height // scene.block - 1 if scene.block else 0
        across = (self.outer_size.width - margin - 1 - gaps) // scene.width
        down = (self.outer_size.height - top - gaps) // scene.height
        labels = (
            cell.piece.label if cell.piece else cell.label + cell.corner for cell in scene.cells
        )
        longest = max(map(len, labels))
        if scene.look == "table":
            longest = max([longest, *(len(g.key) for g in scene.gestures if g.key != ERASE)])
            return max(7, min(max(longest, 8) + 3, across)), max(1, min(down, 2))
        is_typed = any(gesture.key and gesture.cells for gesture in scene.gestures)
        narrowest = 3 if scene.look == "discs" else 4 if scene.block else longest + 4
        tallest = 5 if longest or is_typed else TALLEST
        height = max(1, min(down, (across - 1) // 2 + (across == 6), tallest))
        width = 2 * height + (1 if scene.look == "discs" else 2)
        return max(narrowest, min(max(width, 5 + is_typed), across)), height


def _is_joined(cell: Cell, other: Cell | None) -> bool:
    piece = cell.piece
    return bool(piece and other and piece is other.piece and piece.width * piece.height > 1)
