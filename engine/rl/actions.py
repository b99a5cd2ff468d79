"""Actions: the moves of a game, numbered from 0 up to a fixed size.

A policy learns best if an action always means the same, so each move that some random games have
shown keeps one number. A move that they have not shown takes a number that is free in its state.
So every legal move has an action, whatever the random games missed.
"""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

from ..errors import InputError
from ..game import Game

MOST_KNOWN = 4096
"""With more different moves, as in backgammon, an action is only a place in the list of moves."""
HEADROOM = 4
"""How many times as many moves as were ever seen in one state there is room for."""


class Actions:
    def __init__(self, game: Game[Any], games: Sequence[Sequence[Any]], least: int) -> None:
        """`games` has the states of each random game in which a player moves."""
        self.game = game
        menus = [[{m: game.move_name(s, m) for m in game.moves(s)} for s in each] for each in games]
        seen = Counter(pair for each in menus for menu in each for pair in menu.items())
        names, numbers = Counter[str](), {move for move, _ in seen}
        for (_, name), times in seen.items():
            names[name] += times
        self.goes_by_name = not len(seen) == len(numbers) == len(names)
        """Whether a move's own number means different things in different states."""
        known = sorted(names, key=_natural) if self.goes_by_name else sorted(numbers)
        widths = [[len(menu) for menu in each] for each in menus]
        widest = max((width for each in widths for width in each), default=1)
        narrows = all(
            each[0] == widest and a >= b for each in widths for a, b in pairwise([*each, 0]) if each
        )
        is_listed = len(known) == widest and names.keys() == {str(n + 1) for n in range(widest)}
        if len(known) > max(MOST_KNOWN, widest):
            known, size = [], 2 * HEADROOM * widest
        elif is_listed and type(game).moves is Game.moves and not narrows:
            size = HEADROOM * widest
        else:  # A move that was seen only once suggests others that were not seen at all.
            size = len(known) + sum(times == 1 for times in names.values())
        self.known: dict[Hashable, int] = {key: action for action, key in enumerate(known)}
        self.size = max(size, least, 1)

    def moves_in(self, state: Any) -> dict[int, int]:
        """The legal moves, by action."""
        known, moves, strangers = self.known, {}, []
        is_named = self.goes_by_name and known
        for move in self.game.moves(state):
            action = known.get(self.game.move_name(state, move) if is_named else move)
            if action is None or action in moves:
                strangers.append(move)
            else:
                moves[action] = move
        if not strangers:
            return moves
        if (needed := len(moves) + len(strangers)) > self.size:
            raise InputError(
                f"a position has {needed:,} moves, and the environment only {self.size:,} actions; "
                "give pettingzoo_env a larger number as actions="
            )
        spare_first = ((len(known) + n) % self.size for n in range(self.size))
        return moves | dict(
            zip((a for a in spare_first if a not in moves), strangers, strict=False)
        )


def _natural(name: str) -> list[Any]:
    """So that A2 comes before A10."""
    return [int(part) if n % 2 else part for n, part in enumerate(re.split(r"([0-9]+)", name))]
