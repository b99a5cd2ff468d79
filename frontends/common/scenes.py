"""Changes to a game's scene that are only for the person who looks at it."""

from dataclasses import replace

from ...engine.scene import Scene


def sits_at_the_top(opening: Scene, seat: int) -> bool:
    """Whether a player starts on the far side of a board that can be turned round."""
    if opening.look == "points":
        return seat == 1
    rows = [cell.row for cell in opening.cells if cell.piece and cell.piece.owner == seat]
    keeps_its_colours = (opening.width + opening.height) % 2 == 0
    is_above = bool(rows) and 2 * max(rows) < opening.height - 1
    return opening.look == "checks" and keeps_its_colours and is_above


def from_the_other_side(scene: Scene) -> Scene:
    """A board of points keeps its trays on the right."""
    right, bottom = scene.width - 1, scene.height - 1
    cells = [replace(cell, row=bottom - cell.row) for cell in scene.cells]
    if scene.look != "points":
        cells = [replace(cell, column=right - cell.column) for cell in cells]
    columns, rows = scene.column_labels[::-1], scene.row_labels[::-1]
    return replace(scene, cells=cells, column_labels=columns, row_labels=rows)


def with_piece_moved(scene: Scene, start: str, end: str) -> Scene:
    pieces = {cell.name: cell.piece for cell in scene.cells}
    pieces[start], pieces[end] = None, pieces[start]
    return replace(scene, cells=[replace(cell, piece=pieces[cell.name]) for cell in scene.cells])
