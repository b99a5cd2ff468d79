"""`plyground solve` for puzzles."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from importlib import import_module
from typing import Any, NamedTuple

from ...engine.compiled.bridge import can_compile, is_compiled
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle
from ...engine.errors import GaveUp, InputError, Unsupported, located
from ...engine.files.outputs import check_outputs, note_input, write_output
from ...engine.files.textinput import name_of, read_text
from ...engine.inspection.tracer import Subject, rerun_of, trace_task
from ...engine.method import Answer, Task, Wanted
from ...engine.plugins.registry import load_method, registered
from ...engine.primitives.budget import Stopped
from ...engine.puzzle import Puzzle
from ...engine.solving import afresh_if_need_be, carry_out
from ..text import answers
from ..text.console import complain, err, out
from ..wording import count, duration, plain
from .arguments import BAD_INPUT, FAILED, emit, set_up
from .progress import Gauge, building, thinking
from .tracing import Tracing

COMPARING_SECONDS = 5


class Request(NamedTuple):
    threads: int
    method: str | None
    wanted: Wanted
    seconds: float | None
    megabytes: int | None
    seed: int
    counts_states: bool
    tracing: Tracing
    cnf: str | None
    picture: str | None
    as_json: bool

    def task(self, puzzle: Puzzle[Any]) -> Task:
        task = Task(puzzle, self.wanted, self.seconds, self.megabytes, self.seed)
        task.threads = self.threads
        return task


def solve_puzzle(
    puzzle: Puzzle[Any], file: str | None, position: str | None, moves: str, request: Request
) -> int:
    if request.method and request.method.lower() != "all":
        load_method(request.method)
    if request.picture and not request.picture.lower().endswith(".png"):
        raise InputError("--picture writes a PNG, so its name must end in .png")
    if request.picture:
        import_module("..gui", __package__)  # If Pygame is broken, say so before the search.
    if file is not None:
        note_input(file)
    outputs = {"--cnf": request.cnf, "--picture": request.picture}
    check_outputs(outputs | {"--trace-out": request.tracing.path})
    if request.tracing and (request.counts_states or (request.method or "").lower() == "all"):
        request.tracing.require_one("--states and --method all are not")
        err.print(plain("--states and --method all have no trace; name one method.", "dim"))
    if file is None:
        referee = set_up(puzzle, position, moves)
        posed: Any = referee.game
        return _solve(posed.starting_at(referee.state), request, None, is_alone=True)
    instances = [*puzzle.split(read_text(file), name_of(file))]
    if not instances:
        raise InputError(f"{name_of(file)} holds no puzzle")
    if len(instances) == 1:
        return _solve(puzzle.read(instances[0]), request, instances[0][0].number, is_alone=True)
    request.tracing.require_one(f"{file} has {len(instances):,} puzzles")
    if request.cnf or request.picture:
        raise InputError(f"--cnf and --picture take one puzzle, and {file} has {len(instances)}")
    status = 0
    with Gauge("solving", len(instances)) as gauge:
        for done, lines in enumerate(instances):
            gauge.show(done)
            try:
                instance = puzzle.read(lines)
            except InputError as error:
                complain(error)
                status = BAD_INPUT
                continue
            status = max(status, _solve(instance, request, lines[0].number, is_alone=False))
    return status


def _solve(puzzle: Puzzle[Any], request: Request, line: int | None, is_alone: bool) -> int:
    place = {} if line is None else {"line_number": line}
    label = "" if is_alone else f"line {line}: "
    if request.cnf:
        from ...agents.constraints.cnf import Encoding

        with located("--cnf cannot be used"):
            encoding = Encoding(*puzzle.constraints())
        write_output(request.cnf, encoding.dimacs().encode())
    if request.counts_states:
        return _count_states(puzzle, request, place, label)
    if request.method and request.method.lower() == "all":
        return _compare(puzzle, request, place, label)
    task = request.task(puzzle)
    answer = _watched(task, lambda: carry_out(task, request.method), is_alone)
    traced: dict[str, Any] = {}
    if request.tracing:
        again, subject = rerun_of(task, answer), Subject(puzzle, puzzle.start, answer.method)
        with request.tracing.recording(subject, traced, is_puzzle=True) as recorder:
            trace_task(again, answer.method, recorder, answer)
    if request.as_json:
        emit(**_fields(puzzle, answer), **traced, **place)
    else:
        out.print(
            answers.in_full(puzzle, answer) if is_alone else answers.in_brief(puzzle, answer, label)
        )
    if request.picture and answer.status == "solved":
        _draw(puzzle, answer, request.picture)
    elif request.picture:
        err.print(plain("With no solution, there is no picture.", "dim"))
    return FAILED if answer.status == "gave-up" else 0


def _watched(task: Task, work: Callable[[], Any], is_alone: bool = True) -> Any:
    with building() as task.progress, thinking(task.stop_flag) if is_alone else nullcontext():
        return work()


def _fields(puzzle: Puzzle[Any], answer: Answer) -> dict[str, Any]:
    fields: dict[str, Any] = {"status": answer.status, "method": answer.method}
    if answer.status == "solved" and answer.values is None:
        fields["moves"] = puzzle.names_of(puzzle.start, answer.moves)
    names = (
        "solution",
        "cost",
        "optimal",
        "count",
        "solutions",
        "nodes",
        "backtracks",
        "branching",
    )
    fields |= {name: value for name in names if (value := getattr(answer, name)) is not None}
    if answer.values is not None and isinstance(puzzle, ConstraintPuzzle):
        fields = {**puzzle.details(answer.values), **fields}
    fields |= {"seconds": answer.seconds, "compiled": _ran_compiled(puzzle, answer)}
    return fields | ({"reason": answer.reason} if answer.reason else {})


def _ran_compiled(puzzle: Puzzle[Any], answer: Answer) -> bool:
    """A constraint solver sees only the model, so it is compiled whatever the rules are."""
    method = type(load_method(answer.method))
    return can_compile() if ".constraints." in method.__module__ else is_compiled(puzzle)


def _compare(puzzle: Puzzle[Any], request: Request, place: dict[str, int], label: str) -> int:
    request, found = request._replace(seconds=request.seconds or COMPARING_SECONDS), list[Answer]()
    for name in registered("method"):
        task = request.task(puzzle)
        with suppress(Unsupported):
            found.append(
                _watched(task, lambda task=task, name=name: carry_out(task, name), not label)
            )
            if request.as_json:
                emit(**_fields(puzzle, found[-1]), **place)
    if not request.as_json:
        out.print(
            *[plain(label.strip(), "bold")] * bool(label),
            answers.comparison(found),
            soft_wrap=False,
        )
    return FAILED if all(answer.status == "gave-up" for answer in found) else 0


def _count_states(puzzle: Puzzle[Any], request: Request, place: dict[str, int], label: str) -> int:
    from ...agents.paths.breadthfirst import census

    load_method("bfs").accept(puzzle, "one")
    task = request.task(puzzle)
    try:
        states, depth = _watched(task, lambda: afresh_if_need_be(task, census), not label)
    except Stopped:
        raise GaveUp(f"{label}it met the time limit") from None
    if request.as_json:
        effort = {
            "nodes": task.stop_flag.nodes,
            "seconds": task.elapsed,
            "compiled": is_compiled(puzzle),
        }
        emit(states=states, depth=depth, **effort, **place)
    else:
        reach = f"{count(states, 'state')} can be reached, the furthest in {count(depth, 'move')}"
        out.print(plain(f"{label}{reach}. ({duration(task.elapsed)})"))
    return 0


def _draw(puzzle: Puzzle[Any], answer: Answer, path: str) -> None:
    from ..gui.picture import as_png

    state = puzzle.start if answer.values is None else Assignment(tuple(answer.values))
    for move in answer.moves:
        state = puzzle.play(state, move)
    if (scene := puzzle.scene(state)) is None:
        raise InputError(f"this {puzzle.title} has no picture, or is too large for one")
    write_output(path, as_png(scene))
