"""What moves on the board, worked out from the difference between one scene and the next."""

import time

from ...engine.scene import Cell, Scene

SECONDS = 0.42


class Motion:
    def __init__(self, scene: Scene | None = None, before: Scene | None = None) -> None:
        self.scene, self._began = scene, time.monotonic()
        self._was = {cell.name: cell for cell in before.cells} if before else {}
        cells = scene.cells if scene else ()
        self._origins = {
            old.piece: old
            for cell in cells
            if (old := self.was(cell)).piece and old.piece.label and old.piece != cell.piece
        }
        self._is_still = all(self.was(cell) == cell for cell in cells)

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        return 1.0 if self._is_still else min(1.0, (time.monotonic() - self._began) / SECONDS)

    def was(self, cell: Cell) -> Cell:
        return self._was.get(cell.name, cell)

    def origin(self, cell: Cell) -> Cell | None:
        """Where the piece on a cell has slid from."""
        return self._origins.get(cell.piece) if cell.piece else None


def eased(progress: float) -> float:
    """Quick at first, and gentle at the end."""
    return 1 - (1 - max(0.0, min(progress, 1.0))) ** 3


def fallen(progress: float) -> float:
    """A fall under gravity, and one small bounce."""
    if progress < 0.7:
        return (progress / 0.7) ** 2
    bounce = (progress - 0.7) / 0.3
    return 1 - 0.2 * bounce * (1 - bounce)
