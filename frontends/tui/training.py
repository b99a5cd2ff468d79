"""The screen of a training run."""

from rich.text import Text
from textual.app import ComposeResult
from textual.widgets import Static

from ..common.training import Training
from ..reports.curve import chart
from .page import Page
from .patch import css


class TrainingScreen(Page[Training]):
    def compose(self) -> ComposeResult:
        yield from (Static(id=name) for name in ("title", "progress", "curve", "report", "keys"))

    def draw(self) -> None:
        training, width = self.model, self.size.width - 4
        filled = round(training.done * width)
        self.write_title(training.title)
        bar = (
            ("━" * filled, css(self.palette.accent)),
            ("━" * (width - filled), css(self.palette.tile)),
        )
        self.write("progress", Text.assemble(*bar))
        self.write("curve", chart(curve, width) if (curve := training.curve) else Text())
        self.write("report", Text("\n".join(training.report)))
