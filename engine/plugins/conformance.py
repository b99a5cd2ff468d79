"""Tests a game against the protocol, and words each failure so that its author can fix it."""

import copy
import math
import numbers
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ..boards.boardgame import BoardGame
from ..compiled.bridge import thorough_verdict_on
from ..errors import InputError, RuleError
from ..game import CHANCE, MAX_MOVE, NO_BOUND, Game, checked_moves, checked_play, random_move
from ..primitives.bits import fingerprint
from ..protocol import require_protocol
from ..puzzle import Puzzle
from ..rules.guard import guarded
from ..rules.location import error_location
from ..rules.states import CHANGED, leaving_unchanged, require_mover, require_state
from ..words import sentence
from .kitchecks import examine_board
from .perft import positions_a_second

LONGEST_GAME = 10_000
MOST_STATES = 4_000
"""Random games are played until so many moves have been examined, if they have not run out."""

PUZZLE_WALK = 60
"""Random moves seldom end a puzzle, so only so many are made."""


@dataclass(frozen=True)
class Finding:
    topic: str
    status: Literal["ok", "note", "failed"]
    message: str


def require(condition: object, message: str) -> None:
    if not condition:
        raise RuleError(message)


def check_game(game: Game[Any], games: int = 20, seed: int = 0) -> Iterator[Finding]:
    """Play random games, and examine their states."""
    require_protocol(game)
    visited: list[tuple[Any, list[str]]] = []
    path: list[str] = []
    rng, played = random.Random(seed), 0
    most = 2 * PUZZLE_WALK if isinstance(game, Puzzle) else MOST_STATES
    try:
        while played < games and (not played or len(visited) < most):
            path, played = [], played + 1
            with guarded(game):
                _play_through(game, rng, path, visited)
    except Exception as error:
        yield _failure("rules", error, path)
        return
    yield Finding("rules", "ok", f"{played} random games, {len(visited):,} states")

    states = [state for state, _ in visited]
    seats = range(len(game.players))
    results = {game.utility(s, seat) for s in states if game.finished(s) for seat in seats}
    if len(seats) > 1 and len(results) == 1 and 0 not in results:
        slip = "Does utility look at `player`, which is an index from 0?"
        yield Finding("utility", "note", f"every player got {results.pop()} in every game. {slip}")
    for topic, examine, verdict in _EXAMINATIONS:
        try:
            with guarded(game):
                for state, path in visited:  # noqa: B007 (`path` says where an error arose)
                    examine(game, state)
        except Exception as error:
            yield _failure(topic, error, path)
            return
        yield Finding(topic, "ok", verdict)
    yield from _compiling(game, states)


def _failure(topic: str, error: Exception, path: list[str]) -> Finding:
    cause = str(error) if isinstance(error, RuleError) else error_location(error) or repr(error)
    shown = " ".join(path if len(path) <= 200 else [*path[:20], "..."])
    where = f'After --moves "{shown}"' if path else "At the start"
    return Finding(topic, "failed", f"{where}: {cause}")


def _play_through(
    game: Game[Any], rng: random.Random, path: list[str], visited: list[tuple[Any, list[str]]]
) -> None:
    state = game.start
    while True:
        _examine_rules(game, state)
        visited.append((state, path[:201]))
        if game.finished(state) or (isinstance(game, Puzzle) and len(path) == PUZZLE_WALK):
            return
        require(
            len(path) < LONGEST_GAME,
            f"a random game has not ended in {LONGEST_GAME:,} moves. Does finished ever say True?",
        )
        move = random_move(game, state, rng)
        path.append(game.move_name(state, move))
        state = checked_play(game, state, move)


def _examine_rules(game: Game[Any], state: Any) -> None:
    require_state(game, state)
    twin = copy.deepcopy(state)
    require(twin == state, "a state does not equal its copy. Make it a NamedTuple")
    require_mover(game, state)
    finished = leaving_unchanged(state, game.finished)
    require(finished in (True, False), f"finished gave {finished!r}; it must give True or False")
    if finished:
        _examine_utility(game, state)
    else:
        _examine_moves(game, state)
    if isinstance(game, BoardGame):
        examine_board(game, state)
    require(twin == state, CHANGED)


def _examine_utility(game: Game[Any], state: Any) -> None:
    utilities = [leaving_unchanged(state, game.utility, seat) for seat in range(len(game.players))]
    low, high = game.utility_range
    for utility in utilities:
        require(_is_number(utility), f"utility gave {utility!r}; it must give a finite number")
        require(low <= utility <= high, f"utility gave {utility}, outside utility_range")


