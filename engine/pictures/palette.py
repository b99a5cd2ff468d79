"""The colours of boards, in the terminal, the window and a page."""

from typing import NamedTuple

from ..scene import Cell, Piece, Scene

Color = tuple[int, int, int]


def rgb(code: str) -> Color:
    red, green, blue = bytes.fromhex(code)
    return red, green, blue


def blend(base: Color, tint: Color, amount: float) -> Color:
    red, green, blue = (round(a + (b - a) * amount) for a, b in zip(base, tint, strict=True))
    return red, green, blue


_MORE_SWATCHES = {
    "purple": rgb("9b6bdf"),
    "orange": rgb("f28c38"),
    "teal": rgb("1fb0b8"),
    "pink": rgb("f08bc0"),
    "lime": rgb("a5cf4c"),
    "brown": rgb("a1724e"),
    "indigo": rgb("5a5fd0"),
}


BLACK, WHITE = (0, 0, 0), (255, 255, 255)
STONES = {"black": rgb("1d1f25"), "white": rgb("f6f3ea")}

# What boards are made of is the same in both themes.
FELT, WOOD, DARK_WOOD = rgb("2a8557"), rgb("d9ab62"), rgb("5b3a22")
SQUARES = rgb("e2c593"), rgb("a8754a")
BAIZE, POINTS = rgb("2f6f55"), (rgb("cfae78"), rgb("b04a3a"))
GOLD, GLOW, GO_AHEAD, ALARM = rgb("ffc53d"), rgb("59c8ff"), rgb("39e08b"), rgb("f03e3e")
"""For marks on such a board: a move made or won, a choice, a hint and a capture."""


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
        return self.swatch((scene or Scene(())).color_of(seat))

    def swatch(self, name: str) -> Color:
        """Black and white are greyed where they would be lost against the background."""
        own = {"red": self.red, "yellow": self.yellow, "blue": self.blue, "green": self.green}
        own |= {"black": rgb("6b7488")} if self.is_dark else {"white": rgb("a39d8e")}
        own = STONES | own
        return own.get(name) or _MORE_SWATCHES.get(name, self.muted)

    def piece(self, scene: Scene, piece: Piece) -> Color:
        return self.swatch(piece.swatch) if piece.swatch else self.player(scene, piece.owner)

    def stone(self, scene: Scene, piece: Piece) -> Color:
        """The colour of a piece on a board of wood or cloth."""
        return STONES.get(piece.swatch or scene.color_of(piece.owner)) or self.piece(scene, piece)

    def lettering(self, scene: Scene, cell: Cell, ground: Color, is_entry: bool) -> Color:
        """What the player has entered stands out from what is given."""
        is_plain = not (cell.swatch or cell.accent or cell.is_given or scene.look == "table")
        return (
            blend(self.blue, self.text, 0.3 * self.is_dark)
            if is_entry and is_plain
            else ink(ground)
        )

    def ground(self, scene: Scene, cell: Cell) -> Color:
        """The colour of a tile."""
        if cell.swatch and scene.look == "nodes":
            return self.swatch(cell.swatch)
        if cell.accent == "conflict":
            return blend(self.tile, self.danger, 0.5)
        if cell.swatch or cell.accent == "goal":
            return blend(
                self.tile, self.swatch(cell.swatch or "green"), 0.5 if cell.swatch else 0.3
            )
        if cell.accent == "closed" and scene.look == "tiles":
            return self.background
        if cell.owner is not None:
            return blend(self.tile, self.player(scene, cell.owner), 0.7 + 0.3 * abs(cell.shade))
        return blend(
            self.tile, self.muted if cell.shade > 0 else self.danger, 0.36 * abs(cell.shade)
        )


def is_black_or_white(scene: Scene | None, seat: int) -> bool:
    """Such pieces need no emblem, for they differ without colour."""
    return bool(scene and scene.color_of(seat) in STONES)


def gold_on(ground: Color) -> Color:
    return GOLD if sum(ground) < 500 else blend(GOLD, BLACK, 0.35)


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
