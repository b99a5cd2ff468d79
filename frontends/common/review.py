"""Where a finished game turned: the moves that gave away most."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...engine.agent import Choice
from ...engine.analysis import scale_of
from ...engine.game import CHANCE, Game
from ...engine.referee import Step

MISTAKE, BLUNDER = 0.3, 0.8
"""Losses of advantage, on its scale from -1 to 1."""

MOST_MARKS = 6


class Blunder(NamedTuple):
    loss: float
    better: str

    @property
    def mark(self) -> str:
        return "??" if self.loss >= BLUNDER else "?"


class Review(NamedTuple):
    points: list[float]
    """The first player's advantage at the start, and after each move."""
    blunders: dict[int, Blunder]
    """The worst moves, by their place in the game."""


def advantage(game: Game[Any], value: float) -> float:
    """A value on a scale from -1, lost, to 1, won."""
    (low, high), scale = game.utility_range, scale_of(game)
    if scale.counts_wins:
        return max(-1.0, min(2 * scale.win_chance(value) - 1, 1.0))
    if high - low <= 6:
        return max(-1.0, min(value, 1.0))
    # In a game for points, a lead of a sixth of all there are is as good as won.
    return math.tanh(value / ((high - low) / 12 if math.isfinite(high - low) else 3))


def review(
    game: Game[Any], start: Any, steps: Sequence[Step], ask: Callable[[Any], Choice]
) -> Review:
    """`ask` values every move of a state."""
    found, known = {}, dict[int, float]()
    states = [start, *(step.state for step in steps)]
    for index, (state, step) in enumerate(zip(states, steps, strict=False)):
        if step.mover == CHANCE or len(list(game.moves(state))) == 1:
            continue
        choice = ask(state)
        values = choice.values or {}
        if step.move in values and choice.move in values:
            loss = advantage(game, values[choice.move]) - advantage(game, values[step.move])
            for place, move in ((index, choice.move), (index + 1, step.move)):
                own = advantage(game, values[move])
                known.setdefault(place, -own if step.mover else own)
            if (
                index == len(steps) - 2
                and values[step.move] <= game.utility_range[0] < values[choice.move]
            ):
                loss = max(loss, MISTAKE)  # However bad things were, it need not have lost at once.
            if loss >= MISTAKE:
                found[index] = Blunder(loss, game.move_name(state, choice.move))
    known[len(steps)] = advantage(game, game.utility(states[-1], 0))
    points = [known[min(known)]]
    for place in range(1, len(states)):  # A forced move or a roll keeps the value before it.
        points.append(known.get(place, points[-1]))
    worst = sorted(found.items(), key=lambda pair: -pair[1].loss)[:MOST_MARKS]
    return Review(points, dict(sorted(worst)))
