"""A zebra puzzle as a file: a line for each category, then a line for each clue.

pet: dog, fox, zebra        Spaniard = dog         green right of ivory
                            milk = 3               Kools next to horse
"""

import operator
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...engine.errors import InputError, located, quote, require_between, unknown
from ...engine.files.fields import named_cells
from ...engine.files.textinput import Line, without_title

MOST_HOUSES, MOST_CATEGORIES = 20, 20

RELATIONS: dict[str, Callable[[int, int], bool]] = {
    "somewhere left of": operator.lt,
    "somewhere right of": operator.gt,
    "left of": lambda a, b: a + 1 == b,
    "right of": lambda a, b: a == b + 1,
    "not next to": lambda a, b: abs(a - b) != 1,
    "next to": lambda a, b: abs(a - b) == 1,
    "!=": operator.ne,
    "is not": operator.ne,
    "=": operator.eq,
    "is": operator.eq,
}
"""By how it is written, a test of two houses."""

_WORDS = "|".join(rf"\b{name}\b" if name[0].isalpha() else name for name in RELATIONS)
_CLUE = re.compile(rf"(.+?)\s*({_WORDS})\s*(.+)", re.IGNORECASE)
_CONTENT = r""":|=|[^\s,;"][\s"]*[,;\t][\s"]*[^\s,;"]"""
_FILLER = re.compile(
    r"\b(is )?(immediately |directly )?(?=somewhere |left of|right of|(not )?next to)", re.I
)


class Hint(NamedTuple):
    text: str
    test: Callable[[int, int], bool]
    first: str | int
    second: str | int
    """An item, or the number of a house."""


class Riddle(NamedTuple):
    categories: dict[str, list[str]]
    hints: list[Hint]


def read_riddle(lines: Sequence[Line]) -> Riddle:
    categories, items, clues = dict[str, list[str]](), dict[str, str](), list[Line]()
    for line in without_title(lines, _CONTENT):
        if ":" not in line.text and (
            _CLUE.fullmatch(_tidy(line.text)) or not re.search("[,;\t]", line.text)
        ):
            clues.append(line)
        else:
            with located(line.place):
                _add_category(categories, items, *named_cells(line.text))
    if not categories:
        raise InputError(f"{lines[0].source} needs a category, such as 'pet: dog, fox, zebra'")
    houses, hints = len(items) // len(categories), []
    for line in clues:
        with located(line.place):
            if not (found := _CLUE.fullmatch(text := _tidy(line.text))):
                raise InputError(
                    f"{quote(text)} is no clue; join two items by: {', '.join(RELATIONS)}"
                )
            first, second = (_item(word, items, houses) for word in (found[1], found[3]))
            hints.append(Hint(text, RELATIONS[found[2].lower()], first, second))
    return Riddle(categories, hints)


def _tidy(text: str) -> str:
    return _FILLER.sub("", " ".join(re.findall(r'[^\s,;"]+', text))).replace("==", "=").rstrip(".")


def _add_category(
    categories: dict[str, list[str]], items: dict[str, str], name: str, members: list[str]
) -> None:
    houses = len(next(iter(categories.values()), members))
    require_between("the number of houses", houses, 2, MOST_HOUSES)
    require_between("the number of categories", len(categories) + 1, 1, MOST_CATEGORIES)
    if len(members) != houses or name in categories:
        raise InputError(
            f"{name} needs a name of its own, and {houses} items as the first category has"
        )
    for member in members:
        if _folded(member) in items:
            raise InputError(f"{quote(member)} is listed twice")
        items[_folded(member)] = member
    categories[name] = members


def _folded(word: str) -> str:
    return re.sub(r"[\s,;_]+", " ", word).casefold()


def _item(word: str, items: dict[str, str], houses: int) -> str | int:
    for key in (_folded(word), _folded(word).removeprefix("the ")):
        if key in items:
            return items[key]
    if found := re.fullmatch("(?:house )?([0-9]{1,9})", word, re.IGNORECASE):
        require_between("a house", int(found[1]), 1, houses)
        return int(found[1])
    raise unknown("item", word, items.values())
