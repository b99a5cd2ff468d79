"""Values in words: a chance of winning, points, or "wins in 7". Only a proof is a certainty."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ....engine.agent import Appraisal, Choice
from ....engine.analysis import has_known_scale, scale_of, value_for
from ....engine.game import Game, sample_games
from ...wording import compact, printable, signed
from ..review import advantage
from ..session import LINE, Session

MOST_LINES, LONGEST_LINE = 3, 16


class Worth(NamedTuple):
    label: str
    """For a cell."""
    words: str
    """To follow a player's name."""


class Line(NamedTuple):
    move: int
    label: str
    moves: str


class Thinking(NamedTuple):
    facts: str
    value: str
    share: float
    """How much of the evaluation bar is the first player's."""
    lines: Sequence[Line] = ()


class Graph(NamedTuple):
    """Of a finished game, by the number of moves made."""

    points: Sequence[float]
    """From -1 to 1, for the first player."""
    marks: dict[int, str]
    place: int


def worth(game: Game[Any], state: Any, found: Appraisal) -> Worth:
    """What a move in this state is worth to its mover."""
    scale, value = scale_of(game), found.value
    if not scale.counts_wins:
        kind = "ends with" if found.exact and not game.has_chance else "can expect"
        digits = 2 if abs(value) < 10 else 0
        return Worth(_short(value), f"{kind} {signed(value, digits)} points")
    chance = scale.win_chance(value)
    if found.exact and not 0 < chance < 1:
        moves, verb = (
            _moves_to_end(game, state, found, chance >= 1),
            "wins" if chance >= 1 else "loses",
        )
        return (
            Worth(f"{verb[0].upper()}{moves}", f"{verb} in {moves}")
            if moves
            else Worth(verb[0].upper(), verb)
        )
    if found.exact and not game.has_chance:
        return Worth("=", "draws")
    percent = f"{max(0.01, min(chance, 0.99)):.0%}"
    return Worth(percent, f"has {'' if found.exact else 'about '}{percent} to win")


def _short(value: float) -> str:
    """
    >>> _short(0.123), _short(-1), _short(57.4)
    ('+.12', '-1', '+57')
    """
    if abs(value) < 1:
        return signed(value, 2).replace("0.", ".")
    return signed(round(value, abs(value) < 10))


def _moves_to_end(game: Game[Any], state: Any, found: Appraisal, is_win: bool) -> int | None:
    """The winner's moves, where they can be counted."""
    if game.has_chance or len(game.players) != 2:
        return None
    pairs = (pair for states in sample_games(game) for pair in pairwise(states[:-1]))
    if found.plies and all(one.to_move != other.to_move for one, other in pairs):
        return (found.plies + is_win) // 2 or None
    winner, moves = state.to_move if is_win else 1 - state.to_move, 0
    for move in found.line:
        state, moves = game.play(state, move), moves + (state.to_move == winner)
    return moves if game.finished(state) and found.plies == len(found.line) else None


def worths(session: Session) -> dict[int, Worth]:
    """Of each move that has been appraised, the best first."""
    appraisals = (session.advice and session.advice.appraisals) or {}
    if session.worded[0] is not appraisals:
        state = session.referee.state
        session.worded = (
            appraisals,
            {m: worth(session.game, state, a) for m, a in appraisals.items()},
        )
    return session.worded[1]


def thinking(session: Session) -> Thinking:
    if session.thought is None:
        return Thinking("", "", 0.5)
    game, (state, choice) = session.game, session.thought
    facts = f"Depth {choice.depth} · {compact(choice.nodes)} nodes" * bool(choice.nodes)
    is_past = state is not session.referee.state
    lines = _lines(session, state, choice, is_past) if session.thinking == LINE else []
    if choice.value is None:
        return Thinking(facts, "", 0.5, lines)
    found = (choice.appraisals or {}).get(choice.move) or Appraisal(
        choice.value, choice.exact, choice.plies, choice.line
    )
    words, mover = worth(game, state, found).words, game.players[state.to_move]
    if is_past and words.startswith("wins in"):  # One of those moves has been made.
        words = f"wins in {int(words.split()[-1]) - 1}"
    if not (found.exact or choice.appraisals or has_known_scale(game)):
        words = "thinks it is " + (
            "ahead" if found.value > 0 else "behind" if found.value else "level"
        )
    first = value_for(game, 0, state.to_move, choice)
    share = 0.5 if first is None else (1 + advantage(game, first)) / 2
    return Thinking(facts, printable(f"{mover} {words}"), share, lines)


def _lines(session: Session, state: Any, choice: Choice, is_past: bool) -> list[Line]:
    def names(line: Sequence[int]) -> str:
        return printable(" ".join(session.game.names_of(state, line[:LONGEST_LINE])[is_past:]))

    if choice is session.advice and choice.appraisals:
        best = [*choice.appraisals.items()][: MOST_LINES if session.variations else 1]
        return [Line(move, worths(session)[move].label, names(each.line)) for move, each in best]
    return [Line(choice.move, "", names(choice.line))]


def graph(session: Session) -> Graph | None:
    if not ((review := session.review) and review.points[1:] and len(session.game.players) == 2):
        return None
    marks = {index + 1: blunder.mark for index, blunder in review.blunders.items()}
    return Graph(review.points, marks, len(session.referee.history))
