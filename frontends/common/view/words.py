"""A session in words: the headline, the line under the board, the players and the moves."""

import re
from typing import Literal, NamedTuple

from ....engine.analysis import scale_of
from ....engine.csp.puzzle import ConstraintPuzzle
from ....engine.game import CHANCE
from ....engine.records import HUMAN
from ....engine.referee import status
from ....engine.words import capitalised
from ...wording import compact, printable
from ..par import grade_of, verdict
from ..session import NOTHING, Session, is_placement
from ..variations import line_of
from .board import preview
from .worth import worths


class Seat(NamedTuple):
    name: str
    occupant: str
    points: str
    to_move: bool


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
    others: str
    """The moves that have been tried in its place."""
    is_variation: bool


def seats(session: Session) -> list[Seat]:
    game, referee, occupants = session.game, session.referee, session.setup.seats
    points = game.points(referee.state)
    mover = None if referee.finished else game.mover(referee.state)
    if session.is_puzzle:
        occupant = "You" if occupants[0] == HUMAN else printable(occupants[0])
        return [Seat(occupant, "", "", not referee.finished)]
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


def standing(session: Session) -> str:
    """How far a puzzle has got, and its par."""
    referee, par, grade = session.referee, session.par, grade_of(session.referee)
    if isinstance(session.game, ConstraintPuzzle) and not grade:
        values = referee.state.values
        done = f"{len(values) - values.count(None)} of {len(values)} filled"
    else:
        done = grade.words if grade else ""
    aim = par and f"{'par' if par.is_proved else 'best known'}: {par.words}"
    return printable(" · ".join(filter(None, [done, aim])))


def headline(session: Session) -> str:
    referee, alone = session.referee, session.setup.seats.count(HUMAN) == 1
    text = status(referee)
    if session.is_puzzle and referee.finished:
        text = "no way on from here" if referee.winner is None else verdict(referee, session.par)[0]
        if session.was_helped and session.setup.has_person:
            text = f"{text.rstrip('!')} by the computer"
    elif alone and session.setup.is_person(referee.winner) and len(session.game.players) > 1:
        text = text.replace(f"{referee.name_of(referee.winner or 0)} wins", "you win") + "!"
    elif alone and session.setup.is_person(referee.to_move):
        text = (
            "solving"
            if session.shows_solution
            else "pencil"
            if session.is_pencilling
            else "your move"
        )
    elif referee.to_move == CHANCE:
        text = "chance decides"
    if session.variations:
        text = f"{'analysis' if session.variations.branch is None else 'variation'} · {text}"
    elif session.paused and not referee.finished:
        total = len(referee.history) + len(referee.undone)
        text += f" · {len(referee.history)}/{total}" if referee.undone else " · paused"
    return printable(capitalised(text))


def activity(session: Session) -> str:
    """What the computer is busy with, if anything."""
    job = session.job
    if not job or job.done:
        return ""
    if job.is_preparing or session.task == "prepare":
        return "Compiling the search…"
    if job.turn and job.turn.preparation:
        return job.turn.preparation
    if session.task == "par":
        return "Finding the par…"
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
    if session.wants_hint and (hint := _hint(session)):
        return printable(hint)
    if blunder := blunders.get(len(referee.history) - 1):
        played = referee.history[-1].name + blunder.mark
        return printable(f"{played} turned the game: {blunder.better} was better.")
    if referee.finished and session.is_puzzle:
        return (
            "Undo, and try another way."
            if referee.winner is None
            else printable(verdict(referee, session.par)[1])
        )
    if referee.finished and session.review:
        return "Press W to see where the game turned." if blunders else "No move gave much away."
    move = session.picker.move_at(session.picker.cursor)
    parts = preview(session, move).text, _about_values(session, move)
    return printable(
        " · ".join(filter(None, parts)) or _about_moving(session) or _about_typing(session)
    )


def _hint(session: Session) -> str:
    game, state = session.game, session.referee.state
    if session.hint:
        move, reason = session.hint
        meaning = preview(session, move).text.rstrip(".")
        name = game.move_name(state, move) + f" ({meaning[:1].lower()}{meaning[1:]})" * bool(
            meaning
        )
        return f"Hint: {name}, because {reason}."
    if not (ranked := [*worths(session).items()]):
        return ""
    (move, best), *others = ranked
    text = (
        f"Hint: {game.move_name(state, move)}, after which "
        f"{game.players[state.to_move]} {best.words}."
    )
    if not others:
        return text
    other, second = others[0]
    if second == best:
        return f"{text} {game.move_name(state, other)} is as good."
    name, player = game.move_name(state, other), game.players[state.to_move]
    return f"{text} After the next best, {name}, {player} {second.words}."


def _about_values(session: Session, move: int | None) -> str:
    if not (session.shows_values and (found := worths(session))):
        return ""
    game, state = session.game, session.referee.state
    if move in found:
        return (
            f"After {game.move_name(state, move)}, {game.players[state.to_move]} "
            f"{found[move].words}."
        )
    if scale_of(game).counts_wins:
        return "W3 wins in 3, L3 loses in 3, = draws; else the chance to win, with a draw as half."
    return "Each value is the points that the mover can expect."


def _about_moving(session: Session) -> str:
    picker = session.picker
    if picker.steps:
        return "Backspace takes a step back."
    if picker.is_steered and not session.last_paths:
        return "Use the arrow keys, or drag across the board."
    longest = max((len(gesture.cells) for gesture in picker.gestures), default=0)
    if session.is_puzzle and not session.referee.history and longest == 2:
        return (
            "Drag something to its place, or click the one and then the other. ? gives the rules."
        )
    return ""


def _about_typing(session: Session) -> str:
    picker = session.picker
    name = picker.opened or picker.cursor
    if name is None or name not in picker.keypads:
        return ""
    if session.is_pencilling:
        return "A key makes a small mark, or takes it away. Backspace rubs them all out."
    if marks := picker.cells[name].pencil.replace(" ", ""):
        return f"It can take {' '.join(marks)}."
    if picker.opened:
        return "Type or choose a value. Esc closes the cell."
    return "Click or press Enter to open the cell."


def shows_thinking(session: Session) -> bool:
    """At the end of a game, the graph of its review takes that place."""
    return session.thinking != NOTHING and not (session.referee.finished and session.review)


def shows_tosses(session: Session) -> bool:
    """Whether the die or the coin has a place beside the board. Some boards hold their dice."""
    return session.has_tosses and not (session.scene and session.scene.look == "points")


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
    referee, blunders, variations = session.referee, session.blunders, session.variations
    others, branch = (variations.alternatives(), variations.branch) if variations else ({}, None)
    steps, made = line_of(referee), len(referee.history)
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
        tried = [name for index in group for name in others.get(index, ())]
        entries.append(
            Entry(
                number,
                max(steps[index].mover for index in group),
                printable(" ".join(names)),
                printable(f"{blunder.mark} better {blunder.better}") if blunder else "",
                group[-1] + 1,
                made - 1 in group,
                group[0] >= made,
                printable(f"or {', '.join(tried)}") if tried else "",
                branch is not None and group[-1] >= branch,
            )
        )
    return entries
