"""A whole run of training, from the network that it goes on with to the one that it saves."""

import random
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...engine.errors import InputError, located, require_between
from ...engine.files.outputs import (
    back_up,
    holds_something,
    is_stream,
    protecting_inputs,
    write_output,
)
from ...engine.files.textinput import read_text
from ...engine.game import Game
from ...engine.learning.trained import keep_trained, trained_file
from ...engine.networks.file import Saved, as_bytes, parse_network, require_made_for
from ...engine.tournament.runner import usable_cores
from .course import Course
from .trainer import Trainer
from .trial import Result

USUAL_SECONDS, SAVE_SECONDS = 300, 30


class TrainingRun:
    def __init__(
        self,
        game: Game[Any],
        out: Path | None,
        seconds: float | None = None,
        games: int | None = None,
        jobs: int | None = None,
        seed: int | None = None,
        hidden: int | None = None,
        fresh: bool = False,
    ) -> None:
        """With no file, it goes on with the copy that is kept for `weights=trained`."""
        require_between("time", seconds, 0.01, 10**7)
        require_between("games", games, 1, 10**12)
        require_between("jobs", jobs, 1, 256)
        if hidden is not None and hidden not in range(64, 513, 64):
            raise InputError(f"hidden must be a multiple of 64 up to 512, not {hidden}")
        self.game, self.out, self.seconds = game, out, 0.0
        earlier = None if fresh else _earlier(game, out or trained_file(game), hidden)
        self.games_before = earlier.games if earlier else 0
        seed = random.randrange(2**32) if seed is None else seed % 2**63
        self.trainer = Trainer(game, seed, jobs or usable_cores(), earlier, hidden)
        if fresh and out and holds_something(out):
            back_up(out)
        self.course = Course(
            game, self.trainer, seconds or (None if games else USUAL_SECONDS), games
        )

    @property
    def games(self) -> int:
        """In all, the earlier ones included."""
        return self.trainer.saved.games

    @property
    def curve(self) -> list[tuple[int, float]]:
        return [*self.trainer.saved.curve]

    @property
    def content(self) -> bytes:
        """Of the network's file."""
        return as_bytes(self.trainer.saved)

    def trial_fields(self, result: Result) -> dict[str, Any]:
        return result._asdict() | {"verdict": result.verdict, "limit": self.course.limit}

    def rounds(self, rate: float | None = None) -> Iterator[float]:
        """Train, and save now and then. After each round, give the share that is done."""
        began = saved_at = time.monotonic()
        for done in self.course.run(rate):
            self.seconds = time.monotonic() - began
            yield done
            if time.monotonic() - saved_at > SAVE_SECONDS and not (
                self.out and is_stream(self.out)
            ):
                self.save()
                saved_at = time.monotonic()

    def save(self) -> bool:
        """Returns whether it is now the copy that is kept for the menu."""
        content = self.content
        if self.out:
            write_output(self.out, content)
        return keep_trained(self.game, content, self.games)


def _earlier(game: Game[Any], path: Path | None, hidden: int | None) -> Saved | None:
    if not (path and holds_something(path)):
        return None
    try:
        with protecting_inputs():  # It is this command's output too, so it must not count as input.
            text = read_text(path)
        with located(str(path)):
            require_made_for(game, saved := parse_network(text))
            if hidden not in (None, saved.network.width):
                raise InputError(f"it has {saved.network.width} hidden units, not {hidden}")
    except InputError as error:
        raise InputError(f"{error}. Name another file, or start again with --fresh") from None
    return saved
