"""The rules of Rush Hour. A move is a vehicle's number times 8, plus its new place.

A vehicle keeps to its *lane*, a row or a column. Its *place* is how far along the lane its first
cell is. Vehicle 0 is the target. A state packs the places into one number, three bits each.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.puzzle import Puzzle

PLACES = 8
MAX_SIZE, MOST_VEHICLES = 7, 21


class Vehicle(NamedTuple):
    name: str
    column: int
    row: int
    is_across: bool
    length: int

    @property
    def place(self) -> int:
        return self.column if self.is_across else self.row

    def at(self, place: int) -> "Vehicle":
        return self._replace(column=place) if self.is_across else self._replace(row=place)

    @property
    def cells(self) -> list[tuple[int, int]]:
        moved = (self.at(self.place + step) for step in range(self.length))
        return [(vehicle.column, vehicle.row) for vehicle in moved]


class Lot(NamedTuple):
    size: int
    vehicles: Sequence[Vehicle]
    walls: Sequence[tuple[int, int]] = ()


class State(NamedTuple):
    places: int
    taken: int
    """A bit for each cell of the lot, in reading order."""
    to_move: int = 0


class Rules(Puzzle[State]):
    compiled = reversible = True
    counts_steps: bool
    drives_out: bool
    weight: float

    def park(self, lot: Lot) -> None:
        self.lot, size, vehicles = lot, lot.size, lot.vehicles
        self.count = len(vehicles)
        self.exit = size if self.drives_out else size - vehicles[0].length
        """The place that the target must reach."""
        self.last_places = (self.exit, *(size - vehicle.length for vehicle in vehicles[1:]))
        self.covers = tuple(self._covers(v, place) for v in vehicles for place in range(PLACES))
        """By move: the cells that the vehicle then stands on."""
        self.exit_row = (2**size - 1) << (size * vehicles[0].row)
        self.start = State(
            sum(vehicle.place << 3 * number for number, vehicle in enumerate(vehicles)),
            sum(self._covers(vehicle, vehicle.place) for vehicle in vehicles)
            + sum(1 << (row * size + column) for column, row in lot.walls),
        )

    def _covers(self, vehicle: Vehicle, place: int) -> int:
        size = self.lot.size
        first, step = (vehicle.row * size, 1) if vehicle.is_across else (vehicle.column, size)
        return sum(1 << (first + step * n) for n in range(place, min(size, place + vehicle.length)))

    def place_of(self, state: State, vehicle: int) -> int:
        return state.places >> (3 * vehicle) & 7

    def moves(self, state: State) -> Iterator[int]:
        reach = 1 if self.counts_steps else PLACES
        for vehicle in range(self.count):
            first = vehicle * PLACES
            here = first + self.place_of(state, vehicle)
            others = state.taken ^ self.covers[here]
            move, last = here + 1, min(here + reach, first + self.last_places[vehicle])
            while move <= last and not self.covers[move] & others:
                yield move
                move += 1
            move, last = here - 1, max(here - reach, first)
            while move >= last and not self.covers[move] & others:
                yield move
                move -= 1

    def play(self, state: State, move: int) -> State:
        vehicle = move >> 3
        here = vehicle * PLACES + self.place_of(state, vehicle)
        places = state.places ^ (here ^ move) << (3 * vehicle)
        return State(places, state.taken ^ self.covers[here] | self.covers[move], 0)

    def solved(self, state: State) -> bool:
        return self.place_of(state, 0) == self.exit

    def key(self, state: State) -> int:
        return state.places

    def heuristic(self, state: State) -> float:
        """The target's own way, and one move for each vehicle that stands in it."""
        place, blockers = self.place_of(state, 0), 0
        own = self.covers[place]
        ahead = self.exit_row & -own & ~own
        for vehicle in range(1, self.count):
            blockers += self.covers[vehicle * PLACES + self.place_of(state, vehicle)] & ahead != 0
        distance = self.exit - place
        return (distance if self.counts_steps else min(distance, 1)) + self.weight * blockers
