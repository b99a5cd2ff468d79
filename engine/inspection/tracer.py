"""Running an agent or a method, with a recorder listening.

A traced search is interpreted, and far slower than its clock allows for. So a search with a limit
is first run untraced, as a *rehearsal*. The traced one then stops at the node where that one did.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ..agent import Agent, Choice, Turn
from ..analysis import value_for
from ..csp.puzzle import Assignment
from ..errors import GaveUp, InputError, Unsupported
from ..game import CHANCE, Game
from ..looks import scene_of
from ..method import Answer, Task
from ..plugins.registry import load_method, registered
from ..primitives.budget import Budget, StopFlag
from ..puzzle import Puzzle
from ..rules.notes import is_textbook_tree
from ..scene import Scene
from ..solving import carry_out
from ..tracing.events import Event, listed, number
from ..tracing.maps import is_map, with_route
from ..tracing.recorder import CutShort, Recorder, recording
from ..words import count
from .onlooker import watched
from .outcomes import Outcomes

T = TypeVar("T")


class Subject(NamedTuple):
    """What is traced."""

    game: Game[Any]
    state: Any
    searcher: str

    @property
    def title(self) -> str:
        return f"{self.searcher} on {self.game.title}"

    def board(self, event: Event) -> Scene | None:
        if event.board:
            return event.board()
        state = event.node.state if event.node else self.state
        return None if state is None else scene_of(self.game, state)


class Rehearsal(Turn):
    """A turn that notes where the clock stops each of its searches."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.stops: list[int | None] = []

    def run(
        self, search: Callable[[], T], budget: Budget, seconds: float | None, nodes: int | None
    ) -> T:
        try:
            return super().run(search, budget, seconds, nodes)
        finally:
            self.stops.append(budget.nodes if budget.stopped else None)


class Rerun(Turn):
    """A turn with no clock, which stops where a rehearsal did, if there was one."""

    def __init__(self, game: Game[Any], model: Turn) -> None:
        super().__init__(game, model.state, model.seed, model.detail)
        self._stops: Iterator[int | None] = iter(getattr(model, "stops", ()))

    def run(
        self, search: Callable[[], T], budget: Budget, seconds: float | None, nodes: int | None
    ) -> T:
        stop = next(self._stops, None)
        return super().run(search, budget, None, nodes if stop is None else stop)


def trace_turns(
    make_agent: Callable[[], Agent],
    turns: Sequence[Turn],
    recorder: Recorder,
    on_turn: Callable[[Turn], object] = lambda _: None,
    start: Subject | None = None,
) -> list[Choice] | None:
    """Put some turns to a new agent. Returns its choices, or None if the trace was cut short.

    If chance moves at the `start`, the turns are those that `outlook` made for its outcomes.
    """
    game, state = (start.game, start.state) if start else (turns[0].game, turns[0].state)
    is_tree = is_textbook_tree(game)
    player, choices = 0 if is_tree else game.mover(state), list[Choice]()

    def ask_all(rules: Game[Any]) -> float | None:
        choices.clear()

        def ask(state: Any) -> float | None:
            on_turn(rerun := Rerun(rules, turns[len(choices)]))
            choices.append(rerun.ask(agent))
            return value_for(game, player, state.to_move, choices[-1])

        with recording(recorder), closing(make_agent()) as agent:
            agent.prepare(rules)
            return Outcomes(game, player, recorder, ask).worth(state)

    try:
        value = ask_all(game)
        if turns and not recorder.nodes:
            value = ask_all(watched(game, [turn.state for turn in turns], recorder))
    except CutShort:
        _close_early(recorder)
        return None
    except GaveUp as error:
        recorder.close(f"The search gives up: {error}.", None, cut=False)
        return []
    worth = "" if value is None else f", worth {number(value)} for {game.players[player]}"
    nodes, move, board = sum(choice.nodes for choice in choices), None, None
    if game.finished(state) or state.to_move == CHANCE:
        opening = (
            "The game is over" if game.finished(state) else "Chance moves first in this position"
        )
        text, recorder.summary = f"{opening}{worth.replace(', ', ', which is ', 1)}", tuple
    else:
        move = game.move_name(state, choices[0].move)
        text = f"The move is {move}{worth}" + f", after {count(nodes, 'node')}" * bool(nodes)
        text += "; it was chosen with no search that Plyground can see" * (not recorder.events)
        board = partial(scene_of, game, game.play(state, choices[0].move))
    recorder.close(f"{text}.", board, cut=False, move=move, value=value, nodes=nodes)
    return choices


