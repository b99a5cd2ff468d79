"""`hard` with a network against `hard` with none.

A *round* has one game with the network in each seat, and all share their dice and a random opening.
In a game for one, each side plays by itself, with the same seed for the dice.
"""

import itertools
import math
import random
import statistics
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

from ...engine.agent import Agent, Turn
from ...engine.game import CHANCE, Game, random_move
from ...engine.networks.attaching import untrained
from ...engine.rules.guard import guarded
from ..levels import Hard

OPENING_SHARE, LONGEST_OPENING = 0.15, 4
Side = tuple[Game[Any], Agent]


class Result(NamedTuple):
    """The network's mean result, with a 95% interval."""

    games: int
    mean: float
    low: float
    high: float
    counts_wins: bool
    """Whether that is its share of the wins, with a draw as half; or else its lead in points."""
    even: float
    """The result that equal players would get."""

    @property
    def verdict(self) -> str:
        return "better" if self.low > self.even else "worse" if self.high < self.even else "unclear"


class Trial:
    def __init__(self, game: Game[Any], trained: Any, mean_length: float) -> None:
        """`trained` is the game with the network."""
        self.games: list[Game[Any]] = [trained, untrained(game)]
        self.seats, self.longest = len(game.players), int(200 + 20 * mean_length)
        self.counts_wins = trained.value_network.design.counts_wins and self.seats > 1
        opening = min(LONGEST_OPENING, math.ceil(OPENING_SHARE * mean_length))
        self.opening = opening if self.seats > 1 else 0
        self.games_a_round, self._is_stopped = max(2, self.seats), False

    def play(
        self,
        wants: Callable[[int], bool],
        seconds: float | None = None,
        nodes: int | None = None,
        threads: int = 1,
        seed: int = 0,
    ) -> Result:
        """Play round 0, 1, 2... for as long as each is wanted, with these limits on a move."""
        numbers, results, self._is_stopped = itertools.count(), list[float](), False

        def work(sides: Sequence[Side]) -> None:
            while not self._is_stopped and wants(number := next(numbers)):
                results.append(self._round(sides, f"{seed} {number}"))

        teams = [self._sides(seconds, nodes) for _ in range(threads)]
        with ThreadPoolExecutor(threads) as pool:
            try:
                helpers = [pool.submit(work, sides) for sides in teams[1:]]
                work(teams[0])
                for helper in helpers:
                    helper.result()
            finally:
                self._is_stopped = True
        return self._summary(results)

    def _sides(self, seconds: float | None, nodes: int | None) -> list[Side]:
        sides = [(game, Hard(seconds, nodes)) for game in self.games]
        for game, agent in sides:
            agent.is_offering = False
            agent.prepare(game)
        return [*sides]

    def _round(self, sides: Sequence[Side], seed: str) -> float:
        ours, theirs = sides
        if self.seats == 1:
            return self._game([ours], seed)[0] - self._game([theirs], seed)[0]
        results = []
        for seat in range(self.seats):
            utilities = self._game([ours if n == seat else theirs for n in range(self.seats)], seed)
            own, others = utilities[seat], utilities[:seat] + utilities[seat + 1 :]
            if self.counts_wins:
                results.append((own == max(utilities)) / utilities.count(own))
            else:
                results.append(own if ours[0].zero_sum else own - statistics.fmean(others))
        return statistics.fmean(results)

    def _game(self, sides: Sequence[Side], seed: str) -> list[float]:
        """Each player's utility. A game that goes on and on is a draw."""
        game, rng, plies = self.games[1], random.Random(seed), 0
        state = game.start
        with guarded(game):
            while not game.finished(state):
                if plies == self.longest or self._is_stopped:
                    return [0.0] * self.seats
                plies += state.to_move != CHANCE
                if state.to_move == CHANCE or plies <= self.opening:
                    move = random_move(game, state, rng)
                else:
                    own, agent = sides[state.to_move]
                    move = Turn(own, state, f"{seed} {plies}", "move").ask(agent).move
                state = game.play(state, move)
            return [float(game.utility(state, seat)) for seat in range(self.seats)]

    def _summary(self, results: list[float]) -> Result:
        from scipy.special import stdtrit

        mean, count, margin = statistics.fmean(results), len(results), math.inf
        # Results that never vary would claim to be certain, so a win and a loss are imagined.
        spread = results + [0.0, 1.0] * (self.counts_wins and len({*results}) == 1)
        if count > 1:
            margin = float(stdtrit(count - 1, 0.975)) * statistics.stdev(spread) / math.sqrt(count)
        low, high, games = mean - margin, mean + margin, count * self.games_a_round
        if self.counts_wins:
            return Result(games, mean, max(0.0, low), min(1.0, high), True, 1 / self.seats)
        return Result(games, mean, low, high, False, 0.0)
