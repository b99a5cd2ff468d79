"""Rush Hour as people meet it: options, the built-in set, notation and looks."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Literal, Self

from ...engine.boards.squares import square_name
from ...engine.editions import Edition
from ...engine.errors import IllegalMove, InputError, quote, require_between
from ...engine.files.textinput import Line, shipped_lines
from ...engine.puzzle import Written
from ...engine.scene import SWATCHES, Cell, Gesture, Piece, Preview, Scene
from .boards import format_board
from .notation import instances, parse_lot, read_lot
from .rules import PLACES, Lot, Rules, State, Vehicle

_PAINTS = [swatch for swatch in SWATCHES if swatch not in ("red", "pink", "grey")]


class RushHour(Rules):
    """Clear the way for the red car.

    Vehicles slide along their length. Drag one, or choose it and then the cell to drive it to.
    The red car must reach the exit on the right.
    """

    title = "Rush Hour"
    editions = (Edition(title, {}, ("card", "metric", "exit")),)

    def __init__(
        self,
        card: Annotated[int, "a built-in puzzle, from 1 (easy) to 40 (very hard)"] = 5,
        metric: Annotated[Literal["moves", "steps"], "count slides, or cells"] = "moves",
        exit: Annotated[Literal["edge", "out"], "how far the target must go"] = "edge",
        weight: Annotated[float, "of a blocker in the heuristic; above 1 is not optimal"] = 1,
        target: Annotated[str | None, "in a file, the letter of the car that must leave"] = None,
    ) -> None:
        cards = shipped_lines(__package__, "cards.txt")
        require_between("card", card, 1, len(cards))
        require_between("weight", weight, 0, 10**6)
        self.counts_steps, self.drives_out = metric == "steps", exit == "out"
        self.weight, self.admissible = float(weight), weight <= 1
        self.methods = ("bfs",) if weight == 1 else ("astar",)
        self.target = target
        self.park(parse_lot(cards[card - 1].text.split()[-1], None, False))

    @property
    def in_force(self) -> str:
        end = "leave by the exit" if self.drives_out else "reach the edge"
        count = "Each cell driven counts" if self.counts_steps else "A slide of any length counts"
        return (
            "Vehicles slide along their length. Drag one, or choose it and then the cell to drive "
            f"it to. The red car must {end} on the right. {count} as one move."
        )

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        return {
            "card": str(int(options["card"]) % len(shipped_lines(__package__, "cards.txt")) + 1)
        }

    def _with_lot(self, lot: Lot) -> Self:
        twin = copy.copy(self)
        twin.park(lot)
        return twin

    def pose(self, position: str) -> Self:
        return self._with_lot(parse_lot(position, self.target, self.drives_out))

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """The position tells all, and its target was always A."""
        position = saved.position and f"{saved.position} target=A"
        return saved._replace(instance=None, position=position) if position else saved

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return instances(text, source)

    def read(self, lines: Sequence[Line]) -> Self:
        return self._with_lot(read_lot(lines, self.target, self.drives_out))

    def vehicles(self, state: State) -> list[Vehicle]:
        return [v.at(self.place_of(state, n)) for n, v in enumerate(self.lot.vehicles)]

    def format_position(self, state: State) -> str:
        return format_board(self.lot._replace(vehicles=self.vehicles(state)), bool(self.target))

    def move_name(self, state: State, move: int) -> str:
        """The vehicle and its slide: `B+2` is two cells right or down."""
        vehicle, place = divmod(move, PLACES)
        return f"{self.lot.vehicles[vehicle].name}{place - self.place_of(state, vehicle):+}"

    def refusal(self, state: State, text: str) -> InputError:
        return IllegalMove(f"{quote(text)} is not a free slide (B+2 is two cells right or down)")

    def preview(self, state: State, move: int) -> Preview:
        return Preview(f"Slide {self.move_name(state, move)}")

    def scene(self, state: State) -> Scene:
        size, vehicles = self.lot.size, self.vehicles(state)
        target, pieces = vehicles[0], {}
        for number, vehicle in enumerate(vehicles):
            swatch = _PAINTS[(number - 1) % len(_PAINTS)] if number else "red"
            shape = (vehicle.length, 1) if vehicle.is_across else (1, vehicle.length)
            pieces[vehicle.column, vehicle.row] = Piece(0, vehicle.name, swatch, *shape)
        exit_cells = target.at(size).cells if self.drives_out else [(size, target.row)]
        places = [(column, row) for row in range(size) for column in range(size)]

        def cell(place: tuple[int, int]) -> Cell:
            accent = (
                "closed" if place in self.lot.walls else "goal" if place in exit_cells else None
            )
            label = "→" if place == exit_cells[-1] else ""
            return Cell(square_name(*place), *place, label, None, pieces.get(place), accent)

        gestures = []
        for move in self.moves(state):
            vehicle = vehicles[move // PLACES]
            ends = vehicle.at(move % PLACES).cells
            lead = square_name(*ends[-1 if move % PLACES > vehicle.place else 0])
            gestures += [Gesture(move, (square_name(*held), lead)) for held in vehicle.cells]
        return Scene([*map(cell, dict.fromkeys(places + exit_cells))], gestures=gestures)
