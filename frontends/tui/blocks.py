"""Small boards of noughts and crosses, which make up a large one."""

from dataclasses import replace

from textual.geometry import Region

from ...engine.pictures.palette import Color, blend, ink
from ...engine.scene import Cell, Scene
from ..common.view import Block, blocks_of
from ..wording import printable
from .cells import cramped, sides_of, sign
from .drawing import Drawing
from .patch import Patch

MARGIN = 3
TALL_MARKS = {"X": ("▀▄ ▄▀", " ▄▀▄ ", "▀   ▀"), "O": ("▄▀▀▀▄", "█   █", " ▀▀▀ ")}


def fits(scene: Scene, room: tuple[int, int], size: tuple[int, int] = (3, 1)) -> bool:
    """Whether there is room for cells of this size, with lines between them."""
    width = MARGIN + scene.width * (size[0] + 1) + 3 * (scene.width // scene.block)
    return width <= room[0] and scene.height * (size[1] + 1) <= room[1]


class Blocks(Drawing):
    def draw(self) -> Patch:
        scene, muted = self.scene, self.palette.muted
        is_large = fits(scene, (self.room_across, self.room_down), (7, 3))
        width, height = (7, 3) if is_large else (3, 1)
        lefts = [MARGIN + n * (width + 1) + 3 * (n // scene.block) for n in range(scene.width)]
        tops = [1 + n * (height + 1) for n in range(scene.height)]
        self.patch = patch = Patch(
            lefts[-1] + width + 1, tops[-1] + height, self.palette.background
        )
        for left, label in zip(lefts, scene.column_labels, strict=False):
            patch.put(left, 0, printable(label).center(width), muted)
        for top, label in zip(tops, scene.row_labels, strict=False):
            patch.put(0, top + height // 2, printable(label), muted)
        for cell in scene.cells:
            self.regions[cell.name] = Region(lefts[cell.column], tops[cell.row], width, height)
        for block in blocks_of(scene, self.marks):
            self._small_board(block)
        return patch

    def _small_board(self, block: Block) -> None:
        palette, patch, cells = self.palette, self.patch, block.cells
        area = Region.from_union([self.regions[cell.name] for cell in cells])
        is_new = self.motion.was(cells[0]).owner is None and self.motion.progress < 0.7
        if block.owner is not None and not is_new:
            self._large_mark(area, block.owner, cells)
            return
        ground = blend(palette.tile, palette.accent, 0.2) if block.is_open else palette.panel
        line = palette.accent if block.is_open else blend(ground, palette.muted, 0.5)
        patch.fill(area.grow((0, 1, 0, 1)), ground)
        for cell in cells:
            region = self.regions[cell.name]
            across, down, crossing = "═║╬" if block.is_open else "─│┼"
            has_right, has_below = region.right < area.right, region.bottom < area.bottom
            for y in region.line_range if has_right else ():
                patch.put(region.right, y, down, line)
            if has_below:
                patch.put(
                    region.x, region.bottom, across * region.width + crossing * has_right, line
                )
            self._cell(cell, ground)

    def _large_mark(self, area: Region, owner: int, cells: list[Cell]) -> None:
        color, mark = self.palette.player(self.scene, owner), sign(self.scene, owner)
        ground = blend(self.palette.panel, color, 0.16)
        if all(cell.accent == "winning" for cell in cells):
            ground, color = color, ink(color)
        self.patch.fill(area.grow((0, 1, 0, 1)), ground)
        self.patch.stamp(f"large {mark}", area.width, area.height, color, *area.offset)
        for cell in cells:
            if self.marks[cell.name].cursor:
                self._cell(cell, ground)

    def _cell(self, cell: Cell, ground: Color) -> None:
        palette, patch = self.palette, self.patch
        region, mark = self.regions[cell.name], self.marks[cell.name]
        ground = blend(ground, palette.green, 0.6 * mark.hinted)
        ground = blend(ground, palette.text, 0.25 * mark.cursor)
        if cell.piece and not self.motion.was(cell).piece:  # A new mark flashes.
            ground = blend(ground, palette.accent, round(1 - self.motion.progress, 1))
        patch.fill(region, ground)
        x, y = region.x + region.width // 2, region.y + region.height // 2
        if cell.piece:
            color = palette.player(self.scene, cell.piece.owner)
            shape = sign(self.scene, cell.piece.owner)
            if region.height > 1:
                for down, line in enumerate(TALL_MARKS[shape], start=y - 1):
                    patch.put(x - 2, down, line, color, bold=True)
            else:
                patch.put(x, y, shape, color, bold=True)
        if mark.value:
            value = cramped(mark.value, region.width)
            patch.put(x - len(value) // 2, y, value, palette.accent)
        elif sides := sides_of(replace(cell, accent=None), mark):
            patch.put(region.x, y, sides[0], ink(ground), bold=True)
            patch.put(region.right - 1, y, sides[1], ink(ground), bold=True)
