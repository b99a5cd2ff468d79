"""A lot as its vehicles: a card, a list such as `IHC3,CVA3`, or a table with named columns."""

import re
import string
from collections.abc import Sequence

from ...engine.errors import InputError, located, quote, require_between
from ...engine.files.grids import cells_of, whole_number
from ...engine.files.textinput import Line
from .rules import MAX_SIZE, MOST_VEHICLES, Lot, Vehicle
from .target import NAMES, Notice, exit_row, lot_of

SIZE = 6

LISTED = re.compile(r"([ICB])([HV])([A-Z])([0-9]{1,9})", re.IGNORECASE)
_CARD_LINE = re.compile(r"(-?[0-9]{1,9}) (-?[0-9]{1,9}) ([hv]) ([0-9]{1,9})", re.IGNORECASE)
_COLUMNS = {
    "name": ("car", "name", "id", "vehicle", "letter", "label"),
    "orientation": ("orientation", "direction", "dir", "axis"),
    "row": ("row", "y"),
    "column": ("col", "column", "x"),
    "length": ("length", "len", "size"),
}


def words_of(text: str) -> list[str]:
    return re.findall(r'[^\s,;"]+', text)


def is_on_card(line: Line) -> bool:
    return bool(_CARD_LINE.fullmatch(" ".join(words_of(line.text))))


def is_table_heading(line: Line) -> bool:
    words = {*re.findall("[a-z]+", line.text.lower())}
    return all(words & {*_COLUMNS[kind]} for kind in ("orientation", "row", "column", "length"))


def read_list(words: list[str]) -> Lot:
    vehicles: list[Vehicle] = []
    for word in sorted(map(str.upper, words), key=lambda word: word[0] != "I"):
        if not (found := LISTED.fullmatch(word)):
            raise InputError(f"{quote(word)} is no vehicle: write I, C or B, H or V, and a cell")
        if (found[1] == "I") == bool(vehicles):
            raise InputError("there must be one target, of kind I, and no more")
        column, row = int(found[4]) - 1, string.ascii_uppercase.index(found[3])
        _add(vehicles, Vehicle(word, column, row, found[2] == "H", 2 + (found[1] == "B")), SIZE)
    return _first_is_target(SIZE, vehicles)


def read_card(lines: Sequence[Line], notice: Notice) -> Lot:
    """A name, the size, and then `column row h|v length` for each vehicle."""
    size, vehicles = SIZE, list[Vehicle]()
    for place, line in enumerate(lines):
        text = " ".join(words_of(line.text))
        with located(line.place):
            if found := _CARD_LINE.fullmatch(text):
                column, row, length = int(found[1]), int(found[2]), int(found[4])
                _add(vehicles, Vehicle(quote(text), column, row, found[3] in "hH", length), size)
            elif vehicles or re.match(r"-?[0-9]+ \S+ |\S+ \S+ [hvHV] ", text):
                raise InputError(f"{quote(text)} is not like '1 2 h 2'; a card ends with a '.'")
            elif re.fullmatch("[0-9]{1,9}", text) and is_on_card(lines[place + 1]):
                require_between("the size of the lot", size := int(text), 3, MAX_SIZE)
            elif place:
                notice(f"{quote(text)}, on line {line.number}, is taken for the card's name")
    with located(lines[0].place):
        lot = _first_is_target(size, vehicles)
    if lot.vehicles[0].row != exit_row(size):
        notice(
            f"the first vehicle is the target, though it is not on row {exit_row(size)} (from 0)"
        )
    return lot


def read_table(lines: Sequence[Line], target: str | None, notice: Notice) -> Lot:
    """Rows and columns count from 0 or from 1: whichever puts the target on the exit row."""
    listed, lots, errors = _table_rows(lines, notice), dict[int, Lot](), list[InputError]()
    for first in (0, 1):
        try:
            vehicles: list[Vehicle] = []
            for line, vehicle in listed:
                with located(line.place):
                    _add(vehicles, _counted_from(first, vehicle), SIZE)
            with located(lines[0].place):
                lots[first] = lot_of(SIZE, vehicles, (), target, lambda _: None)
        except InputError as error:
            errors.append(error)
    if not lots:
        raise errors[0 if any(0 in (v.row, v.column) for _, v in listed) else -1]
    if len(lots) > 1:
        lots = {n: lot for n, lot in lots.items() if lot.vehicles[0].row == exit_row(SIZE)}
    if len(lots) != 1:
        raise InputError(
            f"{lines[0].place}: rows and columns may count from 0 or from 1. The one that puts the "
            "target on the third row is chosen, so name the target with the option target="
        )
    first = next(iter(lots))
    return lot_of(SIZE, [_counted_from(first, v) for _, v in listed], (), target, notice)


def _counted_from(first: int, vehicle: Vehicle) -> Vehicle:
    return vehicle._replace(column=vehicle.column - first, row=vehicle.row - first)


def _table_rows(lines: Sequence[Line], notice: Notice) -> list[tuple[Line, Vehicle]]:
    heading, listed = [cell.lower() for cell in cells_of(lines[0].text)], []
    at = {kind: n for kind, names in _COLUMNS.items() for n, c in enumerate(heading) if c in names}
    if missing := [kind for kind in _COLUMNS if kind not in at and kind != "name"]:
        raise InputError(f"{lines[0].place}: the table needs a column named {missing[0]}")
    if unused := [cell for n, cell in enumerate(heading) if cell and n not in at.values()]:
        notice(f"the column {quote(', '.join(unused))} is not used")
    for number, line in enumerate(lines[1:], start=1):
        with located(line.place):
            cells = cells_of(line.text)
            if len(cells) <= max(at.values()) or any(cells[len(heading) :]):
                raise InputError(f"it has {len(cells)} cells, under {len(heading)} column names")
            way = cells[at["orientation"]].lower()
            if way not in ("h", "v", "horizontal", "vertical"):
                raise InputError(f"{quote(cells[at['orientation']])} is not H or V")
            name = cells[at["name"]].upper() if "name" in at else str(number)
            if not name or any(name == vehicle.name for _, vehicle in listed):
                raise InputError(f"each vehicle needs a name of its own, and this is {quote(name)}")
            column, row, length = (whole_number(cells[at[k]]) for k in ("column", "row", "length"))
            listed.append((line, Vehicle(name, column, row, way[0] == "h", length)))
            require_between("the number of vehicles", number, 1, MOST_VEHICLES)
    return listed


def _add(vehicles: list[Vehicle], vehicle: Vehicle, size: int) -> None:
    require_between("a vehicle's length", vehicle.length, 2, size)
    if not all(0 <= column < size and 0 <= row < size for column, row in vehicle.cells):
        raise InputError(f"the vehicle {vehicle.name} sticks out of the {size}x{size} lot")
    for other in vehicles:
        if {*other.cells} & {*vehicle.cells}:
            raise InputError(f"the vehicles {other.name} and {vehicle.name} overlap")
    vehicles.append(vehicle)
    require_between("the number of vehicles", len(vehicles), 1, MOST_VEHICLES)


def _first_is_target(size: int, vehicles: list[Vehicle]) -> Lot:
    lettered = [v._replace(name=name) for v, name in zip(vehicles, NAMES, strict=False)]
    return lot_of(size, lettered, (), NAMES[0], lambda _: None)
