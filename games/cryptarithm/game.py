"""A cryptarithm as a puzzle. Each letter's variable is its digit."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

from ...engine.csp.model import Model
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.editions import following
from ...engine.errors import require_between
from ...engine.files.textinput import Line
from ...engine.puzzle import Written
from ...engine.scene import Cell, Scene
from .columns import require_zero
from .notation import LONGEST_WORD, MOST_TERMS, equation_lines, read_equation

EXAMPLES = (
    *("SEND+MORE=MONEY", "TWO+TWO=FOUR", "CROSS+ROADS=DANGER", "DONALD+GERALD=ROBERT"),
    *("EAT+THAT=APPLE", "BASE+BALL=GAMES", "COCA+COLA=OASIS", "NO+GUN+NO=HUNT", "HERE+SHE=COMES"),
    *("FORTY+TEN+TEN=SIXTY", "SATURN+URANUS=PLANETS"),
)
MOST_MULTIPLIED = 100
"""Of the letters in all the words that are factors."""


class Cryptarithm(ConstraintPuzzle):
    """Make the sum come true.

    Each letter stands for a different digit, and no number starts with 0. Choose a letter and
    type its digit.
    """

    title = "Cryptarithm"

    def __init__(
        self, sum: Annotated[str, "words joined by +, -, * and =", EXAMPLES] = EXAMPLES[0]
    ) -> None:
        self.text = read_equation(sum)
        self.terms: list[tuple[str, str]] = re.findall(r"([=+*-]?)(\w+)", self.text)
        require_between("the number of words", len(self.terms), 2, MOST_TERMS)
        require_between(
            "a word's length", max(len(word) for _, word in self.terms), 1, LONGEST_WORD
        )
        self.signed = [
            (-side if mark == "-" else side, product.split("*"))
            for side, text in zip((1, -1), self.text.split("="), strict=True)
            for mark, product in re.findall(r"([+-]?)([\w*]+)", text)
        ]
        """The factors of each product, with the signs under which the products add up to 0."""
        factors = "".join(word for _, words in self.signed if words[1:] for word in words)
        require_between("the number of letters in products", len(factors), 0, MOST_MULTIPLIED)
        self.letters = [*dict.fromkeys(filter(str.isalpha, self.text))]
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
        numbers = {word: [digits[letter] for letter in reversed(word)] for _, word in self.terms}
        require_zero(model, [(sign, [numbers[w] for w in words]) for sign, words in self.signed])
        return model

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        return following([{"sum": example} for example in EXAMPLES], options)

    def flaw(self) -> str:
        count = len(self.letters)
        return f"{count} letters cannot all be different digits" if count > 10 else super().flaw()

    def faults(self, values: Values) -> Iterator[Fault]:
        for index, (letter, digit) in enumerate(zip(self.letters, values, strict=True)):
            if digit is not None and (first := values.index(digit)) < index:
                yield Fault((first, index), f"{self.letters[first]} and {letter} are both {digit}")
            if digit == 0 and letter in self.leaders:
                yield Fault((index,), f"{letter} starts a number, so it is not 0")
        if None not in values and self._difference(values):
            yield Fault((), f"{self._written(self.text, values)} is not true")

    def _difference(self, values: Values) -> int:
        """The left side less the right."""
        return sum(
            sign * math.prod(int(self._written(word, values)) for word in words)
            for sign, words in self.signed
        )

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

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """An X was always a letter, as it is today among capitals beside a plus."""

        def as_sum(text: str) -> str:
            text = re.sub(r"\s", "", text).upper()
            return text if {*"+-"} & {*text} or "X" not in text else text.replace("=", "+0=", 1)

        options = {k: as_sum(v) if k.lower() == "sum" else v for k, v in saved.options.items()}
        if saved.position is None:
            return saved._replace(options=options)
        equation, colon, entries = saved.position.partition(":")
        return Written(options, None, as_sum(equation) + colon + entries)

    def split(self, text: str, source: str) -> Iterator[Sequence[Line]]:
        return ([line] for line in equation_lines(text, source))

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
