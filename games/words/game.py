"""The word puzzle, in two models: a variable for each letter, or one for each word."""

import copy
import itertools
import re
import string
from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Literal, Self

from ...engine.csp.model import Model
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.editions import Edition
from ...engine.errors import require_between
from ...engine.files.textinput import Line, shipped_lines, split_lines
from ...engine.puzzle import Written
from ...engine.scene import Cell, Clue, Scene
from .generator import generate
from .notation import Slot, load_lexicon, read_lexicon, read_slots, slot_lines

UNUSED = "_"
"""Stands in a solution where no word passes."""
ROW, MOST_LISTED = 12, 40


class Words(ConstraintPuzzle):
    """Fill in letters so that each set of positions spells a word of its kind.

    Choose a cell, and then type or click its letter or word. Beside each set are the words of its
    kind that still fit.
    """

    title = "Word array"
    editions = (Edition(title, {}, ("number", "by")),)

    def __init__(
        self,
        list: Annotated[str | None, "a file or a folder of words; by default our own"] = None,
        by: Annotated[Literal["letter", "word"], "what a variable stands for"] = "letter",
        number: Annotated[int, "1 is the classic one, and the others are made up"] = 1,
    ) -> None:
        own = read_lexicon(shipped_lines(__package__, "list.txt"))
        self.lexicon, self.by_word = load_lexicon(list) if list else own, by == "word"
        require_between("number", number, 1, 10**9)
        made_up = (
            split_lines("\n".join(generate(own, number)), "its puzzle") if number > 1 else None
        )
        self._set(*read_slots(made_up or shipped_lines(__package__, "puzzle.txt"), own))

    def _set(self, size: int, slots: list[Slot]) -> Self:
        self.size, self.slots, self.model = size, slots, Model()
        self.used = sorted({position for slot in slots for position in slot.positions})
        self._model_words() if self.by_word else self._model_letters()
        self.renew()
        return self

    def _model_letters(self) -> None:
        letters = {letter for slot in self.slots for word in slot.words for letter in word}
        alphabet = sorted(letters.union(string.ascii_uppercase))
        variables = self.model.variables((str(position + 1) for position in self.used), alphabet)
        at = dict(zip(self.used, variables, strict=True))
        for slot in self.slots:
            spellings = (dict(zip(slot.positions, word, strict=True)) for word in slot.words)
            rows = [[*spelling.values()] for spelling in spellings]
            self.model.table([at[p] for p in dict.fromkeys(slot.positions)], rows, slot.category)

    def _model_words(self) -> None:
        categories, variables = [slot.category for slot in self.slots], []
        for index, (category, _, words) in enumerate(self.slots):
            repeats = categories[:index].count(category)
            name = f"{category}_{repeats + 1}" if repeats else category
            variables.append(self.model.variable(name, words or [UNUSED]))
            if not words:
                self.model.require(False)
        for (x, first), (y, second) in itertools.combinations(
            zip(variables, self.slots, strict=True), 2
        ):
            for position in sorted({*first.positions} & {*second.positions}):
                i, j = first.positions.index(position), second.positions.index(position)
                self.model.predicate(lambda a, b, i=i, j=j: a[i : i + 1] == b[j : j + 1], x, y)

    def _letters(self, values: Values) -> dict[int, str]:
        """By position, for those that are filled."""
        if not self.by_word:
            return {p: letter for p, letter in zip(self.used, values, strict=True) if letter}
        chosen = zip(self.slots, values, strict=True)
        return {
            p: c for slot, word in chosen for p, c in zip(slot.positions, word or "", strict=False)
        }

    def _spelled(self, slot: Slot, letters: dict[int, str]) -> str:
        return "".join(letters.get(position, UNUSED) for position in slot.positions)

    def faults(self, values: Values) -> Iterator[Fault]:
        letters = self._letters(values)
        for index, slot in enumerate(self.slots):
            spelled, words = self._spelled(slot, letters), slot.words
            if self.by_word and values[index] is not None:
                words = [word for word in words if word == values[index]]
            if spelled.strip(UNUSED) and not any(_fits(spelled, word) for word in words):
                culprits = [index] if self.by_word else [self.used.index(p) for p in slot.positions]
                yield Fault(culprits, f"{spelled} does not fit {slot.category}")
            elif self.by_word and values[index] == UNUSED:
                yield Fault([index], f"no word fits {slot.category}")

    def solution(self, values: Values) -> str:
        letters = self._letters(values)
        return "".join(letters.get(position, UNUSED) for position in range(self.size))

    def describe(self, values: Values) -> list[str]:
        return [self.solution(values)]

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """An empty cell was no position."""
        return saved._replace(
            instance=saved.instance and re.sub(r'[,;\t][,;\t" ]*', ",", saved.instance)
        )

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return filter(None, [slot_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._set(*read_slots(lines, self.lexicon))

    def scene(self, state: Assignment) -> Scene | None:
        letters, culprits = self._letters(state.values), self.culprits(state.values)
        clues = []
        for slot in self.slots:
            spelled, places = (
                self._spelled(slot, letters),
                " ".join(str(p + 1) for p in slot.positions),
            )
            is_open = UNUSED in spelled and any(_fits(spelled, word) for word in slot.words)
            is_met = None if is_open else spelled in slot.words
            fitting = [word for word in slot.words if _fits(spelled, word)] or slot.words
            more = f" and {len(fitting) - MOST_LISTED} more" * (len(fitting) > MOST_LISTED)
            detail = "" if is_met else " ".join(fitting[:MOST_LISTED]) + more
            clues.append(Clue(f"{slot.category} {places}: {spelled}", is_met, detail))
        if self.by_word:
            table = super().scene(state)
            notes = [self.solution(state.values)]
            return table and Scene(**vars(table) | {"clues": clues, "notes": notes})
        cells, gestures = [], []
        for variable, position in enumerate(self.used):
            row, column = divmod(position, ROW)
            name, label = f"cell {position + 1}", letters.get(position, "")
            accent = "conflict" if variable in culprits and label else None
            cells.append(Cell(name, column, row, label, accent=accent, corner=str(position + 1)))
            gestures += self.keys_for(variable, name)
        return Scene(cells, gestures=gestures, clues=clues)


def _fits(spelled: str, word: str) -> bool:
    return all(letter in (UNUSED, wanted) for letter, wanted in zip(spelled, word, strict=True))
