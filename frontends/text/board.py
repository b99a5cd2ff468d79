"""A position as lines of text. Players differ by mark, so it reads without colour too."""

from rich.text import Text

from ...engine.looks import scene_of, text_of
from ...engine.referee import Referee
from ...engine.scene import Cell, Scene
from ..wording import plain, status
from .console import out

STYLES = {"red": "bright_red", "blue": "bright_blue", "green": "green", "yellow": "yellow"}
STYLES |= {"purple": "magenta", "teal": "cyan", "orange": "dark_orange", "brown": "orange4"}
BRACKETS = {"winning": "[]", "pending": "()", "conflict": "!!"}
TICKS = {True: ("+", "green"), False: ("!", "red"), None: (" ", "")}
_PLAIN_SIGNS = str.maketrans("♛★×↑↓←→▶◀·", "Q*x^v<>><.")


def picture(referee: Referee) -> Text:
    """The board, each player's mark and points, and whose turn it is."""
    game, state = referee.game, referee.state
    scene, points = scene_of(game, state), game.points(state)
    lines = diagram(scene) if scene else [*map(plain, text_of(game, state).split("\n"))]
    players = []
    for seat, name in enumerate(game.players):
        mark = _mark(scene, seat) if scene and len(game.players) > 1 else name
        words = [mark] * (mark != name) + [name] + ([str(points[seat])] if points else [])
        if len(words) > 1:
            players.append(plain(" ".join(words), _style(scene, seat)))
    lines.append(Text())
    if players:
        lines.append(Text("   ").join(players))
    for clue in scene.clues if scene else ():
        lines.append(plain(f"{TICKS[clue.is_met][0]} {clue.text}", TICKS[clue.is_met][1]))
    lines += [plain(note, "dim") for note in (scene.notes if scene else ())]
    lines.append(plain(status(referee), "bold"))
    return Text("\n").join(lines)


def diagram(scene: Scene) -> list[Text]:
    return _nodes(scene) if scene.look == "nodes" else _grid(scene)


def _nodes(scene: Scene) -> list[Text]:
    """A line for each node, with the nodes that it leads to."""
    labels = {cell.name: cell.label for cell in scene.cells}
    onward = {name: list[str]() for name in labels}
    for link in scene.links:
        for here, there in [(link.source, link.target), (link.target, link.source)][
            : 2 - link.is_directed
        ]:
            onward[here].append(f"{labels[there]} {link.label}".strip())
    names = {cell.name: f"{cell.label} {cell.corner}".strip() for cell in scene.cells}
    width, lines = max(map(len, names.values())), []
    for cell in scene.cells:
        mark = ">" if cell.piece else {"goal": "*", "conflict": "!"}.get(cell.accent or "", " ")
        head = plain(f"{mark} {names[cell.name]:<{width}}", _cell_style(scene, cell) or "bold")
        lines.append(head + plain(f"  {', '.join(onward[cell.name])}".rstrip(), "dim"))
    return lines


def _grid(scene: Scene) -> list[Text]:
    cells = scene.by_place()
    contents = {place: _content(scene, cell) for place, cell in cells.items()}
    width = max(map(len, [*contents.values(), *scene.column_labels]))
    margin, side = (
        max(map(len, scene.row_labels), default=0) + 1,
        ">" if scene.look != "table" else "<",
    )

    def gap(index: int) -> bool:
        return bool(scene.block and index and index % scene.block == 0)

    heading = "".join(
        f"{'  ' * gap(n)} {label:{side}{width}} " for n, label in enumerate(scene.column_labels)
    )
    lines = [plain(" " * margin + heading, "dim")] if heading else []
    for row in range(scene.height):
        line = Text()
        line += plain(f"{scene.row_labels[row] if scene.row_labels else '':>{margin - 1}} ", "dim")
        for column in range(scene.width):
            cell = cells.get((column, row))
            left, right = BRACKETS.get((cell and cell.accent) or "", "  ")
            content = (
                f"{'  ' * gap(column)}{left}{contents.get((column, row), ''):{side}{width}}{right}"
            )
            line += plain(content, _cell_style(scene, cell) if cell else "")
        lines += [Text()] * gap(row) + [line]
    for line in lines:
        line.rstrip()
    return lines


def _content(scene: Scene, cell: Cell) -> str:
    owner, piece = _owner(cell), cell.piece
    if piece and piece.swatch:
        text = piece.label
    elif owner is not None:
        text = _mark(scene, owner) + (piece.label if piece else cell.label)
    elif cell.corner:
        text = f"{cell.corner}{':' * cell.corner.isalnum()}{cell.label or '·'}"
    elif cell.label:
        text = " " * (cell.shade != 0) + cell.label  # Room for an owner's mark.
    else:
        text = "x" if cell.accent == "closed" else "·"
    return text if _is_unicode() else text.translate(_PLAIN_SIGNS)


def _owner(cell: Cell) -> int | None:
    return cell.piece.owner if cell.piece else cell.owner


def _mark(scene: Scene, seat: int) -> str:
    marks = "XO" if scene.look == "marks" else "●○▲△" if _is_unicode() else "#o^v"
    return marks[seat % len(marks)]


def _cell_style(scene: Scene, cell: Cell) -> str:
    if swatch := (cell.piece and cell.piece.swatch) or cell.swatch:
        return STYLES.get(swatch, "")
    return "bold" if cell.is_given else _style(scene, _owner(cell))


def _style(scene: Scene | None, seat: int | None) -> str:
    if scene is None or seat is None:
        return ""
    return "bold " + STYLES.get(scene.color_of(seat), "")


def _is_unicode() -> bool:
    return out.encoding.startswith("utf")
