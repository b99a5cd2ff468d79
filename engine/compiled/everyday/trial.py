"""Puts the same questions to a program and to Python, to see if it is right and worth using."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...game import CHANCE, Game
from ...primitives.memory import HandedBack
from . import questions as ask
from . import words
from .program import Program, new_program
from .refusal import Blocker, Refusal, TooLarge
from .runtime import path
from .world import Encoder

MOST_HANDED_BACK = 0.02
"""The share of questions. Handing a call back costs several times what interpreting it does."""

REASONS = {
    words.UNANSWERED: (
        "an exception is raised here, or an operation has no compiled form for these values",
        "if the exception is caught, test for its cause first, as in `if 0 <= row < size`",
    ),
    words.TOO_LARGE: (
        "a number here is too large",
        "keep it within 255 bits, and 53 beside floats",
    ),
    words.MUTATION: (
        "this changes a state, or a table of the game",
        "change a copy, and use functools.cache to remember results",
    ),
    words.TOO_LONG: ("this runs for over a hundred million steps", "do that work in __init__"),
    words.TOO_DEEP: ("this recurses thousands of calls deep", "use a loop and a list"),
    words.OUT_OF_ROOM: ("this takes more than 64 MB in one call", "build less at a time"),
}


class Outcome(NamedTuple):
    is_usable: bool
    blockers: list[Blocker]
    is_wrong: bool = False
    """Whether compiled code has given another answer than Python."""


def try_out(
    game: Game[Any], program: Program, states: Sequence[Any], is_thorough: bool = False
) -> Outcome:
    """A thorough trial finds the line of each hand-back, even where some blockers are known."""
    blockers = program.blockers
    try:
        states = [state for state in states if state is game.start or _is_in_range(program, state)]
        for state in states:
            Encoder(program.world).word(state)
    except Refusal as refusal:
        # Nothing can be read from such a state, which needs saying only once.
        others = [each for each in blockers if not each.what.startswith("no value that")]
        cause = Blocker(None, f"in its states, {refusal.what}", refusal.advice, is_fatal=True)
        return Outcome(False, [*others, cause])
    if any(blocker.is_fatal for blocker in blockers):
        return Outcome(False, blockers)

    workspace, asked, handed_back, has_mutation = program.workspace(), 0, [], False
    for question, state, argument, expected in _answers(game, program, states):
        asked += 1
        try:
            answer = program.compiled(workspace, question, state, argument)
        except (HandedBack, Refusal):
            handed_back.append((question, state, argument))
            has_mutation |= workspace.fields.reason == words.MUTATION
            continue
        if _comparable(question, answer) != _comparable(question, expected):
            rule = program.functions[question][0].__name__
            what = f"{rule} answers differently when compiled, in {state}"
            advice = "a rule must give the same answer each time that it is asked"
            return Outcome(False, [*blockers, Blocker(None, what, advice, True)], is_wrong=True)
    is_usable = len(handed_back) <= MOST_HANDED_BACK * asked and not has_mutation
    if handed_back and (is_thorough or not (is_usable or blockers)):
        known = {blocker.place for blocker in blockers}
        found = [each for each in _traced(game, handed_back) if each.place not in known]
        blockers = sorted([*blockers, *found], key=lambda each: each.place or ("", 0))
    return Outcome(is_usable, blockers)


def _is_in_range(program: Program, state: Any) -> bool:
    """A long random game can reach huge numbers that no search will meet."""
    try:
        return bool(Encoder(program.world).word(state))
    except TooLarge:
        return False


def _answers(
    game: Any, program: Program, states: Sequence[Any]
) -> Iterator[tuple[int, Any, Any, Any]]:
    """Questions that a search might ask, with Python's answers."""
    for state in states:
        asked: list[tuple[int, Any]] = [(path.ASK_TO_MOVE, None), (path.ASK_KEY, None)]
        asked += [(n, None) for n in (ask.FINISHED, ask.SOLVED, ask.IS_OVER, ask.HEURISTIC)]
        asked += [(ask.DISTANCE, game.start), (ask.SCORE_BOUND, 0), (ask.SCORE_KEY, None)]
        if game.finished(state):
            asked += [(ask.UTILITY, player) for player in range(len(game.players))]
        else:
            moves = list(game.moves(state))
            weight = ask.PROBABILITY if state.to_move == CHANCE else ask.PRIORITY
            asked += [(path.ASK_SUCCESSORS, None), (path.ASK_SENSIBLE, None), (ask.EVALUATE, 0)]
            asked += [(n, move) for n in (path.ASK_PLAY, weight, ask.COST) for move in moves[-1:]]
        for question, argument in asked:
            if question in program.functions:
                try:
                    expected = ask.answer_in_python(game, question, state, argument)
                except Exception:  # A search that asks this will meet the error.
                    continue
                yield question, state, argument, expected


def _comparable(question: int, answer: Any) -> Any:
    if question == path.ASK_SUCCESSORS:
        return [part and list(part) for part in answer]
    return answer


def _traced(game: Game[Any], calls: list[tuple[int, Any, Any]]) -> list[Blocker]:
    """Make some calls again, in a program that notes each line that it reaches."""
    program, found = new_program(game, is_traced=True), dict[Any, Blocker]()
    workspace, places = program.workspace(), [None, *program.module.places]
    for call in calls:
        workspace.fields.place = 0
        try:
            program.compiled(workspace, *call)
        except HandedBack:
            place = places[workspace.fields.place]
            found[place] = Blocker(place, *REASONS[workspace.fields.reason])
        except Refusal as refusal:
            found[None] = Blocker(None, refusal.what, refusal.advice)
    return list(found.values())
