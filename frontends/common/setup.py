"""A game with someone in each seat."""

from pathlib import Path

from ...engine.agent import Agent
from ...engine.errors import IllegalMove, located
from ...engine.game import CHANCE
from ...engine.plugins.options import options_of
from ...engine.plugins.registry import load_agent, load_game, load_method, parse_spec, registered
from ...engine.puzzle import Puzzle, is_puzzle
from ...engine.records import HUMAN, Record, read_record, refuse_code
from ...engine.referee import Referee
from . import saves

SOLVER = "solver"
HINT_SECONDS = 15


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
        setup._opening = []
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
        return Record.of(self.referee, self.spec, self.seats)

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

    def rematch(self) -> "GameSetup":
        """The same game from the same position, with the seats moved on by one.

        A puzzle that is made from a seed moves on to the next seed.
        """
        if isinstance(self.game, Puzzle) and (option := options_of(type(self.game)).get("seed")):
            spec = parse_spec(self.spec)
            seed = int(spec.settings.get("seed", option.default or 0)) + 1
            spec = str(spec._replace(settings=spec.settings | {"seed": str(seed)}))
            return GameSetup(spec, Referee(load_game(spec)), self.seats)
        referee = Referee(self.game, self.referee.start)
        for move in self._opening:
            referee.play(move)
        return GameSetup(self.spec, referee, self.seats[1:] + self.seats[:1])
