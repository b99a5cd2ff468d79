"""A board of tiles, marks or falling discs, or a table."""

from dataclasses import replace

from textual.geometry import Region

from ...engine.csp.puzzle import ERASE
from ...engine.scene import Cell
from ..common.motion import fallen
from ..common.view import Marks
from ..wording import printable
from . import cells
from .drawing import Drawing
from .patch import Patch

TALLEST = 9


class Grid(Drawing):
    def draw(self) -> Patch:
        scene, muted = self.scene, self.palette.muted
        margin = max((len(printable(label)) + 1 for label in scene.row_labels), default=0)
        top = int(bool(scene.column_labels))
        width, height = self.size = self._cell_size(margin, top)

        def gaps(index: int) -> int:
            """How many blocks end before a row or a column."""
            return index // scene.block if scene.block else 0

        lefts = [margin + column * width + gaps(column) for column in range(scene.width)]
        tops = [top + row * height + gaps(row) for row in range(scene.height)]
        patch = Patch(lefts[-1] + width, tops[-1] + height, self.palette.background)
        for left, label in zip(lefts, scene.column_labels, strict=False):
            patch.put(left, 0, printable(label).center(width - (scene.look != "discs")), muted)
        for y, label in zip(tops, scene.row_labels, strict=False):
            patch.put(0, y + (height - 1) // 2, printable(label).rjust(margin - 1), muted)
        for cell in scene.cells:
            self.regions[cell.name] = Region(lefts[cell.column], tops[cell.row], width, height)
        sprites = self.sprites()
        moving = [sprite for sprite in sprites if sprite.is_travelling]
        resting = {s.end.name: s.piece for s in sprites if not s.is_travelling and s.size > 0.3}
        if scene.look == "discs" or any(s.piece.width * s.piece.height > 1 for s in moving):
            moving, shown = [], self._falling()
        else:
            shown = [self._turning(replace(c, piece=resting.get(c.name))) for c in scene.cells]
        places = replace(scene, cells=shown).by_place()
        for (column, row), cell in places.items():
            right, below = (places.get(at) for at in ((column + 1, row), (column, row + 1)))
            joins = _is_joined(cell, right), _is_joined(cell, below)
            patch.paste(self._cell(cell, self.marks[cell.name], joins), lefts[column], tops[row])
        for sprite in moving:
            mark = self.marks[sprite.end.name] if sprite.is_carried else Marks()
            tile = self._cell(replace(sprite.end, piece=sprite.piece), mark)
            patch.paste(tile, *self.whereabouts(sprite))
        return patch

    def _cell(self, cell: Cell, mark: Marks, joins: tuple[bool, bool] = (False, False)) -> Patch:
        return cells.draw(self.scene, cell, mark, self.mover, self.size, self.palette, joins)

    def _turning(self, cell: Cell) -> Cell:
        """The square played changes hands first, and those that it conquers follow."""
        old = self.motion.was(cell)
        waits = old.owner is not None and self.motion.progress < 0.5
        return replace(cell, owner=old.owner) if waits else cell

    def _falling(self) -> list[Cell]:
        """The cells, with a new disc in the hole that it has fallen to so far."""
        shown = {(cell.column, cell.row): cell for cell in self.scene.cells}
        for cell in self.scene.cells if self.scene.look == "discs" else ():
            here = cell.column, cell.row
            hole = cell.column, round(cell.row * fallen(self.motion.progress))
            if cell.piece and not self.motion.was(cell).piece and hole != here and hole in shown:
                shown[here] = replace(shown[here], piece=None)
                shown[hole] = replace(shown[hole], piece=cell.piece)
        return [*shown.values()]

    def _cell_size(self, margin: int, top: int) -> tuple[int, int]:
        """The largest cells that fit and are about square; in a table, as wide as the words."""
        scene = self.scene
        gaps = scene.height // scene.block - 1 if scene.block else 0
        across = (self.room_across - margin - 1 - gaps) // scene.width
        down = (self.room_down - top - gaps) // scene.height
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
