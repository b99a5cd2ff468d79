"""Plays the games of a plan. Whatever an agent does wrong costs it that game and no more."""

import functools
import math
import random
import statistics
import time
from collections.abc import Mapping
from typing import Any

from ..agent import Agent, Turn
from ..errors import IllegalMove, RuleError
from ..external.child import Forfeit
from ..external.program import Program
from ..external.ugi import served
from ..files.storage import json_number
from ..game import CHANCE, Game, sample_games
from ..plugins.registry import is_built_in, load_agent, load_game, parse_spec
from ..referee import Referee
from ..rules.location import error_location
from .clock import Timekeeper
from .plan import NO_OBJECTS, Fixture, Objects, Plan

LONGEST_GAME = 10_000
"""A game that has not ended after so many moves is drawn."""

IDLE_PROGRAMS = 8


class Abandoned(Exception):
    """The game in progress is no longer wanted, and has no result."""


class Arena:
    """Built-in agents and objects play in this process. Any other has its own, behind UGI."""

    def __init__(
        self, plan: Plan, moved: Mapping[str, str] | None = None, objects: Objects = NO_OBJECTS
    ) -> None:
        self.plan, self._moved, self._objects = plan, moved or {}, objects
        self._agents: dict[tuple[str, str, int], Agent] = {}
        self._game = functools.cache(
            lambda spec: objects[spec] if spec in objects else load_game(self._here(spec))
        )
        self._usual_opening = functools.cache(lambda spec: usual_opening(self._game(spec)))
        self._turn: Turn | None = None
        self._is_abandoned = False

    def abandon(self) -> None:
        """From another thread, break off the game in progress and refuse any other."""
        self._is_abandoned = True
        if turn := self._turn:
            turn.stop()
        for agent in [*self._agents.values()]:
            if isinstance(agent, Program):
                agent.kill()

    def close(self, keep: int = 0) -> None:
        """End the programs that were used longest ago."""
        running = [key for key, agent in self._agents.items() if isinstance(agent, Program)]
        for key in running[: max(0, len(running) - keep)]:
            self._agents.pop(key).close()

    def agent(self, game: str, name: str, copy: int = 0) -> Agent:
        spec = self.plan.agents[name]
        if spec in self._objects:
            return self._objects[spec]
        # A program serves one game. A built-in agent plays any, so one set of tables is enough.
        key = "" if is_built_in(spec) else game, name, copy
        agent = self._agents.pop(key, None)
        if agent is None:
            agent = (
                load_agent(spec)
                if is_built_in(spec)
                else served(self._here(game), self._here(spec))
            )
            if isinstance(agent, Program):
                agent.timeout, agent.megabytes = self.plan.clock.timeout, self.plan.memory
        self._agents[key] = agent
        return agent

    def play(self, number: int) -> dict[str, Any]:
        """One game, as its line of the log."""
        fixture = self.plan.fixture(number)
        game, names = self._game(fixture.game), fixture.agents
        plies = self._usual_opening(fixture.game) if fixture.opening is None else fixture.opening
        referee = opened(game, fixture.seed, plies)
        referee.rematches, opening = number - fixture.pair, len(referee.history)
        agents = [self.agent(fixture.game, n, names[:s].count(n)) for s, n in enumerate(names)]
        culprit, fault = self._contest(referee, agents)
        self._require_wanted()  # Else a program that was killed would seem to have crashed.
        self.close(keep=IDLE_PROGRAMS)
        return _entry(fixture, referee, opening, culprit, fault)

    def _contest(self, referee: Referee, agents: list[Agent]) -> tuple[int, Forfeit | None]:
        timekeeper, seat = Timekeeper(self.plan.clock, len(agents)), 0
        try:
            for seat, agent in enumerate(agents):  # noqa: B007 (`seat` is who is at fault)
                self._require_wanted()
                _guarded(agent, agent.prepare, referee.game)
            while (mover := referee.to_move) is not None and len(referee.history) < LONGEST_GAME:
                if mover == CHANCE:
                    referee.roll()
                    continue
                seat, agent = mover, agents[mover]
                self._turn = turn = referee.turn()
                self._require_wanted()
                if isinstance(agent, Program):
                    _guarded(agent, agent.get_ready, referee.game)
                timekeeper.offer(turn)
                began = time.perf_counter()
                choice = _guarded(agent, turn.ask, agent)
                timekeeper.charge(seat, time.perf_counter() - began)
                referee.play(choice)
        except Forfeit as fault:
            agents[seat].close()
            return seat, fault
        return seat, None

    def _require_wanted(self) -> None:
        if self._is_abandoned:
            raise Abandoned

    def _here(self, spec: str) -> str:
        parts = parse_spec(spec)
        return str(parts._replace(path=self._moved.get(parts.path or "", parts.path)))


