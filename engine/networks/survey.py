"""Random games, which show what a game's states hold and how it ends."""

import itertools
import math
import random
from typing import Any, NamedTuple

from ..boards.boardgame import PlacingGame
from ..errors import RuleError, Unsupported
from ..game import CHANCE, Game, random_game
from ..primitives.leaves import MOST_LEAVES, leaves_of
from ..rules.guard import guarded
from .observer import Observer, observer_of

GAMES, STATES, MOST_STATES, LONGEST = 40, 4000, 20_000, 10_000


class Survey(NamedTuple):
    games: list[list[Any]]
    """Each one's *afterstates*: the states just after a player's move, before any roll."""
    turns: list[Any]
    """Some states in which a player is to move."""
    endings: list[Any]
    observer: Observer
    leaves: list[list[dict[int, int]]]
    """Of the observation of each afterstate."""

    @property
    def mean_length(self) -> float:
        return 1 + sum(map(len, self.games)) / len(self.games)


def survey(game: Game[Any]) -> Survey:
    """Always the same for one game."""
    rng, games, turns, endings, count = random.Random(0), [], [], [], 0
    with guarded(game):
        while count < MOST_STATES and (len(games) < GAMES or count < STATES):
            *states, last = random_game(game, game.start, rng, LONGEST)
            games.append([b for a, b in itertools.pairwise(states) if a.to_move != CHANCE])
            turns += [state for state in states if state.to_move != CHANCE]
            endings += [last] if game.finished(last) else []
            count += 1 + len(games[-1])
        _require_something_to_learn(game, games, endings)
        observer = observer_of(_extras(game, [state for states in games[:5] for state in states]))
        leaves = [[dict(leaves_of(observer.observation(game, s))) for s in ss] for ss in games]
    if (most := max(len(each) for some in leaves for each in some)) > MOST_LEAVES:
        raise Unsupported(
            f"a state of {game.title} holds {most:,} values, "
            f"and a network can be shown only {MOST_LEAVES:,}"
        )
    return Survey(games, rng.sample(turns, min(len(turns), 40)), endings, observer, leaves)


def _require_something_to_learn(game: Game[Any], games: list[Any], endings: list[Any]) -> None:
    if not endings:
        raise Unsupported(
            f"{game.title} did not end in {LONGEST:,} random moves, and a network learns from "
            "endings. Add a rule that ends a long game, such as a draw after so many moves"
        )
    if not any(games):
        raise Unsupported(f"{game.title} is over after one move, so there is nothing to evaluate")
    for state, seat in itertools.product(endings, range(len(game.players))):
        if not math.isfinite(utility := game.utility(state, seat)):
            raise RuleError(f"utility gave {utility}, but training needs finite numbers")


def _extras(game: Game[Any], afterstates: list[Any]) -> tuple[str, ...]:
    """What the game itself defines. `features` need not work before a roll."""
    kind, extras = type(game), []
    if game.has_chance and kind.mover is not Game.mover:
        extras.append("mover")
    if isinstance(game, PlacingGame):
        telling = sum(game.placements(s) != PlacingGame.placements(game, s) for s in afterstates)
        extras += ["placements"] * (2 * telling > len(afterstates))  # Not just the free cells.
    if kind.features is not Game.features:
        try:
            for state in afterstates:
                game.features(state)
            extras.append("features")
        except Exception:
            if not game.has_chance:
                raise
    return tuple(extras)
