"""The three notations of Rush Hour, told apart by their looks.

A board is 36 characters, on one line or in rows. A card has a name, a size and a line for each
vehicle. A list is like `IHC3,CVA3,BHB4`.
"""

import bisect
import math
import re
import string
from collections.abc import Iterator, Sequence

from ...engine.errors import InputError, located, quote, require_between
from ...engine.files.textinput import Line, paragraphs, without_title
from .rules import MAX_SIZE, MOST_VEHICLES, Lot, Vehicle

SIZE = 6
NAMES = [letter for letter in string.ascii_uppercase if letter != "X"]

_CARD_LINE = re.compile(r"(-?[0-9]{1,9}) (-?[0-9]{1,9}) ([hv]) ([0-9]{1,9})", re.IGNORECASE)
_LISTED = re.compile(r"([ICB])([HV])([A-Z])([0-9]{1,9})", re.IGNORECASE)


def _words(text: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', text)


def _is_row(line: Line) -> bool:
    return bool(re.fullmatch(r"[A-Za-z._-]{3,10}", "".join(_words(line.text))))


def _is_lot(line: Line) -> bool:
    return any(len(word) > 19 or _LISTED.fullmatch(word) for word in _words(line.text))


def _is_on_card(line: Line) -> bool:
    return bool(_CARD_LINE.fullmatch(" ".join(_words(line.text))))


def instances(lines: Sequence[Line]) -> Iterator[Sequence[Line]]:
    if any(map(_is_on_card, lines)):
        card: list[Line] = []
        for line in lines:
            if _words(line.text) != ["."]:
                card.append(line)
            elif card:
                yield card
                card = []
        if card:
            yield card
        return
    if any(map(_is_lot, lines)) or not any(map(_is_row, lines)):
        yield from (
            [line] for line in without_title(lines, r"[^\s,;]{20}|(?i:[ICB][HV][A-Z][0-9])")
        )
        return
    width = len("".join(_words(lines[-1].text)))
    rows = [line for line in lines if _is_row(line) and len("".join(_words(line.text))) == width]
    places = [bisect.bisect(rows, stray) for stray in {*lines} - {*rows}]
    is_tidy = rows and all(place % width == 0 for place in [*places, len(rows)])
    if is_tidy:  # Any other line lies between two boards, as a title does.
        yield from (rows[first : first + width] for first in range(0, len(rows), width))
    else:
        yield from (part[not _is_row(part[0]) and len(part) > 1 :] for part in paragraphs(lines))


def read_lot(lines: Sequence[Line], drives_out: bool) -> Lot:
    if any(map(_is_on_card, lines)):
        return _read_card(lines)
    rows = ["".join(_words(line.text)) for line in lines]
    with located(lines[0].place):
        return parse_lot(lines[0].text if len(lines) == 1 else "/".join(rows), drives_out)


def parse_lot(text: str, drives_out: bool) -> Lot:
    words = _words(text)
    board = max(words, key=len, default="")
    if len(board) < 9 and any(map(_LISTED.fullmatch, words)):
        return _parse_list(words)
    if len(board) < 9:
        board = "".join(words)
    if "/" in board:
        return _parse_rows(board.strip("/").split("/"), drives_out)
    size = math.isqrt(len(board))
    if size * size != len(board) or size < 3:
        raise InputError(
            f"a board has 36 characters, and {quote(board)} has {len(board)}; "
            "or list the vehicles, as in IHC3,CVA3,BHB4"
        )
    return _parse_rows([board[first : first + size] for first in range(0, len(board), size)], False)


def _parse_rows(rows: list[str], drives_out: bool) -> Lot:
    """Where the target drives out, its row may run on past the edge."""
    size, cells = len(rows), dict[str, list[tuple[int, int]]]()
    require_between("the size of the lot", size, 3, MAX_SIZE)
    free = _free_marks("".join(rows))
    for row, text in enumerate(rows):
        if len(text) < size or text[size:].strip(".oAa" * drives_out):
            raise InputError(f"row {row + 1} has {len(text)} cells, but there are {size} rows")
        for column, letter in enumerate(text):
            if letter not in string.ascii_letters + "._-":
                raise InputError(f"{letter!r} is no vehicle (a letter), free cell (o or .) or x")
            cells.setdefault("." if letter in free else letter.upper(), []).append((column, row))
    middle = (size - 1) // 2
    is_free_of_a = all(row != middle for _, row in cells.get("A", ()))
    if (
        [row for _, row in cells.get("X", ())] == [middle] * 2
        and rows[middle].count("XX") == 1
        and is_free_of_a
    ):
        # Many books call the target X.
        spare = next((name for name in NAMES[1:] if name not in cells), "Z")
        cells |= {spare: cells["A"]} if "A" in cells else {}
        cells["A"] = cells.pop("X")
    if "A" not in cells:
        raise InputError("there is no target; write it as AA")
    vehicles = []
    for name in sorted(cells.keys() & NAMES):
        (column, row), length = cells[name][0], len(cells[name])
        vehicle = Vehicle(name, column, row, cells[name][-1][1] == row, length)
        if length < 2 or vehicle.cells != cells[name]:
            raise InputError(f"vehicle {name} is not one straight piece of two cells or more")
        vehicles.append(vehicle)
    _require_lot(vehicles)
    if vehicles[0].column > size:
        raise InputError("the target is further out than it can drive")
    return Lot(size, vehicles, cells.get("X", ()))


def _free_marks(board: str) -> str:
    """The letter O is a vehicle only where something else marks the free cells."""
    if {*board} & {*"._-"}:
        return "._-" + "o" * (board != board.lower() or board.count("o") > 3)
    return "o" if "o" in board else "O"


def _parse_list(words: list[str]) -> Lot:
    vehicles: list[Vehicle] = []
    for word in sorted(map(str.upper, words), key=lambda word: word[0] != "I"):
        if not (found := _LISTED.fullmatch(word)):
            raise InputError(f"{quote(word)} is no vehicle: write I, C or B, H or V, and a cell")
        if (found[1] == "I") == bool(vehicles):
            raise InputError("there must be one target, of kind I, and no more")
        column, row = int(found[4]) - 1, string.ascii_uppercase.index(found[3])
        _add(vehicles, Vehicle(word, column, row, found[2] == "H", 2 + (found[1] == "B")), SIZE)
    return _lettered(SIZE, vehicles)


def _read_card(lines: Sequence[Line]) -> Lot:
    size, vehicles = SIZE, list[Vehicle]()
    for line in lines:
        text = " ".join(_words(line.text))
        with located(line.place):
            if found := _CARD_LINE.fullmatch(text):
                column, row, length = int(found[1]), int(found[2]), int(found[4])
                require_between("a vehicle's length", length, 2, size)
                _add(vehicles, Vehicle(quote(text), column, row, found[3] in "hH", length), size)
            elif vehicles or re.match(r"[0-9]+ \S+ ", text):
                raise InputError(f"{quote(text)} is not like '1 2 h 2'; a card ends with a '.'")
            elif re.fullmatch("[0-9]{1,9}", text) and _is_on_card(lines[lines.index(line) + 1]):
                require_between("the size of the lot", size := int(text), 3, MAX_SIZE)
    return _lettered(size, vehicles)


def _add(vehicles: list[Vehicle], vehicle: Vehicle, size: int) -> None:
    if not all(0 <= column < size and 0 <= row < size for column, row in vehicle.cells):
        raise InputError(f"the vehicle {vehicle.name} sticks out of the {size}x{size} lot")
    for other in vehicles:
        if {*other.cells} & {*vehicle.cells}:
            raise InputError(f"the vehicles {other.name} and {vehicle.name} overlap")
    vehicles.append(vehicle)
    _require_lot(vehicles)


def _require_lot(vehicles: list[Vehicle]) -> None:
    require_between("the number of vehicles", len(vehicles), 1, MOST_VEHICLES)
    if not vehicles[0].is_across:
        raise InputError("the target must lie along its row, to leave by the right")


def _lettered(size: int, vehicles: list[Vehicle]) -> Lot:
    return Lot(size, [v._replace(name=name) for v, name in zip(vehicles, NAMES, strict=False)])


def format_lot(lot: Lot) -> str:
    letters = dict.fromkeys(lot.walls, "x") | {c: v.name for v in lot.vehicles for c in v.cells}
    target, rows = lot.vehicles[0], range(lot.size)
    widths = [max(lot.size, (target.column + target.length) * (row == target.row)) for row in rows]
    lines = ["".join(letters.get((c, row), "o") for c in range(widths[row])) for row in rows]
    return ("/" if max(widths) > lot.size else "").join(lines)
