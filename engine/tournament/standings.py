"""The results so far, counted as games arrive. Memory does not grow with their number."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .ratings import Encounter, Rating, fit

LOSS, DRAW, WIN = range(3)


@dataclass
class Row:
    agent: str
    wins: int = 0
    draws: int = 0
    losses: int = 0
    forfeits: int = 0
    moves: int = 0
    nodes: int = 0
    seconds: float = 0.0
    rating: Rating = Rating(0, 0, 0)  # noqa: RUF009
    games_alone: int = 0
    mean_alone: float = 0.0
    """The mean utility in games for one, which have no opponent to be rated against."""

    @property
    def games(self) -> int:
        return self.wins + self.draws + self.losses

    def fields(self) -> dict[str, Any]:
        counts = ("agent", "games", "wins", "draws", "losses")
        elos = zip(("elo", "elo_low", "elo_high"), (round(e, 2) for e in self.rating), strict=True)
        return (
            {name: getattr(self, name) for name in counts}
            | dict(elos)
            | {
                "forfeits": self.forfeits,
                "nodes_per_move": round(self.nodes / max(1, self.moves), 1),
            }
            | {"seconds_per_move": round(self.seconds / max(1, self.moves), 6)}
        )


class Standings:
    def __init__(self, names: Iterable[str]) -> None:
        self.rows = {name: Row(name) for name in names}
        self.games, self.reasons = 0, Counter[str]()
        self.first_player = [0, 0, 0]
        self.crosstable = defaultdict[tuple[str, str], list[int]](lambda: [0, 0, 0])
        """Losses, draws and wins of one agent against another."""
        self._index = {name: index for index, name in enumerate(self.rows)}
        self._encounters = Counter[Encounter]()
        self._unfinished: dict[tuple[int, int, int], Encounter] = {}

    def add(self, entry: dict[str, Any]) -> None:
        names, players, utilities = (
            entry["agents"],
            [*entry["utility"]],
            [*entry["utility"].values()],
        )
        self.games += 1
        self.reasons[entry["reason"]] += 1
        chosen = entry["movers"][entry["opening"] :]
        for seat, (name, player) in enumerate(zip(names, players, strict=True)):
            row, result = self.rows[name], result_of(utilities, seat)
            row.losses += result == LOSS
            row.draws += result == DRAW
            row.wins += result == WIN
            row.forfeits += bool(entry["forfeit"]) and entry["forfeit"]["player"] == player
            if len(names) == 1:
                row.games_alone += 1
                row.mean_alone += (utilities[seat] - row.mean_alone) / row.games_alone
            row.moves += chosen.count(seat)
            row.nodes += entry["nodes"].get(player, 0)
            row.seconds += entry["seconds"].get(player, 0)
        for one, other in itertools.permutations(range(len(names)), 2):
            result = _compare(utilities[one], utilities[other])
            self.first_player[result] += one == 0
            self.crosstable[names[one], names[other]][result] += 1
            key = entry["pair"], self._index[names[one]], self._index[names[other]]
            if key[1] < key[2]:
                _, _, games, points = self._unfinished.pop(key, (0, 0, 0, 0))
                encounter = Encounter(key[1], key[2], games + 1, points + result / 2)
                if encounter.games == len(names):
                    self._encounters[encounter] += 1
                else:
                    self._unfinished[key] = encounter

    def ranked(self) -> list[Row]:
        ratings = fit(len(self.rows), self._encounters + Counter(self._unfinished.values()))
        for row, rating in zip(self.rows.values(), ratings, strict=True):
            row.rating = rating
        return sorted(
            self.rows.values(), key=lambda row: (-round(row.rating.elo, 6), -row.mean_alone)
        )

    def pairs(self) -> list[int]:
        """How many whole pairs the first agent scored 0, ½, 1, 1½ and 2 in against the second."""
        return [self._encounters[Encounter(0, 1, 2, halves / 2)] for halves in range(5)]


def result_of(utilities: list[float], seat: int) -> int:
    """Against the best of the others; or for a player who is alone, against 0."""
    return _compare(utilities[seat], max(utilities[:seat] + utilities[seat + 1 :], default=0))


def _compare(ours: float, theirs: float) -> int:
    return WIN if ours > theirs else LOSS if ours < theirs else DRAW
