"""Evaluation weights: keeping them in a file, and putting them to use."""

import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, Unsupported, located, unknown
from ..files.outputs import write_output
from ..files.storage import field, parse_versioned
from ..files.textinput import read_text
from ..game import CHANCE, Game, variant_of
from ..networks.attaching import untrained, with_network
from .trained import NONE, TRAINED, trained_file

FORMAT, VERSION = "plyground-weights", 1
INTERCEPT = "intercept"


def feature_names(game: Game[Any]) -> tuple[str, ...]:
    if type(game).features is Game.features:
        raise Unsupported(
            f"{game.title} names no features. War and EinStein do, "
            "and so can a game of your own, in features(state)"
        )
    names = getattr(game.features(game.start), "_fields", ())
    if not names or INTERCEPT in names:
        raise Unsupported(f"features must give a NamedTuple, with no field named {INTERCEPT}")
    return names


def save_weights(path: Path, game: Game[Any], weights: Iterable[tuple[str, float]]) -> None:
    fields = {"format": FORMAT, "version": VERSION, "game": type(game).__name__}
    text = json.dumps(fields | {"weights": dict(weights)}, indent=2) + "\n"
    write_output(path, text.encode())


def parse_weights(text: str) -> tuple[str, dict[str, float]]:
    """The name of the game's class, and the weights."""
    fields = parse_versioned(text, FORMAT, VERSION, "a file of weights, as fit or train writes")
    weights = field(fields, "weights", dict)
    for name, weight in weights.items():
        if not (isinstance(weight, int | float) and abs(weight) < 1e100):
            raise InputError(f"the weight of {name} is not a number")
    return field(fields, "game", str), weights


def weighted(game: Game[Any], path: str | None) -> Game[Any]:
    """The game with the evaluation in a file: a network, or a weight for each feature."""
    if not path:
        return game
    if path == NONE and not Path(path).is_file():
        return untrained(game)
    from ..networks import file as networks  # It needs NumPy, which takes a while to import.

    if path == TRAINED and not Path(path).is_file():
        path = str(trained_file(game) or "")
        if not path:
            raise Unsupported(
                f"no network is trained for {game.title} with these rules and options; "
                "plyground train makes one"
            )
    text = read_text(path)
    with located(path):
        if networks.is_network(text):
            networks.require_made_for(game, saved := networks.shared_network(text))
            return with_network(game, saved.network)
        made_for, weights = parse_weights(text)
        if made_for != type(game).__name__:
            raise Unsupported(f"its weights are for {made_for}, not {type(game).__name__}")
        return with_weights(game, weights)


def with_weights(game: Game[Any], weights: Mapping[str, float]) -> Game[Any]:
    """A feature that is left out weighs 0."""
    game = untrained(game)
    names = (INTERCEPT, *feature_names(game))
    for name in weights.keys() - names:
        raise unknown("feature", name, names)
    if game.feature_weights:
        twin: Any = variant_of(game)
    elif game.zero_sum or len(game.players) == 1:
        twin = variant_of(game, before=Weighted)
        low, high = game.utility_range
        margin = 1e-3 * (high - low) if math.isfinite(high - low) else 1e-3
        twin.lowest_guess, twin.highest_guess = low + margin, high - margin
    else:
        raise Unsupported(
            "weights tell only what the mover can expect, so they need a zero-sum game for two, "
            "or an evaluate of the game's own that uses feature_weights"
        )
    twin.feature_weights = tuple(float(weights.get(name, 0)) for name in names)
    return twin


class Weighted(Game[Any]):
    """The evaluation by weights, for a game that has features and no weights of its own."""

    lowest_guess: float
    highest_guess: float

    def evaluate(self, state: Any, player: int) -> float:
        """Features describe a player's turn, so before a roll this averages over the outcomes."""
        if state.to_move != CHANCE:
            guess = self.weighted_guess(state, player)
        else:
            guess = 0.0
            for move in self.moves(state):
                after = self.play(state, move)
                guess += self.probability(state, move) * self.weighted_guess(after, player)
        return max(self.lowest_guess, min(guess, self.highest_guess))

    def weighted_guess(self, state: Any, player: int) -> float:
        for _ in range(100):
            if self.finished(state):
                return float(self.utility(state, player))
            if state.to_move != CHANCE:
                return self.weighted_sum(state) * (1 if player == state.to_move else -1)
            for move in self.moves(state):  # Of rolls in a row, the later ones are only sampled.
                state = self.play(state, move)
                break
        return 0.0
