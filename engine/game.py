"""The game protocol.

Glossary: a *state* is a position, immutable and hashable, whose `to_move` is the index of a
player or `CHANCE`. A *move* is a whole number of at most 31 bits, which only its game can
interpret. A *ply* is one move by one player. *Utility* is what a finished game is worth to a
player.
"""

import functools
import math
import random
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .errors import IllegalMove, InputError, quote
from .primitives.bits import as_floats
from .primitives.memory import Constant
from .rules.guard import guarded
from .rules.movenames import names_in, spellings_in
from .rules.notes import Default, Sampled, notes_on
from .rules.states import CHANCE as CHANCE
from .rules.states import leaving_unchanged, maker_of_states, require_mover, require_state
from .rules.successors import expansion_of, listing, successor_moves, successors

if TYPE_CHECKING:
    from pathlib import Path

    from .scene import Preview, Scene

S = TypeVar("S")

NO_MOVER = "to_move must be a player's index, or CHANCE; try plyground check"

NO_BOUND = 2**31
MAX_MOVE = 2**31 - 1


class Game(Generic[S]):
    """The rules of a game. Five members are enough for every agent and front end:

    `players`, `start`, `next_states` (or `moves` and `play`), `finished` and `utility`.
    The rest only make a game faster or prettier. The constructor's keyword parameters are
    the game's options, and a game never changes once it is constructed.
    """

    players: Sequence[str]
    start: S

    def next_states(self, state: S) -> Iterable[S] | Mapping[Any, S]:
        """The states one move away, always in the same order. A dict names the moves too.

        A move is then its place in the list, from 0; or its key, if the keys are whole numbers.
        """
        if type(self).moves is Game.moves or type(self).play is Game.play:
            raise NotImplementedError("a game needs next_states, or both moves and play")
        return [self.play(state, move) for move in self.moves(state)]

    def finished(self, state: S) -> bool:
        raise NotImplementedError

    def utility(self, state: S, player: int) -> float:
        """What a finished game is worth to a player. More is better, and 0 is a draw."""
        raise NotImplementedError

    # Moves as separate steps, so that a search builds only the states that it visits.

    def moves(self, state: S) -> Iterable[int]:
        """The legal moves of an unfinished state, or the outcomes of a chance state."""
        return successor_moves(self, state)

    def play(self, state: S, move: int) -> S:
        """The state after a legal move."""
        return successors(self, state)[move]

    # Chance.

    def probability(self, state: S, move: int) -> float:
        """How likely an outcome of a chance state is. By default all are equally likely."""
        outcomes = 0
        for _ in self.moves(state):
            outcomes += 1
        return 1.0 / outcomes

    has_chance: Constant[bool] = Sampled(  # pyright: ignore[reportAssignmentType]
        lambda self: any(state.to_move == CHANCE for state in sample_states(self))
    )
    """Whether chance ever moves. Unless the game says, some random games tell."""

    repeats: bool = Sampled(  # pyright: ignore[reportAssignmentType]
        lambda self: any(len(set(states)) < len(states) for states in sample_games(self))
    )
    """Whether a state can recur in one game. Unless the game says, some random games tell."""

    def mover(self, state: S) -> int:
        """Whose turn it is, even while chance moves. By default, who moves after chance."""
        states: Iterator[Any] = random_game(self, state, random.Random(0), longest=1000)
        return next((state.to_move for state in states if state.to_move != CHANCE), 0)

    # Knowledge that helps a search.

    zero_sum: bool = Sampled(  # pyright: ignore[reportAssignmentType]
        lambda self: (
            len(self.players) == 2
            and all(
                math.isclose(self.utility(state, 0), -self.utility(state, 1))
                for state in sample_states(self)
                if self.finished(state)
            )
        )
    )
    """Whether there are two players, and one gains what the other loses. By default, sampled."""

    utility_range: tuple[float, float] = (-math.inf, math.inf)
    """The worst and the best utility. With it, a search knows when a win cannot be bettered."""

    compiled: bool | None = None
    """Whether to compile the rules. By default they are, if a trial shows no difference."""

    bits: int = 63
    """The size of the largest bitboard. Above 63, mark the state's bitboards as `Bits`."""

    def evaluate(self, state: S, player: int) -> float:
        """A guess at an unfinished state's utility, strictly inside `utility_range`."""
        return 0.0

    def features(self, state: S) -> tuple[float, ...]:
        """Measures of an unfinished state as its mover sees it, in a NamedTuple, for `fit`."""
        return ()

    feature_weights: Sequence[float] = ()
    """If `evaluate` uses `weighted_sum`: an intercept, and then a weight for each feature."""

    def weighted_sum(self, state: S) -> float:
        """What the mover can expect, by the weights. For an opponent, negate it."""
        total = float(self.feature_weights[0])
        for place, feature in enumerate(as_floats(self.features(state))):
            total += self.feature_weights[place + 1] * feature
        return total

    def priority(self, state: S, move: int) -> int:
        """How promising a move looks to its mover. Higher ones are searched first."""
        return 0

    def key(self, state: S) -> Hashable:
        """What identifies a state in a table. States of equal value, as mirrors, may share one."""
        return state  # pyright: ignore[reportReturnType]

    def score_bounds(self, state: S) -> tuple[int, int]:
        """The least and the most that `to_move` can score under best play; equal when finished.

        A *score* is a whole number that ranks the endings of a two-player game, and that
        one side gains as the other loses. With it `perfect` uses its much faster solver.
        """
        return -NO_BOUND, NO_BOUND

    def score_key(self, state: S) -> tuple[Hashable, int]:
        """For the solver's table: a key, and the part of the mover's score that is settled.

        States may share a key if their scores differ only by that part, whatever they look like.
        """
        return self.key(state), 0

    def score_utility(self, score: int) -> float:
        """The utility of an ending with this score."""
        return score

    def sensible_moves(self, state: S) -> Iterable[int]:
        """Some of the legal moves, among which is sure to be one with the best score."""
        for move in self.moves(state):
            yield move

    opening_book: "Path | None" = None
    """A file made by `book`, which `perfect` uses unless it is given another."""

    # Notation and looks.

    title: str = Default(  # pyright: ignore[reportAssignmentType]
        lambda self: type(self).__name__
    )

    def move_name(self, state: S, move: int) -> str:
        """A legal move as one word. By default the name from `next_states`, or a number."""
        if type(self).moves is not Game.moves:
            return str(move)
        return names_in(expansion_of(self, state))[move]

    def names_of(self, state: S, moves: Iterable[int]) -> list[str]:
        """The names of moves that are made one after another."""
        names = []
        for move in moves:
            names.append(self.move_name(state, move))
            state = self.play(state, move)
        return names

    def parse_move(self, state: S, text: str) -> int:
        """The legal move with this name, in either letter case."""
        if self.finished(state):
            raise IllegalMove(f"{quote(text)} cannot be played: the game is over")
        legal = {self.move_name(state, move): move for move in self.moves(state)}
        known = legal
        if type(self).moves is Game.moves and type(self).move_name is Game.move_name:
            spellings = spellings_in(expansion_of(self, state))
            known = {name: move for move, name in spellings.items()} | legal
        folded = {name.casefold(): move for name, move in known.items()}
        move = known.get(text.strip(), folded.get(text.strip().casefold()))
        if move is None:
            error = self.refusal(state, text.strip())
            names = [*legal] if len(legal) <= 12 else [*[*legal][:12], "..."]
            raise type(error)(f"{error}. Legal moves: {' '.join(names)}")
        return move

    def refusal(self, state: S, text: str) -> InputError:
        """Why this text, which names no legal move, cannot be played."""
        return IllegalMove(f"{quote(text)} is not a legal move")

    def split_moves(self, text: str) -> list[str]:
        """The names in a written list of moves."""
        return re.findall(r"[^\s,;]+", text)

    def format_position(self, state: S) -> str:
        """A state on one line, which `parse_position` reads back."""
        return str(state)

    def parse_position(self, text: str) -> S:
        """The state that a line describes. Raises `InputError` if there can be none."""
        raise InputError(f"{self.title} has no notation for positions; give the moves instead")

    def parse_instance(self, line: str) -> S:
        """The state that one line of a file for `solve` describes: by default a position."""
        return self.parse_position(line.strip().strip(',;"'))

    def points(self, state: S) -> Sequence[int] | None:
        """Each player's points so far, in a game that counts them."""
        return None

    def scene(self, state: S) -> "Scene | None":
        """How a state looks. Without a scene, front ends show `format_position`."""
        return None

    def preview(self, state: S, move: int) -> "Preview | None":
        """What to tell a person who is considering a legal move."""
        return None

    def portable_options(self) -> Mapping[str, str]:
        """Options to save in place of those given, so that a record needs no other file."""
        return {}


