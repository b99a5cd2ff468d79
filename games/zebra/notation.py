"""A zebra puzzle as a file: a line for each category, then a line for each clue.

pet: dog, fox, zebra        Spaniard = dog         green right of ivory
                            milk = 3               Kools next to horse
"""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...engine.errors import InputError, located, quote, require_between, unknown
from ...engine.files.fields import named_cells, notice, pass_over, take_for_title
from ...engine.files.textinput import Line, require_small, split_lines

MOST_HOUSES, MOST_CATEGORIES = 20, 20
MOST_KILOBYTES = 256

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
_TWO_CELLS = re.compile(r"""[^\s,;"][\s"]*[,;\t][\s"]*[^\s,;"]""")
_SIDE = re.compile(r"\b(?:(immediately|directly|somewhere) )?(left of|right of)\b")
_LABEL = re.compile(r"^(?:clue )?\(?[0-9]+[.):] |^clue: |^[-*•] ", re.IGNORECASE)
_HOUSE_COUNT = re.compile(r"(?:houses|size) ?[:=]? ?([0-9]{1,9})|([0-9]{1,9})(?: houses)?", re.I)
POSITIONS = re.compile(r"(house|position|place)s?|(house[ _]?)?(number|no\.?)", re.IGNORECASE)
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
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


def riddle_lines(text: str, source: str) -> list[Line]:
    require_small(text, source, MOST_KILOBYTES, "a zebra puzzle")
    return split_lines(text, source)


def read_riddle(lines: Sequence[Line]) -> Riddle:
    categories, items = dict[str, list[str]](), dict[str, str]()
    lists, clues, counts = list[Line](), list[Line](), list[tuple[Line, int]]()
    for line in lines:
        if count := _HOUSE_COUNT.fullmatch(_words(line.text)):
            counts.append((line, int(count[1] or count[2])))
        elif _words(line.text).endswith("?"):
            pass_over([line], "a question is no clue")
        elif is_category(line.text):
            lists.append(line)
            with located(line.place):
                _add_category(categories, items, *named_cells(line.text))
        else:
            clues.append(line)
    if not categories:
        raise InputError(f"{lines[0].source} needs a category, such as 'pet: dog, fox, zebra'")
    houses = len(items) // len(categories)
    for line, count in counts:
        if count != houses:
            notice(line, f"{count} houses were declared, and each category has {houses} items")
    _notice_odd_categories(lists)
    hints, names = [*_house_numbers(categories)], _Names(categories, items, houses)
    used = list[Line]()
    for line in clues:
        try:
            with located(line.place):
                hints.append(_hint(_tidy(line.text), names))
            used.append(line)
        except InputError:
            if line not in lines[:3] or line.number > lists[0].number or "=" in line.text:
                raise
            take_for_title(line)
    _require_clear_sides(used)
    return Riddle(categories, hints)


def is_category(text: str) -> bool:
    if ":" in text:
        return not (_LABEL.match(_words(text)) and _CLUE.fullmatch(_tidy(text)))
    return not _CLUE.fullmatch(_tidy(text)) and bool(_TWO_CELLS.search(text))


def _notice_odd_categories(lines: Sequence[Line]) -> None:
    """A title or a clue may happen to have as many words as there are houses."""
    styles = [(":" in line.text, bool(_TWO_CELLS.search(line.text))) for line in lines]
    for line, style in zip(lines, styles, strict=True):
        if style != max(styles):
            notice(line, f"{quote(line.text.strip())} is taken for a category")


def _house_numbers(categories: dict[str, list[str]]) -> Iterator[Hint]:
    """In a category such as `house: 1, 2, 3`, each item is the house that it names."""
    for name, members in categories.items():
        numbers = [_house_number(member) for member in members]
        if POSITIONS.fullmatch(name) and {*numbers} == {*range(1, len(members) + 1)}:
            for member, number in zip(members, numbers, strict=True):
                yield Hint(f"{member} = house {number}", operator.eq, member, number or 0)


def _house_number(word: str) -> int | None:
    if found := re.fullmatch("(?:house )?([0-9]{1,9})(?:st|nd|rd|th)?", word := word.lower()):
        return int(found[1])
    return _ORDINALS.index(word) + 1 if word in _ORDINALS else None


def _require_clear_sides(clues: Sequence[Line]) -> None:
    """Someone who writes both "directly left of" and "left of" may mean two things by them."""
    sides = [
        (found[1] or "", found[2], line)
        for line in clues
        if (found := _SIDE.search(_words(line.text).lower()))
    ]
    adverbs = {adverb for adverb, _, _ in sides}
    for adverb, side, line in sides:
        if not adverb and adverbs - {""} and "somewhere" not in adverbs:
            raise InputError(
                f"{line.place}: {side!r} may mean next door, as other clues say outright, or any "
                f"distance; write 'directly {side}' or 'somewhere {side}'"
            )


def _words(text: str) -> str:
    return " ".join(re.findall(r'[^\s,;"]+', text))


def _tidy(text: str) -> str:
    text = _FILLER.sub("", _LABEL.sub("", _words(text)))
    return re.sub("≠|<>", "!=", text).replace("==", "=").rstrip(".")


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


class _Names:
    """What a clue may call an item or a house."""

    def __init__(
        self, categories: dict[str, list[str]], items: dict[str, str], houses: int
    ) -> None:
        self.items, self.houses = items, houses
        self.kinds = {item: name for name, members in categories.items() for item in members}
        self.in_full = {_folded(f"{name} {item}"): item for item, name in self.kinds.items()}
        self.fixed = {hint.first for hint in _house_numbers(categories)}

    def find(self, word: str) -> str | int:
        number = _house_number(word)
        for key in (_folded(word), _folded(word).removeprefix("the ")):
            if item := self.items.get(key):
                if word.isdigit() and 1 <= (number or 0) <= self.houses and item not in self.fixed:
                    raise InputError(
                        f"{word} may be a house or an item; "
                        f"write 'house {word}' or '{self.kinds[item]} {word}'"
                    )
                return item
            if key in self.in_full:
                return self.in_full[key]
        if number is None:
            raise unknown("item", word, self.items.values())
        require_between("a house", number, 1, self.houses)
        return number


def _hint(text: str, names: _Names) -> Hint:
    if not (found := _CLUE.fullmatch(text)):
        raise InputError(f"{quote(text)} is no clue; join two items by: {', '.join(RELATIONS)}")
    return Hint(text, RELATIONS[found[2].casefold()], names.find(found[1]), names.find(found[3]))
