"""`plyground play`."""

from enum import StrEnum
from typing import Annotated

import typer

from ...engine.errors import InputError, located
from ...engine.registry import load_agent, load_game
from ...engine.textinput import read_lines
from ..text.prompt import Prompt
from .arguments import GameSpec, Moves, Position, Seed, set_up


class Ui(StrEnum):
    text = "text"


def play(
    spec: GameSpec,
    file: Annotated[str | None, typer.Argument(help="Start from its first position.")] = None,
    vs: Annotated[
        str, typer.Option(metavar="AGENT", help="The opponent, or human for two people.")
    ] = "medium",
    second: Annotated[bool, typer.Option("--second", help="Let the opponent start.")] = False,
    ui: Annotated[Ui, typer.Option(help="Where to play.")] = Ui.text,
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
    is_person = [seat == own or vs.lower() == "human" for seat in range(seats)]
    Prompt(referee, [None if person else load_agent(vs) for person in is_person]).run()
