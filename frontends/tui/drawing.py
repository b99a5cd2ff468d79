"""What every look of a board has in common."""

from textual.geometry import Offset, Region

from ...engine.pictures.palette import Palette
from ...engine.scene import Cell, Scene
from ..common.motion import Motion, Sprite
from ..common.view import Marks
from .patch import Patch


class Drawing:
    """A scene at one moment, as large as fits. A subclass for each look fills in `draw`."""

    def __init__(
        self,
        scene: Scene,
        marks: dict[str, Marks],
        mover: int,
        room: tuple[int, int],
        palette: Palette,
        motion: Motion,
    ) -> None:
        self.scene, self.mover, self.palette, self.motion = scene, mover, palette, motion
        self.marks = {cell.name: marks.get(cell.name, Marks()) for cell in scene.cells}
        self.room_across, self.room_down = room
        self.has_settled = motion.progress == 1
        self.regions: dict[str, Region] = {}
        """Where each cell has been drawn."""

    def draw(self) -> Patch:
        raise NotImplementedError

    def sprites(self) -> list[Sprite]:
        """A piece that is being dragged is shown on the cell under the mouse."""
        carried = next((name for name, mark in self.marks.items() if mark.carried), None)
        under = next((cell for cell in self.scene.cells if self.marks[cell.name].cursor), None)
        sprites = self.motion.sprites(carried)
        if carried and under and under.name != carried and sprites and sprites[-1].is_carried:
            level = under.piece.count if under.piece else 0
            sprites[-1] = sprites[-1]._replace(end=under, levels=(0, level))
        return sprites

    def spot(self, cell: Cell, level: int = 0) -> Offset:
        """The top left corner of a piece, with so many under it."""
        return self.regions[cell.name].offset

    def whereabouts(self, sprite: Sprite) -> Offset:
        start, end = (
            self.spot(sprite.start, sprite.levels[0]),
            self.spot(sprite.end, sprite.levels[1]),
        )
        return Offset(*(round(a + (b - a) * sprite.along) for a, b in zip(start, end, strict=True)))
