"""What is drawn on the cells and the buttons, besides the position."""

from dataclasses import dataclass
from typing import NamedTuple

from ....engine.game import CHANCE
from ....engine.scene import Cell, Preview, Scene
from ..motion import LIFTED, TURNED
from ..picker import ARROWS
from ..session import Session
from .worth import worths


@dataclass(frozen=True)
class Marks:
    """What is drawn on a cell or a button besides the position."""

    legal: bool = False
    cursor: bool = False
    selected: bool = False
    last: bool = False
    """The last move was made here."""
    captured: bool = False
    """The last move took it from another player."""
    threatened: bool = False
    """The move under the cursor would capture it."""
    hinted: bool = False
    value: str = ""
    carried: bool = False
    """The mouse is dragging its piece."""
    is_pencilled: bool = False
    """Its pencil marks are the person's own."""
    swatch: str | None = None
    """Of a button."""


class Block(NamedTuple):
    """One of the small boards that make up a large one."""

    cells: list[Cell]
    owner: int | None
    is_open: bool
    """Whether the person to move can play in it."""


def preview(session: Session, move: int | None) -> Preview:
    found = None if move is None else session.game.preview(session.referee.state, move)
    return found or Preview()


def marks(session: Session) -> dict[str, Marks]:
    """By the name of a cell or a button."""
    picker, advice, scene = session.picker, session.hint or session.advice, session.scene
    aimed = preview(session, picker.move_at(picker.cursor))
    if picker.is_in_steps:
        places, (hinted, values) = {}, _advice_in_steps(session)
    else:
        places = _places(session) if advice or (scene and scene.look == "discs") else {}
        hinted = places.get(advice.move, ()) if advice and session.wants_hint else ()
        values = {
            places[move][-1]: value
            for move, value in _values(session).items()
            if move in places and places[move][: len(picker.selected)] == picker.selected
        }
    legal = {*picker.buttons}
    for name in picker.targets:
        move = picker.move_at(name) if scene and scene.look == "discs" else None
        legal.add(name if move is None else places[move][-1])
    last, captured = _changes(session)
    selected = picker.selected[len(picker.steps) :]
    if session.is_puzzle and legal >= picker.cells.keys():
        legal.clear()  # It tells nothing.
    swatches = {g.move: g.swatch for g in scene.gestures} if scene and picker.opened else {}
    has_cursor = bool(picker.legal) and not (picker.is_steered and picker.cursor not in legal)
    return {
        name: Marks(
            name in legal,
            has_cursor and name == (aimed.cell or picker.cursor),
            name in selected or name == picker.opened,
            name in last,
            name in captured,
            name in aimed.targets,
            name in hinted,
            values.get(name, ""),
            name == session.carried,
            name in session.setup.marks,
            swatches.get(picker.buttons.get(name, -1)),
        )
        for name in (*picker.cells, *buttons(session))
    }


def _values(session: Session) -> dict[int, str]:
    """The value of each move, with the best last, if they are to be shown."""
    ranked = worths(session).items() if session.shows_values else ()
    return {move: worth.label for move, worth in reversed([*ranked])}


def _advice_in_steps(session: Session) -> tuple[tuple[str, ...], dict[str, str]]:
    """The next step of the hint, and the best value that each next cell can lead to."""
    advice, chosen, made = session.advice, session.picker.selected, session.picker.steps
    if not (advice and session.scene):
        return (), {}
    gestures = session.picker.gestures or session.scene.gestures
    ways = (g.cells for g in gestures if g.move == advice.move and g.cells[: len(made)] == made)
    hinted = next(ways, ())[len(made) :][:2] if session.wants_hint else ()
    onward: dict[int, set[str]] = {}
    for gesture in gestures:
        if gesture.cells[: len(chosen)] == chosen:
            onward.setdefault(gesture.move, set()).update(gesture.cells[len(chosen) :][:1])
    values = _values(session)
    return hinted, {name: values[move] for move in values for name in onward.get(move, ())}


def buttons(session: Session) -> list[str]:
    """The moves that have no cell. With nobody to press them, they show only their values."""
    if session.picker.is_steered:
        return [*ARROWS]  # All four, so that none shifts under the mouse.
    if session.picker.legal or not session.shows_values or session.picker.is_in_steps:
        return [*session.picker.buttons]
    places, cells = _places(session), session.picker.cells
    return [names[-1] for names in places.values() if names[-1] not in cells]


def _places(session: Session) -> dict[int, tuple[str, ...]]:
    """Where each legal move is shown."""
    if session.referee.to_move in (None, CHANCE):
        return {}
    places: dict[int, tuple[str, ...]] = {
        move: (name,) for name, move in session.referee.legal_moves.items()
    }
    gestures = session.scene.gestures if session.scene else ()
    for move, cells in {g.move: g.cells for g in gestures if g.move in places and g.cells}.items():
        places[move] = (*cells[:-1], preview(session, move).cell or cells[-1])
    return places


def _changes(session: Session) -> tuple[set[str], set[str]]:
    """The cells that the last move played on, and those that it captured."""
    before, after, paths = session.scene_before, session.scene, session.last_paths
    is_alone = len(session.game.players) == 1 and (session.is_puzzle or session.is_steered or paths)
    if is_alone or not (before and after) or session.picker.steps:
        return set(), set()
    was = {cell.name: cell for cell in before.cells}
    played, captured = {name for path in paths for name in path}, set()
    takes_pieces = after.look in TURNED or (after.look in LIFTED and paths)
    for cell in after.cells:
        old: Cell = was.get(cell.name, cell)
        is_taken = takes_pieces and old.piece and old.piece != cell.piece
        if (old.owner not in (None, cell.owner) or is_taken) and cell.name not in played:
            captured.add(cell.name)
        elif (old.piece, old.label) != (cell.piece, cell.label) or (
            old.owner != cell.owner and not (after.block and after.look == "marks")
        ):
            played.add(cell.name)
    return played, captured


def blocks_of(scene: Scene, marks: dict[str, Marks]) -> list[Block]:
    groups: dict[tuple[int, int], list[Cell]] = {}
    for cell in sorted(scene.cells, key=lambda cell: (cell.row, cell.column)):
        groups.setdefault((cell.column // scene.block, cell.row // scene.block), []).append(cell)
    return [
        Block(
            cells,
            cells[0].owner if len({cell.owner for cell in cells}) == 1 else None,
            any(cell.name in marks and marks[cell.name].legal for cell in cells),
        )
        for cells in groups.values()
    ]


def star_points(scene: Scene) -> set[tuple[int, int]]:
    """The dots that help the eye to find its way on a large board of crossings."""
    width, height = scene.width, scene.height
    if min(width, height) < 11:
        return set()
    corners = {(column, row) for column in (3, width - 4) for row in (3, height - 4)}
    return corners | ({(width // 2, height // 2)} if width * height % 2 else set())
