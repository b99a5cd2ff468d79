"""The agent protocol: what the referee hands to an agent, and what it gets back."""

import functools
import operator
import random
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

from .errors import IllegalMove, InputError, RuleError, brief
from .game import CHANCE, MAX_MOVE, Game, checked_moves
from .primitives.budget import Budget, StopFlag
from .protocol import require_protocol
from .rules.guard import guarded
from .rules.states import CHANGED, has_changed, imprint, require_mover, require_state

T = TypeVar("T")

Detail = Literal["move", "value", "all"]
"""What is wanted: a move (a forced one needs no search), its value too, or every move's value."""


class Learned(NamedTuple):
    """A network's values are expected utilities, where a written evaluation's only rank states."""

    counts_wins: bool
    """Whether a game is only won, drawn or lost."""
    loss: float
    win: float

    def win_chance(self, value: float) -> float:
        """A draw counts as half a win."""
        return (value - self.loss) / (self.win - self.loss)


class Appraisal(NamedTuple):
    """What one move is worth to its mover."""

    value: float
    exact: bool
    plies: int | None
    """If it is a proved win or loss: how long the game lasts, this move included."""
    line: tuple[int, ...]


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
    learned: "Learned | None" = field(default=None, compare=False, repr=False)
    """If the value is a network's: what it stands for."""
    plies: int | None = field(default=None, compare=False, repr=False)
    """As in an `Appraisal`."""
    appraisals: Mapping[int, Appraisal] | None = field(default=None, compare=False, repr=False)
    """With `values`, more about each move, from the agents that can tell it."""


class Turn(StopFlag):
    """One request for a move. Another thread may watch it, and `stop` it."""

    seconds: float | None = None
    """Under a clock, how long the agent should think."""
    usual_seconds = 1.0
    """How long an agent that has no limit of its own should think, if there is no clock."""
    move_time: float | None = None
    clocks: Sequence[float] | None = None
    increment = 0.0
    patience: float | None = None
    """Under a clock, how long it may think before it forfeits."""
    depth: int | None = None
    """The most plies to look ahead, if whoever asks has set a limit."""
    preparation = ""
    past: tuple[Any, Sequence[Any]] | None = None
    """Where the game began, and the referee's steps since."""

    def __init__(
        self,
        game: Game[Any],
        state: Any,
        seed: int | str = 0,
        detail: Detail = "value",
        on_progress: Callable[[Choice], None] | None = None,
    ) -> None:
        super().__init__()
        require_protocol(game)
        require_state(game, state)
        with guarded(game):
            if game.finished(state):
                raise InputError("the game is over, so there is no move to choose")
            require_mover(game, state)
            self.moves: list[int] = checked_moves(game, state)
        if state.to_move == CHANCE:
            outcomes = " ".join(game.move_name(state, move) for move in self.moves)
            raise InputError(f"chance moves next; add one of its outcomes to the moves: {outcomes}")
        self.game, self.state = game, state
        self.detail: Detail = detail
        self._legal = tuple(self.moves)  # An agent may shuffle or empty its own list.
        if not self.moves:
            raise InputError(f"{state} has no move, yet is not finished; try plyground check")
        if not -MAX_MOVE <= min(self.moves) <= max(self.moves) <= MAX_MOVE:
            raise InputError(f"{state} has a move of more than 31 bits; try plyground check")
        self.seed, self._on_progress = seed, on_progress
        self._began = time.perf_counter()

    @functools.cached_property
    def rng(self) -> random.Random:
        """The agent's own source of randomness. It tells nothing about the dice."""
        return random.Random(self.seed)

    def set_clock(
        self,
        move_time: float | None,
        clocks: Sequence[float] | None,
        increment: float = 0.0,
        margin: float = 0.0,
    ) -> None:
        """Limit this move, in seconds: by a time for each move, or by what each player has left."""
        self.move_time, self.clocks, self.increment = move_time, clocks, increment
        limits = [(move_time, 0.9 * move_time)] if move_time else []
        if clocks:
            left = clocks[self.state.to_move]
            limits.append((left, min(left / 2, left / 15 + 0.8 * increment)))
        if limits:
            self.patience = margin + min(limit for limit, _ in limits)
            self.seconds = max(1e-4, min(share for _, share in limits))

    def record(self) -> tuple[Any, list[str]]:
        """Where the game began, and the names of the moves since."""
        start, steps = self.past or (self.state, ())
        return start, [step.name for step in steps]

    def run(
        self, search: Callable[[], T], budget: Budget, seconds: float | None, nodes: int | None
    ) -> T:
        if self.seconds is not None:
            left = self.seconds - (time.perf_counter() - self._began)
            seconds = left if seconds is None else min(seconds, left)
        return super().run(search, budget, seconds, nodes)

    @contextmanager
    def preparing(self) -> Iterator[None]:
        """Time in this block is not counted as the search's, unless a clock is running."""
        began = time.perf_counter()
        yield
        if self.seconds is None:
            self._began += time.perf_counter() - began

    def building(self, what: str, share: float) -> None:
        """Tell whoever is watching how far some preparation has come."""
        self.preparation = f"{what} {share:.0%}" if share < 1 else ""

    def report(self, choice: Choice) -> None:
        """Tell whoever is watching about the best move so far."""
        if self._on_progress:
            self._on_progress(self._stamped(choice))

    def ask(self, agent: "Agent") -> Choice:
        """Get a legal move from an agent that is prepared for this game, and time it."""
        self._began = time.perf_counter()
        before = imprint(self.state)
        answer = agent.choose(self)
        if has_changed(self.state, before):
            raise RuleError(f"while {type(agent).__name__} chose a move, {CHANGED}")
        choice = answer if isinstance(answer, Choice) else Choice(answer)
        if choice.move not in self._legal:
            raise IllegalMove(
                f"{getattr(agent, 'name', type(agent).__name__)} chose "
                f"{choice.move!r}, which is not in turn.moves: "
                f"{brief(self._legal)}"
            )
        return self._stamped(choice)

    def _stamped(self, choice: Choice) -> Choice:
        stamp = {
            "move": operator.index(choice.move),
            "nodes": choice.nodes or self.nodes,
            "seconds": time.perf_counter() - self._began,
            "line": choice.line or (choice.move,),
        }
        return Choice(**vars(choice) | stamp)


class Agent:
    """Something that chooses moves. The constructor's keyword parameters are its options."""

    def accept(self, game: Game[Any]) -> None:
        """Raise `Unsupported` if this agent cannot play the game. It must be quick."""

    def prepare(self, game: Game[Any]) -> None:
        """Get ready for a new game, off the clock."""

    def choose(self, turn: Turn) -> Choice | int:
        """One of `turn.moves`, alone or in a `Choice`."""
        raise NotImplementedError

    def close(self) -> None:
        """Let go of any outside resource. `prepare` is called before the agent is used again."""

    def analyze(
        self, game: Game[Any], state: Any = None, seed: int = 0, detail: Detail = "value"
    ) -> Choice:
        """Prepare, then choose a move in one state: by default the start."""
        require_protocol(game)
        turn = Turn(game, game.start if state is None else state, seed, detail)
        self.accept(game)
        with closing(self):
            self.prepare(game)
            return turn.ask(self)
