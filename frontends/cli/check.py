"""`plyground check`."""

from typing import Annotated

import typer

from ...engine.errors import require_between
from ...engine.plugins.registry import load_game
from ..text.console import out
from ..wording import plain
from .arguments import FAILED, AsJson, GameSpec, Seed, emit

STYLES = {"ok": "green", "note": "yellow", "failed": "bold red"}


def check(
    spec: GameSpec,
    games: Annotated[int, typer.Option(metavar="N", help="The most random games to play.")] = 20,
    seed: Seed = None,
    as_json: AsJson = False,
) -> int:
    """Test a game against the protocol, and say whether it compiles."""
    from ...engine.plugins.conformance import check_game

    require_between("--games", games, 1, 10**6)
    status = 0
    for finding in check_game(load_game(spec), games, seed or 0):
        if finding.status == "failed":
            status = FAILED
        if as_json:
            emit(topic=finding.topic, status=finding.status, message=finding.message)
        else:
            label = plain(f"{finding.status:<7}", STYLES[finding.status])
            out.print(label, plain(f"{finding.topic}:", "bold"), plain(finding.message))
    return status