def checked_moves(game: Game[S], state: S) -> list[int]:
    """`moves`, as a list, from rules that are not yet trusted."""
    return listing(game, leaving_unchanged(state, game.moves), "moves")


def checked_play(game: Game[S], state: S, move: int) -> S:
    """`play`, by rules that are not yet trusted: they must give a state, and change none."""
    child = leaving_unchanged(state, game.play, move)
    require_state(game, child, maker_of_states(game))
    return child


def random_move(game: Game[Any], state: Any, rng: random.Random) -> int:
    """Any legal move, or an outcome of chance drawn by its probability."""
    require_mover(game, state)
    moves = checked_moves(game, state)
    if not moves:
        raise InputError(f"{state} has no move, yet is not finished; try plyground check")
    if state.to_move == CHANCE:
        odds = [game.probability(state, move) for move in moves]
        if not (abs(sum(odds) - 1) < 1e-9 and min(odds) >= 0):
            raise InputError(
                f"probabilities must be from 0 to 1 and sum to 1, but {state} has {odds}"
            )
        return rng.choices(moves, odds)[0]
    return rng.choice(moves)


def random_game(game: Game[S], state: S, rng: random.Random, longest: int) -> Iterator[S]:
    """The states of a game of random moves, from this one to the end or the `longest` move."""
    require_state(game, state)
    yield state
    for _ in range(longest):
        if leaving_unchanged(state, game.finished):
            return
        state = checked_play(game, state, random_move(game, state, rng))
        yield state


