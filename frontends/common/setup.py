"""A game with someone in each seat."""

import copy
import functools
import itertools
from dataclasses import replace
from pathlib import Path

from ...engine.agent import Agent
from ...engine.errors import IllegalMove, located
from ...engine.game import CHANCE
from ...engine.plugins.registry import load_agent, load_game, load_method, parse_spec, registered
from ...engine.puzzle import Puzzle, is_puzzle
from ...engine.records import HUMAN, Record, read_record, refuse_code
from ...engine.referee import Referee
from . import saves, solved
from .review import Review
from .specs import series_after, title_of
from .warmup import WarmUp

SOLVER = "solver"
HINT_SECONDS, MOST_SKIPPED = 15, 200


class GameSetup:
    """In a replay nobody plays: the recorded moves are only stepped through."""

    def __init__(
        self, spec: str, referee: Referee, seats: list[str], is_replay: bool = False
    ) -> None:
        self.spec, self.referee, self.game, self.is_replay = spec, referee, referee.game, is_replay
        self.seats = [HUMAN if seat.lower() == HUMAN else seat for seat in seats]
        self.agents: list[Agent | None] = [
            None if is_replay or seat == HUMAN else self._agent_for(seat) for seat in self.seats
        ]
        self.ending = ""
        """For the replay of a game that was not played out, how it ended."""
        self.autosave: Path | None = None
        self.is_analysis = self.is_turned = False
        self.marks: dict[str, list[str]] = {}
        """By cell, the pencil marks and stamps that a person has made."""
        self.reviews: dict[tuple[int, ...], Review] = {}
        """By the moves of a finished game."""
        self.warm_up: WarmUp | None = None
        self._opening = [step.move for step in referee.history]

    def _agent_for(self, seat: str) -> Agent:
        """At a puzzle, a method can take the seat."""
        if is_puzzle(self.game) and parse_spec(seat).name.lower() in registered("method"):
            return type(load_agent(SOLVER))(method=seat)  # pyright: ignore[reportCallIssue]
        return load_agent(seat)

    @classmethod
    def open(cls, path: str | Path, trust: bool = False, is_replay: bool = False) -> "GameSetup":
        """Continue a saved game, or replay it from its first move."""
        record = read_record(path)
        with located(str(path)):
            if not (trust or saves.is_own(Path(path))):
                refuse_code([record.game] + record.seats * (not is_replay))
            setup = cls.of(record, is_replay)
        if saves.is_autosave(Path(path)) and not is_replay:
            setup.autosave = Path(path).resolve()
        return setup

    @classmethod
    def of(cls, record: Record, is_replay: bool) -> "GameSetup":
        setup = cls(record.game, record.restore(), record.seats, is_replay)
        setup._opening, setup.marks = [], dict(record.marks or {})
        if is_replay:
            setup.go_to(0)
        return setup

    @property
    def watched_method(self) -> str | None:
        """The method in a puzzle's seat, if it has steps to show."""
        agent = self.agents[0] if isinstance(self.game, Puzzle) else None
        method = getattr(agent, "method", None)
        return method if method and load_method(method).tells_its_steps else None

    def new_adviser(self) -> Agent:
        return load_agent(
            f"{SOLVER}:time={HINT_SECONDS}" if isinstance(self.game, Puzzle) else "hard"
        )

    def vet(self) -> None:
        """Refuse at once an agent that cannot play this game."""
        for agent in filter(None, self.agents):
            agent.accept(self.game)

    @property
    def record(self) -> Record:
        return replace(Record.of(self.referee, self.spec, self.seats), marks=self.marks or None)

    @functools.cached_property
    def title(self) -> str:
        return title_of(self.spec, self.game)

    @property
    def has_person(self) -> bool:
        return any(map(self.is_person, range(len(self.seats))))

    def is_person(self, mover: int | None) -> bool:
        is_player = mover is not None and mover != CHANCE
        return is_player and self.seats[mover or 0] == HUMAN and not self.is_replay

    @property
    def can_undo(self) -> bool:
        history = self.referee.history
        return any(self.is_person(step.mover) or not self.has_person for step in history)

    def undo(self) -> None:
        """Go back to before a person's last move; if no person plays, go back one move."""
        if not self.can_undo:
            raise IllegalMove(f"there is no move{' of yours' * self.has_person} to undo")
        while not self.is_person(self.referee.undo().mover) and self.has_person:
            pass

    def redo(self) -> None:
        self.referee.redo()
        while self.has_person and self.referee.undone and not self.is_person(self.referee.to_move):
            self.referee.redo()

    def go_to(self, moves: int) -> None:
        """Undo or redo until so many moves have been made."""
        while len(self.referee.history) > moves:
            self.referee.undo()
        while len(self.referee.history) < moves and self.referee.undone:
            self.referee.redo()

    @functools.cached_property
    def has_series(self) -> bool:
        """Whether it is a puzzle of which there are others."""
        return isinstance(self.game, Puzzle) and any(series_after(self.spec, self.game))

    @functools.cached_property
    def puzzle_key(self) -> str:
        """What it is remembered by, once it is solved."""
        game, start = self.game, self.referee.start
        is_usual = not getattr(game, "source", None) and start == load_game(self.spec).start
        own = f"{getattr(game, 'source', None)} {game.format_position(start)}"
        return solved.key_of(self.spec, "" if is_usual else own)

    def rematch(self) -> "GameSetup":
        """The same game from the same position, with the seats moved on by one.

        A puzzle moves on to the next of its series that is not yet solved.
        """
        if isinstance(self.game, Puzzle) and self.has_series:
            done = solved.solved()
            coming = [*itertools.islice(series_after(self.spec, self.game), MOST_SKIPPED)]
            spec = next((spec for spec in coming if solved.key_of(spec) not in done), coming[0])
            spec = coming[0] if solved.key_of(spec) == solved.key_of(self.spec) else spec
            return GameSetup(spec, Referee(load_game(spec)), self.seats)
        referee = Referee(self.game, self.referee.start)
        for move in self._opening:
            referee.play(move)
        return GameSetup(self.spec, referee, self.seats[1:] + self.seats[:1])

    def analysis(self, is_turned: bool = False) -> "GameSetup":
        """A copy to try things out on."""
        referee = copy.copy(self.referee)
        referee.history, referee.undone = [*referee.history], [*referee.undone]
        board = GameSetup.for_analysis(self.spec, referee)
        board.reviews, board.is_turned = self.reviews, is_turned
        return board

    @classmethod
    def for_analysis(cls, spec: str, referee: Referee) -> "GameSetup":
        setup = cls(spec, referee, [HUMAN] * len(referee.game.players))
        setup.is_analysis = True
        return setup
