"""Missionaries and cannibals. A move is a boatload: 32 times its missionaries, plus the rest."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, NamedTuple

from ..engine.csp.model import Model
from ..engine.editions import Edition, following
from ..engine.errors import InputError, quote, require_between
from ..engine.puzzle import Puzzle
from ..engine.scene import Cell, Gesture, Piece, Preview, Scene

SEATS = 32
MOST_PAIRS, MOST_DRAWN, MOST_MODELLED, MOST_PICKED = 100_000, 6, 50, 3
SERIES = [
    {"pairs": str(pairs), "boat": str(boat), "crossings": ""}
    for pairs, boat in ((3, 2), (4, 3), (5, 3), (2, 2), (3, 3))
]


class State(NamedTuple):
    """Who is on the left bank. Crossings are counted only where they are limited."""

    missionaries: int
    cannibals: int
    boat_is_left: bool
    crossings: int = 0
    to_move: int = 0


class Missionaries(Puzzle[State]):
    """Ferry everyone across the river.

    The boat needs someone to row it. On a bank where any missionaries stand, the cannibals must
    never outnumber them.
    """

    title = "Missionaries"
    methods = ("bfs",)
    editions = (Edition(title, {}, ("pairs", "boat", "crossings")),)
    for_people = {"trouble": "true"}  # noqa: RUF012

    def __init__(
        self,
        pairs: Annotated[int, "missionaries, and as many cannibals"] = 3,
        boat: Annotated[int, "seats"] = 2,
        crossings: Annotated[int | None, "the most that are allowed"] = None,
        trouble: Annotated[bool, "allow a crossing that loses, as a person is allowed"] = False,
    ) -> None:
        require_between("pairs", pairs, 1, MOST_PAIRS)
        require_between("boat", boat, 1, SEATS - 1)
        require_between("crossings", crossings, 1, 10**6)
        self.pairs, self.boat, self.limit = pairs, boat, crossings or 0
        self.start, self.compiled = State(pairs, pairs, True), pairs > 100
        self.allows_trouble = trouble
        if not crossings:
            self.goal, self.reversible = State(0, 0, False), not trouble

    @property
    def in_force(self) -> str:
        return (
            f"Choose up to {self.boat} people and then the boat, or drag the last of them to it. "
            "Someone has to row. On a bank where any missionaries stand, the cannibals must never "
            "outnumber them."
        ) + bool(self.limit) * f" You have {self.limit} crossings."

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        return following(SERIES, options)

    def moves(self, state: State) -> Iterator[int]:
        is_lost = not self.is_safe(state.missionaries, state.cannibals)
        if is_lost or (self.limit and state.crossings == self.limit):
            return
        for missionaries in range(self.boat + 1):
            for cannibals in range(0 if missionaries else 1, self.boat - missionaries + 1):
                after = self.play(state, missionaries * SEATS + cannibals)
                exist = 0 <= after.missionaries <= self.pairs and 0 <= after.cannibals <= self.pairs
                if exist and (
                    self.allows_trouble or self.is_safe(after.missionaries, after.cannibals)
                ):
                    yield missionaries * SEATS + cannibals

    def is_safe(self, missionaries: int, cannibals: int) -> bool:
        """Unless all the missionaries are together, both banks must be in balance."""
        if not (0 <= missionaries <= self.pairs and 0 <= cannibals <= self.pairs):
            return False
        return missionaries in (0, self.pairs, cannibals)

    def play(self, state: State, move: int) -> State:
        way = -1 if state.boat_is_left else 1
        return State(
            state.missionaries + way * (move // SEATS),
            state.cannibals + way * (move % SEATS),
            not state.boat_is_left,
            state.crossings + 1 if self.limit else 0,
            0,
        )

    def solved(self, state: State) -> bool:
        return state.missionaries + state.cannibals == 0

    def heuristic(self, state: State) -> float:
        """The crossings that it would take with nobody in danger: one always has to row back."""
        people, back = state.missionaries + state.cannibals, 0 if state.boat_is_left else 1
        if people == 0:
            return 0
        round_trips = max(0, -((self.boat - people - back) // max(1, self.boat - 1)))
        return back + 2 * round_trips + 1

    def constraints(self) -> tuple[Model, Mapping[int, int]]:
        """Who is on the left bank after each crossing. Once all are over, they stay."""
        require_between("for a constraint model, pairs", self.pairs, 1, MOST_MODELLED)
        people, start = range(self.pairs + 1), self.start
        banks = [(m, c) for m in people for c in people if self.is_safe(m, c)]
        # With no limit: a shortest solution has no state twice.
        horizon = min(self.limit - start.crossings if self.limit else 10**6, 2 * len(banks))
        steps: dict[bool, list[tuple[int, ...]]] = {}
        for is_left in (True, False):
            states = [State(*bank, is_left) for bank in banks if any(bank)]
            pairs = [(state, self.play(state, m)) for state in states for m in self.moves(state)]
            steps[is_left] = [(0, 0, 0, 0), *((*old[:2], *new[:2]) for old, new in pairs)]
        model = Model()
        times = [model.variables([f"M{t}", f"C{t}"], people) for t in range(horizon + 1)]
        for time in range(horizon):
            model.table([*times[time], *times[time + 1]], steps[start.boat_is_left != time % 2])
        model.require(sum(times[-1]) == 0)
        model.minimize(sum(model.indicator(model.total(bank) > 0) for bank in times))
        return model, {0: start.missionaries, 1: start.cannibals}

    def moves_to(self, codes: Sequence[int]) -> list[int]:
        banks = [*zip(codes[::2], codes[1::2], strict=False)]
        crossings = itertools.pairwise(banks[: banks.index((0, 0)) + 1])
        return [abs(new[0] - old[0]) * SEATS + abs(new[1] - old[1]) for old, new in crossings]

    def move_name(self, state: State, move: int) -> str:
        """Who is in the boat: `MC`, or in a large boat `3M2C`."""
        load = zip(divmod(move, SEATS), "MC", strict=True)
        return "".join(who * n if self.boat < 5 else f"{n}{who}" for n, who in load if n)

    def format_position(self, state: State) -> str:
        """The missionaries and cannibals on the left bank, the boat's side, and any crossings."""
        side = "left" if state.boat_is_left else "right"
        return f"{state.missionaries} {state.cannibals} {side}" + f" {state.crossings}" * bool(
            self.limit
        )

    def parse_position(self, text: str) -> State:
        number = "([0-9]{1,9})"
        words = " ".join(re.findall(r"[^\s,;]+", text.lower()))
        found = re.fullmatch(f"{number} {number} (left|right|l|r)(?: {number})?", words)
        if not found:
            raise InputError(f"{quote(text)} is not like '3 3 left': the left bank, then the boat")
        state = State(int(found[1]), int(found[2]), found[3][0] == "l", int(found[4] or 0))
        is_allowed = self.is_safe(*state[:2]) or (
            self.allows_trouble and max(state[:2]) <= self.pairs
        )
        if not is_allowed or state.crossings > self.limit:
            raise InputError(f"{quote(text)} is unsafe, or has too many people or crossings")
        if self.solved(state) and state.boat_is_left:
            raise InputError("the boat cannot have crossed back with nobody in it")
        return state

    def scene(self, state: State) -> Scene | None:
        if self.pairs > MOST_DRAWN:
            return None
        cells, river = [], range(self.pairs, self.pairs + 3)
        boat, aboard = river[0] if state.boat_is_left else river[-1], ([], [])
        danger = "" if self.is_safe(*state[:2]) else "left" if state[0] < state[1] else "right"
        for row, (left, label, swatch) in enumerate(
            ((state[0], "M", "yellow"), (state[1], "C", "red"))
        ):
            for column in range(2 * self.pairs + 3):
                is_there, name = column < left or column >= river.stop + left, f"{column} {row}"
                piece = Piece(0, label, swatch) if is_there else None
                if (column, row) == (boat, 0):
                    piece = Piece(0, "▶" if state.boat_is_left else "◀", "brown", 1, 2)
                if is_there and (column < boat) == state.boat_is_left:
                    aboard[row].append(name)
                water, bank = (
                    "blue" if column in river else None,
                    "left" if column < boat else "right",
                )
                accent = "conflict" if is_there and bank == danger else None
                cells.append(
                    Cell(name, column, row, "~" * bool(water), None, piece, accent, swatch=water)
                )
        notes = [f"{self.limit - state.crossings} crossings remain."] if self.limit else []
        notes += [f"The missionaries on the {danger} bank are outnumbered!"] * bool(danger)
        notes += ["Click each one who is to cross, and then the boat."] * (state == self.start)
        return Scene(cells, notes=notes, gestures=[*self._boardings(state, aboard, boat)])

    def _boardings(self, state: State, people: Sequence[list[str]], boat: int) -> Iterator[Gesture]:
        """Choose the people in any order, and then the boat. A larger load gets a button."""
        for move in self.moves(state):
            if sum(load := divmod(move, SEATS)) <= MOST_PICKED:
                groups = itertools.product(*map(itertools.combinations, people, load))
                for order in (
                    o for men, others in groups for o in itertools.permutations(men + others)
                ):
                    yield from (Gesture(move, (*order, f"{boat} {row}")) for row in (0, 1))

    def preview(self, state: State, move: int) -> Preview:
        return Preview(f"Row {self.move_name(state, move)} across.")
