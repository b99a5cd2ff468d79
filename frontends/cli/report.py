"""`plyground report`."""

from pathlib import Path
from typing import Annotated

import typer

from ...engine.files.outputs import check_outputs, write_output
from ...engine.tournament.inputs import note_sources_of
from ...engine.tournament.log import read_log
from ...engine.tournament.plan import Plan
from ...engine.tournament.standings import Standings
from ..reports.page import MOST_GAMES, page
from ..reports.tables import summary, to_csv
from ..text.console import out
from .arguments import AsJson, Trust, emit


def report(
    log: Annotated[Path, typer.Argument(help="The log of a match or a tournament.")],
    html: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a web page.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the standings.")] = None,
    trust: Trust = False,
    as_json: AsJson = False,
) -> None:
    """Show the standings, ratings and crosstable of a log."""
    plan, entries = read_log(log)
    note_sources_of(plan)
    check_outputs({"--html": html, "--csv": csv})
    standings, first_games = Standings(plan.agents), []
    for entry in entries:
        standings.add(entry)
        if html and len(first_games) < MOST_GAMES:
            first_games.append(entry)
    if html:
        write_output(html, page(log.stem, standings, plan, first_games, trust))
    if csv:
        write_output(csv, to_csv(standings.ranked()))
    print_standings(standings, plan, as_json)


def print_standings(standings: Standings, plan: Plan, as_json: bool) -> None:
    if as_json:
        for row in standings.ranked():
            emit(**row.fields())
    else:
        out.print(summary(standings, plan), soft_wrap=False)
