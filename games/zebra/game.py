"""The zebra puzzle. Each item's variable is its house, from 1."""

import copy
import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Self

from ...engine.boards.squares import counting
from ...engine.csp.model import Model
from ...engine.csp.puzzle import ERASE, Assignment, ConstraintPuzzle, Fault, Values
from ...engine.errors import require_between
from ...engine.files.textinput import Line, shipped_lines
from ...engine.puzzle import Written
from ...engine.scene import Cell, Clue, Gesture, Scene
from .generator import generate
from .notation import Hint, Riddle, read_riddle, riddle_lines
from .sentences import sentence
from .version1 import upgraded


class Zebra(ConstraintPuzzle):
    """Work out who lives where, and who owns the zebra.

    Each house has one item of every kind. Choose a cell, then its item. The houses stand in a row,
    from 1 on the left, and every clue must come true.
    """

    title = "Zebra puzzle"

    def __init__(
        self, number: Annotated[int, "1 is the classic one, and the others are made up"] = 1
    ) -> None:
        require_between("number", number, 1, 10**9)
        classic = read_riddle(shipped_lines(__package__, "classic.txt"))
        self._set(classic if number == 1 else generate(classic.categories, number))

    def _set(self, riddle: Riddle) -> Self:
        self.riddle, self.model = riddle, Model()
        self.items = [item for members in riddle.categories.values() for item in members]
        self.houses = range(1, len(self.items) // len(riddle.categories) + 1)
        house = dict(zip(self.items, self.model.variables(self.items, self.houses), strict=True))
        for members in riddle.categories.values():
            self.model.all_different(house[item] for item in members)
        for text, test, *sides in riddle.hints:
            named = [house[side] for side in dict.fromkeys(sides) if isinstance(side, str)]
            cases = itertools.product(self.houses, repeat=len(named))
            places = (dict(zip(map(repr, named), case, strict=True)) for case in cases)
            rows = [[*at.values()] for at in places if test(*(at.get(s, s) for s in sides))]  # pyright: ignore
            self.model.table(named, rows, text) if named else self.model.require(bool(rows))
        self.renew()
        return self

    def _is_met(self, hint: Hint, values: Values) -> bool | None:
        houses = [values[self.items.index(s)] if isinstance(s, str) else s for s in hint[2:]]
        return None if None in houses else hint.test(*houses)

    def faults(self, values: Values) -> Iterator[Fault]:
        for members in self.riddle.categories.values():
            for a, b in itertools.combinations(map(self.items.index, members), 2):
                if values[a] is not None and values[a] == values[b]:
                    yield Fault((a, b), f"{self.items[a]} and {self.items[b]} share a house")
        for hint in self.riddle.hints:
            if self._is_met(hint, values) is False:
                named = [self.items.index(side) for side in hint[2:] if isinstance(side, str)]
                yield Fault(named, f"the clue “{sentence(hint, self.riddle)[:-1]}” is broken")

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        return saved._replace(instance=saved.instance and upgraded(saved.instance))

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return filter(None, [riddle_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._set(read_riddle(lines))

    def scene(self, state: Assignment) -> Scene:
        values, culprits, cells, gestures = state.values, self.culprits(state.values), [], []
        for row, members in enumerate(self.riddle.categories.values()):
            variables = [*map(self.items.index, members)]
            for house in self.houses:
                name, here = f"{row} {house}", [v for v in variables if values[v] == house]
                label = "+".join(self.items[variable] for variable in here)
                accent = "conflict" if culprits.intersection(here) else None
                cells.append(Cell(name, house - 1, row, label, accent=accent))
                gestures += [
                    Gesture(self.move_for(v, house), (name,), self.items[v]) for v in variables
                ]
                gestures += [Gesture(self.move_for(v, None), (name,), ERASE) for v in here[:1]]
        clues = [
            Clue(sentence(hint, self.riddle), self._is_met(hint, values))
            for hint in self.riddle.hints
        ]
        labels = counting(len(self.houses)), [*self.riddle.categories]
        return Scene(cells, "table", *labels, gestures=gestures, clues=clues)
