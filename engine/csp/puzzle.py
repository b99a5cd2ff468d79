"""Constraint puzzles as games: a move gives a variable a value, or rubs its value out.

A move may break a rule, which is then marked. The game ends when every variable has a value and
no rule is broken.
"""

import functools
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Self

from ..errors import IllegalMove, InputError, Unsupported, quote, unknown
from ..puzzle import Puzzle
from ..scene import Cell, Gesture, Scene
from ..solving import solve
from ..words import sentence
from .model import Model

MOST_MOVES = 100_000
"""A larger puzzle can be solved, but not played."""

ERASE = "backspace"

Values = Sequence[Any]
"""The value of each variable that is not hidden, or None where it has none yet."""


class Assignment(NamedTuple):
    values: tuple[Any, ...]
    to_move: int = 0


class Fault(NamedTuple):
    variables: Collection[int]
    text: str


class ConstraintPuzzle(Puzzle[Assignment]):
    """One member is enough: `model`."""

    model: Model
    methods = ("mac",)
    compiled = False

    @functools.cached_property
    def givens(self) -> Values:
        """For each variable, the value that is part of the puzzle and cannot change, or None."""
        return (None,) * self.model.visible

    start: Assignment = functools.cached_property(  # pyright: ignore[reportAssignmentType]
        lambda self: Assignment(tuple(self.givens))
    )

    def _require_model(self) -> None:
        model = getattr(self, "model", None)
        if not isinstance(model, Model) or not model.visible:
            raise InputError("a constraint puzzle needs self.model, a Model with some variables")
        if not isinstance(self.givens, tuple | list) or len(self.givens) != model.visible:
            raise InputError("givens must be a tuple with a value or None for each variable")
        for variable, value in enumerate(self.givens):
            if value is not None and value not in self.choices(variable):
                raise InputError(f"{model.names[variable]} is given {value!r}, which it cannot be")

    def renew(self, givens: Values | None = None) -> None:
        """Start afresh, after `model` has been replaced."""
        self.givens = (None,) * self.model.visible if givens is None else givens
        self.start = Assignment(tuple(self.givens))
        vars(self).pop("_stride", None)

    def faults(self, values: Values) -> Iterable[Fault]:
        """The rules that are broken so far. By default, the constraints of the model."""
        model = self.model
        codes = [None if v is None else model.code(n, v) for n, v in enumerate(values)]
        codes += [None] * (len(model.names) - len(codes))
        for constraint in [*model.constraints, *model.formulas]:
            if (culprits := constraint.culprits(codes)) or culprits is None:
                names = " and ".join(model.names[n] for n in sorted(culprits or ())[:4])
                yield Fault(culprits or (), constraint.name or f"a constraint on {names} is broken")

    def solution(self, values: Values) -> Any:
        """A solution as plain data for JSON. By default, the value of each variable by name."""
        plain = (value if isinstance(value, int | float) else str(value) for value in values)
        return dict(zip(self.model.names, plain, strict=False))

    def solution_cost(self, values: Values) -> float | None:
        """What a solution costs by the rules. With None, the model's objective is believed."""
        return None

    def cost_of(self, values: Values) -> float | None:
        """What a player's solution costs, where that can be told without a search."""
        model, cost = self.model, self.solution_cost(values)
        if (
            cost is None
            and model.cost_of
            and all(v < model.visible for v in model.goals[0].variables())
        ):
            return model.cost_of([*map(model.code, range(len(values)), values)])
        return cost

    def grade(self, values: Values) -> tuple[tuple[float, ...], str] | None:
        """To compare solutions by: numbers of which less is better, and the same in words."""
        model, cost = self.model, self.cost_of(values)
        if cost is None:
            return None
        rest = model.goals[1:]
        if any(v >= model.visible for goal in rest for v in goal.variables()):
            return None
        codes = [*map(model.code, range(len(values)), values)]
        ties = [goal.value(codes) for goal in rest]
        words = f"{model.aim} {cost:g}" + "".join(f", then {abs(tie):g}" for tie in ties)
        return (cost if model.aim == "cost" else -cost, *ties), words

    def details(self, values: Values) -> Mapping[str, Any]:
        """More to report about a solution, as plain data."""
        return {}

    def describe(self, values: Values) -> Sequence[str]:
        """Lines to print under a solution."""
        return ()

    # The game. A move is a variable times the stride, plus 0 to erase, or a value's place from 1.

    def solved(self, state: Assignment) -> bool:
        if None in state.values or any(True for _ in self.faults(state.values)):
            return False
        is_judged = type(self).faults is not ConstraintPuzzle.faults
        return is_judged or len(self.model.names) == self.model.visible or self._extends(state)

    def _extends(self, state: Assignment) -> bool:
        """Whether the hidden variables can be given values too."""
        return solve(self.starting_at(state), "mac").status == "solved"

    def finished(self, state: Assignment) -> bool:
        return self.solved(state) or None not in self.givens

    def moves(self, state: Assignment) -> Iterator[int]:
        if not self.is_playable:
            raise Unsupported(f"this {self.title} is too large to play; it can only be solved")
        for variable, value in enumerate(state.values):
            if self.givens[variable] is None:
                first = variable * self._stride
                for place, choice in enumerate((None, *self.choices(variable))):
                    if choice != value:
                        yield first + place

    def play(self, state: Assignment, move: int) -> Assignment:
        variable, value = self.meaning(move)
        return Assignment((*state.values[:variable], value, *state.values[variable + 1 :]))

    def choices(self, variable: int) -> Sequence[Any]:
        domain, model = self.model.domains[variable], self.model
        return [model.value(variable, c) for c in domain] if variable in model.labelled else domain

    def meaning(self, move: int) -> tuple[int, Any]:
        variable, place = divmod(move, self._stride)
        domain = self.model.domains[variable]
        return variable, self.model.value(variable, domain[place - 1]) if place else None

    def move_for(self, variable: int, value: Any) -> int:
        if value is None:
            return variable * self._stride
        place = self.model.domains[variable].index(self.model.code(variable, value))
        return variable * self._stride + place + 1

    @functools.cached_property
    def _stride(self) -> int:
        return 1 + max(map(len, self.model.domains[: self.model.visible]), default=0)

    @property
    def is_playable(self) -> bool:
        return sum(map(len, self.model.domains[: self.model.visible])) <= MOST_MOVES

    def flaw(self) -> str:
        is_blank = self.start.values.count(None) == len(self.start.values)
        return "" if is_blank else next((f.text for f in self.faults(self.start.values)), "")

    def constraints(self) -> tuple[Model, Mapping[int, int]]:
        model, given = self.model, enumerate(self.start.values)
        if not model.labelled:
            return model, {n: value for n, value in given if value is not None}
        return model, {n: model.code(n, value) for n, value in given if value is not None}

    def values_of(self, codes: Sequence[int]) -> Values:
        model, visible = self.model, codes[: self.model.visible]
        return [*map(model.value, range(len(visible)), visible)] if model.labelled else visible

    def moves_between(self, state: Assignment, values: Values) -> list[int]:
        """The moves that lead to some values. Those that correct an entry come first."""
        changes = [n for n, value in enumerate(values) if value != state.values[n]]
        changes.sort(key=lambda variable: state.values[variable] is None)
        return [self.move_for(variable, values[variable]) for variable in changes]

    def afresh(self) -> Self:
        """The puzzle without any player's entries."""
        return self.starting_at(Assignment(tuple(self.givens)))

    # Notation and looks.

    def value_name(self, value: Any) -> str:
        return "" if value is None else _one_word(str(value))

    def move_name(self, state: Assignment, move: int) -> str:
        """`x=3`, or `x=` to erase."""
        variable, value = self.meaning(move)
        return f"{_one_word(self.model.names[variable])}={self.value_name(value)}"

    def parse_move(self, state: Assignment, text: str) -> int:
        return super().parse_move(state, _one_word(re.sub(r"\s*=\s*", "=", text.strip())))

    def refusal(self, state: Assignment, text: str) -> InputError:
        variable, value = self._parse_entry(text)
        is_given = self.givens[variable] is not None
        fact = "is given" if is_given else "is blank" if value is None else "has that value"
        return IllegalMove(f"{self.model.names[variable]} {fact}" + " already" * (not is_given))

    def _parse_entry(self, text: str) -> tuple[int, Any]:
        name, equals, word = _one_word(text).rpartition("=")
        if not equals:
            example = self.move_name(self.start, 1)
            raise InputError(f"{quote(text)} gives no variable a value, as {example} does")
        names = [*map(_one_word, self.model.names[: self.model.visible])]
        variable = _place_of("variable", name, names)
        if not word:
            return variable, None
        choices = self.choices(variable)
        return variable, choices[_place_of("value", word, [*map(self.value_name, choices)])]

    def format_position(self, state: Assignment) -> str:
        """The entries, as the moves that make them; `-` if there are none."""
        moves = self.moves_between(Assignment(tuple(self.givens)), state.values)
        return " ".join(self.move_name(state, move) for move in moves) or "-"

    def parse_position(self, text: str) -> Assignment:
        values = list(self.givens)
        for entry in self.split_moves("" if text.strip() == "-" else text):
            variable, value = self._parse_entry(entry)
            if self.givens[variable] not in (None, value):
                raise InputError(f"{self.model.names[variable]} is given")
            values[variable] = value
        return Assignment(tuple(values))

    def culprits(self, values: Values) -> set[int]:
        return {variable for fault in self.faults(values) for variable in fault.variables}

    def complaints(self, values: Values) -> list[str]:
        """The first few faults, to show with the board."""
        texts = [*dict.fromkeys(fault.text for fault in self.faults(values))]
        return [sentence(text) for text in texts[:2]]

    def keys_for(self, variable: int, cell: str) -> list[Gesture]:
        """The gestures that type each value of a variable into a cell, or erase it."""
        if self.givens[variable] is not None:
            return []
        keys = enumerate((ERASE, *map(self.value_name, self.choices(variable))))
        gestures = [Gesture(variable * self._stride + place, (cell,), key) for place, key in keys]
        return gestures[1:] + gestures[:1]

    def scene(self, state: Assignment) -> Scene | None:
        """By default a table, with a cell for each variable."""
        if not self.is_playable:
            return None
        culprits, cells, gestures = self.culprits(state.values), [], []
        for row, value in enumerate(state.values):
            accent, is_given = "conflict" if row in culprits else None, self.givens[row] is not None
            label = "" if value is None else str(value)
            cells.append(Cell(f"cell {row}", 0, row, label, accent=accent, is_given=is_given))
            gestures += self.keys_for(row, f"cell {row}")
        names, notes = self.model.names[: len(cells)], self.complaints(state.values)
        return Scene(cells, "table", (), names, (), notes, gestures)


def _one_word(text: str) -> str:
    return re.sub(r"[\s,;]+", "_", text)


def _place_of(kind: str, word: str, names: list[str]) -> int:
    folded = [name.casefold() for name in names]
    if word.casefold() not in folded:
        raise unknown(kind, word, names)
    return names.index(word) if word in names else folded.index(word.casefold())
