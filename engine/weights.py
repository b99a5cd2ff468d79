"""Evaluation weights: learning them from a log, keeping them in a file, and putting them to use."""

import copy
import functools
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .errors import InputError, Unsupported, located, unknown
from .game import CHANCE, Game
from .records import field, parse_versioned
from .referee import Referee
from .storage import write_whole
from .textinput import read_text

FORMAT, VERSION = "plyground-weights", 1
INTERCEPT = "intercept"


def feature_names(game: Game[Any]) -> tuple[str, ...]:
    names = getattr(game.features(game.start), "_fields", ())
    if not names or INTERCEPT in names:
        raise Unsupported(f"{game.title} names no features; define features(state), a NamedTuple")
    return names


def observations(referee: Referee, opening: int) -> Iterator[tuple[tuple[float, ...], float]]:
    """For each choice of a finished game after its random opening: the features, and the result."""
    game, utilities = referee.game, referee.utilities
    states = [referee.start, *(step.state for step in referee.history[:-1])]
    for state in states[opening:]:
        if state.to_move != CHANCE:
            yield game.features(state), utilities[state.to_move]


def save_weights(path: Path, game: Game[Any], weights: Iterable[tuple[str, float]]) -> None:
    fields = {"format": FORMAT, "version": VERSION, "game": type(game).__name__}
    write_whole(path, (json.dumps(fields | {"weights": dict(weights)}, indent=2) + "\n").encode())


def read_weights(path: str) -> tuple[str, dict[str, float]]:
    """The name of the game's class, and the weights."""
    text = read_text(path)
    with located(path):
        fields = parse_versioned(text, FORMAT, VERSION, "a file of weights")
        weights = field(fields, "weights", dict)
        for name, weight in weights.items():
            if not (isinstance(weight, int | float) and abs(weight) < 1e100):
                raise InputError(f"the weight of {name} is not a number")
        return field(fields, "game", str), weights


def weighted(game: Game[Any], path: str | None) -> Game[Any]:
    """The game with the evaluation in a file. A feature that the file leaves out weighs 0."""
    if path is None:
        return game
    made_for, weights = read_weights(path)
    with located(path):
        if made_for != type(game).__name__:
            raise Unsupported(f"its weights are for {made_for}, not {type(game).__name__}")
        return with_weights(game, weights)


def with_weights(game: Game[Any], weights: Mapping[str, float]) -> Game[Any]:
    names = (INTERCEPT, *feature_names(game))
    for name in weights.keys() - names:
        raise unknown("feature", name, names)
    twin: Any = copy.copy(game)
    if not game.weights:
        twin.__class__ = _evaluated_by_weights(type(game))
        vars(twin).pop("_obstacle", None)
    twin.weights = tuple(float(weights.get(name, 0)) for name in names)
    return twin


def _evaluate(self: Game[Any], state: Any, player: int) -> float:
    """The weighted sum, kept strictly inside the range of utilities."""
    low, high = self.lowest_guess, self.highest_guess  # pyright: ignore[reportAttributeAccessIssue]
    guess = self.weighted_sum(state)
    return max(low, min(guess if player == self.mover(state) else -guess, high))


def _mover(_self: Game[Any], state: Any) -> int:
    return state.to_move


@functools.cache
def _evaluated_by_weights(kind: type[Game[Any]]) -> type:
    def inside(end: int) -> functools.cached_property[float]:
        def limit(game: Game[Any]) -> float:
            low, high = game.utility_range
            margin = 1e-3 * (high - low) if math.isfinite(high - low) else 1e-3
            return float((low + margin, high - margin)[end])

        return functools.cached_property(limit)

    members = {"evaluate": _evaluate, "lowest_guess": inside(0), "highest_guess": inside(1)}
    members |= {"mover": _mover} if kind.mover is Game.mover else {}  # The usual one is slow.
    return type(kind.__name__, (kind,), members | {"__module__": kind.__module__})
