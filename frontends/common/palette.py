"""The colours of both front ends."""

from typing import NamedTuple

from ...engine.scene import Cell, Scene

Color = tuple[int, int, int]


def rgb(code: str) -> Color:
    red, green, blue = bytes.fromhex(code)
    return red, green, blue


def blend(base: Color, tint: Color, amount: float) -> Color:
    red, green, blue = (round(a + (b - a) * amount) for a, b in zip(base, tint, strict=True))
    return red, green, blue


class Palette(NamedTuple):
    is_dark: bool
    background: Color
    panel: Color
    tile: Color
    frame: Color
    text: Color
    muted: Color
    accent: Color
    danger: Color
    red: Color
    yellow: Color
    blue: Color
    green: Color

    def player(self, scene: Scene | None, seat: int) -> Color:
        names = (scene or Scene(())).colors
        known = {"red": self.red, "yellow": self.yellow, "blue": self.blue, "green": self.green}
        return known.get(names[seat % len(names)], self.muted)

    def ground(self, scene: Scene, cell: Cell) -> Color:
        """The colour of a tile."""
        if cell.owner is not None:
            return blend(self.tile, self.player(scene, cell.owner), 0.7 + 0.3 * abs(cell.shade))
        return blend(
            self.tile, self.muted if cell.shade > 0 else self.danger, 0.36 * abs(cell.shade)
        )


def ink(ground: Color) -> Color:
    """A colour for text that can be read on another."""
    red, green, blue = ground
    return (20, 24, 33) if 0.3 * red + 0.59 * green + 0.11 * blue > 150 else (245, 247, 250)


DARK = Palette(
    True,
    *map(rgb, ["12161f", "1b212e", "283144", "24449c", "e8ecf4", "8791a7", "f0b654", "ff6b6b"]),
    *map(rgb, ["ee5253", "fcd148", "3f86f2", "23a36a"]),
)
LIGHT = Palette(
    False,
    *map(rgb, ["f7f5f0", "ebe7de", "dfdacd", "2f5bd0", "20242e", "69707f", "b86e00", "c92a2a"]),
    *map(rgb, ["dc3b3d", "e8ac00", "2466d9", "178551"]),
)
