"""`plyground solve`: its arguments. Games and puzzles are each solved in a module of their own."""

from typing import Annotated

import typer

from ...engine.errors import InputError, require_between
from ...engine.plugins.registry import load_game
from ...engine.puzzle import as_puzzle, is_puzzle
from ...engine.solving import require_limits
from .arguments import AsJson, GameSpec, Moves, Position, Seed, seeded
from .solve_game import solve_game
from .solve_puzzle import Request, solve_puzzle
from .tracing import Shows, TraceLimit, TraceOut, Tracing

FOR_PUZZLES = "For puzzles"


def _for_puzzles(help: str, *names: str, metavar: str | None = None) -> object:
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel=FOR_PUZZLES)


def solve(
    spec: GameSpec,
    file: Annotated[
        str | None, typer.Argument(help="Positions or puzzles; - reads standard input.")
    ] = None,
    time: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Give up on each one after this long.")
    ] = None,
    memory: Annotated[
        int | None, typer.Option(metavar="MB", help="By default 128 for a table, or else 1024.")
    ] = None,
    threads: Annotated[int, typer.Option(metavar="N", help="Cores, for a game or for cpsat.")] = 1,
    no_book: Annotated[bool, typer.Option("--no-book", help="Use no opening book.")] = False,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
    as_json: AsJson = False,
    method: Annotated[
        str | None, _for_puzzles("Such as astar:weight=2, or all to compare them.", metavar="M")
    ] = None,
    every: Annotated[bool, _for_puzzles("List all (cheapest) solutions.", "--all")] = False,
    count: Annotated[bool, _for_puzzles("Count them.", "--count")] = False,
    states: Annotated[bool, _for_puzzles("Count the states in reach.", "--states")] = False,
    cnf: Annotated[str | None, _for_puzzles("Write DIMACS CNF too.", metavar="FILE")] = None,
    picture: Annotated[str | None, _for_puzzles("Draw the solution.", metavar="FILE.png")] = None,
    trace: Shows = False,
    trace_out: TraceOut = None,
    trace_limit: TraceLimit = None,
) -> int:
    """Find the exact result of a position or the solution of a puzzle, or of each in a file."""
    game = load_game(seeded(spec, seed))
    require_limits(time, memory)
    require_between("--threads", threads, 1, 64)
    if file is not None and (position is not None or moves):
        raise InputError("give either a file or --position and --moves, not both")
    tracing = Tracing(trace, trace_out, trace_limit, as_json)
    if is_puzzle(game):
        wanted = "all" if every else "count" if count else "one"
        request = Request(
            threads, method, wanted, time, memory, seed or 0, states, tracing, cnf, picture, as_json
        )
        return solve_puzzle(as_puzzle(game), file, position, moves, request)
    flags = {"method": method, "all": every, "count": count, "states": states}
    for flag, given in (flags | {"cnf": cnf, "picture": picture}).items():
        if given:
            raise InputError(f"--{flag} is for puzzles, and {game.title} is not one")
    options = {
        "time": time,
        "memory": memory,
        "threads": threads,
        "book": "none" if no_book else None,
    }
    return solve_game(game, file, position, moves, seed, as_json, tracing, **options)