class _Capped(StopFlag):
    def __init__(self, most: int) -> None:
        super().__init__()
        self.most = most

    def run(
        self, search: Callable[[], T], budget: Budget, seconds: float | None, nodes: int | None
    ) -> T:
        return super().run(search, budget, seconds, min(self.most, nodes or self.most))


def rerun_of(task: Task, answer: Answer) -> Task:
    """The task again, to trace the method that gave the answer. It stops where time ran out."""
    stop_flag = _Capped(answer.nodes) if task.is_out_of_time else None
    return Task(task.puzzle, task.wanted, None, task.memory // 2**20, task.seed, stop_flag)


def traceable_method(puzzle: Puzzle[Any]) -> str:
    """The puzzle's own choice among the methods that tell their steps."""
    for name in puzzle.methods:
        with suppress(Unsupported):
            if (method := load_method(name)).tells_its_steps:
                method.accept(puzzle, "one")
                return name
    return "mac"


def trace_task(
    task: Task, method: str, recorder: Recorder, known: Answer | None = None
) -> Answer | None:
    """Carry out a task. Returns the answer, or None if the trace was cut short.

    `known` is the answer of a rehearsal.
    """
    if not load_method(method).tells_its_steps:
        recorder.close(
            f"{method} does not tell its steps; a method such as mac does.", None, cut=False
        )
        return known
    task.recorder = recorder
    try:
        answer = carry_out(task, method)
    except CutShort:
        _close_early(recorder)
        return None
    told = known if known and isinstance(task.stop_flag, _Capped) else answer
    board = partial(_last_board, task.puzzle, told, recorder.latest and recorder.latest.board)
    facts = {"status": told.status, "cost": told.cost, "nodes": told.nodes}
    recorder.close(_verdict(task.puzzle, told), board, cut=False, **facts)
    return answer


def _close_early(recorder: Recorder) -> None:
    text = f"The search goes on, but the trace is cut at {count(recorder.limit, 'event')}."
    recorder.close(text, None, cut=True)


def _verdict(puzzle: Puzzle[Any], answer: Answer) -> str:
    if answer.status != "solved":
        opening = "There is no solution" if answer.status == "unsolvable" else "The search gives up"
        return f"{opening}: {answer.reason}."
    text = "Solved" if answer.count is None else f"Found {count(answer.count, 'solution')}"
    if answer.moves and answer.count is None:
        text += f" by the moves {listed(puzzle.names_of(puzzle.start, answer.moves), 12)}"
    text += "" if answer.cost is None else f", at a cost of {number(answer.cost)}"
    return f"{text}, after {count(answer.nodes, 'node')}."


def _last_board(
    puzzle: Puzzle[Any], answer: Answer, before: Callable[[], Scene | None] | None
) -> Scene | None:
    if answer.values is not None:
        return puzzle.scene(Assignment(tuple(answer.values)))
    states = [puzzle.start]
    for move in answer.moves:
        states.append(puzzle.play(states[-1], move))
    scene = scene_of(puzzle, states[-1])
    if scene and is_map(scene, puzzle.format_position(states[-1])):
        return with_route((before and before()) or scene, [*map(puzzle.format_position, states)])
    return scene


def searches_for(game: Game[Any]) -> list[str]:
    """Those that are worth a look, each small enough to see to its end."""
    if isinstance(game, Puzzle):
        names = [traceable_method(game)]
        for name in registered("method"):
            try:
                (method := load_method(name)).accept(game, "one")
            except InputError:
                continue
            names += [name] * method.tells_its_steps
        return [*dict.fromkeys(names)]
    depths = ("", "") if is_textbook_tree(game) else (":depth=3", ":depth=2")
    if game.has_chance:
        return [f"expectiminimax{depths[1]}", "mcts:sims=200"]
    return [f"alphabeta{depths[0]}", f"minimax{depths[1]}", "mcts:sims=200"]
