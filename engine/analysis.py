"""The value of any state, even one in which chance moves next."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from .agent import Choice, Learned
from .errors import GaveUp
from .game import CHANCE, Game, sample_games
from .rules.notes import is_textbook_tree, notes_on, uses_network

MOST_ROLLS = 20


class Outlook(NamedTuple):
    value: float | None
    exact: bool
    choices: list[Choice]
    """What the agent said after each way that chance can fall."""


def outlook(
    game: Game[Any], state: Any, player: int, ask: Callable[[Any], Choice], rolls: int = 0
) -> Outlook:
    """What a player can expect, by asking an agent about each state in which a choice comes."""
    if game.finished(state):
        return Outlook(game.utility(state, player), True, [])
    if state.to_move != CHANCE:
        choice = ask(state)
        value = value_for(game, player, state.to_move, choice)
        return Outlook(value, choice.exact and value is not None, [choice])
    if rolls == MOST_ROLLS:
        raise GaveUp(f"chance moves more than {MOST_ROLLS} times in a row; give its outcomes")
    moves = game.moves(state)
    parts = {move: outlook(game, game.play(state, move), player, ask, rolls + 1) for move in moves}
    return average(game, state, parts)


def choices_ahead(game: Game[Any], state: Any) -> int:
    """About how many times `outlook` will ask."""
    count = 1
    for _ in range(MOST_ROLLS):
        if game.finished(state) or state.to_move != CHANCE:
            break
        moves = [*game.moves(state)]
        count, state = count * len(moves), game.play(state, moves[0])
    return count


def average(game: Game[Any], state: Any, parts: dict[int, Outlook]) -> Outlook:
    """The outlook of a chance state, from that of each outcome."""
    terms = [game.probability(state, m) * p.value for m, p in parts.items() if p.value is not None]
    return Outlook(
        math.fsum(terms) if len(terms) == len(parts) else None,
        all(part.exact for part in parts.values()),
        [choice for part in parts.values() for choice in part.choices],
    )


def value_for(game: Game[Any], player: int, mover: int, choice: Choice) -> float | None:
    """What a mover's choice says about the prospects of any player."""
    if player == mover or choice.value is None:
        return choice.value
    if choice.utilities:
        return choice.utilities[player]
    return 0 - choice.value if game.zero_sum else None


def scale_of(game: Game[Any]) -> Learned:
    """Whether a game is only won, drawn or lost, or is for points. Some random games tell."""
    if not (notes := notes_on(game)).scale:
        ends = [states[-1] for states in sample_games(game) if game.finished(states[-1])]
        seen = {game.utility(end, seat) for end in ends for seat in range(len(game.players))}
        low, high = game.utility_range
        if not math.isfinite(high - low):
            low, high = min(seen, default=0), max(seen, default=0)
            low, high = (-1, 1) if low == high == 0 else (low, high)
            seen |= {math.inf} if game.points(game.start) or high not in (1, -low) else set()
        counts_wins = (
            len(game.players) > 1 and low < high and seen <= {low, high, 0, (low + high) / 2}
        )
        notes.scale = Learned(counts_wins and not is_textbook_tree(game), low, high)
    return notes.scale


def has_known_scale(game: Game[Any]) -> bool:
    """Whether `evaluate` is an expected utility. With no range, it may only rank states."""
    low, high = game.utility_range
    is_written = type(game).evaluate is not Game.evaluate
    return uses_network(game) or (
        is_written and (math.isfinite(high - low) or not scale_of(game).counts_wins)
    )
