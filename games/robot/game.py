"""The robot. Each surface's variable is the direction to go from it."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Self

from ...engine.csp.model import Model
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.editions import Edition
from ...engine.errors import InputError, require_between
from ...engine.files.grids import GridReader, numbers_in
from ...engine.files.textinput import Line, require_small, shipped_lines, split_lines
from ...engine.puzzle import Written
from ...engine.scene import Cell, Piece, Scene
from .generator import LAVA, START, TARGET, generate
from .version1 import upgraded

STICKY, STICKY_TIME = 4, 7
MAX_SIDE, MOST_KILOBYTES = 100, 512
STEPS = {"N": (-1, 0), "S": (1, 0), "W": (0, -1), "E": (0, 1)}
ARROWS = {"N": "↑", "S": "↓", "W": "←", "E": "→", None: ""}
SWATCHES = {START: "blue", TARGET: "green", LAVA: "red", STICKY: "brown"}

Place = tuple[int, int]

_READER = GridReader(fits=lambda grid: {"0", "1"} <= {cell[:1] for row in grid for cell in row})


class Robot(ConstraintPuzzle):
    """Plan a way from every start to a target.

    The robot sees only the number under it, so a plan gives each number one direction. It starts
    on any 0 and must reach a 1. A 2 is lava. A step takes 1, but off a sticky 4 it takes 7.
    """

    title = "Robot"
    editions = (Edition(title, {}, ("number", "limit")),)
    methods = ("cpsat", "mac")

    def __init__(
        self,
        limit: Annotated[int | None, "ask only whether this time can be met"] = None,
        number: Annotated[int, "1 is the classic one, and the others are made up"] = 1,
    ) -> None:
        require_between("limit", limit, 0, 10**9)
        self.limit = limit
        require_between("number", number, 1, 10**9)
        made_up = split_lines("\n".join(generate(number)), "its floor") if number > 1 else None
        self._set(made_up or shipped_lines(__package__, "floor.txt"))

    @property
    def in_force(self) -> str:
        aim = "as quick as can be" if self.limit is None else f"within {self.limit}"
        return (
            "The robot sees only the number under it, so a plan gives each number one direction: "
            "open a cell, and choose N, S, W or E. From every blue 0 it must reach a star, and "
            "avoid the red lava. A step takes 1, but off a sticky 4 it takes 7. Make the slowest "
            f"walk {aim}."
        )

    def grade(self, values: Values) -> tuple[tuple[float, ...], str] | None:
        time = self.solution_cost(values)
        return None if time is None else ((time,), f"time {time}")

    def _set(self, lines: Sequence[Line]) -> Self:
        rows = numbers_in(lines, lines[0].source, _READER)
        require_between(f"a side of {lines[0].source}", max(len(rows), len(rows[0])), 1, MAX_SIDE)
        self.floor = {(r, c): n for r, row in enumerate(rows) for c, n in enumerate(row)}
        for surface, name in ((START, "start"), (TARGET, "target")):
            if surface not in self.floor.values():
                raise InputError(f"{lines[0].source} has no {name}; mark one with {surface}")
        self.starts = [place for place, surface in self.floor.items() if surface == START]
        self.surfaces = sorted({*self.floor.values()} - {TARGET, LAVA})
        self.model = self._model()
        self.renew()
        return self

    def _step(self, place: Place, direction: str) -> tuple[Place, int]:
        """Where a step leads, and how long it takes."""
        onward = place[0] + STEPS[direction][0], place[1] + STEPS[direction][1]
        return onward if onward in self.floor else place, STICKY_TIME if self.floor[
            place
        ] == STICKY else 1

    def _model(self) -> Model:
        """A cell that the robot visits has a time left, which is more than that of the next."""
        model = Model()
        plan = dict(
            zip(self.surfaces, model.variables(map(str, self.surfaces), STEPS), strict=True)
        )
        places = [place for place, surface in self.floor.items() if surface in plan]
        longest = sum(self._step(place, "N")[1] for place in places)
        times = range(1 + (longest if self.limit is None else min(longest, self.limit)))
        visits = {p: model.variable(f"visits {p}", range(2), hidden=True) for p in places}
        left = {p: model.variable(f"left {p}", times, hidden=True) for p in places}
        is_visited = {place: visits[place] == 1 for place in places}
        heads = {(surface, way): plan[surface] == way for surface in plan for way in STEPS}
        for place in places:
            for direction in STEPS:
                onward, time = self._step(place, direction)
                goes = [is_visited[place], heads[self.floor[place], direction]]
                if onward == place or self.floor[onward] == LAVA:
                    model.require(False, goes)
                elif self.floor[onward] == TARGET:
                    model.require(left[place] >= time, goes)
                else:
                    model.require(is_visited[onward], goes)
                    model.require(left[place] >= left[onward] + time, goes)
        worst = model.variable("worst", times, hidden=True)
        for start in self.starts:
            model.require(is_visited[start])
            model.require(worst >= left[start])
        if self.limit is None:
            model.minimize(worst)
        return model

    def _walk(self, start: Place, values: Values) -> tuple[list[Place], int, str]:
        """The cells that a plan leads through, as far as it goes; the time; and any mishap."""
        plan, path, time = dict(zip(self.surfaces, values, strict=True)), {start: None}, 0
        place = start
        while direction := plan.get(self.floor[place]):
            place, taken = self._step(place, direction)
            if place in path:
                return [*path], time, "never arrives"
            path[place], time = None, time + taken
        if self.floor[place] == LAVA:
            return [*path][:-1], time, "walks into lava"
        return (
            [*path],
            time,
            f"takes over {self.limit}" * (self.limit is not None and time > self.limit),
        )

    def faults(self, values: Values) -> Iterator[Fault]:
        for row, column in self.starts:
            path, _, mishap = self._walk((row, column), values)
            if mishap:
                surfaces = {self.floor[place] for place in path} & {*self.surfaces}
                yield Fault(
                    [*map(self.surfaces.index, surfaces)], f"r{row + 1}c{column + 1} {mishap}"
                )

    def _worst_time(self, values: Values) -> int:
        return max(self._walk(start, values)[1] for start in self.starts)

    def solution_cost(self, values: Values) -> int | None:
        return self._worst_time(values) if self.limit is None else None

    def details(self, values: Values) -> dict[str, int]:
        return {"worst_time": self._worst_time(values)}

    def describe(self, values: Values) -> list[str]:
        return ["Plan: " + " ".join(f"{n}={way}" for n, way in self.solution(values).items())]

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        return saved._replace(instance=saved.instance and upgraded(saved.instance))

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        require_small(text, source, MOST_KILOBYTES, "a robot's floor")
        return filter(None, [_READER.only_grid(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._set(lines)

    def scene(self, state: Assignment) -> Scene:
        values, cells, gestures = state.values, [], []
        walks = [self._walk(start, values) for start in self.starts]
        trodden = {place for path, _, _ in walks for place in path}
        mishaps = {path[-1] for path, _, mishap in walks if mishap}
        for place, surface in self.floor.items():
            name, label = (
                f"r{place[0] + 1}c{place[1] + 1}",
                {TARGET: "★", LAVA: "×"}.get(surface, ""),
            )
            if surface in self.surfaces:
                label = ARROWS[values[self.surfaces.index(surface)]]
                gestures += self.keys_for(self.surfaces.index(surface), name)
            accent, is_trodden = "conflict" if place in mishaps else None, place in trodden
            swatch, corner = SWATCHES.get(surface), str(surface)
            looks = accent, is_trodden, swatch, is_trodden
            cells.append(Cell(name, place[1], place[0], label, None, None, *looks, corner=corner))
        task = "Give each number a direction, so that every blue start leads to a star."
        progress = f"Worst time so far: {self._worst_time(values)}" if any(values) else task
        notes = [progress, *self.complaints(values)]
        scene = Scene(cells, notes=notes, gestures=gestures)
        paths = [path for path, _, _ in walks]
        return replace(scene, sequel=partial(_walking, scene, paths) if any(values) else None)


def _walking(scene: Scene, paths: list[list[Place]]) -> Iterator[Scene]:
    """A robot sets out from every start at once."""
    for moment in range(max(map(len, paths)) + 1):
        robots = {path[min(moment, len(path) - 1)] for path in paths}
        robot = Piece(0, "R", "orange")
        yield replace(
            scene,
            cells=[
                replace(c, piece=robot) if (c.row, c.column) in robots else c for c in scene.cells
            ],
        )
