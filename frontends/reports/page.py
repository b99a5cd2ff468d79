"""A report as one web page that needs nothing else. Users' text gets in as data, or escaped."""

import json
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from ...engine.errors import InputError
from ...engine.looks import scene_of
from ...engine.looks.notebook import frame_of
from ...engine.pictures.pool import UNPOOL, Pool
from ...engine.pictures.svg import TEXT_STYLE
from ...engine.records import refuse_code
from ...engine.referee import states_of
from ...engine.tournament.log import Entry, record_of
from ...engine.tournament.plan import Plan
from ...engine.tournament.standings import Standings
from .tables import crosstable_grid, outcome, remarks, standings_grid

MOST_GAMES = 200


def page(
    title: str, standings: Standings, plan: Plan, games: Sequence[Entry], trust: bool
) -> bytes:
    rows, pool = standings.ranked(), Pool()
    data = {
        "title": title,
        "remarks": remarks(standings, plan),
        "standings": standings_grid(rows),
        "crosstable": crosstable_grid(standings, rows),
        "agents": [row.fields() for row in rows],
        "total": standings.games,
        "games": [_game(entry, trust, pool) for entry in games],
        "pool": pool.take(),
    }
    template = (files("plyground.frontends.reports") / "page.html").read_text("utf-8")
    template = template.replace("/*UNPOOL*/", UNPOOL).replace("TEXT_STYLE", TEXT_STYLE)
    return template.replace("/*DATA*/", json.dumps(data).replace("<", "\\u003c")).encode()


def _game(entry: Entry, trust: bool, pool: Pool) -> dict[str, Any]:
    copied = ("number", "agents", "moves", "movers", "move_values")
    shown: dict[str, Any] = {key: entry.get(key) for key in copied}
    shown |= {"game": entry["game"][:60], "outcome": outcome(entry), "frames": []}
    try:
        if not trust:
            refuse_code([entry["game"]])
        referee = record_of(entry).restore()
    except InputError as error:
        return shown | {"outcome": f"{shown['outcome']}. No board: {error}"}
    game, states = referee.game, states_of(referee)
    scene = scene_of(game, game.start)
    frames = [frame_of(game, state, pool) for state in states]
    return shown | {"frames": frames, "colors": scene and [*scene.colors]}
