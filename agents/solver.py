"""The agent for puzzles: it solves one, and then makes the moves of the solution."""

from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.csp.puzzle import ConstraintPuzzle
from ..engine.errors import GaveUp
from ..engine.game import Game
from ..engine.method import Task
from ..engine.plugins.registry import load_method
from ..engine.puzzle import as_puzzle
from ..engine.solving import carry_out, require_limits, task_of

LINE = 200
"""How much of a solution is reported as the expected line."""


class PuzzleSolver(Agent):
    """Solves a puzzle, and plays the solution move by move."""

    def __init__(
        self,
        method: Annotated[str | None, "by default the best for the puzzle"] = None,
        time: Annotated[float | None, "seconds after which it gives up"] = None,
    ) -> None:
        require_limits(time, None)
        self.method, self.time = method, time

    def accept(self, game: Game[Any]) -> None:
        puzzle = as_puzzle(game)
        if self.method:
            load_method(self.method).accept(puzzle, "one")

    def prepare(self, game: Game[Any]) -> None:
        self._puzzle, self._moves, self._is_optimal = as_puzzle(game), [], False
        self._places: dict[Any, int] = {}
        """How far along the solution each of its states is."""

    def choose(self, turn: Turn) -> Choice:
        if turn.state not in self._places:
            self._plan(turn)
        rest = self._moves[self._places[turn.state] :]
        return Choice(
            rest[0], 1.0, depth=len(rest), exact=self._is_optimal, line=tuple(rest[:LINE])
        )

    def _plan(self, turn: Turn) -> None:
        def task_from(state: Any) -> Task:
            return task_of(turn, self._puzzle.starting_at(state), self.time)

        puzzle, answer = self._puzzle, carry_out(task_from(turn.state), self.method)
        if answer.status == "unsolvable" and isinstance(puzzle, ConstraintPuzzle):
            answer = carry_out(task_from(puzzle.afresh().start), self.method)  # An entry is wrong.
        if answer.status == "gave-up":
            raise GaveUp(f"the search gave up: {answer.reason}")
        if answer.status == "unsolvable":
            raise GaveUp(f"there is no solution from here: {answer.reason}")
        self._moves, self._is_optimal = list(answer.moves), bool(answer.optimal)
        if answer.values and isinstance(puzzle, ConstraintPuzzle):
            self._moves = puzzle.moves_between(turn.state, answer.values)
        state, self._places = turn.state, {}
        for place, move in enumerate(self._moves):
            self._places[state] = place
            state = self._puzzle.play(state, move)
