"""A puzzle's clues and notes, under its board: in two columns if that takes fewer lines."""

import itertools
import textwrap

from rich.text import Text

from ...engine.pictures.palette import Palette
from ...engine.scene import Clue, Scene
from ..wording import printable
from .patch import css


def clue_lines(scene: Scene | None, width: int, palette: Palette, has_notes: bool) -> Text:
    if scene is None or width < 20:
        return Text()
    lines = [line for clue in scene.clues for line in _wrapped(clue, width, palette)]
    halves = [_wrapped(clue, width // 2 - 1, palette) for clue in scene.clues]
    sizes = [*itertools.accumulate(map(len, halves), initial=0)]
    split = min(range(len(sizes)), key=lambda n: max(sizes[n], sizes[-1] - sizes[n]))
    if len(lines) > 8 and max(sizes[split], sizes[-1] - sizes[split]) < len(lines):
        left, right = (
            [line for clue in part for line in clue] for part in (halves[:split], halves[split:])
        )
        pairs = itertools.zip_longest(left, right, fillvalue=Text())
        lines = [one + Text(" " * (width // 2 - one.cell_len)) + other for one, other in pairs]
    for note in scene.notes if has_notes else ():
        place = str.ljust if scene.clues else str.center
        lines += [
            Text(place(part, width), css(palette.muted))
            for part in textwrap.wrap(printable(note), width)
        ]
    return Text("\n").join(lines)


def _wrapped(clue: Clue, width: int, palette: Palette) -> list[Text]:
    looks = {True: ("✓", palette.green), False: ("✗", palette.danger), None: ("·", palette.text)}
    (tick, color), lines = looks[clue.is_met], []
    head = f"{tick} {printable(clue.text)}"
    left = len(head)
    for part in textwrap.wrap(f"{head}  {printable(clue.detail)}", width, subsequent_indent="  "):
        left += 2 * bool(lines)
        lines.append(
            Text.assemble(
                (part[: max(0, left)], css(color)), (part[max(0, left) :], css(palette.muted))
            )
        )
        left -= len(part) + 1
    return lines
