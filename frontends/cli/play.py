"""`plyground play`, `watch`, `resume` and `replay`: the commands that open a game."""

from typing import Annotated

import typer

from ...engine.errors import InputError, located
from ...engine.records import HUMAN
from ...engine.registry import load_game
from ...engine.textinput import read_lines
from ...engine.tournament.log import is_log
from ..common.archive import Archive
from ..common.saves import find
from ..common.sitting import Sitting
from .arguments import AgentSpecs, GameSpec, Moves, Position, Seed, Trust, fill_seats, set_up
from .launch import Ui, browse, chosen, launch

Where = Annotated[
    Ui | None, typer.Option(help="The terminal app (the default), a window, or a prompt.")
]
Saved = Annotated[str | None, typer.Argument(help="A saved game; by default the latest.")]


def play(
    spec: GameSpec,
    file: Annotated[str | None, typer.Argument(help="Start from its first position.")] = None,
    vs: Annotated[
        str, typer.Option(metavar="AGENT", help="The opponent, or human for two people.")
    ] = "medium",
    second: Annotated[bool, typer.Option("--second", help="Let the opponent start.")] = False,
    ui: Where = None,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
) -> None:
    """Play a game."""
    game = load_game(spec)
    if file is not None:
        if position is not None or not (lines := read_lines(file)):
            raise InputError(f"give one position, either in {file} or with --position")
        with located(lines[0].place):
            position = game.format_position(game.parse_instance(lines[0].text))
    referee = set_up(game, position, moves, seed)
    seats = len(game.players)
    own = (game.mover(referee.state) + second) % seats
    launch(Sitting(spec, referee, [HUMAN if seat == own else vs for seat in range(seats)]), ui)


def watch(
    spec: GameSpec,
    agents: AgentSpecs,
    ui: Where = None,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
) -> None:
    """Watch agents play."""
    game = load_game(spec)
    launch(Sitting(spec, set_up(game, position, moves, seed), fill_seats(game, agents)), ui)


def resume(file: Saved = None, ui: Where = None, trust: Trust = False) -> None:
    """Continue a saved game."""
    launch(Sitting.open(find(file), trust), ui)


def replay(
    file: Annotated[str | None, typer.Argument(help="A saved game or a log.")] = None,
    game: Annotated[int | None, typer.Option(metavar="N", help="A log's game, from 1.")] = None,
    ui: Where = None,
    trust: Trust = False,
) -> None:
    """Step through a saved game, or look through the standings and games of a log."""
    if not is_log(path := find(file)):
        launch(Sitting.open(path, trust, is_replay=True), ui)
    elif game is None and chosen(ui) == Ui.tui:
        browse(Archive(path, trust))
    else:
        launch(Archive(path, trust).replay(1 if game is None else game), ui)
