"""The puzzle protocol: a game for one, which may add what the solving methods can use.

A puzzle object is one *instance*: its `start` is the position to solve. Reading a position or a
file gives another object with the same options.
"""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

from .errors import InputError, Unsupported, located
from .files.textinput import Line, split_lines
from .game import Game, S, variant_of
from .primitives.memory import Constant
from .rules.notes import Default

Progress = Callable[[str, float], None]
"""Is told what is being built, and the share of it that is done."""


class Written(NamedTuple):
    """What a saved game keeps of a puzzle."""

    options: Mapping[str, str]
    instance: str | None
    position: str | None


class Puzzle(Game[S]):
    """Three members are enough: `start`, `next_states` (or `moves` and `play`) and `solved`."""

    players = ("you",)
    has_chance, zero_sum, repeats = False, False, True
    utility_range = (0, 1)

    def solved(self, state: S) -> bool:
        """Whether a state is a goal."""
        return self.finished(state) and self.utility(state, 0) > 0

    def finished(self, state: S) -> bool:
        if self.solved(state):
            return True
        for _ in self.moves(state):
            return False
        return True

    def utility(self, state: S, player: int) -> float:
        return 1 if self.solved(state) else 0

    methods: Sequence[str] = ("astar",)
    """How to solve it when no method is named. If one cannot, or gives up, the next is tried."""

    def flaw(self) -> str:
        """Why the start cannot be solved, if that is plain without a search."""
        return ""

    knows_every_flaw = False
    """Whether a start with no `flaw` is sure to have a solution."""

    def prepare(self, progress: Progress) -> None:
        """Build what `heuristic` needs, off the clock."""

    # For path search.

    def cost(self, state: S, move: int) -> float:
        """What a move costs. Never negative."""
        return 1.0

    def heuristic(self, state: S) -> float:
        """A guess at the cost that remains."""
        return 0.0

    admissible = True
    """Whether `heuristic` never guesses too high. If it may, no solution is called optimal."""

    @Default
    def equal_costs(self) -> bool:
        """Whether the fewest moves are also the cheapest."""
        return type(self).cost is Puzzle.cost

    goal: S | None = None
    """The goal, if there is only one. A search from both ends needs it."""

    reversible = False
    """Whether every move can be undone by another of the same cost."""

    def distance(self, state: S, other: S) -> float:
        """A guess, never too high, at the cost of going from one state to another."""
        return 0.0

    def backwards(self) -> "Puzzle[S]":
        """The puzzle of going from the goal to the start, against the direction of the moves."""
        if self.goal is None:
            raise Unsupported(f"it needs a single goal state, and {self.title} names none")
        if not self.reversible:
            raise Unsupported(f"it needs reverse moves, and {self.title} has none")
        return _Backwards(self)

    def subgoals(self) -> Iterable["Puzzle[S]"]:
        """Easier puzzles with the same states and moves, to solve in turn. The last is this one."""
        return ()

    # For constraint solvers. `ConstraintPuzzle` fills these in from a model alone.

    def constraints(self) -> tuple[Any, Mapping[int, int]]:
        """A `Model`, and by the index of a variable, the code that the start has given it."""
        raise Unsupported(f"it needs a constraint model, and {self.title} has none")

    def moves_to(self, codes: Sequence[int]) -> Sequence[int]:
        """The moves from the start to a solution of the model."""
        raise NotImplementedError

    # Instances.

    source: str | None = None
    """The text that it was read from, which a saved game keeps."""

    for_people: Mapping[str, str] = {}
    """Options that suit a person better than they suit a search."""

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        """Given the value of each option, those to change for the next instance of a series."""
        counter = next((name for name in ("number", "seed") if options.get(name, "").isdigit()), "")
        return {counter: str(int(options[counter]) + 1)} if counter else {}

    def starting_at(self, state: S) -> Self:
        twin = copy.copy(self)
        twin.start = state
        return twin

    def pose(self, position: str) -> "Puzzle[S]":
        """The instance that starts at a position, written as `format_position` writes it."""
        return self.starting_at(self.parse_position(position))

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        """The lines of each instance in a file. By default there is one a line."""
        return ([line] for line in split_lines(text, source))

    def whole_file(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        """A `split` for a user's puzzle whose file is one instance."""
        return filter(None, [split_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> "Puzzle[S]":
        """The instance that some lines of a file describe."""
        with located(lines[0].place):
            return self.pose(lines[0].text.strip(' \t,;"'))

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """What version 1 of a saved game holds, in words that mean the same to today's reader."""
        return saved

    # What the methods and the commands use.

    can_lose: Constant[bool] = Default(  # pyright: ignore[reportAssignmentType]
        lambda self: type(self).finished is not Puzzle.finished
    )
    """Whether it has endings of its own, in which `moves` must not be asked."""

    def is_over(self, state: S) -> bool:
        return self.can_lose and self.finished(state)

    def replay(self, moves: Iterable[int]) -> float:
        """The cost of a solution, which is played through the rules to be sure that it is one."""
        state, cost = self.start, 0.0
        for move in moves:
            if self.is_over(state) or move not in self.moves(state):
                raise InputError(f"a solution has an illegal move in {state}; try plyground check")
            state, cost = self.play(state, move), cost + self.cost(state, move)
        if not self.solved(state):
            raise InputError(f"a solution ends in {state}, which is no goal; try plyground check")
        return cost

    def first_instance(self, text: str, source: str) -> "Puzzle[S]":
        """The first instance in a file's text, which remembers its lines."""
        lines = next(iter(self.split(text, source)), None)
        if not lines:
            raise InputError(f"{source} holds no puzzle")
        puzzle = self.read(lines)
        puzzle.source = "\n".join(line.text for line in lines)
        return puzzle


class _Backwards(Puzzle[Any]):
    def __init__(self, forwards: Puzzle[Any]) -> None:
        self.forwards, self.start, self.goal = forwards, forwards.goal, forwards.start
        self.title, self.bits, self.moves_from = forwards.title, forwards.bits, forwards
        self.knows_every_flaw = forwards.knows_every_flaw

    def moves(self, state: Any) -> Iterable[int]:
        return self.forwards.moves(state)

    def play(self, state: Any, move: int) -> Any:
        return self.forwards.play(state, move)

    def cost(self, state: Any, move: int) -> float:
        return self.forwards.cost(state, move)

    def solved(self, state: Any) -> bool:
        return state == self.goal

    def heuristic(self, state: Any) -> float:
        return self.forwards.distance(state, self.goal)


def is_puzzle(game: Game[Any]) -> bool:
    return len(game.players) == 1 and not game.has_chance


def as_puzzle(game: Game[S]) -> Puzzle[S]:
    """Any game for one without chance is a puzzle: its goals are the endings worth more than 0."""
    if isinstance(game, Puzzle):
        return game
    if not is_puzzle(game):
        raise Unsupported(f"{game.title} is not a puzzle, which has one player and no chance")
    return variant_of(game, after=Puzzle)


def at_position(game: Game[S], position: str | None) -> tuple[Game[S], S]:
    """A written position, and the game to play it in, which for a puzzle may be another size."""
    if position is None:
        return game, game.start
    if isinstance(game, Puzzle):
        game = game.pose(position)
        return game, game.start
    return game, game.parse_position(position)
