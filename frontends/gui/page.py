"""What the window asks of whatever it shows."""

from typing import Generic, TypeVar

from ..common.desk import Activity
from .canvas import Canvas

Model = TypeVar("Model", bound=Activity)


class Page(Generic[Model]):
    def __init__(self, model: Model) -> None:
        self.model = model

    def draw(self, canvas: Canvas) -> None:
        raise NotImplementedError

    def poll(self) -> bool:
        """Returns whether anything is changing."""
        return self.model.poll()

    def scroll(self, lines: int, across: int = 0) -> None:
        for _ in range(abs(lines)):
            self.model.press("down" if lines > 0 else "up")

    def release(self, name: str | None) -> None:
        """The mouse is let go: on something that can be dragged to, or with None elsewhere."""

    def right_click(self, name: str) -> None:
        """On a cell."""
