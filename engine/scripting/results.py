"""The games and ratings of a match or a tournament, as rows for a table."""

import html
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, located
from ..game import Game
from ..records import refuse_code
from ..referee import Referee
from ..tournament import log
from ..tournament.standings import Standings, result_of
from ..words import count, printable

Row = dict[str, Any]
COPIED = ("number", "pair", "game", "seed", "agents", "moves", "winner", "reason")


class Results:
    """Each of `games`, `seats` and `ratings` is a list of rows, which `pandas.DataFrame` takes."""

    def __init__(
        self,
        agents: Iterable[str],
        entries: Iterable[log.Entry],
        rules: Mapping[str, Game[Any]] | None = None,
        trust: bool = True,
    ) -> None:
        self._entries = {entry["number"]: entry for entry in entries}
        self._rules, self._trust, standings = rules or {}, trust, Standings(agents)
        for entry in self._entries.values():
            standings.add(entry)
        self.ratings: list[Row] = [row.fields() for row in standings.ranked()]
        """One row for each agent, the strongest first."""
        self.games: list[Row] = [*map(_game_row, self._entries.values())]
        self.seats: list[Row] = [row for e in self._entries.values() for row in _seat_rows(e)]
        """One row for each player of each game."""

    def replay(self, number: int = 1, game: Game[Any] | None = None) -> Referee:
        """A game by its number, from 1. A log holds no rules, so a game object must be given."""
        if not (entry := self._entries.get(number)):
            raise InputError(f"there is no game {number} among {count(len(self.games), 'game')}")
        game = game or self._rules.get(entry["game"])
        with located(f"game {number}"):
            if not (game or self._trust):
                refuse_code([entry["game"]], "trust=True")
            return log.record_of(entry).restore(game)

    def _table(self) -> list[list[str]]:
        table = [["Agent", "Elo", "±95%", "Won", "Drawn", "Lost", "Forfeits"]]
        for row in self.ratings:
            elo = f"{round(row['elo']):+}", f"{row['elo_high'] - row['elo']:.0f}"
            counts = (f"{row[name]:,}" for name in ("wins", "draws", "losses", "forfeits"))
            table.append([printable(row["agent"]), *elo, *counts])
        return table

    def __repr__(self) -> str:
        width = max(len(cells[0]) for cells in self._table())
        return "\n".join(
            f"{name:<{width}}" + "".join(f"{cell:>9}" for cell in cells)
            for name, *cells in self._table()
        )

    def _repr_html_(self) -> str:
        rows = (
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells)
            for number, cells in enumerate(self._table())
            for tag in ["td" if number else "th"]
        )
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f'<table class="tex2jax_ignore mathjax_ignore">{body}</table>'


def read_log(path: str | Path, trust: bool = False) -> Results:
    """Nothing that the log names is run, unless you `trust` it and replay a game."""
    plan, entries = log.read_log(path)
    return Results(plan.agents, entries, trust=trust)


def _game_row(entry: log.Entry) -> Row:
    agent_of = dict(zip(entry["players"], entry["agents"], strict=True))
    return {name: entry[name] for name in COPIED} | {
        "winning_agent": agent_of.get(entry["winner"]),
        "length": len(entry["moves"]),
        "forfeit": entry["forfeit"] and entry["forfeit"]["detail"],
    }


def _seat_rows(entry: log.Entry) -> Iterable[Row]:
    utilities, chosen = [*entry["utility"].values()], entry["movers"][entry["opening"] :]
    for seat, (player, agent) in enumerate(zip(entry["players"], entry["agents"], strict=True)):
        yield {
            "number": entry["number"],
            "game": entry["game"],
            "player": player,
            "agent": agent,
            "result": result_of(utilities, seat) / 2,
            "utility": utilities[seat],
            "score": entry["scores"] and entry["scores"][player],
            "moves": chosen.count(seat),
            "nodes": entry["nodes"][player],
            "seconds": entry["seconds"][player],
        }