def _guarded(agent: Agent, action: Any, argument: Any) -> Any:
    try:
        return action(argument)
    except Forfeit:
        raise
    except IllegalMove as error:
        raise Forfeit("illegal-move", str(error)) from None
    except Exception as error:
        is_ours = type(agent).__module__.startswith("plyground.agents")
        if is_ours and (isinstance(error, RuleError) or error_location(error)):
            raise  # The only code of a user's that a built-in agent runs is the game's.
        raise Forfeit(
            "error", error_location(error) or f"{type(error).__name__}: {error}"
        ) from None


def usual_opening(game: Game[Any]) -> int:
    """A fifth of a random game, and at most four plies."""
    lengths = (sum(s.to_move != CHANCE for s in states[:-1]) for states in sample_games(game))
    return min(4, int(statistics.fmean(lengths) // 5))


def opened(game: Game[Any], seed: int, plies: int) -> Referee:
    """A game after some random plies, none of which ends it."""
    referee = Referee(game, seed=seed)
    rng = random.Random(seed) if plies else None
    while rng and plies and not referee.finished:
        if referee.to_move == CHANCE:
            referee.roll()
            continue
        moves = list(game.moves(referee.state))
        rng.shuffle(moves)
        move = next((m for m in moves if not game.finished(game.play(referee.state, m))), None)
        if move is None:
            break
        referee.play(move)
        plies -= 1
    return referee


def _entry(
    fixture: Fixture, referee: Referee, opening: int, culprit: int, fault: Forfeit | None
) -> dict[str, Any]:
    game, players = referee.game, referee.game.players
    reason, utilities, winner = "too-long", [0.0] * len(players), None
    if fault:
        worst = game.utility_range[0] if -math.inf < game.utility_range[0] < 0 else -1
        utilities = [worst if seat == culprit else -worst for seat in range(len(players))]
        reason, winner = fault.reason, 1 - culprit if len(players) == 2 else None
    elif referee.finished:
        reason, utilities, winner = "finished", referee.utilities, referee.winner
    points, choices = game.points(referee.state), [step.choice for step in referee.history]

    def totals(measure: str) -> dict[str, Any]:
        sums = dict.fromkeys(players, 0)
        for step in referee.history:
            if step.choice:
                sums[players[step.mover]] += getattr(step.choice, measure)
        return sums

    return {
        "type": "game",
        "number": fixture.number,
        "pair": fixture.pair,
        "game": fixture.game,
        "players": list(players),
        "agents": list(fixture.agents),
        "seed": fixture.seed,
        "opening": opening,
        "moves": [step.name for step in referee.history],
        "movers": [step.mover for step in referee.history],
        "utility": dict(zip(players, map(json_number, utilities), strict=True)),
        "scores": None
        if points is None
        else dict(zip(players, map(json_number, points), strict=True)),
        "winner": None if winner is None else players[winner],
        "reason": reason,
        "forfeit": fault and {"player": players[culprit], "detail": str(fault)[:500]},
        "nodes": totals("nodes"),
        "seconds": {player: round(seconds, 6) for player, seconds in totals("seconds").items()},
        "move_nodes": [choice and choice.nodes for choice in choices],
        "move_depths": [choice and choice.depth for choice in choices],
        "move_seconds": [choice and round(choice.seconds, 6) for choice in choices],
        "move_values": [choice and json_number(choice.value) for choice in choices],
    }
