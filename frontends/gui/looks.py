"""Which class draws each look of a scene."""

from pygame import Rect

from ...engine.looks import text_of
from ...engine.referee import Referee
from ...engine.scene import Scene
from ..common.motion import Motion
from .blocks import Blocks
from .board import Board
from .canvas import Canvas
from .checks import Checks
from .graph import Graph
from .hexes import Hexes
from .points import Points
from .stones import Crossings, Stones
from .vessels import Vessels

_BOARDS = {
    "nodes": Graph,
    "stones": Stones,
    "crossings": Crossings,
    "checks": Checks,
    "hexes": Hexes,
    "points": Points,
    "vessels": Vessels,
}


def board_for(scene: Scene) -> type[Board | Graph | Stones | Vessels]:
    if scene.look == "marks" and scene.block:
        return Blocks
    return _BOARDS.get(scene.look, Board)


def draw_still(
    canvas: Canvas, referee: Referee | None, scene: Scene | None, area: Rect
) -> dict[str, Rect]:
    """A position with nothing marked or moving. Returns where its cells are."""
    if scene:
        (board := board_for(scene)(canvas, scene, area, Motion(scene))).draw({})
        return {cell.name: board.place(cell) for cell in scene.cells}
    if referee:
        canvas.position(text_of(referee.game, referee.state), area, canvas.px(15))
    return {}
