"""The texts beside and below the board."""

from rich.style import Style
from rich.text import Text

from ...engine.game import CHANCE
from ...engine.pictures.palette import Palette, blend, ink
from ...engine.scene import Scene
from ..common import view
from ..common.session import Session
from ..wording import printable
from .cells import PIP_ROWS, PIPS, sign
from .patch import css

SPINNER = "◐◓◑◒"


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
    looks = {True: ("✓", palette.green), False: ("✗", palette.danger), None: ("·", palette.text)}
    lines = [Text(printable(note), css(palette.muted)) for note in (scene.notes if scene else ())]
    for clue in scene.clues if scene else ():
        tick, color = looks[clue.is_met]
        lines.append(Text(f"{tick} {printable(clue.text)}", css(color)))
    return Text("\n").join(lines)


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


def thinking(session: Session, palette: Palette, width: int) -> Text:
    thought = view.thinking(session)
    filled = round(thought.share * width)
    first, rest = (css(palette.player(session.scene, seat)) for seat in (0, 1))
    bar = Text.assemble(("█" * filled, first), ("░" * (width - filled), rest))
    details = (Text(line, css(palette.muted)) for line in (thought.facts, thought.line))
    return Text("\n").join([bar, Text(thought.value), *details])


def entry(session: Session, move: view.Entry, palette: Palette) -> Text:
    mover = " " if move.mover == CHANCE else sign(session.scene, move.mover)
    return Text.assemble(
        (f"{move.number:>3} ", css(palette.muted)),
        (f"{mover} ", css(palette.player(session.scene, move.mover))),
        (move.text, css(palette.muted) if move.is_undone else ""),
        (f" {move.remark}", css(palette.danger)),
    )


def buttons(names: list[str], marks: dict[str, view.Marks], palette: Palette) -> Text:
    text = Text(justify="center")
    for name in names:
        mark = marks[name]
        ground = palette.accent if mark.cursor else blend(palette.tile, palette.green, mark.hinted)
        label = f"{printable(name)} {mark.value}".strip()
        label = f" {label} " if len(names) < 8 else label
        label = f"[{label}]" if mark.cursor else f" {label} "
        color = ink(ground) if mark.legal or mark.value else palette.muted
        style = Style(color=css(color), bgcolor=css(ground), bold=True, meta={"button": name})
        text.append(label.replace(" ", "\u00a0"), style).append(" ")
    return text
