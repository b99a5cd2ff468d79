"""The screen of a search: its tree as an outline, its board, and a sentence for each step."""

from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from ...engine.inspection.playback import REMARKS, SIGNS, Shown, outline
from ...engine.inspection.text import table_lines
from ...engine.looks import scene_of
from ...engine.pictures.palette import Palette, blend
from ...engine.referee import Referee
from ...engine.scene import Scene
from ...engine.tracing.events import Node
from ..common.motion import Motion
from ..common.stepper import Stepper
from ..wording import printable
from .board import BoardView, palette_of
from .cells import sign
from .page import Page
from .patch import css

MOST_INLINE = 25


class Outline(Widget):
    """The part of the tree that is around the current node."""

    def __init__(self, stepper: Stepper) -> None:
        super().__init__()
        self.stepper, self.top = stepper, 0

    def render(self) -> Text:
        stepper, palette, height = self.stepper, palette_of(self.app), self.size.height
        rows = [*outline(iter(stepper.tree), deepest=200)]
        place = next((n for n, (_, shown) in enumerate(rows) if shown.node is stepper.current), 0)
        self.top = max(0, min(self.top, place - 2, len(rows) - height), place - height + 3)
        self.top = min(self.top, max(0, len(rows) - height), place)
        # A deep tree slides to the left, so that the current node stays in view.
        hidden = max(0, len(rows[place][0]) - self.size.width // 3) if rows else 0
        in_view, path = enumerate(rows[self.top :][:height], start=self.top), {*stepper.path}
        lines = [self._line(n, twig[hidden:], row, path, palette) for n, (twig, row) in in_view]
        return Text("\n", no_wrap=True, overflow="ellipsis").join(lines)

    def _line(self, place: int, twig: str, shown: Shown, path: set[Node], palette: Palette) -> Text:
        node, colors = shown.node, {"cut": palette.danger, "goal": palette.green}
        colors |= {"waiting": palette.accent, "unseen": palette.muted, "forgotten": palette.muted}
        color = colors.get(shown.status, palette.blue if node in path else palette.text)
        name = printable(f"{SIGNS[node.role]} {node.label}".strip())
        is_inline = (
            self.stepper.has_small_boards and self.size.width > 40 and node.state is not None
        )
        folded = f" +{shown.children}" * (shown.children > 0 and not shown.is_unfolded)
        line = Text.assemble(
            (twig, css(palette.muted)),
            (name, f"bold {css(color)}"),
            (
                f"  {_inline(scene_of(self.stepper.game, node.state))}".rstrip()
                if is_inline
                else "",
                css(palette.muted),
            ),
            (f"  {shown.note} {REMARKS.get(shown.status, '')}".rstrip(), css(color)),
            (folded, css(palette.muted)),
        )
        line.truncate(self.size.width, overflow="ellipsis", pad=True)
        ground = blend(palette.background, palette.accent, 0.25)
        line.stylize(
            Style(
                meta={"row": place}, bgcolor=css(ground) if node is self.stepper.current else None
            )
        )
        return line


def _inline(scene: Scene | None) -> str:
    """A board that is small enough, on one line."""
    if not scene or len(scene.cells) > MOST_INLINE:
        return ""
    rows = [["·"] * scene.width for _ in range(scene.height)]
    for (column, row), cell in scene.by_place().items():
        owner = cell.piece.owner if cell.piece else cell.owner
        label = cell.piece.label if cell.piece else cell.label
        rows[row][column] = printable(label) or ("·" if owner is None else sign(scene, owner))
    joint = " " * any(len(word) > 1 for row in rows for word in row)
    return "/".join(map(joint.join, rows))


class SearchScreen(Page[Stepper]):
    def compose(self) -> ComposeResult:
        yield Static(id="title")
        with Horizontal():
            with Vertical(id="lead"):
                yield from (Outline(self.model), BoardView("large"))
            with Vertical(id="beside"):
                yield from (BoardView("small"), Outline(self.model))
                with VerticalScroll(id="tables", can_focus=False):
                    yield Static(id="figures")
        yield Static(id="sentence")
        yield Static(id="keys")

    def on_click(self, event: events.Click) -> None:
        if (row := event.style.meta.get("row")) is not None and row < len(self.model.tree):
            self.model.fold(self.model.tree[row].node)
            self.redraw()

    def draw(self) -> None:
        stepper, palette = self.model, self.palette
        self.write_title(printable(stepper.subject.title), "", stepper.place)
        self.write("sentence", Text(stepper.sentence))
        if not self.is_new(
            "tree", (id(stepper.tree), stepper.step, stepper.picked, stepper.board_leads, palette)
        ):
            return
        lead, beside = self.query(Outline)
        lead.display, beside.display = not stepper.board_leads, stepper.board_leads
        lead.refresh()
        beside.refresh()
        referee = None if stepper.state is None else Referee(stepper.game, stepper.state, 0)
        for name, is_shown in (("large", stepper.board_leads), ("small", not stepper.board_leads)):
            board = self.query_one(f"#{name}", BoardView)
            board.display = is_shown and stepper.has_board
            if board.display:
                board.show(referee, Motion(stepper.scene), {})
        figures = Text()
        for table in stepper.tables:
            heading, *lines = map(printable, table_lines(table, indent=""))
            figures.append(f"{heading}\n", css(palette.accent)).append(
                "".join(f"{n}\n" for n in lines)
            )
        figures.rstrip()
        self.query_one("#figures", Static).update(figures)
        self.query_one("#tables").display = bool(figures)
