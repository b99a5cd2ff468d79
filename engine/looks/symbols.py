"""What the symbols in a board's cells mean: which is empty, and which pieces are whose."""

import enum
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import Any

from .evidence import Grid, Step, changes
from .fields import written
from .scatter import Layers

SURE = 0.85
"""The share of the moves that bring a symbol which one player must make, for it to be theirs."""

_EMPTY = (None, ".", "", " ", "-", "_", "·")
_EMPTY_NAMES = ("EMPTY", "NONE", "BLANK", "FREE")
_PERHAPS_EMPTY = (0, "0", -1)


class Symbols:
    def __init__(self, grids: Sequence[Grid], played: Sequence[Step], players: int) -> None:
        self.counts = Counter(chain.from_iterable(chain.from_iterable(grids)))
        self.at_start = {*chain.from_iterable(grids[0])}
        self.owners = _owners(played, players)
        self.moving = {s for step in played for pair in changes(step).values() for s in pair}
        free = [s for s, _ in self.counts.most_common() if s not in self.owners]
        free.sort(key=lambda symbol: symbol not in self.moving)
        likely = [s for s in free if looks_empty(s) or s in _PERHAPS_EMPTY]
        if self.owners and len(self.at_start) == 1:
            likely += self.at_start
        self.blank = likely[0] if likely else None
        """The symbol of an empty cell."""
        self._names = {symbol: name_of(symbol) for symbol in self.counts}

    def of(self, seat: int) -> list[Any]:
        """A player's symbols, the commonest first."""
        return [s for s, _ in self.counts.most_common() if self.owners.get(s) == seat]

    def label(self, symbol: Any) -> str:
        """A symbol's name. A long word is cut to the letters that tell it from the others."""
        if symbol == self.blank or looks_empty(symbol):
            return ""
        name = name_of(symbol)
        if len(name) <= 2 or not name[0].isalpha():
            return name
        others = [text for other, text in self._names.items() if other != symbol]
        starts = (name[:length] for length in range(1, len(name)))
        return next((s for s in starts if not any(text.startswith(s) for text in others)), name)


def exchanged(played: Sequence[Step]) -> dict[Any, Any]:
    """The symbols that trade places on each move, in a board of mine and theirs."""
    fates = defaultdict[Any, Counter[Any]](Counter)
    for step in played[:100]:
        for old, new in zip(chain(*step.before), chain(*step.after), strict=True):
            fates[old][new] += 1
    usual = {old: news.most_common(1)[0][0] for old, news in fates.items()}
    return {old: new for old, new in usual.items() if old != new and usual.get(new) == old}


def name_of(symbol: Any) -> str:
    if isinstance(symbol, Layers):
        return symbol[0] if len(symbol) == 1 else "+".join(name[0] for name in symbol)
    if isinstance(symbol, enum.Enum) and isinstance(symbol.value, str):
        return symbol.value
    return "#" if symbol is True else written(symbol).replace(" ", "")


def looks_empty(symbol: Any) -> bool:
    if isinstance(symbol, enum.Enum):
        return symbol.name.upper() in _EMPTY_NAMES or symbol.value in _EMPTY
    return symbol in _EMPTY


def _owners(played: Sequence[Step], players: int) -> dict[Any, int]:
    """A symbol is a player's if only their moves put it on a cell, or only theirs add to it."""
    puts, adds = defaultdict[Any, Counter[int]](Counter), defaultdict[Any, Counter[int]](Counter)
    losses = Counter[Any]()
    for step in played:
        pairs = changes(step).values()
        gained, lost = Counter(new for _, new in pairs), Counter(old for old, _ in pairs)
        losses.update((lost - gained).keys())
        for symbol in gained:
            puts[symbol][step.mover] += 1
            if gained[symbol] > lost[symbol] and symbol not in _PERHAPS_EMPTY:
                adds[symbol][step.mover] += 1
    owners = {}
    lasting = [(s, movers) for s, movers in adds.items() if losses[s] < movers.total() / 2]
    for symbol, movers in [*lasting, *puts.items()]:
        [(seat, count)] = movers.most_common(1)
        if count >= SURE * movers.total() and not looks_empty(symbol):
            owners[symbol] = seat
    # Among counters, a rare number may have come up for only one player, by luck.
    explained = sum(puts[symbol].total() for symbol in owners)
    is_sure = len({*owners.values()}) == players > 1 and explained >= SURE * len(played) / 2
    return owners if is_sure else {}