def _examine_moves(game: Game[Any], state: Any) -> None:
    moves = checked_moves(game, state)
    require(moves, "there is no move, yet finished is False. End the game, or add a move to pass")
    for move in moves:
        require(
            isinstance(move, numbers.Integral) and abs(int(move)) <= MAX_MOVE,
            f"moves gave {move!r}; a move is a whole number of at most 31 bits. To name moves, "
            "define move_name, or return a dict from next_states",
        )
    require(len(set(moves)) == len(moves), "moves gave one move twice")
    played = [checked_play(game, state, move) for move in moves]
    listed = game.next_states(state)
    children = list(listed.values() if isinstance(listed, Mapping) else listed)
    require(
        moves == list(game.moves(state)) and children == played,
        "the next states differ from one call to the next, or from what moves and play give. "
        "Rules must be repeatable: for dice, use a state whose to_move is CHANCE",
    )
    if state.to_move == CHANCE:
        chances = [game.probability(state, move) for move in moves]
        for chance in chances:
            require(
                _is_number(chance) and 0 < chance <= 1,
                f"probability gave {chance!r}; it must be above 0 and at most 1. "
                "Leave an outcome that cannot happen out of the moves",
            )
        total = math.fsum(chances)
        require(abs(total - 1) < 1e-9, f"the outcomes' probabilities sum to {total:.10g}, not 1")


def _examine_notation(game: Game[Any], state: Any) -> None:
    moves = [] if game.finished(state) else list(game.moves(state))
    names = [game.move_name(state, move) for move in moves]
    require(len(set(names)) == len(names), f"two moves share a name, among {names}")
    for move, name in _spread(list(zip(moves, names, strict=True))):
        require(isinstance(name, str), f"move_name gave {name!r}; it must give a str")
        require(game.split_moves(name) == [name], f"the move name {name!r} is not one word")
        require(game.parse_move(state, name) == move, f"parse_move misreads {name!r}")
    text = game.format_position(state)
    if isinstance(game, Puzzle) and type(game).pose is not Puzzle.pose:
        posed = game.pose(text)
        require(posed.format_position(posed.start) == text, f"pose misreads {text!r}")
    elif type(game).parse_position is not Game.parse_position:
        try:
            read = game.parse_position(text)
        except InputError as error:
            raise RuleError(f"parse_position refuses its own {text!r}: {error}") from None
        require(read == state, f"parse_position reads {text!r} as {read}, not {state}")
    if scene := game.scene(state):
        places = {(cell.column, cell.row) for cell in scene.cells}
        require(len(places) == len(scene.cells), "two cells of the scene are in one place")


def _examine_hooks(game: Game[Any], state: Any) -> None:
    fingerprint(game.key(state))
    finished = game.finished(state)
    if not finished and state.to_move != CHANCE and type(game).features is not Game.features:
        _examine_features(game, state)
    require(state.to_move != CHANCE or game.has_chance, "chance moves, so set has_chance = True")
    if finished and game.zero_sum:
        utilities = game.utility(state, 0), game.utility(state, 1)
        require(
            math.isclose(utilities[0], -utilities[1]),
            f"the utilities {utilities} do not cancel. Fix utility, or set zero_sum = False",
        )
    if not finished and not isinstance(game, Puzzle):
        low, high = game.utility_range
        for player in range(len(game.players)):
            guess = leaving_unchanged(state, game.evaluate, player)
            require(_is_number(guess), f"evaluate gave {guess!r}; it must give a finite number")
            require(
                low < guess < high or low == guess == high,
                f"evaluate gave {guess}; a guess must lie strictly inside utility_range "
                f"{game.utility_range}, or it would pass for a proved result",
            )
        if game.feature_weights and game.zero_sum:
            require(
                math.isclose(game.evaluate(state, 0), -game.evaluate(state, 1), abs_tol=1e-9),
                "evaluate must give opposite values to the two players. weighted_sum is for the "
                "mover, so negate it for the other",
            )
    if not finished and state.to_move != CHANCE:
        for move in _spread(list(game.moves(state))):
            priority = game.priority(state, move)
            require(isinstance(priority, numbers.Integral), "priority must give a whole number")
    if isinstance(game, Puzzle) and not _has_model(game):
        _examine_path_hooks(game, state)
    if not game.has_chance and game.score_bounds(state) != (-NO_BOUND, NO_BOUND):
        _examine_scores(game, state)


