"""A position as plain text or as pixels, for an environment's `render`."""

import io
from typing import Any

from ..engine.looks import scene_of
from ..engine.referee import Referee
from ..engine.scene import Cell, Scene
from .text.board import picture

SIDE = 480


def as_text(referee: Referee) -> str:
    return picture(referee).plain


def as_pixels(referee: Referee) -> Any:
    """Rows × columns × RGB. A game with no board is drawn as its lines of text."""
    from .gui.picture import as_png, pygame

    lines = filter(None, as_text(referee).split("\n"))
    scene = scene_of(referee.game, referee.state) or Scene(
        [Cell(str(row), 0, row, line) for row, line in enumerate(lines)], "table"
    )
    surface = pygame.image.load(io.BytesIO(as_png(scene)))
    return pygame.surfarray.array3d(pygame.transform.smoothscale(surface, (SIDE, SIDE))).swapaxes(
        0, 1
    )
