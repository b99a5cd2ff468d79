"""Buckets in a row, between a tap and a drain."""

from textual.geometry import Region

from ...engine.pictures.palette import Color, blend, ink
from ...engine.scene import Cell
from ..wording import printable
from .cells import sides_of
from .drawing import Drawing
from .patch import Patch

EIGHTHS = " ▁▂▃▄▅▆▇█"
TAP = ("━━┳━┓", "    ┃", "    ╏")
DRAIN = ("╲   ╱", " ╲ ╱ ", " ┃ ┃ ")


class Vessels(Drawing):
    def draw(self) -> Patch:
        cells = self.scene.cells
        pitch = max(6, min(16, (self.room_across - 1) // len(cells)))
        self.depth = max(3, min(16, self.room_down - 4))
        patch = Patch(pitch * len(cells), self.depth + 3, self.palette.background)
        for cell in cells:
            self.regions[cell.name] = region = Region(cell.column * pitch, 0, pitch, patch.height)
            mark, color = self.marks[cell.name], self._color(cell)
            if cell.size:
                self._bucket(patch, region, cell, color)
            else:
                top = 0 if cell.column == 0 else self.depth - 1
                for y, row in enumerate(TAP if cell.column == 0 else DRAIN, start=top):
                    patch.put(region.x + (pitch - 5) // 2, y, row, color)
            left, right = sides_of(cell, mark) or "  "
            name = f"{left}{printable(cell.corner or cell.label)}{right}"
            patch.put(region.x + (pitch - len(name)) // 2, self.depth + 2, name, color, bold=True)
        return patch

    def _color(self, cell: Cell) -> Color:
        mark, palette = self.marks[cell.name], self.palette
        if mark.hinted or cell.accent == "winning":
            return palette.green
        return palette.accent if mark.selected else palette.text if mark.cursor else palette.muted

    def _bucket(self, patch: Patch, region: Region, cell: Cell, color: Color) -> None:
        rows, inner, old = (
            max(1, round(self.depth * cell.size)),
            region.width - 4,
            self.motion.was(cell),
        )
        level = rows * (old.shade + (cell.shade - old.shade) * self.motion.progress)
        water, left = blend(self.palette.blue, self.palette.background, 0.15), region.x + 1
        for row in range(rows):
            eighths = max(0, min(8, round(8 * (level - row)))) or int(row == 0 and level > 0)
            patch.put(left, self.depth - row, f"┃{' ' * inner}┃", color)
            if eighths == 8:
                patch.put(left + 1, self.depth - row, " " * inner, water, water)
            else:
                patch.put(left + 1, self.depth - row, EIGHTHS[eighths] * inner, water)
        patch.put(left, self.depth + 1, f"┗{'━' * inner}┛", color)
        label = printable(cell.label)
        x = region.x + (region.width - len(label)) // 2
        patch.put(x, self.depth - rows, label, ink(self.palette.background), bold=True)
