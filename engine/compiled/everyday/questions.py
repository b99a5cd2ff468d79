"""What a search can ask of the rules. Each question takes the game, a state and one more value.

They are compiled with the rules. When compiled code hands a call back, Python runs the same one.
"""

import numbers
from typing import Any

from ...game import Game, checked_moves, checked_play
from ...primitives.memory import compiled_as
from ...rules.notes import uses_network
from ...rules.states import require_mover
from ...rules.successors import expansion_of
from .runtime.path import listed_before, moves_and_states
from .words import LARGEST, SMALLEST


def _mover(game: Any, state: Any, _: Any) -> int:
    assert -1 <= state.to_move < len(game.players)
    return state.to_move


@compiled_as(_mover)
def to_move(game: Any, state: Any, _: Any) -> int:
    require_mover(game, state)
    return int(state.to_move)


def _listed(game: Any, state: Any, _: Any) -> Any:
    listed = listed_before(state)
    if listed is None:
        # Called thus, its answer is neither remembered nor copied.
        listed = getattr(game, "next_states")(state)  # noqa: B009
    if isinstance(listed, dict):
        return moves_and_states(listed)
    return None, listed if type(listed) is list else tuple(listed)


@compiled_as(_listed)
def successors(game: Any, state: Any, _: Any) -> Any:
    """The moves, or None if they are places from 0; and the states that they lead to."""
    children = expansion_of(game, state).children
    return (
        (tuple(children), tuple(children.values())) if type(children) is dict else (None, children)
    )


@compiled_as(lambda game, state, _: (tuple(game.moves(state)), None))
def moves(game: Any, state: Any, _: Any) -> Any:
    """In place of `successors`, for a game that builds one state at a time."""
    return tuple(map(int, checked_moves(game, state))), None


def sensible_moves(game: Any, state: Any, _: Any) -> Any:
    return tuple(game.sensible_moves(state)), None


@compiled_as(lambda game, state, move: game.play(state, move))
def play(game: Any, state: Any, move: int) -> Any:
    return checked_play(game, state, move)


def key(game: Any, state: Any, _: Any) -> Any:
    return game.key(state)


def _small(number: Any) -> Any:
    if type(number) is int and not SMALLEST <= number <= LARGEST:
        raise OverflowError
    return number


@compiled_as(_small)
def real(number: Any) -> Any:
    """A search uses floats. Python converts what is too large for a word, or is a `Fraction`."""
    return float(number) if isinstance(number, numbers.Real) else number


def finished(game: Any, state: Any, _: Any) -> bool:
    return bool(game.finished(state))


def utility(game: Any, state: Any, player: int) -> float:
    return real(game.utility(state, player))


def evaluate(game: Any, state: Any, player: int) -> float:
    return real(game.evaluate(state, player))


def observation(game: Any, state: Any, _: Any) -> Any:
    """In place of `evaluate`, for a game whose evaluation is a network."""
    return game.network_observer.observation(game, state)


def priority(game: Any, state: Any, move: int) -> int:
    return game.priority(state, move)


def probability(game: Any, state: Any, move: int) -> float:
    return real(game.probability(state, move))


def score_bound(game: Any, state: Any, which: int) -> int:
    return game.score_bounds(state)[which]


def score_key(game: Any, state: Any, _: Any) -> Any:
    return game.score_key(state)[0]


def settled_score(game: Any, state: Any, _: Any) -> int:
    return game.score_key(state)[1]


def solved(puzzle: Any, state: Any, _: Any) -> bool:
    return bool(puzzle.solved(state))


def is_over(puzzle: Any, state: Any, _: Any) -> bool:
    return bool(puzzle.is_over(state))


def cost(puzzle: Any, state: Any, move: int) -> float:
    return real(puzzle.cost(state, move))


def heuristic(puzzle: Any, state: Any, _: Any) -> float:
    return real(puzzle.heuristic(state))


def distance(puzzle: Any, state: Any, other: Any) -> float:
    return puzzle.distance(state, other)


QUESTIONS = (
    *(to_move, successors, sensible_moves, play, key),
    *(finished, utility, evaluate, priority, probability, score_bound, score_key, settled_score),
    *(solved, is_over, cost, heuristic, distance),
)
(
    *_,
    FINISHED,
    UTILITY,
    EVALUATE,
    PRIORITY,
    PROBABILITY,
    SCORE_BOUND,
    SCORE_KEY,
    SETTLED_SCORE,
    SOLVED,
    IS_OVER,
    COST,
    HEURISTIC,
    DISTANCE,
) = range(len(QUESTIONS))


def inherits(game: Any, *members: str) -> bool:
    """Whether a game leaves these to `Game`."""
    return all(
        getattr(type(game), name) is getattr(Game, name) and name not in vars(game)
        for name in members
    )


def mover_of(game: Any) -> Any:
    """The game whose moves these are. A puzzle that is searched backwards borrows them."""
    return getattr(game, "moves_from", game)


def builds_all(game: Any) -> bool:
    """Whether its moves come from `next_states`."""
    return inherits(mover_of(game), "moves", "play")


def subject_of(question: Any, game: Any) -> Any:
    return mover_of(game) if question is successors else game


def answer_in_python(game: Any, number: int, state: Any, argument: Any) -> Any:
    question = questions_for(game)[number]
    return question(subject_of(question, game), state, argument)


def questions_for(game: Any) -> dict[int, Any]:
    """By number, those that a search may put to this game."""
    unasked: list[Any] = [play] if builds_all(game) else []
    unasked += [] if hasattr(game, "solved") and hasattr(game, "is_over") else QUESTIONS[SOLVED:]
    unasked += [sensible_moves] * inherits(game, "sensible_moves")
    unasked += [probability] * inherits(game, "probability")
    asked = {number: each for number, each in enumerate(QUESTIONS) if each not in unasked}
    asked |= {EVALUATE: observation} if uses_network(game) else {}
    return asked if builds_all(game) else asked | {QUESTIONS.index(successors): moves}
