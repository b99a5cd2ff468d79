"""A scene of nodes as characters. Its links are drawn in braille dots, two by four a character."""

import math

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
LONGEST_NAME = 12


def draw(
    scene: Scene, marks: dict[str, Marks], room: tuple[int, int], palette: Palette
) -> tuple[list[Text], dict[str, Region]]:
    """The lines, and where each node is. Many nodes get more than the room, which then scrolls."""
    names = {c.name: f"{c.label}:{c.corner}" if c.corner else c.label for c in scene.cells}
    names = {key: printable(name)[:LONGEST_NAME] for key, name in names.items()}
    pad, crowd = max(map(len, names.values())) // 2 + 4, math.sqrt(len(names))
    height = max(room[1] - 1, min(round(3.5 * crowd), 100))
    width = max(min(room[0] - 2, 4 * height + 2 * pad), min(round(10 * crowd), 300))
    centres = {
        cell.name: (
            pad + round((width - 1 - 2 * pad) * cell.column / max(1, scene.width - 1)),
            round((height - 1) * cell.row / max(1, scene.height - 1)),
        )
        for cell in scene.cells
    }
    patch, regions = Patch(width, height, palette.background), {}
    for link in scene.links:
        _line(patch, centres[link.source], centres[link.target], link, palette)
    for link in scene.links:
        _caption(
            patch,
            centres[link.source],
            centres[link.target],
            link,
            palette,
        )
    for cell in sorted(scene.cells, key=lambda cell: marks.get(cell.name, Marks()).cursor):
        (x, y), text = centres[cell.name], names[cell.name]
        regions[cell.name] = region = Region(x - len(text) // 2 - 1, y, len(text) + 2, 1)
        _node(patch, region, text, scene, cell, marks.get(cell.name, Marks()), palette)
    return patch.lines(), regions


Place = tuple[int, int]


def _line(patch: Patch, start: Place, end: Place, link: Link, palette: Palette) -> None:
    across, down = 2 * (end[0] - start[0]), 4 * (end[1] - start[1])
    steps = max(abs(across), abs(down))
    for step in range(steps):
        x = int(2 * start[0] + 1 + across * step / steps)
        y = int(4 * start[1] + 2 + down * step / steps)
        dots = max(ord(patch.rows[y // 4][x // 2][0]), BRAILLE) | DOTS[x % 2][y % 4]
        patch.put(x // 2, y // 4, chr(dots), palette.danger if link.is_conflict else palette.muted)


def _caption(patch: Patch, start: Place, end: Place, link: Link, palette: Palette) -> None:
    text, across, down = printable(link.label), end[0] - start[0], end[1] - start[1]
    if link.source == link.target:
        patch.put(start[0], abs(start[1] - 1), f"↻{text}", palette.text)
        return
    if link.is_directed:
        text += ARROWS[round(math.atan2(2 * down, across) / (math.pi / 4)) % 8]
    share = 0.66 if link.is_directed else 0.5
    x, y = round(start[0] + share * across), round(start[1] + share * down)
    patch.put(x - len(text) // 2, y, text, palette.text)


def _node(
    patch: Patch, at: Region, text: str, scene: Scene, cell: Cell, marks: Marks, palette: Palette
) -> None:
    ground = palette.piece(scene, cell.piece) if cell.piece else palette.ground(scene, cell)
    ground = blend(ground, palette.accent, 0.75 * marks.hinted)
    ground = blend(ground, palette.text, 0.3 * (marks.cursor or marks.selected))
    usual = "●●" if cell.piece else "★★" if cell.accent == "goal" else "‹›" if marks.legal else "  "
    left, right = sides_of(cell, marks) or usual
    patch.put(at.x, at.y, f"{left}{text}{right}", ink(ground), ground, bold=True)
