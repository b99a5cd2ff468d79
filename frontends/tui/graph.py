"""A scene of nodes as characters. Its links are drawn in braille dots, two by four a character."""

import math
from collections.abc import Iterable
from itertools import product

from rich.text import Text
from textual.geometry import Region

from ...engine.pictures.palette import Palette, blend, ink
from ...engine.scene import Cell, Link, Scene
from ..common.view import Marks
from ..wording import printable
from .cells import sides_of
from .patch import Patch

BRAILLE = 0x2800
DOTS = ((1, 2, 4, 64), (8, 16, 32, 128))
ARROWS = "→↘↓↙←↖↑↗"
LONGEST_NAME, SHORT = 12, 2

Place = tuple[int, int]


def draw(
    scene: Scene, marks: dict[str, Marks], room: tuple[int, int], palette: Palette
) -> tuple[list[Text], dict[str, Region]]:
    """The lines, and where each node is. Many nodes get more than the room, which then scrolls."""
    names = {cell.name: _name(cell) for cell in scene.cells}
    pad, crowd = max(map(len, names.values())) // 2 + 1, math.sqrt(len(names))
    height = max(min(room[1], 7 * round(crowd) + 8), min(round(3.5 * crowd), 100))
    width = max(min(room[0] - 1, 5 * height + 2 * pad), min(round(9 * crowd), 300))
    top = int(any(len(cell.corner) > SHORT for cell in scene.cells) and height > 12)
    patch, space, regions = Patch(width, height, palette.background), Space(width, height), {}
    for cell in scene.cells:
        x = pad + round(
            (width - 1 - 2 * pad) * (cell.column / (scene.width - 1) if scene.width > 1 else 0.5)
        )
        y = top + round((height - 1 - top) * cell.row / max(1, scene.height - 1))
        length = len(names[cell.name]) + 2
        regions[cell.name] = space.nearest(x - length // 2, y, length)
    centres = {name: (at.x + at.width // 2, at.y) for name, at in regions.items()}
    for link in sorted(scene.links, key=lambda link: link.is_taken):
        _line(patch, centres[link.source], centres[link.target], link, palette)
    for cell in scene.cells:
        x, y = centres[cell.name]
        spots = [(x - len(cell.corner) // 2, y + way) for way in (-1, 1)]
        if len(cell.corner) > SHORT and (at := space.first_free(spots, len(cell.corner))):
            patch.put(at.x, at.y, printable(cell.corner), palette.accent)
    for link in scene.links:
        _caption(patch, space, centres[link.source], centres[link.target], link, palette)
    for cell in scene.cells:
        mark = marks.get(cell.name, Marks())
        _node(patch, regions[cell.name], names[cell.name], scene, cell, mark, palette)
    return patch.lines(), regions


def _name(cell: Cell) -> str:
    """A short caption joins the name. A longer one goes above it, if there is room."""
    name = printable(cell.label)[:LONGEST_NAME]
    return f"{name}:{printable(cell.corner)}" if 0 < len(cell.corner) <= SHORT else name


class Space:
    """Which characters have text on them, so that no two texts run together."""

    def __init__(self, width: int, height: int) -> None:
        self.bounds, self.taken = Region(0, 0, width, height), set[Place]()

    def first_free(self, spots: Iterable[Place], length: int) -> Region | None:
        for x, y in spots:
            is_free = self.taken.isdisjoint((column, y) for column in range(x - 1, x + length + 1))
            if is_free and self.bounds.contains_region(region := Region(x, y, length, 1)):
                self.taken.update((column, y) for column in range(x, x + length))
                return region
        return None

    def nearest(self, x: int, y: int, length: int) -> Region:
        spots = ((x + across, y + down) for across, down in _NEARBY)
        return self.first_free(spots, length) or Region(max(0, x), y, length, 1)


_NEARBY = sorted(product(range(-12, 13), range(-4, 5)), key=lambda at: abs(at[0]) + 3 * abs(at[1]))


def _line(patch: Patch, start: Place, end: Place, link: Link, palette: Palette) -> None:
    across, down = 2 * (end[0] - start[0]), 4 * (end[1] - start[1])
    steps = max(abs(across), abs(down))
    color = palette.danger if link.is_conflict else palette.blue if link.is_taken else palette.muted
    for step in range(steps):
        x = int(2 * start[0] + 1 + across * step / steps)
        y = int(4 * start[1] + 2 + down * step / steps)
        dots = max(ord(patch.rows[y // 4][x // 2][0]), BRAILLE) | DOTS[x % 2][y % 4]
        patch.put(x // 2, y // 4, chr(dots), color)


def _caption(
    patch: Patch, space: Space, start: Place, end: Place, link: Link, palette: Palette
) -> None:
    text, across, down = printable(link.label), end[0] - start[0], end[1] - start[1]
    if link.source == link.target:
        text, spots = f"↻{text}", [(start[0], start[1] + way) for way in (-1, 1)]
    else:
        text += ARROWS[round(math.atan2(2 * down, across) / (math.pi / 4)) % 8] * link.is_directed
        shares = (0.66, 0.55, 0.75, 0.45) if link.is_directed else (0.5, 0.4, 0.6, 0.3, 0.7)
        along = [
            (round(start[0] + s * across) - len(text) // 2, round(start[1] + s * down))
            for s in shares
        ]
        spots = [(x + right, y + lower) for right, lower in _NEARBY[:11] for x, y in along]
    if text and (at := space.first_free(spots, len(text))):
        patch.put(at.x, at.y, text, palette.blue if link.is_taken else palette.text)


def _node(
    patch: Patch, at: Region, text: str, scene: Scene, cell: Cell, marks: Marks, palette: Palette
) -> None:
    ground = palette.piece(scene, cell.piece) if cell.piece else palette.ground(scene, cell)
    ground = blend(ground, palette.accent, 0.75 * marks.hinted or 0.3 * (cell.accent == "watched"))
    ground = blend(ground, palette.text, 0.3 * (marks.cursor or marks.selected))
    usual = "●●" if cell.piece else "★★" if cell.accent == "goal" else "‹›" if marks.legal else "  "
    left, right = sides_of(cell, marks) or usual
    patch.put(at.x, at.y, f"{left}{text}{right}", ink(ground), ground, bold=True)
