"""Training a network from Python."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..agent import Agent
from ..errors import GaveUp
from ..files.outputs import check_outputs
from ..learning.trained import trained_file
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

    def agent(self, search: str = "hard") -> Agent:
        """An agent that evaluates with the network, such as `alphabeta:depth=2`."""
        spec = parse_spec(search)
        agent = load_agent(str(spec._replace(settings=spec.settings | {"weights": str(self.file)})))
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
    rules, path = as_game(game), None if out is None else Path(out).expanduser().absolute()
    check_outputs({"out": path})
    run = service("training")(rules, path, time, games, jobs, seed, fresh=fresh)
    try:
        for _ in run.rounds():
            pass
    finally:  # An interrupt keeps what has been learned.
        is_kept = run.games > run.games_before and run.save()
    if not (file := path or (is_kept and trained_file(rules))):
        raise GaveUp("the network could not be kept; give train a file to write")
    return Trained(
        file, run.games, run.seconds, run.trial_fields(run.course.final_trial()), run.curve
    )
