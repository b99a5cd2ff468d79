"""`plyground analyze`."""

import random
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import Annotated, Any

import typer
from rich.table import Table

from ...engine.agent import Choice, Learned, Turn
from ...engine.analysis import average, choices_ahead, outlook
from ...engine.compiled.bridge import is_compiled
from ...engine.errors import InputError
from ...engine.game import CHANCE, Game
from ...engine.inspection.tracer import Rehearsal, Subject, trace_turns
from ...engine.plugins.registry import load_agent, load_game
from ..common.setup import GameSetup
from ..text.board import picture
from ..text.console import out
from ..wording import effort, plain, prospect, signed
from .arguments import AsJson, GameSpec, Moves, Position, Seed, emit, first_in, seeded, set_up
from .launch import Ui, launch
from .progress import thinking
from .tracing import Shows, TraceLimit, TraceOut, Tracing

ROLL_SECONDS = 4
"""Before a roll, its outcomes share this time, unless the agent has a limit of its own."""


def analyze(
    spec: GameSpec,
    file: Annotated[str | None, typer.Argument(help="Take its first position.")] = None,
    agent: Annotated[str, typer.Option(metavar="AGENT", help="Who does the thinking.")] = "hard",
    every_move: Annotated[bool, typer.Option("--all", help="Value every legal move.")] = False,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
    as_json: AsJson = False,
    ui: Annotated[Ui | None, typer.Option(help="Open an analysis board there instead.")] = None,
    trace: Shows = False,
    trace_out: TraceOut = None,
    trace_limit: TraceLimit = None,
) -> None:
    """Find the best move, its value and the line that follows."""
    referee = set_up(*first_in(file, load_game(seeded(spec, seed)), position), moves, seed)
    if ui and ui != Ui.text:
        launch(GameSetup.for_analysis(seeded(spec, seed), referee), ui)
        return
    tracing, turns = Tracing(trace, trace_out, trace_limit, as_json), list[Turn]()
    game, analyst = referee.game, load_agent(agent)
    if referee.finished:
        raise InputError("the game is over, so there is nothing to analyze")
    analyst.prepare(game)
    rng, share = random.Random(seed), ROLL_SECONDS / choices_ahead(game, referee.state)

    def ask(state: Any) -> Choice:
        turn = Rehearsal(game, state, rng.getrandbits(64), "all" if every_move else "value")
        turns.append(turn)
        turn.usual_seconds = min(turn.usual_seconds, share)
        with thinking(turn) if share > 0.2 else nullcontext():
            return turn.ask(analyst)

    found, learned = _analysis(game, referee.state, ask)
    if tracing:
        with tracing.recording(subject := Subject(game, referee.state, agent), found) as recorder:
            trace_turns(partial(load_agent, agent), turns, recorder, start=subject)
    if not every_move:
        del found["values"]
    if as_json:
        emit(**found, compiled=is_compiled(game))
    else:
        table = _table(found, game.players[game.mover(referee.state)], learned)
        out.print(picture(referee), "", table, sep="\n", soft_wrap=False)


def _analysis(
    game: Game[Any], state: Any, ask: Callable[[Any], Choice]
) -> tuple[dict[str, Any], Learned | None]:
    """Before a roll there is no move yet: the value is the average over the outcomes."""
    player, line = game.mover(state), []
    if state.to_move == CHANCE:
        parts = {m: outlook(game, game.play(state, m), player, ask) for m in game.moves(state)}
        value, exact, choices = average(game, state, parts)
        values = {move: part.value for move, part in parts.items()}
    else:
        value, exact, choices = outlook(game, state, player, ask)
        line = game.names_of(state, choices[0].line)
        values = dict(sorted((choices[0].values or {}).items(), key=lambda pair: -pair[1]))
    found = {
        "move": line[0] if line else None,
        "value": value,
        "depth": min((choice.depth for choice in choices), default=0),
        "nodes": sum(choice.nodes for choice in choices),
        "seconds": sum(choice.seconds for choice in choices),
        "exact": exact,
        "line": line,
        "values": {game.move_name(state, move): worth for move, worth in values.items()},
    }
    return found, next((choice.learned for choice in choices), None)


def _table(found: dict[str, Any], player: str, learned: Learned | None) -> Table:
    value = f"{signed(found['value'])} for {player} ({'exact' if found['exact'] else 'estimated'})"
    if learned and not found["exact"] and found["value"] is not None:
        value += f": {prospect(learned, found['value'])}"
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_row("Best move", plain(found["move"] or "none yet: chance moves first", "bold"))
    table.add_row("Value", plain("unknown" if found["value"] is None else value))
    if found["line"]:
        table.add_row("Line", plain(" ".join(found["line"])))
    table.add_row("Search", effort(found["depth"], found["nodes"], found["seconds"]))
    values = found.get("values", {})
    width = max(map(len, values), default=0)
    for place, (name, worth) in enumerate(values.items()):
        line = f"{name:<{width}}  {signed(worth)}"
        if learned and learned.counts_wins and learned.loss < worth < learned.win and worth:
            line = f"{line:<{width + 11}}{prospect(learned, worth)}"
        table.add_row("" if place else "Every move", plain(line))
    return table
