"""Matches and tournaments from Python. Games and agents that are objects play in this process."""

import itertools
import logging
import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

from ..agent import Agent
from ..errors import InputError, located, require_between
from ..files.outputs import back_up, check_outputs, holds_something
from ..game import Game
from ..plugins.objects import AnyAgent, AnyGame, as_agent, as_game, labelled
from ..plugins.registry import is_built_in, load_game
from ..plugins.rulesdigest import rules_digest
from ..tournament.arena import Arena
from ..tournament.clock import Clock
from ..tournament.contest import contest, culprit_of
from ..tournament.log import Entry
from ..tournament.plan import Pairing, fill_seats, make_plan, named, pair_up
from .results import Results

warn = logging.getLogger("plyground").warning

Agents = Sequence[AnyAgent] | Mapping[str, AnyAgent]


def play_match(
    game: AnyGame,
    agents: Agents,
    games: int | None = None,
    *,
    seed: int | None = None,
    opening: int = 0,
    move_time: float | None = None,
    clock: str | None = None,
    log: str | Path | None = None,
    jobs: int = 1,
) -> Results:
    """Let agents play each other. The first starts the first game, and then the seats rotate.

    >>> play_match("tictactoe", ["perfect", "random"], games=2, seed=1).ratings[0]["losses"]
    0
    """
    seated = fill_seats(as_game(game), labelled(agents))
    entrants = _Entrants([game], seated)
    pairings = pair_up(entrants.games, [*entrants.agents], games, opening, objects=entrants.objects)
    return entrants.play(pairings, seed, Clock.of(move_time, clock), log, jobs)


def play_tournament(
    game: AnyGame | Sequence[AnyGame],
    agents: Agents,
    games: int | None = None,
    *,
    seed: int | None = None,
    opening: int | None = None,
    gauntlet: bool = False,
    self_play: bool = False,
    move_time: float | None = None,
    clock: str | None = None,
    log: str | Path | None = None,
    jobs: int = 1,
) -> Results:
    """Play a round robin at one game or several, with so many `games` for each pairing."""
    listed: Any = game if isinstance(game, list | tuple) else [game]
    entrants = _Entrants(listed, labelled(agents))
    names = [*entrants.agents]
    pairings = pair_up(entrants.games, names, games, opening, gauntlet, self_play, entrants.objects)
    return entrants.play(pairings, seed, Clock.of(move_time, clock), log, jobs)


class _Entrants:
    """A plan holds only text. So it names an object by a tag, such as `<Nim>`."""

    def __init__(self, games: Sequence[AnyGame], agents: list[tuple[str, AnyAgent]]) -> None:
        self.objects: dict[str, Any] = {}
        self.games = [*map(self._text_for_game, games)]
        can_serve = not self.objects  # Another process can load a game only from its text.
        self.agents: dict[str, str] = {}
        for name, (_, agent) in zip(named([name for name, _ in agents]), agents, strict=True):
            is_text = isinstance(agent, str) and (can_serve or is_built_in(agent))
            self.agents[name] = str(agent) if is_text else self._tag(name, as_agent(agent))

    def _text_for_game(self, game: AnyGame) -> str:
        if isinstance(game, str):
            return game
        spec = vars(as_game(game)).get("_specification")
        return spec if spec and _still_describes(spec, game) else self._tag(game.title, game)

    def _tag(self, name: str, thing: Game[Any] | Agent) -> str:
        name = re.sub(r"[^\w -]", "_", name)
        tags = (f"<{name}{f' {n}' * (n > 1)}>" for n in itertools.count(1))
        self.objects[tag := next(tag for tag in tags if tag not in self.objects)] = thing
        return tag

    def play(
        self,
        pairings: list[Pairing],
        seed: int | None,
        clock: Clock,
        log: str | Path | None,
        jobs: int,
    ) -> Results:
        require_between("jobs", jobs, 1, 1024)
        plan = make_plan(self.agents, pairings, seed or 0, clock, self.objects)
        path = None if log is None else Path(log).expanduser()
        if self.objects and jobs > 1:
            warn("Games and agents that are objects play in this process, one game at a time.")
        if self.objects and path:
            _make_way(path)
        entries, culprits = list[Entry](), set[str]()
        arena = partial(Arena, objects=self.objects)
        jobs = 1 if self.objects else jobs
        with ExitStack() as stack:
            for agent in (each for each in self.objects.values() if isinstance(each, Agent)):
                stack.callback(agent.close)
            fresh = contest(plan, entries.append, seed is not None, path, jobs, arena_for=arena)
            for entry in stack.enter_context(closing(fresh)):
                if (culprit := culprit_of(entry)) and culprit not in culprits:
                    culprits.add(culprit)
                    warn(f"{culprit} forfeits game {entry['number']}: {entry['forfeit']['detail']}")
        return Results(plan.agents, entries, self.objects)


def _still_describes(spec: str, game: Game[Any]) -> bool:
    """The game may have been altered since it was loaded, or its file edited."""
    with suppress(InputError):
        again = load_game(spec)
        is_alike = type(again) is type(game) and again.start == game.start
        return is_alike and rules_digest(again) == rules_digest(game)
    return False


def _make_way(log: Path) -> None:
    """Nothing tells whether an object is as it was, so its log is never carried on."""
    check_outputs({"log": log})
    if holds_something(log):
        with located(str(log)):
            back_up(log)
        log.write_bytes(b"")
