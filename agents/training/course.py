"""Training with its trials: short ones for the learning curve, and a longer one at the end."""

import time
from collections.abc import Iterator
from typing import Any

from ...engine.compiled.bridge import compiling_seconds, is_compiled
from ...engine.game import Game
from ...engine.networks.attaching import with_network
from ...engine.networks.file import as_bytes, parse_network
from .trainer import Trainer
from .trial import Result, Trial

CURVE_NODES, CURVE_MOVES, CURVE_SHARE, MOST_POINTS = 1000, 600, 0.08, 50
"""A point of the curve takes about so many moves, and all of them this share of the time."""
COUNTED_POINTS, COUNTED_NODES, COUNTED_MOVES = 8, 2000, 2000
"""A run that must repeat exactly cannot look at the clock, so it has fixed amounts."""
AMPLE_SECONDS, MOVES_A_SECOND = 60, 200_000
"""A shorter run has smaller trials. Where it counts games, its length is guessed."""
INTERPRETED_THRIFT = 10
"""Interpreted rules get so many times fewer moves and positions."""
FINAL_SHARE, FINAL_SECONDS, FINAL_GAMES, MOVE_SECONDS = 0.15, (4, 45), (6, 60, 400), (0.002, 0.1)


class Course:
    def __init__(
        self, game: Game[Any], trainer: Trainer, seconds: float | None, games: int | None
    ) -> None:
        self.game, self.trainer, self.seconds, self.games = game, trainer, seconds, games
        length = seconds or (games or 0) * trainer.mean_length / MOVES_A_SECOND
        self._effort = _within(length / AMPLE_SECONDS, 0.15, 1)
        self.trial = Trial(game, trainer.game, trainer.mean_length)
        self._thrift = 1 if is_compiled(trainer.game) else INTERPRETED_THRIFT
        self.limit = ""
        """What each side had for a move in the last trial."""

    def _rounds(self, moves: int, least: int, most: int) -> int:
        rounds = (
            self._effort
            * moves
            / self._thrift
            / self.trainer.mean_length
            / self.trial.games_a_round
        )
        return max(least, min(round(rounds), most))

    def measure(self) -> float:
        """Add a point to the curve. Returns how long that took."""
        began, rounds = time.perf_counter(), self._rounds(CURVE_MOVES, 1, 20)
        seed, compiling = self.trainer.saved.games, compiling_seconds()
        self.trial = Trial(self.game, self.trainer.game, self.trainer.mean_length)
        self.trainer.note(
            self.trial.play(rounds.__gt__, nodes=CURVE_NODES // self._thrift, seed=seed).mean
        )
        return time.perf_counter() - began - (compiling_seconds() - compiling)

    def run(self, rate: float | None) -> Iterator[float]:
        """As `Trainer.run`."""
        cost = 0.0 if self.trainer.saved.curve else self.measure()
        began, spent, last = time.perf_counter(), 0.0, 0.0
        for done in self.trainer.run(self.seconds, self.games, rate):
            if self.seconds:
                can_afford = spent + cost < CURVE_SHARE * (time.perf_counter() - began)
                is_due = can_afford and done - last > 1 / MOST_POINTS
            else:
                is_due = int(done * COUNTED_POINTS) > int(last * COUNTED_POINTS)
            if is_due or done == 1:
                cost = self.measure()
                spent, last = spent + cost, done
            yield done

    def final_trial(self) -> Result:
        """Of the network as it is saved, at equal time; or if the run counts games, equal nodes."""
        saved = parse_network(as_bytes(self.trainer.saved).decode()).network
        length, threads = self.trainer.mean_length, self.trainer.threads
        trial = Trial(self.game, with_network(self.game, saved), length)
        if not self.seconds:
            nodes = COUNTED_NODES // self._thrift
            self.limit = f"{nodes:,} positions"
            return trial.play(self._rounds(COUNTED_MOVES, 5, 50).__gt__, nodes=nodes)
        total = _within(FINAL_SHARE * self.seconds, *FINAL_SECONDS)
        fewest, _, most = (count / trial.games_a_round for count in FINAL_GAMES)
        each = round(_within(total * threads / FINAL_GAMES[1] / length, *MOVE_SECONDS), 3)
        self.limit, ends = f"{1000 * each:.0f} ms", list[float]()

        def wants(number: int) -> bool:
            ends.append(time.perf_counter() + total)
            return number < fewest or (number < most and time.perf_counter() < ends[0])

        return trial.play(wants, seconds=each, threads=threads)


def _within(number: float, low: float, high: float) -> float:
    return max(low, min(number, high))
