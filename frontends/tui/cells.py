"""One cell of a board as rows of characters, at any size. Shapes are made of quarter blocks."""

import math

from ...engine.pictures.palette import Color, Palette, blend, ink
from ...engine.scene import Cell, Scene
from ..common.view import Marks
from ..wording import printable
from .patch import Patch

SIGNS = "●○▲△"
STONE_SIGNS = {"black": "●", "white": "◉"}
"""A hollow sign would be taken for a black stone."""
PIPS = {"1": "010", "2": "204", "3": "214", "4": "606", "5": "616", "6": "666"}
PIP_ROWS = {"0": "     ", "1": "  ●  ", "2": "●    ", "4": "    ●", "6": "●   ●"}
_RAISED = str.maketrans("0123456789ABCDEFG", "⁰¹²³⁴⁵⁶⁷⁸⁹ᴬᴮᶜᴰᴱᶠᴳ")


def sign(scene: Scene | None, seat: int) -> str:
    """The character that stands for a player."""
    if scene and scene.look == "marks":
        return "XO"[seat % 2]
    return STONE_SIGNS.get(scene.color_of(seat) if scene else "", SIGNS[seat % len(SIGNS)])


def cramped(value: str, width: int) -> str:
    """A move's value in few characters. It is rounded, never cut.

    >>> cramped("+.26", 3), cramped("-.26", 3), cramped("-5.7", 3), cramped("-123", 3)
    ('.26', '-.3', '-6', '-…')
    >>> cramped("62%", 3), cramped("62%", 2), cramped("W21", 2)
    ('62%', '62', 'W')
    """
    if len(value) <= width or not value.startswith(("+", "-")):
        return value if len(value) <= width else value[:-1] if value[-1] == "%" else value[0]
    number = float(value)
    ways = (
        value,
        value.lstrip("+"),
        f"{number:.1f}".replace("0.", ".") if abs(number) < 1 else value,
        f"{number:.0f}",
    )
    return next((way for way in ways if len(way) <= width), value[0] + "…")


def draw(
    scene: Scene,
    cell: Cell,
    marks: Marks,
    mover: int,
    size: tuple[int, int],
    palette: Palette,
    joins: tuple[bool, bool] = (False, False),
) -> Patch:
    """`joins` says whether the cell's piece goes on to the right, and downwards."""
    if scene.look == "discs":
        return _disc(scene, cell, marks, mover, size, palette)
    patch, (width, height) = _tile(scene, cell, marks, mover, size, palette), size
    if cell.piece and any(joins):
        body, rim = palette.piece(scene, cell.piece), height > 1 and not joins[1]
        for y in range(height) if joins[0] else ():
            patch.put(width - 1, y, "▀" if rim and y == height - 1 else "█", body)
        if joins[1] and height > 1:
            patch.put(0, height - 1, "█" * (width - 1), body)
    return patch


