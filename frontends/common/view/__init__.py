"""What a session looks like, in words and marks. The front ends only decide how to draw it."""

import re
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ....engine.agent import Learned
from ....engine.analysis import value_for
from ....engine.csp.puzzle import ConstraintPuzzle
from ....engine.game import CHANCE
from ....engine.puzzle import Puzzle
from ....engine.records import HUMAN
from ....engine.referee import Referee
from ....engine.scene import Cell, Preview, Scene
from ...wording import compact, count, printable, prospect, signed, status
from ..motion import LIFTED, TURNED
from ..picker import ARROWS, Picker
from ..review import advantage
from ..session import Session, is_placement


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


class Block(NamedTuple):
    """One of the small boards that make up a large one."""

    cells: list[Cell]
    owner: int | None
    is_open: bool
    """Whether the person to move can play in it."""


class Seat(NamedTuple):
    name: str
    occupant: str
    points: str
    to_move: bool


class Thinking(NamedTuple):
    facts: str
    line: str
    value: str
    share: float
    """How much of the evaluation bar is the first player's."""


class Toss(NamedTuple):
    kind: Literal["die", "coin"]
    face: str
    place: int
    """Its place in the game, which tells one roll from an equal one before it."""
    is_several: bool = False
    """Whether each digit is a die of its own."""

    @property
    def faces(self) -> list[str]:
        return [*self.face] if self.is_several else [self.face]


class Entry(NamedTuple):
    """One line of the move list: a player's move, with the outcomes that follow it."""

    number: int
    mover: int
    text: str
    remark: str
    place: int
    """How many moves have been made after it."""
    is_current: bool
    is_undone: bool


def preview(session: Session, move: int | None) -> Preview:
    found = None if move is None else session.game.preview(session.referee.state, move)
    return found or Preview()


def marks(session: Session) -> dict[str, Marks]:
    """By the name of a cell or a button."""
    picker, advice, scene = session.picker, session.advice, session.scene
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
        )
        for name in (*picker.cells, *buttons(session))
    }


def _label(value: float, learned: Learned | None) -> str:
    """Only a proof is shown as a certainty."""
    if not (learned and learned.counts_wins):
        return short(value)
    chance = learned.win_chance(value)
    return f"{chance if chance in (0, 1) else max(0.01, min(chance, 0.99)):.0%}"


def _values(session: Session) -> dict[int, str]:
    """The value of each move, with the best last, if they are to be shown."""
    learned = session.advice and session.advice.learned
    values = session.advice.values if session.advice and session.shows_values else None
    return (
        {move: _label(values[move], learned) for move in sorted(values, key=values.__getitem__)}
        if values
        else {}
    )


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


def short(value: float) -> str:
    """
    >>> short(0.123), short(-1), short(57.4)
    ('+.12', '-1', '+57')
    """
    return (
        signed(value, 2).replace("0.", ".")
        if abs(value) < 1
        else signed(round(value, abs(value) < 10))
    )


def seats(session: Session) -> list[Seat]:
    game, referee, occupants = session.game, session.referee, session.setup.seats
    points = game.points(referee.state)
    mover = None if referee.finished else game.mover(referee.state)
    if isinstance(game, Puzzle):
        occupant = "You" if occupants[0] == HUMAN else printable(occupants[0])
        return [Seat(occupant, "", _standing(game, referee), not referee.finished)]
    person = "you" * (len(occupants) > 1) if occupants.count(HUMAN) == 1 else "person"
    return [
        Seat(
            printable(name),
            person if occupant == HUMAN else printable(re.split(r"[/\\]", occupant)[-1]),
            str(points[seat]) if points else "",
            seat == mover,
        )
        for seat, (name, occupant) in enumerate(zip(game.players, occupants, strict=True))
    ]


def _standing(puzzle: Puzzle[Any], referee: Referee) -> str:
    if isinstance(puzzle, ConstraintPuzzle):
        values = referee.state.values
        if referee.winner is not None and (cost := puzzle.cost_of(values)) is not None:
            return f"{puzzle.model.aim} {cost:g}"
        return f"{len(values) - values.count(None)}/{len(values)}"
    states = [referee.start, *(step.state for step in referee.history)]
    cost = sum(
        puzzle.cost(state, step.move) for state, step in zip(states, referee.history, strict=False)
    )
    return (
        count(len(referee.history), "move")
        if puzzle.equal_costs and cost == len(referee.history)
        else f"cost {cost:g}"
    )


def headline(session: Session) -> str:
    referee, alone = session.referee, session.setup.seats.count(HUMAN) == 1
    text = status(referee)
    if alone and session.setup.is_person(referee.winner) and not text.startswith("game over"):
        text = text.replace(f"{referee.name_of(referee.winner or 0)} wins", "you win") + "!"
    elif alone and session.setup.is_person(referee.to_move):
        text = "solving" if session.shows_solution else "your move"
    elif referee.to_move == CHANCE:
        text = "chance decides"
    if session.paused and not referee.finished:
        total = len(referee.history) + len(referee.undone)
        text += f" · {len(referee.history)}/{total}" if referee.undone else " · paused"
    return printable(text[:1].upper() + text[1:])


