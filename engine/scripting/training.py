"""Training a network from Python."""

import atexit
import functools
import tempfile
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..agent import Agent
from ..errors import InputError, brief
from ..files.outputs import check_outputs
from ..plugins.objects import AnyGame, as_game
from ..plugins.registry import load_agent, parse_spec, service


@dataclass(frozen=True)
class Trained:
    """A network, and how it did. The fields are those of `train --json`."""

    file: Path
    games: int
    seconds: float
    trial: dict[str, Any]
    curve: list[tuple[int, float]] = field(repr=False)
    _copy: Path = field(repr=False)
    """Of the network as it was then, since more training will change the `file`."""

    def agent(self, search: str = "hard") -> Agent:
        """An agent that evaluates with the network, such as `alphabeta:depth=2`."""
        spec = parse_spec(search)
        agent = load_agent(
            str(spec._replace(settings=spec.settings | {"weights": str(self._copy)}))
        )
        vars(agent)["_specification"] = f"trained {search}"
        return agent


def train(
    game: AnyGame,
    out: str | Path | None = None,
    *,
    time: float | None = None,
    games: int | None = None,
    jobs: int | None = None,
    seed: int | None = None,
    fresh: bool = False,
) -> Trained:
    """Learn an evaluation by self-play, for so many seconds or games.

    It goes on with the network in `out`; or with no file, with the one that Plyground keeps.
    """
    if not isinstance(out, str | Path | None):
        raise InputError(f"out must be a file, not {brief(out)}; give a length as games= or time=")
    rules, path = as_game(game), None if out is None else Path(out).expanduser().absolute()
    check_outputs({"out": path})
    run = service("training")(rules, path, time, games, jobs, seed, fresh=fresh)
    try:
        for _ in run.rounds():
            pass
    finally:  # An interrupt keeps what has been learned.
        if run.games > run.games_before:
            run.save()
    (copy := Path(_scratch().name, f"{uuid.uuid4().hex}.json")).write_bytes(run.content)
    trial = run.trial_fields(run.course.final_trial())
    return Trained(path or copy, run.games, run.seconds, trial, run.curve, copy)


@functools.cache
def _scratch() -> "tempfile.TemporaryDirectory[str]":
    """It lasts as long as the process."""
    atexit.register((folder := tempfile.TemporaryDirectory(prefix="plyground-")).cleanup)
    return folder
