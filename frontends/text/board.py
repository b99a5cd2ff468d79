"""A position as lines of text. Players differ by mark, so it reads without colour too."""

import math
from collections.abc import Iterator
from dataclasses import replace

from rich.text import Text

from ...engine.looks import scene_of, text_of
from ...engine.referee import Referee, status
from ...engine.scene import CROWN, Cell, Scene
from ..wording import plain
from .console import out
from .points import points as backgammon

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
        line = plain(f"{TICKS[clue.is_met][0]} {clue.text}", TICKS[clue.is_met][1])
        lines.append(line + plain(f"  {clue.detail}".rstrip(), "dim"))
    lines += [plain(note, "dim") for note in (scene.notes if scene else ())]
    lines.append(plain(status(referee), "bold"))
    return Text("\n").join(lines)


def diagram(scene: Scene) -> list[Text]:
    if scene.look == "points":
        return backgammon(scene, lambda seat: plain(_mark(scene, seat), _style(scene, seat)))
    return {"nodes": _nodes, "hexes": _hexes, "checks": _checks, "vessels": _vessels}.get(
        scene.look, _grid
    )(scene)


def _hexes(scene: Scene) -> list[Text]:
    """Each row is half a cell further right, and any goal is lined with its player's mark."""
    cells, margin = scene.by_place(), max(map(len, scene.row_labels), default=0)
    first, second = (plain(_mark(scene, seat), _style(scene, seat)) for seat in (0, 1))
    if not scene.has_goals:
        first = second = plain(" ")
    edge = Text(" ").join([first] * scene.width)
    lines = [plain(" " * (margin + 3) + " ".join(scene.column_labels), "dim")]
    lines += [
        plain(" " * (margin + 4)) + edge,
        plain(" " * (margin + 4) + "-" * (2 * scene.width), "dim"),
    ]
    for row in range(scene.height):
        label = scene.row_labels[row] if scene.row_labels else ""
        line = Text(" " * row) + plain(f"{label:>{margin}} ", "dim") + second + plain(" \\", "dim")
        for cell in (cells.get((column, row)) for column in range(scene.width)):
            style = (
                _cell_style(scene, cell) + " reverse" * (cell.accent == "winning") if cell else ""
            )
            line += Text(" ") + plain(_content(scene, cell) if cell else " ", style)
        lines.append(line + plain(" \\ ", "dim") + second)
    indent = " " * (margin + 4 + scene.height)
    return [*lines, plain(indent + "-" * (2 * scene.width), "dim"), Text(indent + " ") + edge]


def _vessels(scene: Scene) -> list[Text]:
    """Each bucket lies on its side."""
    buckets, lines = [cell for cell in scene.cells if cell.size], []
    for cell in buckets:
        length, width = max(1, round(24 * cell.size)), max(len(each.label) for each in buckets)
        water = plain(("~" * math.ceil(length * cell.shade)).ljust(length), "bright_blue")
        lines.append(plain(f"{cell.corner} {cell.label:>{width}} [") + water + plain("]"))
    return lines


def _checks(scene: Scene) -> list[Text]:
    """Squares that have numbers get a key beside the board."""
    board = _grid(replace(scene, cells=[replace(cell, corner="") for cell in scene.cells]))
    if any(cell.corner for cell in scene.cells):
        key = [Cell(cell.name, cell.column, cell.row, cell.corner) for cell in scene.cells]
        numbers = _grid(replace(scene, cells=key))
        width = max(map(len, board)) + 6
        for line, beside in zip(board, numbers, strict=True):
            line.align("left", width)
            line.append(beside.plain, "dim")
    return board


def _nodes(scene: Scene) -> list[Text]:
    """A line for each node, with the nodes that it leads to. A tree is an outline."""
    targets = [link.target for link in scene.links if link.is_directed]
    root, *others = scene.cells
    if (
        root.piece
        and len(targets) == len(scene.links)
        and sorted(targets) == sorted(cell.name for cell in others)
    ):
        outline = [*_outline(scene, root, "", "")]
        if len(outline) == len(scene.cells):
            return outline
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


def _outline(scene: Scene, cell: Cell, trunk: str, twig: str, label: str = "") -> Iterator[Text]:
    name = plain(cell.label + " *" * (cell.accent == "goal"), "bold")
    yield plain(f"{trunk}{twig}{label}", "dim") + name + plain(f" {cell.corner}".rstrip(), "dim")
    last, other, bar = ("└─", "├─", "│ ") if _is_unicode() else ("`-", "|-", "| ")
    links = [link for link in scene.links if link.source == cell.name != link.target]
    trunk += twig and ("  " if twig == last else bar)
    for link in links:
        child = next(other for other in scene.cells if other.name == link.target)
        caption = f"{link.label}: " * bool(link.label)
        yield from _outline(scene, child, trunk, last if link is links[-1] else other, caption)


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
        text = f"({piece.label})" if cell.label == piece.label != "" else piece.label
    elif piece and piece.label == CROWN and scene.look == "checks":
        kings = "◆◇" if _is_unicode() else "@O"
        text = kings[_rank(scene, piece.owner) % 2]
    elif scene.look == "marks" and scene.block and cell.owner is not None:
        text = _mark(scene, cell.owner)  # A small board that is won is filled in.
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
    return marks[_rank(scene, seat) % len(marks)]


def _rank(scene: Scene, seat: int) -> int:
    """Which of the marks is a player's. Black's is solid and white's is hollow, whoever starts."""
    return (
        seat if scene.look == "marks" else {"black": 0, "white": 1}.get(scene.color_of(seat), seat)
    )


def _cell_style(scene: Scene, cell: Cell) -> str:
    if swatch := (cell.piece and cell.piece.swatch) or cell.swatch:
        return STYLES.get(swatch, "")
    if scene.look == "marks" and cell.owner is not None:
        return _style(scene, cell.owner)
    return "bold" if cell.is_given else _style(scene, _owner(cell))


def _style(scene: Scene | None, seat: int | None) -> str:
    if scene is None or seat is None:
        return ""
    return "bold " + STYLES.get(scene.color_of(seat), "")


def _is_unicode() -> bool:
    return out.encoding.startswith("utf")
