"""`plyground solve`."""

from contextlib import closing, nullcontext
from typing import Annotated, Any

import typer

from ...agents.perfect import Perfect
from ...engine.agent import Turn
from ...engine.errors import InputError, located
from ...engine.game import NO_BOUND, Game
from ...engine.registry import load_game
from ...engine.textinput import read_lines
from ..text.console import complain, plain
from ..wording import count, duration, signed
from .arguments import BAD_INPUT, FAILED, AsJson, GameSpec, Moves, Position, Seed, emit, set_up
from .progress import thinking, tracked

Result = dict[str, Any]


def solve(
    spec: GameSpec,
    file: Annotated[
        str | None, typer.Argument(help="One position a line; - reads standard input.")
    ] = None,
    time: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Give up on a position after this long.")
    ] = None,
    memory: Annotated[int, typer.Option(metavar="MB", help="The size of the table.")] = 128,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
    as_json: AsJson = False,
) -> int:
    """Find the exact result of a position, or of each one in a file."""
    game, solver = load_game(spec), Perfect(time, memory, vary=seed is not None)
    if file is None:
        state = set_up(game, position, moves).state
        solver.prepare(game)
        result = _solve(solver, game, state, seed, alone=True)
        _print(result, as_json)
        return 0 if result["status"] == "solved" else FAILED
    if position is not None or moves:
        raise InputError("give either a file of positions or --position and --moves, not both")
    if not (lines := read_lines(file)):
        raise InputError(f"{file} holds no positions; write one a line")
    solver.prepare(game)
    status = 0
    with closing(tracked(lines, "solving")) as each:
        for line in each:
            try:
                with located(line.place):
                    state = game.parse_instance(line.text)
            except InputError as error:
                complain(error)
                status = BAD_INPUT
                continue
            result = _solve(solver, game, state, seed, alone=False)
            _print(result | {"line_number": line.number}, as_json)
            status = max(status, 0 if result["status"] == "solved" else FAILED)
    return status


def _solve(solver: Perfect, game: Game[Any], state: Any, seed: int | None, alone: bool) -> Result:
    player = game.mover(state)
    result: Result = {"status": "solved", "player": game.players[player], "move": None}
    if game.finished(state):
        low, _ = game.score_bounds(state)
        value, score = game.utility(state, player), None if low == -NO_BOUND else low
        result |= {"value": value, "nodes": 0, "seconds": 0.0}
    else:
        turn = Turn(game, state, seed or 0, "move")
        with thinking(turn) if alone else nullcontext():
            choice = turn.ask(solver)
        result |= {"value": None, "nodes": choice.nodes, "seconds": choice.seconds}
        if not choice.exact or choice.value is None:
            return result | {"status": "gave-up"}
        value, score = choice.value, choice.score
        result |= {"value": value, "move": game.move_name(state, choice.move)}
    if not game.has_chance:
        result["outcome"] = "win" if value > 0 else "loss" if value < 0 else "draw"
    if score is not None and not game.has_chance:
        result["score"] = score
    return result


def _print(result: Result, as_json: bool) -> None:
    if as_json:
        emit(**result)
        return
    if result["status"] == "gave-up":
        verdict = "Gave up before the result was proved."
    else:
        facts = [f"value {signed(result['value'], 10)}"]
        if result.get("score", result["value"]) != result["value"]:
            facts.append(f"score {signed(result['score'])}")
        if result["move"] is not None:
            facts.append(f"best move {result['move']}")
        outcome = f"A {result['outcome']} for" if "outcome" in result else "For"
        verdict = f"{outcome} {result['player']}: {', '.join(facts)}."
    place = f"line {result['line_number']}: " if "line_number" in result else ""
    effort = f"({count(result['nodes'], 'node')}, {duration(result['seconds'])})"
    print(plain(f"{place}{verdict} {effort}").plain, flush=True)
