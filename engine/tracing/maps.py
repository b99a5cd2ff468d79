"""A path search, drawn on a puzzle whose states are the places of a map."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ..scene import Piece, Scene

COLORS = {"waiting": "yellow", "done": "teal", "open": "teal", "goal": "green"}
LEGEND = "Blue: this step. Yellow: the frontier. Teal: explored."


def with_search(scene: Scene, places: Mapping[str, tuple[str, str]]) -> Scene:
    """`places` has a status and a caption for each one that the search holds."""
    cells = [
        replace(cell, swatch=COLORS.get(places[cell.name][0]), corner=places[cell.name][1])
        if cell.name in places
        else cell
        for cell in scene.cells
    ]
    return replace(scene, cells=cells, notes=[LEGEND])


def with_route(scene: Scene, route: Sequence[str]) -> Scene:
    """The links between these places are marked, and the traveller stands on the last."""
    legs = {*pairwise(route)}
    links = [
        replace(
            link,
            is_taken=(link.source, link.target) in legs
            or (not link.is_directed and (link.target, link.source) in legs),
        )
        for link in scene.links
    ]
    cells = [
        replace(cell, piece=Piece(0, cell.label) if cell.name == route[-1] else None)
        for cell in scene.cells
    ]
    return replace(scene, cells=cells, links=links)


def is_map(scene: Scene | None, position: str) -> bool:
    """Whether a scene shows a position as a traveller on the node of that name."""
    cells = scene.cells if scene and scene.look == "nodes" else ()
    return any(cell.piece and cell.name == position for cell in cells)
