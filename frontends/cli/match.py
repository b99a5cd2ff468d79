"""`plyground match`."""

import functools
from contextlib import closing
from dataclasses import replace
from typing import Annotated

import typer

from ...engine.errors import InputError, located, require_between
from ...engine.external.ugi import served
from ...engine.plugins.registry import is_built_in, load_game
from ...engine.records import portable
from ...engine.tournament import ratings
from ...engine.tournament.clock import Clock
from ...engine.tournament.contest import contest
from ...engine.tournament.log import Entry, record_of
from ...engine.tournament.plan import Pairing, Plan, fill_seats, make_plan, named
from ...engine.tournament.standings import Standings
from ..reports.tables import duel_remarks, outcome, summary, table
from ..text.board import picture
from ..text.console import err, out
from ..wording import duration, plain
from .arguments import FAILED, AgentSpecs, AsJson, GameSpec, Seed, emit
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

LONGEST_TEST = 100_000
FIELDS = ("moves", "utility", "scores", "winner", "nodes", "seconds", "seed", "reason", "forfeit")


def match(
    spec: GameSpec,
    specs: AgentSpecs,
    games: Annotated[int | None, typer.Option(metavar="N", help="How many; by default 1.")] = None,
    log: LogFile = None,
    sprt: Annotated[
        bool, typer.Option("--sprt", help="Play until a test tells whether A is stronger.")
    ] = False,
    elo0: Annotated[float, typer.Option(help="With --sprt: a lead that is no gain.")] = 0,
    elo1: Annotated[float, typer.Option(help="With --sprt: a lead that is a gain.")] = 20,
    jobs: Annotated[int, typer.Option(metavar="N", help="Games at once.")] = 1,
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
    """Let agents play each other. A starts the first game, and then the seats alternate."""
    game = load_game(spec)
    agents = named(fill_seats(game, specs))
    require_between("--opening", opening, 0, 1000)
    if sprt and not (len(agents) == 2 and -1000 <= elo0 < elo1 <= 1000):
        raise InputError("--sprt needs two players, and --elo0 below --elo1, both within ±1000")
    games = (LONGEST_TEST if sprt else 1) if games is None else games
    pairing = Pairing(portable(spec, game), (*agents,), games, opening if sprt else opening or 0)
    plan = make_plan(
        agents, [pairing], seed or 0, Clock.of(move_time, clock, margin=margin, timeout=timeout)
    )
    plan = replace(plan, sprt=(elo0, elo1) if sprt else None, memory=memory)
    for outsider in (agent for agent in dict.fromkeys(specs) if not is_built_in(agent)):
        with closing(served(spec, outsider)) as program, located(outsider):
            program.timeout, program.megabytes = timeout, memory
            program.prepare(game)  # An agent that cannot even start is bad input, not a loss.
    standings = Standings(agents)
    ratio = functools.lru_cache(1)(lambda pairs: ratings.log_likelihood_ratio(pairs, elo0, elo1))

    def is_decided() -> bool:
        return sprt and abs(ratio((*standings.pairs(),))) >= ratings.SPRT_BOUND

    entries = contest(plan, standings.add, seed is not None, log, jobs, cluster, is_decided)
    with closing(entries), Gauge("playing", None if sprt else games) as gauge:
        for entry in entries:
            if as_json:
                seated = [agents[name] for name in entry["agents"]]
                emit(agents=seated, **{name: entry[name] for name in FIELDS})
            elif not sprt:
                _print_game(entry, games)
            evidence = f"log-likelihood ratio {ratio((*standings.pairs(),)):+.2f}" if sprt else ""
            gauge.show(standings.games, functools.partial(plain, evidence))
    if (games > 1 or log) and not as_json:
        out.print(summary(standings, plan), soft_wrap=False)
    elif sprt:
        err.print(*map(plain, duel_remarks(standings, plan)), sep="\n")
    if sprt and not is_decided():
        raise typer.Exit(FAILED)


def _print_game(entry: Entry, games: int) -> None:
    grid = [["Player", "Agent", "Moves", "Nodes", "Nodes a move", "Time a move"]]
    for seat, (player, agent) in enumerate(zip(entry["utility"], entry["agents"], strict=True)):
        moves, nodes = entry["movers"][entry["opening"] :].count(seat), entry["nodes"][player]
        averages = (
            f"{nodes / max(moves, 1):,.0f}",
            duration(entry["seconds"][player] / max(moves, 1)),
        )
        grid.append([player, agent, str(moves), f"{nodes:,}", *averages])
    lines = [
        plain(f"Game {entry['number']} of {games}\n", "bold"),
        picture(record_of(entry).restore()),
    ]
    if entry["reason"] != "finished":
        lines.append(plain(outcome(entry), "bold yellow"))
    with out.capture() as captured:
        out.print(*lines, plain(f"Moves: {' '.join(entry['moves'])}\n", "dim"), sep="\n")
        out.print(table(grid), "", sep="\n", soft_wrap=False)
    print(captured.get(), end="", flush=True)
