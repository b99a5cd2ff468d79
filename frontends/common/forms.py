"""What can be done with a game of the menu: play it, analyse it, hold a tournament, or train."""

from collections.abc import Sequence
from typing import Any

from ...engine.editions import Edition
from ...engine.errors import InputError
from ...engine.game import Game
from ...engine.inspection.tracer import searches_for
from ...engine.learning.trained import TRAINED_HARD, trained_file
from ...engine.plugins.options import options_of
from ...engine.plugins.registry import (
    Spec,
    find_class,
    load_agent,
    load_game,
    parse_spec,
    registered,
)
from ...engine.puzzle import Puzzle
from ...engine.records import HUMAN, PROGRAMS
from ...engine.referee import Referee
from ...engine.tournament.clock import Clock
from ...engine.tournament.plan import make_plan, named, pair_up
from ..wording import printable, problem_of
from . import saves, solved
from .archive import LiveTournament
from .editor import read_position
from .fields import Field
from .setup import SOLVER, GameSetup
from .specs import defaults_of, for_a_person, rules_of, values_of, with_values
from .training import Training

LEVELS = ("easy", "medium", "hard")
ENTRANTS = ("easy", "medium", "hard:time=0.05", "mcts:sims=1000", "greedy", "random")
NOBODY, MOST_ENTRANTS = "nobody", 5
IN_WORDS = {"true": "yes", "false": "no"}
AGENT_HELP = "a level, or any agent with its options, such as mcts:time=0.5 or mine.py"


class Form:
    """The right side of the menu."""

    action = "Open"
    about: Sequence[str] = ()
    referee: Referee | None = None
    """The position to show."""
    problem = ""
    asks_about: Field | None = None
    """The field that must be looked at before the form can start."""

    @property
    def fields(self) -> list[Field]:
        return []

    def step(self, field: Field, by: int) -> None:
        field.step(by)

    def update(self) -> None:
        """A field has changed."""

    def start(self) -> Any:
        """What to open next. It may raise an error, which then is the `problem`."""
        raise NotImplementedError


class Options:
    """The options of one game, which its forms share."""

    def __init__(self, spec: Spec, edition: Edition) -> None:
        self.base, self.edition, self.kind = spec, edition, find_class("game", spec)
        values, self._all = values_of(spec), list[Field]()
        for name in getattr(self.kind, "for_people", ()):
            values[name] = defaults_of(self.kind)[name]
        for name, option in options_of(self.kind).items():
            words = IN_WORDS if option.kind is bool else {}
            offered = tuple(words.get(each, each) for each in option.suggestions)
            self._all.append(
                Field(name, words.get(values[name], values[name]), option.help, offered)
            )
        self._loaded: tuple[str, Game[Any]] | None = None

    @property
    def fields(self) -> list[Field]:
        values = {field.label: field.value for field in self._all}
        return [field for field in self._all if self.edition.shows(field.label, values)]

    @property
    def spec(self) -> str:
        """An option that is hidden because it does not apply just now is left out."""
        optional = {entry.split()[0] for entry in self.edition.options or ()}
        shown = self.fields
        kept = (f for f in self._all if f.value and (f in shown or f.label not in optional))
        typed = self.base._replace(settings={field.label: field.value for field in kept})
        return str(with_values(self.base, values_of(typed)))

    def game(self) -> Game[Any]:
        spec = self.spec
        if not self._loaded or self._loaded[0] != spec:
            self._loaded = spec, load_game(spec)
        return self._loaded[1]


class GameForm(Form):
    name = ""

    def __init__(self, options: Options) -> None:
        self.options, self.own, self.about = options, list[Field](), rules_of(options.kind)

    @property
    def fields(self) -> list[Field]:
        return [*self.own, *self.options.fields]

    def update(self) -> None:
        try:
            game = self.options.game()
            self.referee, self.about, self.problem = (
                Referee(game),
                rules_of(self.options.kind, game),
                "",
            )
            self.suit(game)
        except Exception as error:
            self.problem = problem_of(error)

    def suit(self, game: Game[Any]) -> None:
        """Make the form's own fields fit the game."""


def _agents_for(game: Game[Any]) -> list[str]:
    others = sorted({*registered("agent")} - {*PROGRAMS, SOLVER})
    return [*dict.fromkeys([*LEVELS, *[TRAINED_HARD] * bool(trained_file(game)), *others])]