def activity(session: Session) -> str:
    """What the computer is busy with, if anything."""
    job = session.job
    if not job or job.done:
        return ""
    if job.is_preparing or session.task == "prepare":
        return "Compiling the search…"
    if job.turn and job.turn.preparation:
        return job.turn.preparation
    if session.is_puzzle and job.turn and not job.turn.nodes:
        return "Preparing the search…"
    if session.task == "review":
        return f"Reviewing move {session.reviewed}…"
    return f"Thinking… {compact(job.turn.nodes if job.turn else 0)} nodes"


def message(session: Session) -> str:
    """The line under the board."""
    referee, blunders = session.referee, session.blunders
    if session.notice:
        return printable(session.notice)
    if session.setup.ending and not referee.undone:
        return printable(session.setup.ending)
    if blunder := (blunders or {}).get(len(referee.history) - 1):
        played = referee.history[-1].name + blunder.mark
        return printable(f"{played} turned the game: {blunder.better} was better.")
    if session.wants_hint and session.advice:
        return printable(f"Hint: {session.game.move_name(referee.state, session.advice.move)}")
    if referee.finished and blunders is not None and not session.is_puzzle:
        return "Press W to see where the game turned." if blunders else "No move gave much away."
    aimed = preview(session, session.picker.move_at(session.picker.cursor))
    return printable(aimed.text or _about_moving(session) or _about_typing(session.picker))


def _about_moving(session: Session) -> str:
    picker = session.picker
    if picker.steps:
        return "Backspace takes a step back."
    if picker.is_steered and not session.last_paths:
        return "Use the arrow keys, or drag across the board."
    if session.shows_values and session.scene and session.scene.look in ("hexes", "crossings"):
        move = picker.move_at(picker.cursor)  # Such cells can be too small to write in.
        if move in (values := _values(session)):
            return f"{picker.cursor} is worth {values[move]}."
    return ""


def _about_typing(picker: Picker) -> str:
    name = picker.opened or picker.cursor
    if name is None or name not in picker.keypads:
        return ""
    if marks := picker.cells[name].pencil.replace(" ", ""):
        return f"It can take {' '.join(marks)}."
    if picker.opened:
        return "Type or choose a value. Esc closes the cell."
    return "Click or press Enter to open the cell."


def thinking(session: Session) -> Thinking:
    if session.thought is None:
        return Thinking("No search yet", "", "", 0.5)
    game, (state, choice) = session.game, session.thought
    facts = f"Depth {choice.depth} · {compact(choice.nodes / max(choice.seconds, 1e-6))} nodes/s"
    value = (
        f"{short(choice.value or 0)} for {game.players[state.to_move]}" + " (exact)" * choice.exact
    )
    if choice.learned and not choice.exact:
        value = f"{game.players[state.to_move]}: {prospect(choice.learned, choice.value or 0)}"
    first = value_for(game, 0, state.to_move, choice)
    return Thinking(
        facts,
        printable(" ".join(game.names_of(state, choice.line[:16]))),
        "" if choice.value is None else printable(value),
        0.5 if first is None else (1 + advantage(game, first)) / 2,
    )


def toss(session: Session) -> Toss | None:
    """The latest outcome of chance, until a whole move has been made after it."""
    history = session.referee.history
    for place in range(len(history), max(0, len(history) - 2), -1):
        if history[place - 1].mover == CHANCE:
            name = printable(history[place - 1].name)
            digits = re.fullmatch(r"\D?([0-9]+)", name)
            if digits:
                is_several = bool(session.scene and session.scene.look == "points")
                return Toss("die", digits[1], place, is_several)
            return None if is_placement(name) else Toss("coin", name, place)
    return None


def move_list(session: Session) -> list[Entry]:
    referee, blunders = session.referee, session.blunders or {}
    steps, made = [*referee.history, *reversed(referee.undone)], len(referee.history)
    # In a game that starts with a roll, each roll belongs to the move after it.
    rolls_lead = session.game.start.to_move == CHANCE and session.has_tosses
    groups: list[list[int]] = []
    for index, step in enumerate(steps):
        joins = (steps[index - 1] if rolls_lead else step).mover == CHANCE
        if groups and joins:
            groups[-1].append(index)
        else:
            groups.append([index])
    entries = []
    for number, group in enumerate(groups, start=1):
        names = (f"({steps[i].name})" if steps[i].mover == CHANCE else steps[i].name for i in group)
        blunder = next((blunders[index] for index in group if index in blunders), None)
        entries.append(
            Entry(
                number,
                max(steps[index].mover for index in group),
                printable(" ".join(names)),
                printable(f"{blunder.mark} better {blunder.better}") if blunder else "",
                group[-1] + 1,
                made - 1 in group,
                group[0] >= made,
            )
        )
    return entries
