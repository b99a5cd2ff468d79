"""A scene as SVG, for web pages and notebooks.

What is neutral is drawn in the colour of the text around it, so one picture suits a light page and
a dark one. Users' text gets in only through `_text`, which escapes it.
"""

import functools
import html
import math
from collections.abc import Iterator
from typing import NamedTuple

from ..scene import Cell, Link, Scene
from ..words import printable
from .palette import BAIZE, FELT, LIGHT, POINTS, SQUARES, STONES, WOOD, Color, ink

SIDE = 50
"""Of a cell."""
HEX_PITCH, TABLE_WIDTH, POINT_LENGTH, SEAM = 43.5, 130, 210, 7
_ROUND_LOOKS = ("stones", "crossings", "checks", "hexes")


class Drawing(NamedTuple):
    view_box: str
    parts: list[str]
    """Positions of one game have most of these in common, so a page need hold each only once."""


class _Style(NamedTuple):
    look: str
    colors: tuple[str, ...]
    block: int


def svg_of(scene: Scene, height: int = 320) -> str:
    """A picture that is at most so many pixels high."""
    view_box, parts = drawing_of(scene)
    *_, across, down = map(float, view_box.split())
    scale = min(1.1, height / down)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view_box}" role="img" '
        f'width="{across * scale:.0f}" style="max-width:100%" {TEXT_STYLE}>{"".join(parts)}</svg>'
    )


TEXT_STYLE = 'font-family="system-ui,sans-serif" text-anchor="middle" fill="currentColor"'


def drawing_of(scene: Scene, is_labelled: bool = True) -> Drawing:
    if scene.look == "nodes":
        return _graph(scene)
    if scene.look == "vessels":
        return _vessels(scene)
    style = _Style(scene.look, tuple(scene.colors), scene.block)
    right, bottom = _centre(style, scene.width - 1, scene.height - 1)
    half = TABLE_WIDTH / 2 if scene.look == "table" else SIDE / 2
    right, bottom = (
        right + half,
        2 * POINT_LENGTH + 20 if scene.look == "points" else bottom + SIDE / 2,
    )
    parts = [*_ground(scene, style, right, bottom), *(_cell(style, cell) for cell in scene.cells)]
    parts += [_piece(style, cell) for cell in scene.cells if cell.piece]
    left = top = rim = 34 if scene.look == "hexes" else 24 if scene.look == "points" else 5
    if is_labelled:
        parts += _labels(scene, style, rim)
        left += 9 * max(map(len, scene.row_labels), default=-1) + 9
        top += 22 * bool(scene.column_labels)
    return Drawing(f"{-left:g} {-top:g} {right + left + rim:g} {bottom + top + rim:g}", parts)


def _css(color: Color) -> str:
    return "#" + bytes(color).hex()


def _text(
    x: float, y: float, text: str, size: float, color: Color | None = None, more: str = ""
) -> str:
    if not text.strip():
        return ""
    more += f' fill="{_css(color)}"' if color else ""
    words = html.escape(printable(text))
    return f'<text x="{x:g}" y="{y + 0.35 * size:.1f}" font-size="{size:.3g}"{more}>{words}</text>'


def _rect(x: float, y: float, width: float, height: float, more: str) -> str:
    """By its middle."""
    corner = f'x="{x - width / 2:g}" y="{y - height / 2:g}"'
    return f'<rect {corner} width="{width:g}" height="{height:g}" {more}/>'


