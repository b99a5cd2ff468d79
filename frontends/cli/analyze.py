"""`plyground analyze`."""

from typing import Annotated

import typer
from rich.table import Table

from ...engine.registry import load_agent, load_game
from ..text.board import picture
from ..text.console import out, plain
from ..wording import effort_of, line_names, signed
from .arguments import AsJson, GameSpec, Moves, Position, Seed, emit, set_up
from .progress import thinking


def analyze(
    spec: GameSpec,
    agent: Annotated[str, typer.Option(metavar="AGENT", help="Who does the thinking.")] = "hard",
    every_move: Annotated[bool, typer.Option("--all", help="Value every legal move.")] = False,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Find the best move, its value and the line that follows."""
    game, analyst = load_game(spec), load_agent(agent)
    referee = set_up(game, position, moves, seed)
    state, turn = referee.state, referee.turn("all" if every_move else "value")
    analyst.prepare(game)
    with thinking(turn):
        choice = turn.ask(analyst)
    line = line_names(game, state, choice.line)
    ranked = sorted((choice.values or {}).items(), key=lambda pair: -pair[1])
    values = {game.move_name(state, move): value for move, value in ranked}
    if as_json:
        emit(
            move=line[0],
            value=choice.value,
            depth=choice.depth,
            nodes=choice.nodes,
            seconds=choice.seconds,
            exact=choice.exact,
            line=line,
            **({"values": values} if every_move else {}),
        )
        return
    certainty = "exact" if choice.exact else "an estimate"
    value = f"{signed(choice.value)} for {referee.mover} ({certainty})"
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_row("Best move", plain(line[0], "bold"))
    table.add_row("Value", plain("unknown" if choice.value is None else value))
    table.add_row("Line", plain(" ".join(line)))
    table.add_row("Search", effort_of(choice))
    width = max(map(len, values), default=0)
    for place, (name, worth) in enumerate(values.items()):
        table.add_row("" if place else "Every move", plain(f"{name:<{width}}  {signed(worth)}"))
    out.print(picture(referee), "", table, sep="\n", soft_wrap=False)
