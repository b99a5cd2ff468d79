"""`plyground play`, `watch`, `resume` and `replay`: the commands that open a game."""

from typing import Annotated

import typer

from ...engine.plugins.registry import load_game
from ...engine.puzzle import is_puzzle
from ...engine.records import HUMAN
from ...engine.tournament.log import is_log
from ...engine.tournament.plan import fill_seats
from ..common.archive import Archive
from ..common.saves import find
from ..common.setup import SOLVER, GameSetup
from ..common.specs import for_a_person
from .arguments import (
    GameSpec,
    Moves,
    Position,
    Seed,
    Trust,
    first_in,
    seeded,
    set_up,
)
from .launch import Ui, chosen, launch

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
    """Play a game, or try a puzzle."""
    game = load_game(spec := for_a_person(seeded(spec, seed)))
    referee = set_up(*first_in(file, game, position), moves, seed)
    seats = len(game.players)
    own = (game.mover(referee.state) + second) % seats
    launch(GameSetup(spec, referee, [HUMAN if seat == own else vs for seat in range(seats)]), ui)


def watch(
    spec: GameSpec,
    agents: Annotated[
        list[str] | None,
        typer.Argument(metavar="A B", help="One for each player. For a puzzle, a method or none."),
    ] = None,
    file: Annotated[str | None, typer.Option(help="Start from its first position.")] = None,
    ui: Where = None,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
) -> None:
    """Watch agents play, or a puzzle's solution unfold."""
    game = load_game(spec := seeded(spec, seed))
    seats = fill_seats(game, agents or [SOLVER] * is_puzzle(game))
    launch(GameSetup(spec, set_up(*first_in(file, game, position), moves, seed), seats), ui)


def resume(file: Saved = None, ui: Where = None, trust: Trust = False) -> None:
    """Continue a saved game."""
    launch(GameSetup.open(find(file), trust), ui)


def replay(
    file: Annotated[str | None, typer.Argument(help="A saved game or a log.")] = None,
    game: Annotated[int | None, typer.Option(metavar="N", help="A log's game, from 1.")] = None,
    ui: Where = None,
    trust: Trust = False,
) -> None:
    """Step through a saved game, or look through the standings and games of a log."""
    if not is_log(path := find(file)):
        launch(GameSetup.open(path, trust, is_replay=True), ui)
    elif game is None and chosen(ui) != Ui.text:
        launch(Archive(path, trust), ui)
    else:
        launch(Archive(path, trust).replay(1 if game is None else game), ui)
