"""The clicks or the key for each move, from what it changes. Any other move gets a button."""

from collections import Counter
from collections.abc import Mapping

from ..scene import Gesture
from .evidence import Place, Step, changes
from .labels import Labels
from .layout import ARROWS
from .symbols import Symbols

MOST_BUTTONS = 40
"""Beside gestures, the front ends show no more than these."""


def cell_name(place: Place) -> str:
    """It has a space, so that no move can have the same name."""
    return f"{place[0]} {place[1]}"


def gestures_for(
    steps: Mapping[int, Step], symbols: Symbols, labels: Labels, is_dropped: bool
) -> list[Gesture]:
    keys = {move: step.name.lower() for move, step in steps.items()}
    if {*keys.values()} <= ARROWS.keys() and len({*keys.values()}) == len(keys):
        return [Gesture(move, (), key) for move, key in keys.items()]
    paths = {move: path for move, step in steps.items() if (path := _path(step, symbols, labels))}
    # A third click that is not needed goes back to the first cell, as an arrow in Amazons may.
    unfinished = {path[:2] for path in paths.values() if len(path) > 2}
    paths = {move: path + path[:1] * (path in unfinished) for move, path in paths.items()}
    shared, gestures = Counter(paths.values()), []
    for move, path in paths.items():
        (row, column), after = path[-1], steps[move].after
        if is_dropped and len(path) == len(changes(steps[move])) == 1:
            rows = [*(n for n in range(len(after)) if n != row), row]  # Hints go on the last.
            gestures += [Gesture(move, (cell_name((n, column)),)) for n in rows]
        else:
            # Where one of several pieces may be put on a cell, the piece is typed.
            key = symbols.label(after[row][column]) if shared[path] > 1 == len(path) else ""
            gestures.append(Gesture(move, tuple(map(cell_name, path)), key))
    gestures = _told_apart(gestures)
    buttons = len(steps.keys() - {gesture.move for gesture in gestures})
    has_room = buttons <= MOST_BUTTONS and any(not gesture.key for gesture in gestures)
    return gestures if has_room or not buttons else []


def _path(step: Step, symbols: Symbols, labels: Labels) -> tuple[Place, ...]:
    """The cells to click, or none if the change does not tell."""
    moved = changes(step)
    if len(moved) == 1:
        return (*moved,)
    if len(named := labels.places_in(step.name)) == 1 and named[0] in moved:
        return (*named,)
    filled = [place for place, (old, _) in moved.items() if old == symbols.blank]
    emptied = [place for place, (_, new) in moved.items() if new == symbols.blank]
    if symbols.owners:
        left, reached = (
            [at for at, pair in moved.items() if symbols.owners.get(pair[side]) == step.mover]
            for side in (0, 1)
        )
    else:
        left, reached = emptied, filled
    if len(left) > 1 and len(filled) == 1 and not symbols.owners:  # A peg jumps over another.
        row, column = filled[0]
        left = [max(left, key=lambda place: abs(place[0] - row) + abs(place[1] - column))]
    targets = filled if len(filled) == 1 else reached
    if len(left) == 1 and len(targets) == 1:
        return left[0], targets[0], *(at for at in filled if len(filled) == 2 and at != targets[0])
    return (*filled,) if len(filled) == 1 and not emptied else ()


def _told_apart(gestures: list[Gesture]) -> list[Gesture]:
    """Without those that are the same as another, or that are only the first click of another."""
    counts = Counter((gesture.cells, gesture.key) for gesture in gestures)
    taken = {gesture.cells[:1] for gesture in gestures if len(gesture.cells) > 1}
    typed = {gesture.cells for gesture in gestures if gesture.key}
    return [
        gesture
        for gesture in gestures
        if counts[gesture.cells, gesture.key] == 1
        and gesture.cells not in taken
        and (gesture.key or not any((name,) in typed for name in gesture.cells))
    ]
