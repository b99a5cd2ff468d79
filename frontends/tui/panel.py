"""The texts beside and below the board."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

from ...engine.game import CHANCE
from ...engine.pictures.palette import Palette, blend, ink
from ...engine.scene import Scene
from ..common import view
from ..common.session import Session
from ..wording import printable
from .cells import PIP_ROWS, PIPS, sign
from .keybar import Linker
from .patch import css
from .vessels import EIGHTHS

SPINNER, GRAPH_ROWS = "◐◓◑◒", 4


def players(session: Session, palette: Palette, width: int) -> Text:
    lines = []
    for index, seat in enumerate(view.seats(session)):
        color = css(palette.player(session.scene, index))
        mark = sign(session.scene, index)
        line = Text.assemble(
            ("▸" if seat.to_move else " ", css(palette.accent)),
            (f"{mark} {seat.name * (mark != seat.name)}".strip() + " ", f"bold {color}"),
            (seat.occupant, "" if seat.to_move else css(palette.muted)),
        )
        line.truncate(width - len(seat.points) - 1, overflow="ellipsis", pad=True)
        lines.append(line.append(f" {seat.points}", "bold"))
    return Text("\n").join(lines)


def notes(scene: Scene | None, palette: Palette) -> Text:
    return Text("\n".join(map(printable, scene.notes if scene else ())), css(palette.muted))


def toss(fall: view.Toss | None, palette: Palette, tumble: int) -> Text:
    """A die or a coin, three lines high. While `tumble` counts down, it has not landed."""
    if fall is None:
        return Text("\n\n")
    lines = [Text(), Text(), Text()]
    for index, face in enumerate(fall.faces):
        if fall.kind == "coin":
            face = ("│", "( )", "(   )")[tumble % 3] if tumble else face
            rows, ground = ["", face, ""], palette.accent
        else:
            face = "351624"[(tumble + 2 * index) % 6] if tumble else face
            rows = [PIP_ROWS[row] for row in PIPS[face]] if face in PIPS else ["", face, ""]
            ground = (245, 247, 250) if palette.is_dark else palette.text
        for line, row in zip(lines, rows, strict=True):
            line.append(" ").append(f" {row:^5} ", f"bold {css(ink(ground))} on {css(ground)}")
    if not tumble and fall.kind == "die":
        lines[1].append(f"  rolled {fall.face}", css(palette.muted))
    return Text("\n").join(lines)


def thinking(session: Session, palette: Palette, width: int, link: Linker) -> Text:
    thought = view.thinking(session)
    filled = round(thought.share * width)
    first, rest = (css(palette.player(session.scene, seat)) for seat in (0, 1))
    bar = Text.assemble(("█" * filled, first), ("░" * (width - filled), rest))
    lines = [
        bar if thought.value and session.game.players[1:] else Text(),
        Text(thought.value),
        Text(thought.facts, css(palette.muted)),
    ]
    for move, label, moves in thought.lines:
        line = Text.assemble((f"{label:>4} " * bool(label), f"bold {css(palette.accent)}"), moves)
        if label:
            line.stylize(link(f"line {move}", partial(session.play, move)))
        lines.append(line)
    return Text("\n").join(lines)


def graph(
    found: view.Graph, session: Session, palette: Palette, width: int, go: Callable[[int], Any]
) -> Text:
    """The first player's share fills each column from below. Under it are the mistakes."""
    count, colors = len(found.points), [palette.player(session.scene, seat) for seat in (0, 1)]
    colors[1] = blend(palette.panel, colors[1], 0.45)
    lines = [Text() for _ in range(GRAPH_ROWS + 1)]
    for column in range(width):
        places = range(
            column * count // width, max((column + 1) * count // width, column * count // width + 1)
        )
        place = next((n for n in places if n in found.marks), places[0])
        height = GRAPH_ROWS * (1 + found.points[place]) / 2
        for row, line in enumerate(lines[:-1]):
            eighths = max(0, min(8, round(8 * (height - (GRAPH_ROWS - 1 - row)))))
            line.append(
                EIGHTHS[eighths], Style(color=css(colors[0]), bgcolor=css(colors[1])) + go(place)
            )
        is_first = (column - 1) * count // width != places[0] or not column
        mark = "▲" if found.place in places else "?" if place in found.marks else " "
        color = palette.danger if place in found.marks else palette.accent
        lines[-1].append(mark if is_first else " ", Style(color=css(color), bold=True) + go(place))
    return Text("\n").join(lines)


def entry(session: Session, move: view.Entry, palette: Palette) -> Text:
    mover = " " if move.mover == CHANCE else sign(session.scene, move.mover)
    return Text.assemble(
        (f"{move.number:>3} ", css(palette.muted)),
        (f"{mover} ", css(palette.player(session.scene, move.mover))),
        (
            move.text,
            css(
                palette.muted
                if move.is_undone
                else palette.blue
                if move.is_variation
                else palette.text
            ),
        ),
        (f" {move.remark}", css(palette.danger)),
        (f" {move.others}", css(palette.muted)),
    )


def buttons(names: list[str], marks: dict[str, view.Marks], palette: Palette, width: int) -> Text:
    """A line is broken only between two buttons."""
    text, used = Text(justify="center"), 0
    for name in names:
        mark = marks[name]
        ground = palette.accent if mark.cursor else blend(palette.tile, palette.green, mark.hinted)
        ground = palette.swatch(mark.swatch) if mark.swatch else ground
        label = f"{printable(name)} {mark.value}".strip()
        label = f" {label} " if len(names) < 8 else label
        label = f"[{label}]" if mark.cursor else f" {label} "
        color = ink(ground) if mark.legal or mark.value else palette.muted
        style = Style(color=css(color), bgcolor=css(ground), bold=True, meta={"button": name})
        gap = "\n" if used and used + 1 + cell_len(label) > width else " " * bool(used)
        used = cell_len(label) + (0 if gap == "\n" else used + len(gap))
        text.append(gap).append(label.replace(" ", "\u00a0"), style)
    return text
