"""A rectangle of coloured characters to draw on."""

import functools
from itertools import groupby

from rich.style import Style
from rich.text import Text
from textual.geometry import Region

from ...engine.pictures.palette import Color, ink
from .shapes import FINE, Block, quartered


def css(color: Color) -> str:
    return "#" + bytes(color).hex()


class Patch:
    def __init__(self, width: int, height: int, ground: Color) -> None:
        self.width, self.height = width, height
        self.rows = [[(" ", ink(ground), ground, False)] * width for _ in range(height)]

    def put(
        self,
        x: int,
        y: int,
        text: str,
        color: Color,
        ground: Color | None = None,
        bold: bool = False,
    ) -> None:
        for column, character in enumerate(text, start=x):
            if 0 <= column < self.width and 0 <= y < self.height:
                self.rows[y][column] = (character, color, ground or self.rows[y][column][2], bold)

    def fill(self, region: Region, ground: Color) -> None:
        for y in region.line_range:
            self.put(region.x, y, " " * region.width, ground, ground)

    def stamp(
        self, shape: str, width: int, height: int, color: Color, x: int = 0, y: int = 0
    ) -> None:
        for down, row in enumerate(quartered(shape, width, height)):
            self.put(x, y + down, row, color)

    def paint(self, x: int, y: int, shape: list[list[Block]], color: Color) -> None:
        for down, row in enumerate(shape, start=y):
            for across, block in enumerate(row, start=x):
                if block.dots and 0 <= across < self.width and 0 <= down < self.height:
                    ground = self.rows[down][across][2]
                    if block.dots.bit_count() == FINE * FINE:
                        self.put(across, down, " ", color, color)
                    elif block.is_reversed:
                        self.put(across, down, block.character, ground, color)
                    else:
                        self.put(across, down, block.character, color)

    def paste(self, other: "Patch", x: int, y: int) -> None:
        for down, row in enumerate(other.rows, start=y):
            for across, (character, color, ground, bold) in enumerate(row, start=x):
                self.put(across, down, character, color, ground, bold)

    def lines(self) -> list[Text]:
        return [
            Text.assemble(
                *(
                    ("".join(place[0] for place in run), _style(*look))
                    for look, run in groupby(row, key=lambda place: place[1:])
                )
            )
            for row in self.rows
        ]


@functools.lru_cache(maxsize=4096)
def _style(color: Color, ground: Color, bold: bool) -> Style:
    return Style(color=css(color), bgcolor=css(ground), bold=bold)
