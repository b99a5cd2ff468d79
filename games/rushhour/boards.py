"""A lot as a picture, with a letter or a number for each vehicle."""

import string
from collections.abc import Sequence
from contextlib import suppress

from ...engine.errors import InputError, quote, require_between
from .rules import MAX_SIZE, Lot, Vehicle
from .target import Notice, exit_row, lot_of

FREE_MARKS = "._-·0"
SYMBOLS = string.ascii_letters + string.digits + FREE_MARKS

Place = tuple[int, int]


def read_board(
    rows: Sequence[Sequence[str]], target: str | None, drives_out: bool, notice: Notice
) -> Lot:
    """Where the target drives out, its row may run on past the edge."""
    size, places = len(rows), dict[str, list[Place]]()
    require_between("the size of the lot", size, 3, MAX_SIZE)
    free = {"", *_free_marks([cell for row in rows for cell in row])}
    for row, cells in enumerate(rows):
        if len(cells) < size or (len(cells) > size and not drives_out):
            raise InputError(f"row {row + 1} has {len(cells)} cells, but there are {size} rows")
        for column, cell in enumerate(cells):
            if cell not in free:
                if not (cell.isascii() and cell.isalnum()):
                    raise InputError(
                        f"{quote(cell)} is no vehicle (a letter), free cell (o or .) or wall (x)"
                    )
                places.setdefault(cell, []).append((column, row))
    walls = places.pop(_wall_mark(places, "o" in free, size, target, notice), [])
    vehicles = []
    for name, cells in places.items():
        is_twin = name.islower() and name.upper() in places
        if not (vehicle := _vehicle(name if is_twin else name.upper(), cells)):
            raise InputError(f"vehicle {name} is not one straight piece of two cells or more")
        vehicles.append(vehicle)
    lot = lot_of(size, vehicles, walls, target, notice)
    for column, row in [*walls, *(cell for other in lot.vehicles[1:] for cell in other.cells)]:
        if column >= size:
            raise InputError(f"row {row + 1} runs past the edge, where only the target may be")
    return lot


def _vehicle(name: str, cells: list[Place]) -> Vehicle | None:
    (column, row), length = cells[0], len(cells)
    vehicle = Vehicle(name, column, row, cells[-1][1] == row, length)
    return vehicle if length > 1 and vehicle.cells == cells else None


def _free_marks(cells: list[str]) -> str:
    """The letter O is a vehicle only where something else marks the free cells."""
    if {*cells} & {"", *FREE_MARKS}:
        return FREE_MARKS + "o" * (any(map(str.isupper, cells)) or cells.count("o") > 3)
    return "o" if "o" in cells else "O"


def _wall_mark(
    places: dict[str, list[Place]], o_is_free: bool, size: int, target: str | None, notice: Notice
) -> str:
    """Michael Fogleman's database has x for a wall, and many books have X for the target."""
    mark = "x" if "x" in places else "X"
    piece = _vehicle(mark, places[mark]) if mark in places else None
    if not piece or {"x", "X"} <= places.keys():
        return mark
    if target:
        return "" if target.upper() == "X" or (mark == "X" and o_is_free) else mark
    rivals = [name for name, cells in places.items() if name != mark and _is_at_exit(cells, size)]
    if mark == "x" and any(map(str.isupper, places)):
        return mark if rivals or not _is_at_exit(places[mark], size) else ""
    if not {"A", "a"} & {*rivals} or (mark == "X" and o_is_free):
        return ""
    notice(f"{mark} is taken for a wall, since A is on the exit row; target=X makes it the target")
    return mark


def _is_at_exit(cells: list[Place], size: int) -> bool:
    return len(cells) > 1 and all(row == exit_row(size) for _, row in cells)


def format_board(lot: Lot, always_names_target: bool = False) -> str:
    """The cells in reading order, and then the target's letter, if the cells do not tell it."""
    letters = dict.fromkeys(lot.walls, "x") | {c: v.name for v in lot.vehicles for c in v.cells}
    target, rows = lot.vehicles[0], range(lot.size)
    widths = [max(lot.size, (target.column + target.length) * (row == target.row)) for row in rows]
    lines = ["".join(letters.get((c, row), "o") for c in range(widths[row])) for row in rows]
    board, doubts = ("/" if max(widths) > lot.size else "").join(lines), list[str]()
    with suppress(InputError):
        found = read_board(lines, None, True, doubts.append)
        is_same = found.vehicles[0] == target and len(found.vehicles) == len(lot.vehicles)
        if is_same and not doubts and not always_names_target:
            return board
    return f"{board} target={target.name}"
