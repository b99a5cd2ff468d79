"""`plyground solve` for games."""

from contextlib import nullcontext
from functools import partial
from time import perf_counter
from typing import TYPE_CHECKING, Any

from ...engine.agent import Choice, Turn
from ...engine.analysis import outlook
from ...engine.compiled.bridge import is_compiled
from ...engine.errors import GaveUp, InputError, located
from ...engine.game import CHANCE, NO_BOUND, Game
from ...engine.inspection.tracer import Rehearsal, Subject, trace_turns
from ...engine.positions import position_lines
from ..text.console import complain
from ..wording import count, duration, plain, signed
from .arguments import BAD_INPUT, FAILED, emit, set_up
from .progress import Gauge, thinking
from .tracing import Tracing

if TYPE_CHECKING:
    from ...agents.perfect.agent import Perfect

Result = dict[str, Any]


def solve_game(
    game: Game[Any],
    file: str | None,
    position: str | None,
    moves: str,
    seed: int | None,
    as_json: bool,
    tracing: Tracing,
    **options: Any,
) -> int:
    """`options` are those of the agent `perfect`."""
    from ...agents.perfect.agent import Perfect

    make_solver = partial(Perfect, vary=seed is not None, **options)
    solver = make_solver()

    def solve(state: Any, alone: bool) -> Result:
        result, turns = _solve(solver, game, state, seed, alone)
        if tracing:
            with tracing.recording(subject := Subject(game, state, "perfect"), result) as recorder:
                trace_turns(make_solver, turns, recorder, start=subject)
            solver.prepare(game)  # The next trace begins with an empty table, so this must too.
        return result

    if file is None:
        state = set_up(game, position, moves).state
        solver.prepare(game)
        result = solve(state, alone=True)
        _print(result, as_json)
        return 0 if result["status"] == "solved" else FAILED
    lines = position_lines(game, file)
    if len(lines) > 1:
        tracing.require_one(f"{file} has {len(lines):,} positions")
    solver.prepare(game)
    status = 0
    with Gauge("solving", len(lines)) as gauge:
        for done, line in enumerate(lines):
            gauge.show(done)
            try:
                with located(line.place):
                    state = game.parse_instance(line.text)
            except InputError as error:
                complain(error)
                status = BAD_INPUT
                continue
            result = solve(state, alone=False)
            _print(result | {"line_number": line.number}, as_json)
            status = max(status, 0 if result["status"] == "solved" else FAILED)
    return status


def _solve(
    solver: "Perfect", game: Game[Any], state: Any, seed: int | None, alone: bool
) -> tuple[Result, list[Turn]]:
    allowed, began, turns = solver.time, perf_counter(), list[Turn]()

    def ask(state: Any) -> Choice:
        if allowed:  # Before a roll there are several states to solve, and they share the time.
            solver.time = max(allowed - (perf_counter() - began), 1e-4)
        turns.append(turn := Rehearsal(game, state, seed or 0, "move"))
        with thinking(turn) if alone else nullcontext():
            choice = turn.ask(solver)
        choices.append(choice)
        return choice

    player, choices = game.mover(state), list[Choice]()
    result: Result = {"status": "gave-up", "player": game.players[player]}
    result |= {"value": None, "move": None}
    try:
        value, exact, _ = outlook(game, state, player, ask)
    except GaveUp as error:
        complain(error)
        value, exact = None, False
    solver.time = allowed
    result |= {"nodes": sum(choice.nodes for choice in choices), "seconds": perf_counter() - began}
    result["compiled"] = is_compiled(game)
    if value is None or not exact:
        return result, turns
    result |= {"status": "solved", "value": value}
    if choices and state.to_move != CHANCE:
        result["move"] = game.move_name(state, choices[0].move)
    if not game.has_chance:
        result["outcome"] = "win" if value > 0 else "loss" if value < 0 else "draw"
        score = choices[0].score if choices else game.score_bounds(state)[0]
        if score not in (None, -NO_BOUND):
            result["score"] = score
    return result, turns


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
