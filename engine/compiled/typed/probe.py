"""Whether a game's rules are typed: whether Numba compiles them, and they then answer the same."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...game import CHANCE, Game
from ...primitives.bits import combine, fingerprint
from ...primitives.memory import NotCompilable
from .kernel import Kernel
from .layout import value_shape, width_for

MEMBERS = (
    "finished",
    "key",
    "utility",
    "evaluate",
    "moves",
    "play",
    "priority or probability",
    "score_bounds, score_key or sensible_moves",
)
PUZZLE_MEMBERS = ("solved", "key", "heuristic", "distance", "moves", "play", "cost or priority")
FINISHED, KEY, UTILITY, EVALUATE, MOVES, PLAY, WEIGHTS, SOLVER_HOOKS = range(8)


class Disagreement(NotCompilable):
    """The rules compile, but then answer differently."""


def compare(game: Game[Any], states: Iterable[Any]) -> None:
    """Put the same questions to both forms of the rules. Raises `NotCompilable` if they differ."""
    states = list(states)
    require_one_shape(game, states)
    ask, members = (
        (puzzle_answer, PUZZLE_MEMBERS)
        if hasattr(game, "solved") and hasattr(game, "is_over")
        else (answer, MEMBERS)
    )
    if prepare := ask is puzzle_answer and getattr(game, "prepare", None):
        prepare(lambda _what, _share: None)
    title, wraps = f"the rules of {game.title}", game.compiled is True
    compiled = Kernel(ask, game, game.start, title, game.bits, wraps)
    for state in states:
        for member, name in enumerate(members):
            for player in range(len(game.players) if member in (UTILITY, EVALUATE) else 1):
                expected = ask(game, state, member, player)
                try:
                    agree = compiled(state, member, player) == expected
                except Exception:
                    agree = False
                if not agree:
                    raise Disagreement(
                        f"{name} answers differently when compiled, in {state}. The usual cause "
                        "is a number that outgrows 64 bits: keep it smaller, or set "
                        "bits, or compiled = False"
                    )


def require_one_shape(game: Game[Any], states: list[Any]) -> None:
    if type(game).moves is Game.moves and any(
        isinstance(game.next_states(state), Mapping) for state in states if not game.finished(state)
    ):
        raise NotCompilable("next_states gives a dict; use a list, or moves, play and move_name")
    if not isinstance(game.start, tuple):
        raise NotCompilable("its states are not NamedTuples of numbers")
    try:
        shapes = {
            value_shape(state, width_for(game.bits)): state for state in (game.start, *states)
        }
    except NotCompilable as reason:
        raise NotCompilable(f"in its states, {reason}") from None
    if len(shapes) > 1:
        first, second, *_ = shapes.values()
        raise NotCompilable(f"its states differ in their types or lengths: {first} and {second}")


def answer(game: Game[Any], state: Any, member: int, player: int) -> int:
    """A digest of what one member of the protocol says about a state."""
    over = game.finished(state)
    if member == FINISHED:
        return 1 if over else 0
    if member == KEY:
        return fingerprint(game.key(state))
    if over:
        return _rounded(game.utility(state, player)) if member == UTILITY else 0
    if member == EVALUATE:
        return _rounded(game.evaluate(state, player))
    digest = 0
    for move in game.moves(state):
        if member == MOVES:
            digest = combine(digest, move)
        elif member == PLAY:
            digest = combine(digest, fingerprint(game.play(state, move)))
        elif member == WEIGHTS and state.to_move == CHANCE:
            digest = combine(digest, _rounded(game.probability(state, move)))
        elif member == WEIGHTS:
            digest = combine(digest, game.priority(state, move))
    if member == SOLVER_HOOKS and not game.has_chance:
        digest = fingerprint((game.score_bounds(state), game.score_key(state)))
        for move in game.sensible_moves(state):
            digest = combine(digest, move)
    return digest


def puzzle_answer(puzzle: Any, state: Any, member: int, _player: int) -> int:
    """Likewise for what a path search asks."""
    if member == FINISHED:
        return (1 if puzzle.solved(state) else 0) + (2 if puzzle.is_over(state) else 0)
    if member == KEY:
        return fingerprint(puzzle.key(state))
    if member in (UTILITY, EVALUATE):
        guess = puzzle.heuristic(state) if member == UTILITY else puzzle.distance(state, state)
        return _rounded(min(guess, 1e12))
    digest = 0
    if not puzzle.is_over(state):
        for move in puzzle.moves(state):
            if member == MOVES:
                digest = combine(digest, move)
            elif member == PLAY:
                digest = combine(digest, fingerprint(puzzle.play(state, move)))
            else:
                digest = combine(
                    digest, _rounded(puzzle.cost(state, move)) + puzzle.priority(state, move)
                )
    return digest


def _rounded(value: float) -> int:
    """Mathematical libraries may differ in a float's last digit."""
    return round(value * 1048576.0)
