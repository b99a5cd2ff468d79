"""Which class draws each look of a scene."""

from ...engine.scene import Scene
from .blocks import Blocks
from .board import Board
from .checks import Checks
from .graph import Graph
from .hexes import Hexes
from .points import Points
from .stones import Crossings, Stones

_BOARDS = {
    "nodes": Graph,
    "stones": Stones,
    "crossings": Crossings,
    "checks": Checks,
    "hexes": Hexes,
    "points": Points,
}


def board_for(scene: Scene) -> type[Board | Graph | Stones]:
    if scene.look == "marks" and scene.block:
        return Blocks
    return _BOARDS.get(scene.look, Board)
