"""A position as lines of text. Players differ by mark, so it reads without colour too."""

from rich.text import Text

from ...engine.referee import Referee
from ...engine.scene import Cell, Scene
from ..wording import status
from .console import out, plain

STYLES = {"red": "bright_red", "blue": "bright_blue", "green": "green", "yellow": "yellow"}
BRACKETS = {"winning": "[]", "pending": "()"}


def picture(referee: Referee) -> Text:
    """The board, each player's mark and points, and whose turn it is."""
    game, state = referee.game, referee.state
    scene, points = game.scene(state), game.points(state)
    lines = _grid(scene) if scene else [plain(game.format_position(state))]
    players = []
    for seat, name in enumerate(game.players):
        mark = _mark(scene, seat) if scene else name
        words = [mark] * (mark != name) + [name] + ([str(points[seat])] if points else [])
        players += [plain(" ".join(words), _style(scene, seat))] * (len(words) > 1)
    lines.append(Text())
    lines += [Text("   ").join(players)] * bool(players)
    lines += [plain(note, "dim") for note in (scene.notes if scene else ())]
    lines.append(plain(status(referee), "bold"))
    return Text("\n").join(lines)


def _grid(scene: Scene) -> list[Text]:
    cells = {(cell.column, cell.row): cell for cell in scene.cells}
    contents = {place: _content(scene, cell) for place, cell in cells.items()}
    width = max(map(len, [*contents.values(), *scene.column_labels]))
    margin = max(map(len, scene.row_labels), default=0) + 1
    heading = "".join(f" {label:>{width}} " for label in scene.column_labels)
    lines = [plain(" " * margin + heading, "dim")] * bool(heading)
    for row in range(scene.height):
        line = Text()
        line += plain(f"{scene.row_labels[row] if scene.row_labels else '':>{margin - 1}} ", "dim")
        for column in range(scene.width):
            cell = cells.get((column, row))
            left, right = BRACKETS.get((cell and cell.accent) or "", "  ")
            content = contents.get((column, row), "")
            line += plain(f"{left}{content:>{width}}{right}", _style(scene, cell and _owner(cell)))
        lines.append(line)
    for line in lines:
        line.rstrip()
    return lines


def _content(scene: Scene, cell: Cell) -> str:
    owner = _owner(cell)
    if owner is not None:
        return _mark(scene, owner) + (cell.piece.label if cell.piece else cell.label)
    if cell.label:
        return " " + cell.label
    return "x" if cell.accent == "closed" else "·" if _is_unicode() else "."


def _owner(cell: Cell) -> int | None:
    return cell.piece.owner if cell.piece else cell.owner


def _mark(scene: Scene, seat: int) -> str:
    marks = "XO" if scene.look == "marks" else "●○▲△" if _is_unicode() else "#o^v"
    return marks[seat % len(marks)]


def _style(scene: Scene | None, seat: int | None) -> str:
    if scene is None or seat is None:
        return ""
    return "bold " + STYLES.get(scene.colors[seat % len(scene.colors)], "")


def _is_unicode() -> bool:
    return out.encoding.startswith("utf")