def variant_of(game: Game[S], before: type | None = None, after: type | None = None) -> Any:
    """A new game with the same rules, and perhaps one more class before or after its own."""
    twin: Any = object.__new__(
        _mixture(before, type(game), after) if before or after else type(game)
    )
    members: Any = object.__getstate__(game)  # With slots, it is a pair.
    for part in members if isinstance(members, tuple) else [members]:
        for name, value in (part or {}).items():
            object.__setattr__(twin, name, value)
    notes_on(twin).facts = notes_on(game).facts
    return twin


@functools.cache
def _mixture(before: type | None, kind: type, after: type | None) -> type:
    bases = tuple(base for base in (before, kind, after) if base)
    return type(kind.__name__, bases, {"__module__": kind.__module__, "is_mixture": True})


def sample_games(game: Game[S]) -> list[list[S]]:
    """Random games with a few hundred states in all; always the same ones, so played only once."""
    games = notes_on(game).sample_games
    if games is None or games[0][0] is not game.start:
        rng, games = random.Random(0), []
        with guarded(game):
            while sum(map(len, games)) < 300:
                games.append(list(random_game(game, game.start, rng, longest=1000)))
        notes_on(game).sample_games = games
    return games


def sample_states(game: Game[S]) -> list[S]:
    return [state for states in sample_games(game) for state in states]
