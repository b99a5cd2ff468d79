"""The agent protocol: what the referee hands to an agent, and what it gets back."""

import dataclasses
import functools
import operator
import random
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from .budget import Budget
from .errors import IllegalMove, InputError
from .game import CHANCE, Game

T = TypeVar("T")

Detail = Literal["move", "value", "all"]
"""What is wanted: a move (a forced one needs no search), its value too, or every move's value."""


@dataclass(frozen=True)
class Choice:
    """A move, and what the agent found out on the way to it."""

    move: int
    value: float | None = None
    """The utility that the mover expects."""
    depth: int = 0
    nodes: int = 0
    """Positions generated, the root not counted."""
    seconds: float = 0.0
    exact: bool = False
    """Whether the value is proved."""
    line: tuple[int, ...] = ()
    """The moves that the agent expects, starting with its own."""
    values: Mapping[int, float] | None = None
    """The value of each legal move, if that was asked for."""
    score: int | None = None
    """The exact score, in a game that has `score_bounds`."""
    utilities: tuple[float, ...] | None = None
    """What each player can expect, where the mover's value does not tell."""


class Turn:
    """One request for a move. Another thread may watch it, and `stop` it."""

    def __init__(
        self,
        game: Game[Any],
        state: Any,
        seed: int | str = 0,
        detail: Detail = "value",
        on_progress: Callable[[Choice], None] | None = None,
    ) -> None:
        if game.finished(state):
            raise InputError("the game is over, so there is no move to choose")
        if state.to_move == CHANCE:
            outcomes = " ".join(game.move_name(state, move) for move in game.moves(state))
            raise InputError(f"chance moves next; add one of its outcomes to the moves: {outcomes}")
        self.game, self.state, self.detail = game, state, detail
        self.moves: list[int] = list(game.moves(state))
        self._legal = tuple(self.moves)  # An agent may shuffle or empty its own list.
        if not self.moves:
            raise InputError(f"{state} has no move, yet is not finished; try plyground check")
        self._seed, self._on_progress = seed, on_progress
        self._budget, self._stopped, self._lock = Budget(), False, threading.Lock()
        self._began = time.perf_counter()

    @functools.cached_property
    def rng(self) -> random.Random:
        """The agent's own source of randomness. It tells nothing about the dice."""
        return random.Random(self._seed)

    @property
    def stopped(self) -> bool:
        """Whether the agent should answer at once with the best move so far."""
        return self._stopped

    @property
    def nodes(self) -> int:
        """Positions generated so far."""
        return self._budget.nodes

    def stop(self) -> None:
        """Make the agent answer at once."""
        with self._lock:
            self._stopped = self._budget.stopped = True

    def run(
        self, search: Callable[[], T], budget: Budget, seconds: float | None, nodes: int | None
    ) -> T:
        """Run a built-in search under limits, with its budget counting here and hearing `stop`."""
        with self._lock:
            budget.nodes, budget.stopped = self.nodes, self._stopped
            own, self._budget = self._budget, budget
        try:
            return budget.run(search, seconds, nodes)
        finally:
            with self._lock:
                own.nodes, self._budget = budget.nodes, own

    def report(self, choice: Choice) -> None:
        """Tell whoever is watching about the best move so far."""
        if self._on_progress:
            self._on_progress(self._stamped(choice))

    def ask(self, agent: "Agent") -> Choice:
        """Get a legal move from an agent that is prepared for this game, and time it."""
        self._began = time.perf_counter()
        answer = agent.choose(self)
        choice = answer if isinstance(answer, Choice) else Choice(answer)
        if choice.move not in self._legal:
            raise IllegalMove(
                f"{type(agent).__name__} chose {choice.move!r}, which is not in turn.moves"
            )
        return self._stamped(choice)

    def _stamped(self, choice: Choice) -> Choice:
        return dataclasses.replace(
            choice,
            move=operator.index(choice.move),
            nodes=choice.nodes or self.nodes,
            seconds=time.perf_counter() - self._began,
            line=choice.line or (choice.move,),
        )


class Agent:
    """Something that chooses moves. The constructor's keyword parameters are its options."""

    def accept(self, game: Game[Any]) -> None:
        """Raise `Unsupported` if this agent cannot play the game. It must be quick."""

    def prepare(self, game: Game[Any]) -> None:
        """Get ready for a new game, off the clock."""

    def choose(self, turn: Turn) -> Choice | int:
        """One of `turn.moves`, alone or in a `Choice`."""
        raise NotImplementedError

    def analyze(
        self, game: Game[Any], state: Any = None, seed: int = 0, detail: Detail = "value"
    ) -> Choice:
        """Prepare, then choose a move in one state: by default the start."""
        turn = Turn(game, game.start if state is None else state, seed, detail)
        self.prepare(game)
        return turn.ask(self)