class PlayForm(GameForm):
    name = "Play"

    def __init__(self, options: Options, occupants: list[str]) -> None:
        """`occupants` are who last sat at a game for several. The form keeps them up to date."""
        super().__init__(options)
        self.occupants, self.seats = occupants, list[Field]()
        self.starter = Field("starts", "", "who moves first")

    @property
    def action(self) -> str:  # pyright: ignore[reportIncompatibleVariableOverride]
        return "Play" if any(seat.value == HUMAN for seat in self.seats) else "Watch"

    def step(self, field: Field, by: int) -> None:
        if field is not self.starter:
            field.step(by)
            return
        values = [seat.value for seat in self.seats[by:] + self.seats[:by]]
        for seat, value in zip(self.seats, values, strict=True):
            seat.value = value

    def suit(self, game: Game[Any]) -> None:
        if len(self.seats) > 1:
            self.occupants[: len(self.seats)] = [seat.value for seat in self.seats]
        if isinstance(game, Puzzle):
            methods = searches_for(game)
            advice = "a person, the solver, or a method whose search you watch"
            self.seats = self.seats or [Field("who", HUMAN, advice, (HUMAN, SOLVER, *methods))]
            if (is_best := solved.solved().get(solved.key_of(self.options.spec))) is not None:
                self.about = [
                    *self.about,
                    "✓ You have solved this one" + ("." if is_best else ", though not at par."),
                ]
        else:
            if len(self.seats) != len(game.players):
                sitting = [HUMAN] if len(game.players) == 1 else self.occupants + ["medium"] * 9
                pairs = zip(game.players, sitting, strict=False)
                self.seats = [
                    Field(printable(n), who, f"a person, {AGENT_HELP}") for n, who in pairs
                ]
            for seat in self.seats:
                seat.suggestions = (HUMAN, *_agents_for(game))
                if seat.value == TRAINED_HARD and TRAINED_HARD not in seat.suggestions:
                    seat.value = "hard"  # The network was for another game.
        self.starter.value = self.seats[0].value
        self.own = [*self.seats, *[self.starter] * (len(self.seats) > 1)]

    def start(self) -> GameSetup:
        game, seats, spec = (
            self.options.game(),
            [seat.value for seat in self.seats],
            self.options.spec,
        )
        if HUMAN in seats and (personal := for_a_person(spec)) != spec:
            game, spec = load_game(personal), personal
        (setup := GameSetup(spec, Referee(game), seats)).vet()
        return setup


class AnalysisForm(GameForm):
    name = action = "Analyse"

    def suit(self, game: Game[Any]) -> None:
        self.own = self.own or [
            Field(
                "position", "", "type or paste a position or some moves; or set one up on the board"
            )
        ]
        self.about = [
            self.about[0] if self.about else "",
            "Move for every player, try variations, and see the best lines deepen.",
        ]
        self.referee = read_position(game, self.own[0].value)

    def start(self) -> GameSetup:
        return GameSetup.for_analysis(
            self.options.spec, read_position(self.options.game(), self.own[0].value)
        )


class TournamentForm(GameForm):
    name, action = "Tournament", "Begin"

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        first = [*ENTRANTS[:3], *[NOBODY] * MOST_ENTRANTS]
        self.entrants = [
            Field(f"agent {n + 1}", first[n], AGENT_HELP) for n in range(MOST_ENTRANTS)
        ]
        self.games = Field(
            "games", "10", "for each pairing", ("2", "10", "20", "50", "100", "1000")
        )

    def suit(self, game: Game[Any]) -> None:
        self.about = [
            self.about[0] if self.about else "",
            "Each agent plays each other one, from every seat, and all are rated.",
        ]
        for field in self.entrants:
            field.suggestions = tuple(dict.fromkeys([NOBODY, *ENTRANTS, *_agents_for(game)]))
        used = max((n for n, f in enumerate(self.entrants) if f.value != NOBODY), default=0)
        self.own = [*self.entrants[: used + 2], self.games]

    def start(self) -> LiveTournament:
        agents = named([field.value for field in self.entrants if field.value not in (NOBODY, "")])
        if not self.games.value.isdecimal():
            raise InputError("games must be a whole number")
        for spec in (spec for spec in agents.values() if parse_spec(spec).path):
            load_agent(spec)  # Or else it would forfeit every game.
        pairings = pair_up([self.options.spec], [*agents], int(self.games.value))
        plan = make_plan(agents, pairings, 0, Clock())
        return LiveTournament(
            plan, saves.keep_new("logs", saves.short_name(self.options.spec), ".jsonl")
        )


class TrainingForm(GameForm):
    name = action = "Train"

    def suit(self, game: Game[Any]) -> None:
        self.own = self.own or [
            Field("seconds", "60", "how long to train", ("10", "60", "300", "1800"))
        ]
        onward = " It goes on from your last training." * bool(trained_file(game))
        self.about = [
            self.about[0] if self.about else "",
            (
                "A network learns the game by playing against itself, "
                f"and you can then play it.{onward}"
            ),
        ]

    def start(self) -> Training:
        if not (self.own[0].value.isdecimal() and 0 < int(self.own[0].value) <= 10**7):
            raise InputError("seconds must be a whole number above 0")
        return Training(
            self.options.spec,
            self.options.game(),
            self.options.edition.title,
            int(self.own[0].value),
        )
