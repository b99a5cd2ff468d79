"""What the commands share: their common arguments, exit statuses and JSON output."""

import json
from collections.abc import Iterable
from typing import Annotated, Any

import typer

from ...engine.errors import located
from ...engine.game import Game
from ...engine.referee import Referee

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

GameSpec = Annotated[
    str, typer.Argument(metavar="GAME", help="A game, such as connect4 or war:rules=duel.")
]
Position = Annotated[
    str | None, typer.Option(metavar="TEXT", help="Start here, written as `show` writes it.")
]
Moves = Annotated[str, typer.Option(metavar='"M1 M2 ..."', help="Make these moves first.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Make the random choices repeatable.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON Lines and nothing else.")]


def set_up(game: Game[Any], position: str | None, moves: str, seed: int | None = None) -> Referee:
    with located("--position"):
        start = None if position is None else game.parse_position(position)
    referee = Referee(game, start, seed)
    with located("--moves"):
        referee.play_all(moves)
    return referee


def by_player(game: Game[Any], values: Iterable[Any] | None) -> dict[str, Any] | None:
    return None if values is None else dict(zip(game.players, values, strict=True))


def emit(**fields: Any) -> None:
    """Print one line of JSON."""
    print(json.dumps(_tidy(fields), default=lambda number: number.item()), flush=True)


def _tidy(value: Any) -> Any:
    """Whole numbers are written without a decimal point, however they were computed."""
    if isinstance(value, dict):
        return {key: _tidy(item) for key, item in value.items()}
    return int(value) if isinstance(value, float) and value.is_integer() else value