def _small_print(patch: Patch, cell: Cell, color: Color) -> None:
    """A caption in the corner, and pencil marks: in their places, or packed if room is short."""
    inner, rows = patch.width - 1, max(1, patch.height - 1)
    side, packed = math.isqrt(len(cell.pencil)), cell.pencil.replace(" ", "")
    if side and rows >= side and inner >= 2 * side - 1:
        lines = [" ".join(cell.pencil[n : n + side]) for n in range(0, side * side, side)]
    else:
        raised = packed.translate(_RAISED) if len(packed) <= rows * inner else "…"
        lines = [raised[n : n + inner] for n in range(0, len(raised), inner)]
    for y, line in enumerate(lines, start=(rows - len(lines)) // 2):
        patch.put((inner - len(line) + 1) // 2, y, line, color)
    if cell.corner:
        is_beside = patch.height < 3 and inner > len(cell.corner) + 3
        patch.put(int(is_beside), 0, printable(cell.corner), color)


def _disc(
    scene: Scene, cell: Cell, marks: Marks, mover: int, size: tuple[int, int], palette: Palette
) -> Patch:
    (width, height), hole, text = size, palette.background, ""
    if cell.piece:
        hole, text = palette.player(scene, cell.piece.owner), sign(scene, cell.piece.owner)
        text = f"★{text}★" if cell.accent == "winning" else f"({text})" if marks.last else text
        hole = blend(hole, (255, 255, 255), 0.45 * (cell.accent == "winning"))
    elif marks.cursor:
        hole, text = blend(hole, palette.player(scene, mover), 0.45), "▼"
    elif marks.legal:
        text = "·"
    elif cell.accent == "closed":
        hole, text = blend(hole, palette.frame, 0.6), "×"
    if marks.hinted:
        hole, text = blend(hole, palette.green, 0.6), "?"
    if marks.cursor and cell.piece:
        text = f"[{text[len(text) // 2]}]"
    text = marks.value or text
    patch = Patch(width, height, hole)
    if height > 2:
        patch.stamp("frame", width, height, palette.frame)
    else:
        for y in range(height):
            patch.put(0, y, "▌" + " " * (width - 2) + "▐", palette.frame)
            patch.put(0, y, "▄" * width * (y == 1), palette.frame)
    patch.put((width - len(text)) // 2, (height - 1) // 2, text, ink(hole), bold=True)
    return patch


def _tile(
    scene: Scene, cell: Cell, marks: Marks, mover: int, size: tuple[int, int], palette: Palette
) -> Patch:
    """The last column is a gap, and so is half of the top and bottom rows if there is room."""
    (width, height), inner = size, size[0] - 1
    ground = _ground(scene, cell, marks, mover, palette)
    patch, middle, color = Patch(width, height, ground), (height - 1) // 2, ink(ground)
    owner = cell.piece.owner if cell.piece else cell.owner
    text = printable(cell.piece.label if cell.piece else cell.label).strip()
    is_mark = scene.look == "marks" and cell.piece
    if cell.piece and cell.piece.swatch:
        text = printable(cell.piece.label)
    elif owner is not None:
        text = sign(scene, owner) + " " * (bool(text) and inner > len(text) + 5) + text
        color = palette.player(scene, owner) if is_mark and cell.accent != "winning" else color
    elif not text and (marks.legal or cell.accent == "pending"):
        text, color = "·" if marks.legal else "?", color if marks.cursor else palette.muted
    elif cell.accent == "closed":
        text, color = "▒" * (inner - 2), palette.muted
    elif not (marks.cursor or marks.hinted or marks.selected):
        color = palette.lettering(scene, cell, ground, bool(scene.block))
    if (
        not (text or cell.corner or cell.pencil)
        and height == 1
        and (scene.block or scene.look == "table")
    ):
        text, color = "·", palette.muted  # With no gap between rows, it shows where a cell is.
    text = text if len(text) <= inner else text[: inner - 1] + "…"
    if is_mark and height >= 5:
        patch.stamp(text, inner, height, color)
        text = ""
    if marks.value and (height < 3 or not cell.label):
        text, color = marks.value, palette.accent if ground == palette.tile else ink(ground)
    if height > 1:
        patch.put(0, height - 1, "▀" * inner, ground, palette.background)
    if marks.value and height > 2 and cell.label:
        patch.put((inner - len(marks.value)) // 2, middle - 1, marks.value, palette.accent)
    faint = blend(ground, ink(ground), 0.6)
    _small_print(patch, cell, palette.accent if marks.is_pencilled and cell.pencil else faint)
    shift = len(cell.corner) * (height < 3 and inner > len(cell.corner) + 3)
    is_bold = owner is not None or cell.is_given
    patch.put((inner + shift - len(text) + 1) // 2, middle, text, color, bold=is_bold)
    sides = sides_of(cell, marks)
    if sides:
        patch.put(0, middle, sides[0], ink(ground), bold=True)
        patch.put(inner - 1, middle, sides[1], ink(ground), bold=True)
    for y in range(height):
        patch.put(inner, y, " ", ground, palette.background)
    return patch


def _ground(scene: Scene, cell: Cell, marks: Marks, mover: int, palette: Palette) -> Color:
    ground = palette.ground(scene, cell)
    if cell.piece and (scene.look == "tiles" or cell.accent == "winning"):
        ground = palette.piece(scene, cell.piece)
    if marks.hinted or cell.accent == "pending":
        return blend(ground, palette.accent, 0.75)
    if cell.accent == "watched" and not cell.piece:
        return blend(ground, palette.accent, 0.35)
    if marks.threatened:
        return blend(ground, palette.text, 0.45)
    if marks.cursor or marks.selected:
        return blend(ground, palette.text, 0.3)
    is_own = cell.piece and cell.piece.swatch
    if marks.legal and (cell.piece or not cell.label) and scene.gestures and not is_own:
        return blend(ground, palette.player(scene, mover), 0.3)
    return ground


def sides_of(cell: Cell, marks: Marks) -> str:
    """Brackets that say without colour what is special about a cell."""
    reasons = (
        (marks.cursor, "[]"),
        (marks.threatened, "××"),
        (marks.selected, "«»"),
        (marks.hinted or cell.accent == "pending", "??"),
        (cell.accent == "winning", "★★"),
        (cell.accent == "conflict", "!!"),
        (marks.legal and cell.piece and cell.piece.width == cell.piece.height, "‹›"),
        (marks.last, "()"),
        (marks.captured, "··"),
    )
    return next((sides for applies, sides in reasons if applies), "")
