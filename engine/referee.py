"""One game in progress. Every front end and every match drives a referee."""

import hashlib
import random
from collections.abc import Callable
from typing import Any, NamedTuple

from .agent import Choice, Detail, Turn
from .errors import IllegalMove, RuleError, located
from .game import CHANCE, Game, checked_play, random_move
from .protocol import require_protocol
from .puzzle import Puzzle
from .rules.guard import guarded
from .rules.location import definition_of
from .rules.movenames import word_for
from .rules.states import require_state
from .words import count, printable


class Step(NamedTuple):
    """A move that was made."""

    mover: int
    move: int
    name: str
    state: Any
    """The state that it led to."""
    choice: Choice | None = None
    """What the agent reported, if an agent made it."""


class Referee:
    """Keeps the history, allows only legal moves, and rolls the dice.

    >>> from plyground.engine import load_game
    >>> referee = Referee(load_game("tictactoe"))
    >>> referee.play_all("b2 a1 c1")
    >>> referee.undo().name
    'C1'
    >>> referee.mover_name
    'X'
    """

    def __init__(self, game: Game[Any], start: Any = None, seed: int | None = None) -> None:
        require_protocol(game)
        self.game = game
        self.start = game.start if start is None else start
        require_state(game, self.start)
        self.seed = random.randrange(2**32) if seed is None else seed
        self.rematches = 0
        """How often this seed was played before. It changes the agents' luck, not the dice."""
        self.history: list[Step] = []
        self.undone: list[Step] = []

    @property
    def state(self) -> Any:
        return self.history[-1].state if self.history else self.start

    @property
    def finished(self) -> bool:
        return bool(self.game.finished(self.state))

    @property
    def to_move(self) -> int | None:
        """A player's index, `CHANCE`, or None when the game is over."""
        return None if self.finished else self.state.to_move

    @property
    def mover_name(self) -> str | None:
        """A player's name, "chance", or None when the game is over."""
        return None if self.finished else self.name_of(self.state.to_move)

    @property
    def legal_moves(self) -> dict[str, int]:
        """The legal moves by name."""
        moves = () if self.finished else self.game.moves(self.state)
        return {self.game.move_name(self.state, move): move for move in moves}

    @property
    def utilities(self) -> list[float]:
        """What the finished game is worth to each player."""
        values = [self.game.utility(self.state, seat) for seat in range(len(self.game.players))]
        if None in values:
            raise RuleError(
                f"{definition_of(self.game.utility)} gave None, but it must give a number"
            )
        return values

    @property
    def winner(self) -> int | None:
        """The one player who did best. One who plays alone needs a utility above 0."""
        if not self.finished:
            return None
        utilities = self.utilities
        best = max(utilities)
        alone_on_top = utilities.count(best) == 1 and (len(utilities) > 1 or best > 0)
        return utilities.index(best) if alone_on_top else None

    def name_of(self, mover: int) -> str:
        return "chance" if mover == CHANCE else self.game.players[mover]

    def play(self, move: str | int | tuple[Any, ...] | Choice) -> Step:
        """Make a move, given by name, by number or as an agent's choice."""
        state, choice = self.state, None
        if isinstance(move, str | tuple):  # A tuple is a key of `next_states`.
            move = self.game.parse_move(state, move if isinstance(move, str) else word_for(move))
        elif isinstance(move, Choice):
            move, choice = move.move, move
        with guarded(self.game):
            if self.finished or move not in self.game.moves(state):
                raise IllegalMove(f"move {move!r} is not legal here")
            name, child = self.game.move_name(state, move), checked_play(self.game, state, move)
        self.history.append(Step(state.to_move, move, name, child, choice))
        self.undone.clear()
        return self.history[-1]

    def play_all(self, moves: str) -> None:
        """Make each move of a written list."""
        if not isinstance(moves, str):
            raise IllegalMove('give the names of the moves in one string, such as "B2 A1"')
        for number, name in enumerate(self.game.split_moves(moves), start=1):
            with located(f"move {number}"):
                implied = getattr(self.game, "implied_move", None)
                if (
                    implied
                    and not self.finished
                    and (move := implied(self.state, name)) is not None
                ):
                    self.play(move)
                self.play(name)

    def roll(self) -> Step:
        """Let chance move. The seed fixes the nth roll of a game, so undoing cannot change it."""
        if self.to_move != CHANCE:
            raise IllegalMove("it is not chance's turn")
        rolls = sum(step.mover == CHANCE for step in self.history)
        rng = random.Random(f"chance {self.seed} {rolls}")
        return self.play(random_move(self.game, self.state, rng))

    def turn(
        self, detail: Detail = "move", on_progress: Callable[[Choice], None] | None = None
    ) -> Turn:
        """A request for the next move, to put to an agent."""
        # The agent can read its seed, so it gets one that does not lead back to the dice.
        text = f"agent {self.seed} {self.rematches} {len(self.history)}"
        seed = int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest())
        turn = Turn(self.game, self.state, seed, detail, on_progress)
        turn.past = self.start, tuple(self.history)
        return turn

    def undo(self) -> Step:
        """Take back one move."""
        if not self.history:
            raise IllegalMove("there is no move to undo")
        self.undone.append(self.history.pop())
        return self.undone[-1]

    def redo(self) -> Step:
        """Make the move that was last taken back."""
        if not self.undone:
            raise IllegalMove("there is no move to redo")
        self.history.append(self.undone.pop())
        return self.history[-1]

    def __repr__(self) -> str:
        made = count(len(self.history), "move")
        return printable(f"<{self.game.title} after {made}: {status(self)}>")

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from .looks.notebook import as_html

        earlier = Referee(self.game, self.start, self.seed)
        captions = [status(earlier)]
        for number, step in enumerate(self.history, start=1):
            earlier.history.append(step)
            captions.append(
                f"{number}. {self.name_of(step.mover)}: {step.name} · {status(earlier)}"
            )
        return as_html(self.game, states_of(self), captions)


def states_of(referee: Referee) -> list[Any]:
    """The start, and the state after each move that has been made."""
    return [referee.start, *(step.state for step in referee.history)]


def status(referee: Referee) -> str:
    """Whose turn it is, or how the game ended."""
    if isinstance(referee.game, Puzzle):
        made = count(len(referee.history), "move")
        if not referee.finished:
            return f"{made} so far" if referee.history else "not yet solved"
        return "stuck: no move is left" if referee.winner is None else f"solved in {made}"
    if not referee.finished:
        return f"{referee.mover_name} to move"
    if len(referee.game.players) == 1 and (score := referee.game.points(referee.state)):
        return f"game over, with {count(score[0], 'point')}"
    if referee.winner is None:
        return "a draw" if len(referee.game.players) > 1 else "game over"
    points = sorted(referee.game.points(referee.state) or (), reverse=True)
    margin = f" by {points[0] - points[1]}" if len(points) > 1 and points[0] > points[1] else ""
    return f"{referee.name_of(referee.winner)} wins{margin}"
