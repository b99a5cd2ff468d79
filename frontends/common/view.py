"""What a session looks like, in words and marks. The front ends only decide how to draw it."""

import re
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ...engine.analysis import value_for
from ...engine.csp.puzzle import ConstraintPuzzle
from ...engine.game import CHANCE
from ...engine.puzzle import Puzzle
from ...engine.records import HUMAN
from ...engine.referee import Referee
from ...engine.scene import Cell, Preview, Scene
from ..wording import compact, count, printable, signed, status
from .picker import Picker
from .review import advantage
from .session import Session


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
    places = _places(session) if advice or (scene and scene.look == "discs") else {}
    hinted = places.get(advice.move, ()) if advice and session.wants_hint else ()
    values: dict[str, str] = {}
    if advice and advice.values and session.shows_values:
        for move, value in sorted(advice.values.items(), key=lambda pair: pair[1]):
            if move in places and places[move][: len(picker.selected)] == picker.selected:
                values[places[move][-1]] = short(value)
    legal = {*picker.buttons}
    for name in picker.targets:
        move = picker.move_at(name) if scene and scene.look == "discs" else None
        legal.add(name if move is None else places[move][-1])
    last, captured = _changes(None if session.is_puzzle else session.scene_before, scene)
    if session.is_puzzle and legal >= picker.cells.keys():
        legal.clear()  # It tells nothing.
    return {
        name: Marks(
            name in legal,
            bool(picker.legal) and name == (aimed.cell or picker.cursor),
            name in picker.selected or name == picker.opened,
            name in last,
            name in captured,
            name in aimed.targets,
            name in hinted,
            values.get(name, ""),
        )
        for name in (*picker.cells, *buttons(session))
    }


def buttons(session: Session) -> list[str]:
    """The moves that have no cell. With nobody to press them, they show only their values."""
    if session.picker.legal or not session.shows_values:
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


def _changes(before: Scene | None, after: Scene | None) -> tuple[set[str], set[str]]:
    """The cells that the last move played on, and those that it captured."""
    was = {cell.name: cell for cell in before.cells} if before else {}
    played, captured = set(), set()
    for cell in after.cells if after else ():
        old: Cell = was.get(cell.name, cell)
        if old.owner is not None and old.owner != cell.owner:
            captured.add(cell.name)
        elif (old.owner, old.piece, old.label) != (cell.owner, cell.piece, cell.label):
            played.add(cell.name)
    return played, captured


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
    person = "you" if occupants.count(HUMAN) == 1 else "person"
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
    if alone and session.setup.is_person(referee.winner):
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
    return printable(aimed.text or _about_typing(session.picker))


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
            return Toss("die", digits[1], place) if digits else Toss("coin", name, place)
    return None


def move_list(session: Session) -> list[Entry]:
    referee, blunders = session.referee, session.blunders or {}
    steps, made = [*referee.history, *reversed(referee.undone)], len(referee.history)
    # In a game that starts with a roll, each roll belongs to the move after it.
    rolls_lead = session.game.start.to_move == CHANCE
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