def _examine_features(game: Game[Any], state: Any) -> None:
    features, weights = game.features(state), game.feature_weights
    require(
        hasattr(features, "_fields") and all(map(_is_number, features)),
        f"features gave {features!r}; it must give a NamedTuple of finite numbers",
    )
    require(
        isinstance(weights, tuple | list) and len(weights) in (0, 1 + len(features)),
        f"feature_weights must be a tuple of an intercept and {len(features)} weights",
    )


def _examine_path_hooks(puzzle: Puzzle[Any], state: Any) -> None:
    puzzle.prepare(lambda _what, _share: None)
    guess = puzzle.heuristic(state)
    require(
        isinstance(guess, numbers.Real) and float(guess) >= 0,
        f"heuristic gave {guess!r}; it must be 0 or more",
    )
    if puzzle.solved(state):
        require(not guess or not puzzle.admissible, f"heuristic gave {guess} for a goal, not 0")
        require(puzzle.goal in (None, state), "this goal is not `goal`, which must be the only one")
    for move in () if puzzle.finished(state) else _spread(list(puzzle.moves(state))):
        cost, child = puzzle.cost(state, move), puzzle.play(state, move)
        require(_is_number(cost) and cost >= 0, f"cost gave {cost!r}; it must be 0 or more")
        if puzzle.admissible and puzzle.solved(child):
            require(guess <= cost + 1e-9, f"heuristic gave {guess}, but a goal costs only {cost}")
        if puzzle.reversible and not puzzle.is_over(child):
            ways_back = [m for m in puzzle.moves(child) if puzzle.play(child, m) == state]
            require(
                any(puzzle.cost(child, back) == cost for back in ways_back),
                f"it sets reversible, but no move as costly undoes {puzzle.move_name(state, move)}",
            )


def _examine_scores(game: Game[Any], state: Any) -> None:
    low, high = game.score_bounds(state)
    if game.finished(state):
        require(low == high, f"score_bounds gave {low} and {high} for a finished game")
        utility = game.utility(state, state.to_move)
        require(game.score_utility(low) == utility, f"score_utility({low}) is not {utility}")
        return
    sensible = list(game.sensible_moves(state))
    require(
        sensible and {*sensible} <= {*game.moves(state)},
        "sensible_moves must give at least one move, and only legal ones",
    )
    at_least, at_most = [], []
    for move in game.moves(state):
        child = game.play(state, move)
        bottom, top = game.score_bounds(child)
        again = child.to_move == state.to_move
        at_least.append(bottom if again else -top)
        at_most.append((top if again else -bottom) if move in sensible else -NO_BOUND)
    require(
        max(low, *at_least) <= min(high, max(at_most)),
        f"score_bounds gave {low} to {high}, but one move later it gives {max(at_least)} to "
        f"{max(at_most)} for the sensible moves. The bounds or sensible_moves are wrong",
    )


_EXAMINATIONS: list[tuple[str, Callable[[Game[Any], Any], None], str]] = [
    ("notation", _examine_notation, "what is written is read back"),
    ("search hooks", _examine_hooks, "consistent with the rules"),
]


def _compiling(game: Game[Any], states: list[Any]) -> Iterator[Finding]:
    """The tier and its speed, and then each thing that Python has to run."""
    if _has_model(game):
        yield Finding("compiling", "ok", "the solvers are compiled, whatever the model")
        return
    verdict = thorough_verdict_on(game, states)
    speed = f"about {float(f'{positions_a_second(game):.2g}'):,.0f} positions a second"
    if verdict.is_wrong:
        yield Finding("compiling", "failed", verdict.reason)
    elif verdict.tier != "interpreted":
        message = f"compiles in the {verdict.tier} tier, and answers as Python does: {speed}"
        yield Finding("compiling", "ok", message)
    elif game.compiled and verdict.blockers:
        yield Finding("compiling", "failed", "it sets compiled = True, but does not compile")
    else:
        cause = "" if verdict.blockers else f", because {verdict.reason}"
        yield Finding("compiling", "note", f"runs interpreted{cause}: {speed}")
    for place, what, advice, _ in verdict.blockers:
        where = f"{place}: " if place else ""
        yield Finding("blocker", "note", f"{where}{what}. {sentence(advice)}")


def _has_model(game: Game[Any]) -> bool:
    """Whether it is a `ConstraintPuzzle`, whose moves come from its model."""
    return hasattr(game, "_require_model")


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and math.isfinite(value)


def _spread(items: list[Any]) -> list[Any]:
    """About ten of the items, so that a large board is checked in reasonable time."""
    return items[:: 1 + len(items) // 10]
