"""What a tournament is to play. The plan alone fixes each numbered game, wherever it is played."""

import bisect
import functools
import hashlib
import itertools
import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ..errors import InputError, located, require_between
from ..game import Game
from ..plugins.registry import is_built_in, load_agent, load_game, parse_spec
from ..puzzle import Puzzle
from ..records import portable
from .clock import Clock
from .sources import digests

log = logging.getLogger("plyground")

T = TypeVar("T")

MOST_GAMES = 10**8
USUAL_MEGABYTES = 2048

Objects = Mapping[str, Any]
"""The games and agents that a script has given as objects, by the text that stands for them."""
NO_OBJECTS: Objects = {}


class Pairing(NamedTuple):
    game: str
    agents: tuple[str, ...]
    """By name, as they sit in the first game. Within a pair they move on by one seat."""
    games: int
    opening: int | None
    """Random plies before the agents take over; None for a number that suits the game."""


class Fixture(NamedTuple):
    """One game. Those of a *pair* have the same agents, seed, opening and dice."""

    number: int
    pair: int
    seed: int
    game: str
    agents: tuple[str, ...]
    opening: int | None


@dataclass(frozen=True)
class Plan:
    agents: dict[str, str]
    """Specifications by name."""
    pairings: list[Pairing]
    seed: int
    clock: Clock = field(default_factory=Clock)
    files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each Python file of the user's that takes part."""
    sprt: tuple[float, float] | None = None
    """The two leads in Elo between which a sequential test decides, and so ends the games early."""
    memory: int = USUAL_MEGABYTES
    """The megabytes that each agent in a process of its own may use."""

    def __post_init__(self) -> None:
        require_between("the memory, in megabytes,", self.memory, 100, 10**7)

    @functools.cached_property
    def _firsts(self) -> list[int]:
        return list(itertools.accumulate((pairing.games for pairing in self.pairings), initial=1))

    @property
    def size(self) -> int:
        return self._firsts[-1] - 1

    def fixture(self, number: int) -> Fixture:
        """Games are numbered from 1. A pair has the number of its first game."""
        index = bisect.bisect_right(self._firsts, number) - 1
        game, agents, _, opening = self.pairings[index]
        pair, shift = divmod(number - self._firsts[index], len(agents))
        agents = (agents[0], *_nth_order(agents[1:], pair))
        digest = hashlib.blake2b(f"{self.seed} {number - shift}".encode(), digest_size=4).digest()
        seated = agents[shift:] + agents[:shift]
        return Fixture(number, number - shift, int.from_bytes(digest), game, seated, opening)


def _nth_order(agents: Sequence[str], number: int) -> list[str]:
    """Each permutation in turn. With rotation alone, an agent would always follow the same one.

    >>> [*map("".join, (_nth_order("abc", number) for number in range(7)))]
    ['abc', 'bac', 'cab', 'acb', 'bca', 'cba', 'abc']
    """
    left, order = [*agents], []
    while left:
        number, place = divmod(number, len(left))
        order.append(left.pop(place))
    return order


def named(specs: Sequence[str]) -> dict[str, str]:
    """Name each agent by its specification, and number those that come again."""
    agents: dict[str, str] = {}
    for spec in specs:
        names = itertools.chain([spec], (f"{spec} #{n}" for n in itertools.count(2)))
        agents[next(name for name in names if name not in agents)] = spec
    return agents


def fill_seats(game: Game[Any], agents: list[T]) -> list[T]:
    """With fewer agents than seats, the last one fills the rest."""
    seats = len(game.players)
    if seats == 1 < len(agents):
        raise InputError(f"{game.title} needs one agent; to compare several, use tournament")
    if not min(seats, 2) <= len(agents) <= seats:
        raise InputError(f"{game.title} needs one agent for each of: {', '.join(game.players)}")
    return agents + agents[-1:] * (seats - len(agents))


def pair_up(
    games: Sequence[str],
    names: Sequence[str],
    count: int | None,
    opening: int | None = None,
    gauntlet: bool = False,
    self_play: bool = False,
    objects: Objects = NO_OBJECTS,
) -> list[Pairing]:
    """A round robin, or the first agent against each of the others.

    By default each pairing plays as many games as there are seats, so each agent has each seat.
    """
    require_between("the number of games", count, 1, MOST_GAMES)
    require_between("the opening", opening, 0, 1000)
    pairings = []
    for spec in games:
        game = objects[spec] if spec in objects else load_game(spec)
        seats = len(game.players)
        if count and count % seats:
            log.warning(f"The seats are shared fairly only if the games are a multiple of {seats}.")
        lineups = [*itertools.combinations(names, seats)]
        if self_play and seats > 1:
            lineups += [(name,) * seats for name in names]
        if not lineups:
            raise InputError(f"{game.title} needs at least {seats} agents")
        whole = spec if spec in objects else portable(spec, game)
        wanted = [lineup for lineup in lineups if not gauntlet or names[0] in lineup]
        pairings += [Pairing(whole, lineup, count or seats, opening) for lineup in wanted]
    return pairings


def make_plan(
    agents: Mapping[str, str],
    pairings: list[Pairing],
    seed: int,
    clock: Clock,
    objects: Objects = NO_OBJECTS,
) -> Plan:
    """Check all that can be checked without running a user's agent."""
    specs = dict.fromkeys(pairing.game for pairing in pairings)
    games = {spec: objects[spec] if spec in objects else load_game(spec) for spec in specs}
    for game in games.values():
        if isinstance(game, Puzzle):
            raise InputError(f"{game.title} is a puzzle; compare methods with solve --method all")
    for name, spec in agents.items():
        path = parse_spec(spec).path
        if path and not Path(path).expanduser().is_file():
            raise InputError(f"there is no agent file {path}")
        if spec in objects or is_built_in(spec):
            agent = objects[spec] if spec in objects else load_agent(spec)
            for game in {pairing.game for pairing in pairings if name in pairing.agents}:
                with located(game):
                    agent.accept(games[game])
    agents = {name: portable(spec) for name, spec in agents.items()}
    plan = Plan(agents, pairings, seed, clock, digests([*games, *agents.values()]))
    require_between("the number of games in all", plan.size, 1, MOST_GAMES)
    return plan
