"""A report as one web page that needs nothing else. Text reaches it as data, never as markup."""

import json
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from ...engine.errors import InputError
from ...engine.looks import scene_of
from ...engine.records import refuse_code
from ...engine.scene import Scene
from ...engine.tournament.log import Entry, record_of
from ...engine.tournament.plan import Plan
from ...engine.tournament.standings import Standings
from .tables import crosstable_grid, outcome, remarks, standings_grid

MOST_GAMES = 200


def page(
    title: str, standings: Standings, plan: Plan, games: Sequence[Entry], trust: bool
) -> bytes:
    rows = standings.ranked()
    data = {
        "title": title,
        "remarks": remarks(standings, plan),
        "standings": standings_grid(rows),
        "crosstable": crosstable_grid(standings, rows),
        "agents": [row.fields() for row in rows],
        "total": standings.games,
        "games": [_game(entry, trust) for entry in games],
    }
    template = (files("plyground.frontends.reports") / "page.html").read_text("utf-8")
    return template.replace("/*DATA*/", json.dumps(data).replace("<", "\\u003c")).encode()


def _game(entry: Entry, trust: bool) -> dict[str, Any]:
    copied = ("number", "agents", "moves", "movers", "move_values")
    shown: dict[str, Any] = {key: entry.get(key) for key in copied}
    shown |= {"game": entry["game"][:60], "outcome": outcome(entry), "frames": []}
    try:
        if not trust:
            refuse_code([entry["game"]])
        referee = record_of(entry).restore()
    except InputError as error:
        return shown | {"outcome": f"{shown['outcome']}. No board: {error}"}
    game, states = referee.game, [referee.start, *(step.state for step in referee.history)]
    before: dict[str, Any] = {}
    for state in states:  # Each frame lists only the cells that have changed.
        scene = scene_of(game, state)
        cells = _cells(scene) if scene else {}
        points = zip(game.players, game.points(state) or (), strict=False)
        text = "   ".join(f"{player} {score}" for player, score in points)
        changed = {place: cell for place, cell in cells.items() if before.get(place) != cell}
        shown["frames"].append([changed, text if scene else game.format_position(state)])
        before = cells
        if scene:
            shown |= {
                "look": scene.look,
                "colors": [*scene.colors],
                "size": [scene.width, scene.height],
                "labels": [[*scene.column_labels], [*scene.row_labels]],
                "block": scene.block,
                "goals": scene.has_goals,
            }
    return shown


def _cells(scene: Scene) -> dict[str, Any]:
    return {
        f"{cell.column},{cell.row}": [
            cell.piece.label if cell.piece else cell.label,
            cell.piece.owner if cell.piece else cell.owner,
            cell.accent == "winning",
            cell.piece.count if cell.piece else 0,
            cell.corner,
        ]
        for cell in scene.cells
    }