def _centre(style: _Style, column: float, row: float) -> tuple[float, float]:
    if style.look == "hexes":
        return SIDE * (column + row / 2 + 0.5), HEX_PITCH * row + SIDE / 2
    gaps = [SEAM * (max(n, 0) // style.block) if style.block else 0 for n in (column, row)]
    width = TABLE_WIDTH if style.look == "table" else SIDE
    return width * (column + 0.5) + gaps[0], SIDE * (row + 0.5) + gaps[1]


def _ground(scene: Scene, style: _Style, right: float, bottom: float) -> Iterator[str]:
    grounds = {"discs": LIGHT.frame, "stones": FELT, "crossings": WOOD, "points": BAIZE}
    if color := (grounds | {"checks": SQUARES[0]}).get(scene.look):
        yield _rect(right / 2, bottom / 2, right + 8, bottom + 8, f'rx="7" fill="{_css(color)}"')
    if scene.look == "hexes" and scene.has_goals:
        far, low = scene.width - 0.4, scene.height - 0.4
        ends = [
            _centre(style, *end) for end in ((-0.6, -0.6), (far, -0.6), (far, low), (-0.6, low))
        ]
        for width in (20, 17):
            for side, (start, end) in enumerate(zip(ends, ends[1:] + ends[:1], strict=True)):
                paint = "#888" if width == 20 else _css(_color(style, side % 2))
                line = "M{:g} {:g}L{:g} {:g}".format(*start, *end)
                pen = f'stroke="{paint}" stroke-width="{width}" stroke-linecap="round"'
                yield f'<path d="{line}" {pen}/>'


def _labels(scene: Scene, style: _Style, rim: float) -> Iterator[str]:
    size, faint = max(14, 1.5 * scene.width), ' opacity=".6"'
    for column, label in enumerate(scene.column_labels):
        x, _ = _centre(style, column, -1.3 * (scene.look == "hexes"))
        yield _text(x, -rim - 10, label, size, None, faint)
    for row, label in enumerate(scene.row_labels):
        x, y = _centre(style, 0, row)
        x = x - SIDE - 18 if scene.look == "hexes" else -rim - 5
        yield _text(x, y, label, size, None, f'{faint} text-anchor="end"')


def _color(style: _Style, seat: int) -> Color:
    name = Scene((), colors=style.colors).color_of(seat)
    return STONES.get(name) or LIGHT.swatch(name)


@functools.lru_cache(maxsize=8192)
def _cell(style: _Style, cell: Cell) -> str:
    """All but its piece."""
    x, y = _centre(style, cell.column, cell.row)
    if style.look == "points":
        return _point(cell, x)
    if style.look == "discs":
        return f'<circle cx="{x:g}" cy="{y:g}" r="21" fill="#f7f5f0"/>'
    if style.look not in _ROUND_LOOKS:
        return _tile(style, cell, x, y)
    if style.look == "hexes":
        outline = f"M{x:g} {y - 29:g}l25 14.5v29l-25 14.5l-25-14.5v-29z"
        return f'<path d="{outline}" fill="{_css(WOOD)}" stroke="#0006"/>'
    if style.look == "crossings":
        return f'<path d="M{x - 25:g} {y:g}h50M{x:g} {y - 25:g}v50" stroke="#0008"/>'
    if style.look == "stones":
        return _rect(x, y, SIDE, SIDE, 'fill="none" stroke="#0006"')
    square = _rect(x, y, SIDE, SIDE, f'fill="{_css(SQUARES[(cell.column + cell.row) % 2])}"')
    return square + _text(x - 17, y - 18, cell.corner, 10, (255, 255, 255))


def _tile(style: _Style, cell: Cell, x: float, y: float) -> str:
    width, lettering = (TABLE_WIDTH if style.look == "table" else SIDE) - 4, None
    paint = f'fill-opacity="{0.1 + 0.12 * max(cell.shade, 0):.2f}"'
    if cell.accent == "conflict" or cell.shade < 0:
        paint = (
            f'fill="{_css(LIGHT.danger)}" fill-opacity="{-0.35 * min(cell.shade, 0) or 0.45:.2f}"'
        )
    elif cell.owner is not None:
        lettering = ink(_color(style, cell.owner))
        paint = f'fill="{_css(_color(style, cell.owner))}"' + ' fill-opacity=".3"' * (
            style.look == "marks"
        )
    elif cell.swatch or cell.accent == "goal":
        paint = f'fill="{_css(LIGHT.swatch(cell.swatch or "green"))}" fill-opacity=".45"'
    elif cell.accent == "closed":
        paint = 'fill-opacity=".03"'
    if cell.accent in ("pending", "winning", "watched"):
        paint += f' stroke="{_css(LIGHT.yellow)}" stroke-width="3"'
    parts = [_rect(x, y, width, SIDE - 4, f'rx="6" {paint}')]
    size = min(24 if style.look != "table" else 18, 1.6 * width / max(1, len(cell.label)))
    is_entry = style.block and not cell.is_given and cell.owner is None
    weight = ' font-weight="600"' * (cell.is_given or cell.owner is not None)
    if cell.accent == "closed" and not cell.label:
        parts.append(_text(x, y, "×", 24, None, ' opacity=".35"'))
    parts.append(_text(x, y, cell.label, size, LIGHT.blue if is_entry else lettering, weight))
    parts.append(
        _text(x - width / 2 + 4, y - 16, cell.corner, 11, lettering, ' text-anchor="start"')
    )
    side = math.isqrt(len(cell.pencil))
    for place, mark in enumerate(cell.pencil):
        across, down = (42 * ((n + 0.5) / side - 0.5) for n in (place % side, place // side))
        parts.append(_text(round(x + across, 1), y + down, mark, 38 / side, None, ' opacity=".7"'))
    return "".join(parts)


def _point(cell: Cell, x: float) -> str:
    base, way = (0, 1) if cell.row == 0 else (2 * POINT_LENGTH + 20, -1)
    if cell.label:
        return _rect(x, base + way * POINT_LENGTH / 2, SIDE - 6, POINT_LENGTH, 'fill="#0004"')
    outline, paint = (
        f"M{x - 24:g} {base}h48l-24 {way * POINT_LENGTH}z",
        POINTS[(cell.column + cell.row) % 2],
    )
    return f'<path d="{outline}" fill="{_css(paint)}"/>' + _text(
        x, base - way * 15, cell.corner, 17
    )


@functools.lru_cache(maxsize=8192)
def _piece(style: _Style, cell: Cell) -> str:
    assert cell.piece
    piece, (x, y) = cell.piece, _centre(style, cell.column, cell.row)
    color = LIGHT.swatch(piece.swatch) if piece.swatch else _color(style, piece.owner)
    if style.look == "marks":
        pen = f'fill="none" stroke="{_css(color)}" stroke-width="6" stroke-linecap="round"'
        if piece.owner % 2:
            return f'<circle cx="{x:g}" cy="{y:g}" r="13" {pen}/>'
        return f'<path d="M{x - 12:g} {y - 12:g}l24 24m0-24l-24 24" {pen}/>'
    edge = (
        f'stroke="{_css(LIGHT.danger)}" stroke-width="4"'
        if cell.accent == "winning"
        else 'stroke="#0006"'
    )
    paint, label = f'fill="{_css(color)}" {edge}', piece.label
    if style.look in (*_ROUND_LOOKS, "discs", "points"):
        heights = [y]
        if style.look == "points":
            base, way = (0, 1) if cell.row == 0 else (2 * POINT_LENGTH + 20, -1)
            heights = [base + way * (21 + 41 * level) for level in range(min(piece.count, 5))]
            y, label = heights[-1], str(piece.count) * (piece.count > 5)
        body = "".join(f'<circle cx="{x:g}" cy="{at:g}" r="20.5" {paint}/>' for at in heights)
    else:
        x, y = x + SIDE * (piece.width - 1) / 2, y + SIDE * (piece.height - 1) / 2
        body = _rect(x, y, SIDE * piece.width - 9, SIDE * piece.height - 9, f'rx="8" {paint}')
        label = label or "●◆▲■"[piece.owner % 4] * (not piece.swatch)
    size = min(22, 64 * piece.width / max(1, len(label)))
    return body + _text(x, y, label, size, ink(color), ' font-weight="600"')


def _vessels(scene: Scene) -> Drawing:
    parts = []
    for place, cell in enumerate(cell for cell in scene.cells if cell.size):
        x, height = 40 + 80 * place, 150 * max(cell.size, 0.06)
        water = height * cell.shade
        parts.append(_rect(x, 180 - water / 2, 60, water, f'fill="{_css(LIGHT.blue)}"'))
        pen = f'stroke="{_css(LIGHT.green) if cell.accent else "currentColor"}" stroke-width="4"'
        parts.append(f'<path d="M{x - 30} {180 - height:g}V180h60v{-height:g}" fill="none" {pen}/>')
        parts += [_text(x, 166 - height, cell.label, 20), _text(x, 198, cell.corner, 20)]
    return Drawing(f"0 0 {20 * len(parts)} 212", parts)


def _graph(scene: Scene) -> Drawing:
    reach = 150 * math.sqrt(len(scene.cells)) / max(scene.width, scene.height)
    across = 1.15 * reach
    places = {c.name: (round(c.column * across), round(c.row * reach)) for c in scene.cells}
    pairs, style = (
        {(link.source, link.target) for link in scene.links},
        _Style("nodes", tuple(scene.colors), 0),
    )
    parts = [
        _link(link, places[link.source], places[link.target], (link.target, link.source) in pairs)
        for link in scene.links
    ]
    parts += [_node(style, cell, *places[cell.name]) for cell in scene.cells]
    pad = max(_node_width(cell) for cell in scene.cells) / 2 + 30
    return Drawing(
        f"{-pad:g} -44 {scene.width * across + 2 * pad:.0f} {scene.height * reach + 72:.0f}", parts
    )


def _node_width(cell: Cell) -> float:
    return max(34, 10 * len(cell.label[:16]) + 16)


@functools.lru_cache(maxsize=8192)
def _link(link: Link, start: tuple[int, int], end: tuple[int, int], has_twin: bool) -> str:
    pen = 'stroke="currentColor" stroke-opacity=".35" stroke-width="2"'
    if link.is_conflict or link.is_taken:
        pen = f'stroke="{_css(LIGHT.danger if link.is_conflict else LIGHT.blue)}" stroke-width="5"'
    if start == end:
        x, y = start[0] + 18, start[1] - 18
        return f'<circle cx="{x}" cy="{y}" r="13" fill="none" {pen}/>' + _text(
            x + 20, y - 8, link.label, 15
        )
    a, b = complex(*start), complex(*end)
    way = (b - a) / abs(b - a)
    a, b = a + 6j * way * has_twin, b + 6j * way * has_twin
    outline = f"M{a.real:.0f} {a.imag:.0f}L{b.real:.0f} {b.imag:.0f}"
    if link.is_directed:
        tip = a + 0.72 * (b - a)
        wings = [tip - way * (11 + 6j), tip, tip - way * (11 - 6j)]
        outline += "M" + "L".join(f"{point.real:.0f} {point.imag:.0f}" for point in wings)
    label = (a + b) / 2 + 13j * way
    caption = _text(round(label.real), label.imag, link.label, 15, None, ' opacity=".75"')
    return f'<path d="{outline}" fill="none" {pen}/>{caption}'


@functools.lru_cache(maxsize=8192)
def _node(style: _Style, cell: Cell, x: int, y: int) -> str:
    color = LIGHT.swatch(cell.swatch) if cell.swatch else LIGHT.tile
    color = _color(style, cell.piece.owner) if cell.piece else color
    rims = {"conflict": LIGHT.danger, "watched": LIGHT.yellow, "goal": LIGHT.green}
    rim = f' stroke="{_css(rims[cell.accent])}" stroke-width="4"' if cell.accent in rims else ""
    body = _rect(x, y, _node_width(cell), 32, f'rx="16" fill="{_css(color)}"{rim}')
    label = _text(x, y, cell.label[:16], 17, ink(color), ' font-weight="600"')
    return body + label + _text(x, y - 27, cell.corner, 16, None, ' font-weight="600"')
