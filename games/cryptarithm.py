"""Sums in which each letter stands for a digit."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from ..engine.csp.model import Model
from ..engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ..engine.errors import InputError, quote, require_between
from ..engine.files.textinput import Line, split_lines, without_title
from ..engine.scene import Cell, Scene

EXAMPLES = ("SEND+MORE=MONEY", "TWO+TWO=FOUR", "CROSS+ROADS=DANGER", "DONALD+GERALD=ROBERT")
MOST_TERMS, LONGEST_WORD = 1000, 100
COLUMNS = 10
"""How many columns go into one equation, so that it fits a machine word."""


class Cryptarithm(ConstraintPuzzle):
    """Make the sum come true.

    Each letter stands for a different digit, and no number starts with 0. Choose a letter and
    type its digit.
    """

    title = "Cryptarithm"

    def __init__(
        self, sum: Annotated[str, "words joined by +, - and =", EXAMPLES] = EXAMPLES[0]
    ) -> None:
        self.text = re.sub(r"\s", "", unicodedata.normalize("NFC", sum).upper()).replace("==", "=")
        side = r"[^\W_]+(?:[+-][^\W_]+)*"
        if not re.fullmatch(f"{side}={side}", self.text):
            raise InputError(f"{quote(sum)} is not a sum of words, such as {EXAMPLES[0]}")
        self.terms: list[tuple[str, str]] = re.findall(r"([=+-]?)(\w+)", self.text)
        require_between("the number of words", len(self.terms), 2, MOST_TERMS)
        require_between(
            "a word's length", max(len(word) for _, word in self.terms), 1, LONGEST_WORD
        )
        total = next(place for place, (mark, _) in enumerate(self.terms) if mark == "=")
        self.signed = [
            (1 if (mark == "-") == (place >= total) else -1, word)
            for place, (mark, word) in enumerate(self.terms)
        ]
        """The words, with the signs under which they add up to 0."""
        self.letters = [*dict.fromkeys(re.sub("[0-9=+-]", "", self.text))]
        require_between("the number of different letters", len(self.letters), 1, 100)
        self.leaders = {word[0] for _, word in self.terms if len(word) > 1}
        self.model = self._model()

    def _model(self) -> Model:
        model = Model()
        digits: dict[str, Any] = {str(digit): digit for digit in range(10)}
        digits |= zip(self.letters, model.variables(self.letters, range(10)), strict=True)
        model.all_different(digits[letter] for letter in self.letters)
        for leader in sorted(self.leaders.intersection(self.letters)):
            model.require(digits[leader] != 0)
        carry, longest, count = 0, max(len(word) for _, word in self.terms), len(self.terms)
        for first in range(0, longest, COLUMNS):
            total = carry + model.total(
                sign * 10**place * digits[letter]
                for sign, word in self.signed
                for place, letter in enumerate(word[::-1][first : first + COLUMNS])
            )
            is_last = first + COLUMNS >= longest
            carry = 0 if is_last else model.variable("carry", range(-count, count + 1), hidden=True)
            model.require(total == carry * 10**COLUMNS)
        return model

    def flaw(self) -> str:
        count = len(self.letters)
        return f"{count} letters cannot all be different digits" if count > 10 else super().flaw()

    def faults(self, values: Values) -> Iterator[Fault]:
        for index, (letter, digit) in enumerate(zip(self.letters, values, strict=True)):
            if digit is not None and (first := values.index(digit)) < index:
                yield Fault((first, index), f"{self.letters[first]} and {letter} are both {digit}")
            if digit == 0 and letter in self.leaders:
                yield Fault((index,), f"{letter} starts a number, so it is not 0")
        if None not in values and sum(s * int(self._written(w, values)) for s, w in self.signed):
            yield Fault((), f"{self._written(self.text, values)} is not true")

    def _written(self, text: str, values: Values) -> str:
        return text.translate(dict(zip(map(ord, self.letters), map(str, values), strict=True)))

    def describe(self, values: Values) -> Sequence[str]:
        return [self._written(self.text, values)]

    def format_position(self, state: Assignment) -> str:
        """The sum, and after a colon any entries."""
        return f"{self.text}: {super().format_position(state)}".removesuffix(": -")

    def pose(self, position: str) -> "Cryptarithm":
        text, _, entries = position.partition(":")
        puzzle = Cryptarithm(text)
        return puzzle.starting_at(puzzle.parse_position(entries))

    def split(self, text: str, source: str) -> Iterator[Sequence[Line]]:
        return ([line] for line in without_title(split_lines(text, source), "[=+]"))

    def scene(self, state: Assignment) -> Scene:
        width, culprits = max(len(word) for _, word in self.terms), self.culprits(state.values)
        cells, gestures = [], []
        for row, (mark, word) in enumerate(self.terms):
            if mark:
                cells.append(Cell(f"{row}", 0, row, mark, is_given=True))
            for column, letter in enumerate(word, start=1 + width - len(word)):
                name = f"{row} {column}"
                if letter not in self.letters:
                    cells.append(Cell(name, column, row, letter, is_given=True))
                    continue
                index = self.letters.index(letter)
                accent, digit = "conflict" if index in culprits else None, state.values[index]
                cells.append(
                    Cell(name, column, row, self.value_name(digit), accent=accent, corner=letter)
                )
                gestures += self.keys_for(index, name)
        return Scene(cells, "tiles", (), (), (), self.complaints(state.values), gestures)
