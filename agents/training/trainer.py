"""A run of training: its threads, its falling learning rate, and what it has to show."""

import math
import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy

from ...engine.compiled.bridge import is_compiled, persistently
from ...engine.errors import GaveUp, Unsupported
from ...engine.game import Game
from ...engine.networks.attaching import with_network
from ...engine.networks.design import design_for
from ...engine.networks.file import Saved, identity_for
from ...engine.networks.network import Network
from ...engine.networks.survey import survey
from ...engine.primitives.budget import Budget
from ...engine.primitives.memory import HandedBack
from ...engine.puzzle import Puzzle
from ...engine.rules.guard import guarded
from ..search.threads import in_parallel
from .selfplay import Learner

RATE, RATE_WITH_DICE = 0.5, 0.25
"""The share of a state's error that the first steps take away."""
ROUND_SECONDS, ROUNDS = 0.25, 200
"""The rate falls between rounds. A run that counts games has so many."""
SECOND_WIND, SPENT = 0.3, 0.05
"""The share of the rate with which training goes on, once it has fallen to next to nothing."""
LARGEST_WEIGHT = 1e4


class Trainer:
    def __init__(
        self,
        game: Game[Any],
        seed: int = 0,
        threads: int = 1,
        earlier: Saved | None = None,
        hidden: int | None = None,
    ) -> None:
        """It goes on from an `earlier` run, and changes that one's network."""
        if isinstance(game, Puzzle):
            raise Unsupported(f"train is for games, and {game.title} is a puzzle; use solve")
        found = survey(game)
        if earlier is None:
            network = Network(design_for(game, found, hidden))
            network.randomise(seed)
            with guarded(game):
                earlier = Saved(network, identity_for(game, network))
        self.saved, self.network = earlier, earlier.network
        self.game, self.mean_length = with_network(game, self.network), found.mean_length
        """The game with the network as its evaluation, and its length in moves."""
        self._seed, self._threads, self._timer = seed, threads, Budget()
        self._sound = self.network.input_weights.copy(), self.network.output_weights.copy()
        self._learners = self._new_learners()

    def _new_learners(self) -> list[Learner]:
        """Python runs one thread at a time, so interpreted rules get only one."""
        make = partial(Learner, self.game, self.mean_length, timer=self._timer)
        first_seed = self._seed + (self.saved.games << 20)
        learners = [make(first_seed)]
        others = range(1, self._threads if is_compiled(self.game) else 1)
        return learners + [make(first_seed + (number << 10)) for number in others]

    @property
    def threads(self) -> int:
        return len(self._learners)

    def run(
        self, seconds: float | None, games: int | None, rate: float | None = None
    ) -> Iterator[float]:
        """Train until either limit is met. After each round, give the share that is done."""
        began, games_before, done = time.perf_counter(), self.saved.games, 0.0
        rate = rate or (RATE_WITH_DICE if self.game.has_chance else RATE)
        first_share = self.saved.rate_left if self.saved.rate_left > SPENT else SECOND_WIND
        while done < 1:
            played = self.saved.games - games_before
            count = min(math.ceil(games / ROUNDS), games - played) if games else 2**40
            limit = seconds and min(ROUND_SECONDS, seconds / 20)
            persistently(partial(self._round, count, limit, rate * first_share * (1 - done)))
            done = (self.saved.games - games_before) / games if games else 0.0
            done = min(1.0, max(done, (time.perf_counter() - began) / seconds if seconds else 0.0))
            self.saved = self.saved._replace(rate_left=first_share * (1 - done))
            yield done

    def _round(self, games: int, seconds: float | None, rate: float) -> None:
        first, *others = learners = self._learners
        shares = [len(range(n, games, len(learners))) for n in range(len(learners))]
        tasks = [
            (learner.budget, partial(learner.play, self.game.start, share, rate))
            for learner, share in zip(learners, shares, strict=True)
        ]

        def play() -> None:
            with in_parallel(first.budget, tasks[1:]) as wait:
                tasks[0][1]()
                wait()

        self._timer.stopped = first.budget.stopped = False
        first.budget.node_limit, is_handed_back = sys.maxsize, False
        try:
            self._timer.run(play, seconds, None)
        except HandedBack:
            is_handed_back = True
            raise
        finally:
            for learner in (first, *others):
                learner.budget.stopped = True
            self._take_stock()
            if is_handed_back:
                self._learners = self._new_learners()

    def _take_stock(self) -> None:
        """Count the round's games. If it has ruined the weights, go back to those before it."""
        weights = self.network.input_weights, self.network.output_weights
        is_sound = all(abs(array).max() < LARGEST_WEIGHT for array in weights)
        for array, copy in zip(weights, self._sound, strict=True):
            numpy.copyto(*((copy, array) if is_sound else (array, copy)))
        if not is_sound:
            raise GaveUp(
                "the weights diverged, and the last round was undone. "
                "Try a lower --rate, or utilities that differ less in size"
            )
        played = sum(learner.tally.games for learner in self._learners)
        self.saved = self.saved._replace(games=self.saved.games + played)
        for learner in self._learners:
            learner.tally.games = 0
        self.mean_length = max(1.0, self._learners[0].tally.mean_length)

    def note(self, result: float) -> None:
        """Add a point to the learning curve."""
        curve = *self.saved.curve, (self.saved.games, round(result, 4))
        self.saved = self.saved._replace(curve=curve)
