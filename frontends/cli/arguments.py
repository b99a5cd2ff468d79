"""What the commands share: their common arguments, exit statuses and JSON output."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from typing import Annotated, Any, TextIO

import typer

from ...engine.errors import InputError, located
from ...engine.files.storage import to_json
from ...engine.files.textinput import log, name_of, read_text
from ...engine.game import Game
from ...engine.plugins.options import options_of
from ...engine.plugins.registry import find_class, parse_spec
from ...engine.positions import position_lines
from ...engine.puzzle import Puzzle, at_position
from ...engine.referee import Referee
from ...engine.rules.notes import is_textbook_tree

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

GameSpec = Annotated[
    str, typer.Argument(metavar="GAME", help="A game, such as connect4 or war:rules=duel.")
]
AgentSpecs = Annotated[
    list[str], typer.Argument(metavar="A B", help="The agents, one for each player.")
]
Trust = Annotated[bool, typer.Option("--trust", help="Run the Python files that it names.")]
Position = Annotated[
    str | None, typer.Option(metavar="TEXT", help="Start here, written as `show` writes it.")
]
Moves = Annotated[str, typer.Option(metavar='"M1 M2 ..."', help="Make these moves first.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Make the random choices repeatable.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON Lines and nothing else.")]


def seeded(spec: str, seed: int | None) -> str:
    """A puzzle or a tree that is made from a seed takes that of `--seed`, unless it has its own."""
    if seed is None:
        return spec
    parts = parse_spec(spec)
    kind = find_class("game", parts)
    is_made = issubclass(kind, Puzzle) or is_textbook_tree(kind)
    if not is_made or "seed" not in options_of(kind):
        return spec
    return str(parts._replace(settings={"seed": str(seed)} | parts.settings))


def set_up(game: Game[Any], position: str | None, moves: str, seed: int | None = None) -> Referee:
    with located("--position"):
        referee = Referee(*at_position(game, position), seed)
    with located("--moves"):
        referee.play_all(moves)
    return referee


def first_in(
    file: str | None, game: Game[Any], position: str | None
) -> tuple[Game[Any], str | None]:
    """The game and the position to start from."""
    if file is None:
        return game, position
    if isinstance(game, Puzzle):
        return game.first_instance(read_text(file), name_of(file)), position
    if position is not None:
        raise InputError(f"give one position, either in {file} or with --position")
    lines = position_lines(game, file)
    if len(lines) > 1:
        log.warning(f"{name_of(file)} has {len(lines):,} positions, of which this takes the first.")
    with located(lines[0].place):
        return game, game.format_position(game.parse_instance(lines[0].text))


def by_player(game: Game[Any], values: Iterable[Any] | None) -> dict[str, Any] | None:
    return None if values is None else dict(zip(game.players, values, strict=True))


_json_stream: ContextVar[TextIO | None] = ContextVar("json_stream", default=None)


@contextmanager
def json_only() -> Iterator[None]:
    """Keep standard output for `emit`. What users' code prints goes to standard error."""
    token = _json_stream.set(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _json_stream.reset(token)


def emit(**fields: Any) -> None:
    """Print one line of JSON."""
    print(to_json(fields), file=_json_stream.get(), flush=True)
