"""`plyground tournament`."""

from contextlib import closing
from dataclasses import replace
from typing import Annotated

import typer

from ...engine.errors import InputError
from ...engine.tournament.clock import Clock
from ...engine.tournament.contest import contest, culprit_of
from ...engine.tournament.plan import Plan, make_plan, named, pair_up
from ...engine.tournament.planfile import read_plan
from ...engine.tournament.runner import usable_cores
from ...engine.tournament.standings import Standings
from ..reports.tables import outcome, standings_grid, table
from ..text.console import err
from ..wording import plain
from .arguments import AsJson, Seed
from .contest import (
    ClockControl,
    Cluster,
    LogFile,
    Margin,
    Memory,
    MoveTime,
    Opening,
    Timeout,
)
from .progress import Gauge
from .report import print_standings

LIVE_ROWS = 15


def tournament(
    spec: Annotated[str, typer.Argument(metavar="GAME", help="A game, or a TOML file.")],
    agents: Annotated[list[str] | None, typer.Argument(metavar="A B C...")] = None,
    games: Annotated[
        int | None, typer.Option(metavar="N", help="Games for each pairing; by default one a seat.")
    ] = None,
    also: Annotated[list[str] | None, typer.Option(metavar="GAME", help="Another game.")] = None,
    gauntlet: Annotated[bool, typer.Option("--gauntlet", help="Only A against the rest.")] = False,
    log: LogFile = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Games at once; by default one for each core.")
    ] = None,
    cluster: Cluster = None,
    opening: Opening = None,
    move_time: MoveTime = None,
    clock: ClockControl = None,
    margin: Margin = Clock.margin,
    timeout: Timeout = Clock.timeout,
    memory: Memory = Plan.memory,
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Play a round robin or a gauntlet, and rate the agents."""
    control, has_seed = Clock.of(move_time, clock, margin=margin, timeout=timeout), False
    if spec.lower().endswith(".toml"):
        if agents or also or gauntlet or opening is not None or control != Clock():
            raise InputError(f"set the agents, games, opening and clock in {spec} itself")
        plan, has_seed, named_log = read_plan(spec, games)
        log = log or named_log
    else:
        entrants = named(agents or [])
        pairings = pair_up([spec, *(also or [])], [*entrants], games, opening, gauntlet)
        plan = make_plan(entrants, pairings, 0, control)
    if memory != Plan.memory:
        plan = replace(plan, memory=memory)
    if seed is not None:
        plan, has_seed = replace(plan, seed=seed), True
    standings, warned = Standings(plan.agents), set[str]()
    entries = contest(
        plan, standings.add, has_seed, log, usable_cores() if jobs is None else jobs, cluster
    )
    with closing(entries), Gauge("playing", plan.size) as gauge:
        for entry in entries:
            if culprit := culprit_of(entry):
                if culprit not in warned:
                    err.print(
                        plain(f"Game {entry['number']}, {culprit}: {outcome(entry)}", "yellow")
                    )
                warned.add(culprit)
            gauge.show(
                standings.games, lambda: table(standings_grid(standings.ranked()[:LIVE_ROWS]))
            )
    print_standings(standings, plan, as_json)
