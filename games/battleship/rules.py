"""Battleship sudoku: its rules, and its model.

Two neighbours are *linked* if they differ by 1. The ships are exactly the groups of linked cells.
"""

import collections
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.csp.model import Model
from ...engine.csp.puzzle import Fault, Values
from ..sudoku.notation import FROM_ONE
from ..sudoku.rules import cell_name, grid_of

SIZE = 9
CELLS = range(SIZE * SIZE)
EDGES = [(c, c + 1) for c in CELLS if c % SIZE < SIZE - 1] + [(c, c + SIZE) for c in CELLS[:-SIZE]]
SHIP, WATER, UNKNOWN = "ybw"


class Chart(NamedTuple):
    fleet: Sequence[int]
    colours: str
    digits: tuple[int | None, ...]


def ships(values: Values) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for a, b in EDGES:
        if values[a] and values[b] and abs(values[a] - values[b]) == 1:
            merged = sorted({*groups.get(a, [a]), *groups.get(b, [b])})
            groups |= dict.fromkeys(merged, merged)
    return [group for cell, group in groups.items() if cell == group[0]]


def faults(chart: Chart, values: Values) -> Iterator[Fault]:
    yield from grid_of(SIZE).clashes(values, FROM_ONE)
    found = ships(values)
    ship_at = {cell: number for number, ship in enumerate(found) for cell in ship}
    for ship in found:
        name = f"the ship at {cell_name(ship[0], SIZE)}"
        if len({cell // SIZE for cell in ship}) > 1 < len({cell % SIZE for cell in ship}):
            yield Fault(ship, f"{name} is not straight")
        elif len(ship) > max(chart.fleet, default=0):
            yield Fault(ship, f"{name} is too long")
        elif any(chart.colours[cell] == WATER for cell in ship):
            yield Fault(ship, f"{name} lies on open water")
    for a, b in EDGES:
        if a in ship_at and b in ship_at and ship_at[a] != ship_at[b]:
            yield Fault((a, b), f"two ships touch at {cell_name(a, SIZE)}")
    if None not in values:
        for cell in CELLS:
            if chart.colours[cell] == SHIP and cell not in ship_at:
                yield Fault((cell,), f"{cell_name(cell, SIZE)} is on no ship")
        if sorted(map(len, found)) != sorted(chart.fleet):
            yield Fault((), "the ships are not those of the fleet")


def model_of(chart: Chart) -> Model:
    """A hidden variable says for each way to lay a ship whether one lies there."""
    model = grid_of(SIZE).new_model()
    digits, lengths = model.everything(), collections.Counter(chart.fleet)
    on_cell, on_edge = collections.defaultdict(list), collections.defaultdict(list)
    for length, count in lengths.items():
        berths = [range(c, c + length) for c in CELLS if c % SIZE + length <= SIZE]
        berths += [range(c, c + length * SIZE, SIZE) for c in CELLS if c // SIZE + length <= SIZE]
        taken = model.variables(map(str, berths), range(2), hidden=True)
        model.require(model.total(taken) == count)
        for berth, flag in zip(berths, taken, strict=True):
            for cell in berth:
                on_cell[cell].append(flag)
                if cell != berth[-1]:
                    on_edge[cell, cell + berth.step].append(flag)
    is_ship = model.variables((f"ship {cell}" for cell in CELLS), range(2), hidden=True)
    for cell, colour in enumerate(chart.colours):
        model.require(is_ship[cell] == model.total(on_cell[cell]))
        if colour != UNKNOWN:
            model.require(is_ship[cell] == int(colour == SHIP))
    pairs = [(a, b, int(abs(a - b) == 1)) for a in range(1, 10) for b in range(1, 10) if a != b]
    for a, b in EDGES:
        is_linked = model.variable(f"link {a} {b}", range(2), hidden=True)
        model.table([digits[a], digits[b], is_linked], pairs)
        model.require(is_linked == model.total(on_edge[a, b]))
        model.require(is_ship[a] + is_ship[b] <= 1 + is_linked)
    model.is_determined = True  # The digits fix the links, and the links fix the ships.
    return model
