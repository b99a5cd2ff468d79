"""Standings as rows of text, and as tables for a terminal."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from rich import box
from rich.console import Group
from rich.table import Table

from ...engine.tournament.plan import Plan
from ...engine.tournament.ratings import (
    SPRT_BOUND,
    Rating,
    difference,
    log_likelihood_ratio,
    superiority,
)
from ...engine.tournament.standings import Row, Standings
from ..wording import compact, count, duration, plain, printable

Grid = list[list[str]]
WIDEST_CROSSTABLE = 12


def elo_text(rating: Rating) -> str:
    return f"{round(rating.elo):+} Elo (95%: {round(rating.low):+} to {round(rating.high):+})"


def standings_grid(rows: Sequence[Row]) -> Grid:
    grid = [["#", "Agent", "Elo", "±95%", "Won", "Drawn", "Lost", "Nodes/move", "Time/move"]]
    for rank, row in enumerate(rows, start=1):
        elo, moves = row.rating.elo, max(1, row.moves)
        results = (f"{number:,}" for number in (row.wins, row.draws, row.losses))
        effort = compact(row.nodes / moves), duration(row.seconds / moves)
        grid.append(
            [
                str(rank),
                row.agent,
                f"{round(elo):+}",
                f"{row.rating.high - elo:.0f}",
                *results,
                *effort,
            ]
        )
    return grid


def crosstable_grid(standings: Standings, rows: Sequence[Row]) -> Grid:
    """Each row's share of the points against each column."""

    def cell(one: Row, other: Row) -> str:
        losses, draws, wins = standings.crosstable.get((one.agent, other.agent), (0, 0, 0))
        games = losses + draws + wins
        return f"{(wins + draws / 2) / games:.0%}" if games and one is not other else "·"

    heading = ["#", "Score against", *(str(rank + 1) for rank in range(len(rows)))]
    return [
        heading,
        *([str(n), r.agent, *(cell(r, o) for o in rows)] for n, r in enumerate(rows, 1)),
    ]


def remarks(standings: Standings, plan: Plan) -> list[str]:
    planned = "" if plan.sprt else f" of {plan.size:,}"
    lines = [f"{standings.games:,}{planned} game{'s' * (plan.size > 1)} played."]
    if games := sum(first := standings.first_player):
        share = (first[2] + first[1] / 2) / games
        lines.append(f"The first player scores {share:.1%}: {elo_text(difference(first))}.")
    if alone := [row for row in standings.ranked() if row.games_alone]:
        means = (f"{row.agent} {row.mean_alone:,.6g}" for row in alone)
        lines.append(f"Mean utility when playing alone: {', '.join(means)}.")
    if unusual := [
        f"{n:,} ({reason})" for reason, n in standings.reasons.items() if reason != "finished"
    ]:
        lines.append(f"Not played out: {', '.join(unusual)}.")
    lines += [
        f"{r.agent} forfeited {count(r.forfeits, 'game')}."
        for r in standings.rows.values()
        if r.forfeits
    ]
    return lines + duel_remarks(standings, plan)


def duel_remarks(standings: Standings, plan: Plan) -> list[str]:
    """Between just two agents: the lead, and what any sequential test makes of it."""
    lines, pairs = [], standings.pairs()
    if len(plan.agents) == 2 and any(pairs):
        is_behind = difference(pairs).elo < 0
        leader, counts = [*plan.agents][is_behind], pairs[::-1] if is_behind else pairs
        lines.append(f"{leader} leads by {elo_text(difference(counts))}.")
        lines.append(f"It is the stronger with likelihood {superiority(counts):.1%}.")
    if plan.sprt:
        evidence = log_likelihood_ratio(pairs, *plan.sprt)
        verdict = f"accepts H{evidence > 0:d}, a lead of {plan.sprt[evidence > 0]:g} Elo"
        lines.append(
            f"The test {verdict if abs(evidence) >= SPRT_BOUND else 'is undecided'}, after "
            f"{count(sum(pairs), 'pair')} {pairs}, log-likelihood ratio {evidence:+.2f}."
        )
    return lines


def outcome(entry: dict[str, Any]) -> str:
    """How a logged game ended."""
    text = f"{entry['winner']} wins" if entry["winner"] else "no winner"
    if fault := entry["forfeit"]:
        return f"{fault['player']} forfeits ({entry['reason']}): {fault['detail']}"
    scores = "–".join(map(str, (entry["scores"] or {}).values()))
    text = "scores" if scores and len(entry["agents"]) == 1 else text
    return f"{text} {scores}".strip() + " (too long)" * (entry["reason"] == "too-long")


def table(grid: Grid, texts: int = 2) -> Table:
    """The first columns hold text, and the others numbers."""
    made = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=0, show_edge=False)
    for index, heading in enumerate(grid[0]):
        is_text = index < texts
        made.add_column(
            f" {heading}",
            justify="left" if is_text else "right",
            overflow="fold",
            no_wrap=not is_text,
        )
    for cells in grid[1:]:
        made.add_row(*(plain(f" {cell}") for cell in cells))
    return made


def summary(standings: Standings, plan: Plan) -> Group:
    rows = standings.ranked()
    parts = [table(standings_grid(rows)), ""]
    if 2 < len(rows) <= WIDEST_CROSSTABLE:
        parts += [table(crosstable_grid(standings, rows)), ""]
    return Group(*parts, *map(plain, remarks(standings, plan)))


def to_csv(rows: Sequence[Row]) -> bytes:
    """With a byte-order mark for Excel."""
    text, names = io.StringIO(), Row("").fields()
    writer = csv.DictWriter(text, names)
    writer.writeheader()
    for row in rows:
        writer.writerow(row.fields() | {"agent": _as_text(row.agent)})
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _as_text(name: str) -> str:
    """With no control codes, and with an apostrophe wherever a formula would start.

    That is after a semicolon too, where many countries' spreadsheets start a new cell.
    """
    return re.sub(r"""(^|;)(?=[\s"]*[-=+@])""", r"\1'", printable(name).replace("\n", "\\n"))
