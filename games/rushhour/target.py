"""Which vehicle must get out: the one that is named, or else the one on the exit row."""

import string
from collections.abc import Callable, Sequence

from ...engine.errors import InputError, require_between, unknown
from .rules import MOST_VEHICLES, Lot, Vehicle

USUAL_TARGETS = "XAR"
NAMES = [letter for letter in string.ascii_uppercase if letter != "X"]

Notice = Callable[[str], None]


def exit_row(size: int) -> int:
    """The third of six."""
    return (size - 1) // 2


def lot_of(
    size: int,
    vehicles: Sequence[Vehicle],
    walls: Sequence[tuple[int, int]],
    target: str | None,
    notice: Notice,
) -> Lot:
    """The lot with its target first, and a letter for each vehicle."""
    require_between("the number of vehicles", len(vehicles), 1, MOST_VEHICLES)
    first = _named(vehicles, target) if target else _on_exit_row(vehicles, size, notice)
    if not first.is_across:
        raise InputError(f"the target, {first.name}, must lie along its row, to leave by the right")
    if first.column > size:
        raise InputError("the target is further out than it can drive")
    ordered = [first, *sorted((v for v in vehicles if v is not first), key=lambda v: v.name)]
    return Lot(size, _lettered(ordered, notice), walls)


def _named(vehicles: Sequence[Vehicle], name: str) -> Vehicle:
    for wanted in (name, name.upper()):
        for vehicle in vehicles:
            if vehicle.name == wanted:
                return vehicle
    raise unknown("target", name, [vehicle.name for vehicle in vehicles])


def _on_exit_row(vehicles: Sequence[Vehicle], size: int, notice: Notice) -> Vehicle:
    across = {vehicle.name: vehicle for vehicle in vehicles if vehicle.is_across}
    usual = [across[name] for name in USUAL_TARGETS if name in across]
    in_row = sorted((v for v in across.values() if v.row == exit_row(size)), key=lambda v: -v.place)
    if not in_row:
        if len(usual) != 1:
            raise InputError(
                f"there is no target: no car lies along row {exit_row(size) + 1}, where the exit "
                "is. Name one with the option target="
            )
        notice(f"no car lies along row {exit_row(size) + 1}, so {usual[0].name} is the target")
        return usual[0]
    target = next((vehicle for vehicle in usual if vehicle in in_row), in_row[0])
    if "X" in across and target.name not in "XA":
        raise InputError(
            f"the target may be X, by its letter, or {target.name}, which is on the exit row. "
            f"Choose with the option target=X or target={target.name}"
        )
    if len(in_row) > 1:
        names = " and ".join(vehicle.name for vehicle in in_row)
        notice(f"{names} lie along the exit row; the target is {target.name}, unless target= says")
    return target


def _lettered(vehicles: list[Vehicle], notice: Notice) -> list[Vehicle]:
    """A move is written with its vehicle's letter, so a vehicle without one is given one."""
    spare = (name for name in NAMES if all(vehicle.name != name for vehicle in vehicles))
    new = {v.name: next(spare) for v in vehicles if v.name not in [*NAMES, "X"]}
    if new:
        notice(f"vehicles are lettered: {', '.join(f'{a} is {b}' for a, b in new.items())}")
    return [vehicle._replace(name=new.get(vehicle.name, vehicle.name)) for vehicle in vehicles]
