"""Colouring as a puzzle. Each region's variable is its colour, from 1."""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Self

from ...engine.boards.graphlayout import on_grid, spread_out
from ...engine.csp.model import Model
from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.editions import Edition
from ...engine.errors import InputError, quote, require_between
from ...engine.files.textinput import Line, name_of, read_text
from ...engine.puzzle import Written
from ...engine.scene import SWATCHES, Cell, Link, Scene
from .dimacs import dimacs_lines, format_dimacs, read_dimacs
from .maps import AUSTRALIA, Map, random_map

MOST_COLORS, MOST_SEARCHED, MOST_LAID_OUT = 1000, 150, 400


class Coloring(ConstraintPuzzle):
    """Colour the map so that no neighbours match.

    Regions that share a border are joined by a line. Choose one, and type or click its colour.
    """

    title = "Map colouring"
    editions = (Edition(title, {}, ("map", "colors", "n if map=random", "seed if map=random")),)

    def __init__(
        self,
        map: Annotated[
            str, "a built-in one, or a DIMACS file", ("australia", "random")
        ] = "australia",
        colors: Annotated[str, "how many, or min for as few as will do", (3, 4, 5, "min")] = "4",
        n: Annotated[int, "regions of a random map"] = 20,
        seed: Annotated[int, "of a random map"] = 1,
    ) -> None:
        colors = str(colors).lower()
        if colors != "min" and not (colors.isascii() and colors.isdigit() and len(colors) < 10):
            raise InputError(f"colors must be a number or min, not {quote(colors)}")
        self.colors = None if colors == "min" else int(colors)
        require_between("colors", self.colors, 1, MOST_COLORS)
        self.is_from_file = map.lower() not in ("australia", "random")
        if not self.is_from_file:
            self._set(AUSTRALIA if map.lower() == "australia" else random_map(n, seed))
        elif lines := dimacs_lines(read_text(map), name_of(map)):
            self._set(read_dimacs(lines))
            self.source = format_dimacs(self.map)
        else:
            raise InputError(f"{map} is empty")

    def _set(self, regions: Map) -> Self:
        self.map, self.neighbours = regions, [set[int]() for _ in regions.names]
        for a, b in regions.borders:
            self.neighbours[a].add(b)
            self.neighbours[b].add(a)
        self.methods = ("mac",) if len(regions.names) <= MOST_SEARCHED else ("portfolio",)
        self.model = model = Model(interchangeable=True)
        palette = range(1, 1 + (self.colors or self._greedy_colors()))
        colors = model.variables(regions.names, palette)
        for a, b in regions.borders:
            model.all_different([colors[a], colors[b]])
        if len(clique := self._large_clique()) > 3:  # It follows from the borders, but not soon.
            model.all_different(colors[region] for region in clique)
        if self.colors is None:
            highest = model.variable("highest", palette, hidden=True)
            for color in colors:
                model.require(color <= highest)
            model.minimize(highest)
        return self

    @property
    def in_force(self) -> str:
        most = (
            f"You have {self.colors} colours." if self.colors else "Use as few colours as you can."
        )
        return f"Neighbours are joined by a line. Choose a region, and then its colour. {most}"

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        if options["map"].lower() == "random":
            return super().another(options)
        return {"map": "random", "colors": str(max(4, self.colors)) if self.colors else "min"}

    def grade(self, values: Values) -> tuple[tuple[float, ...], str] | None:
        return None if self.colors else ((len({*values}),), f"{len({*values})} colours")

    def _busiest_first(self, regions: Iterable[int]) -> list[int]:
        return sorted(regions, key=lambda region: (-len(self.neighbours[region]), region))

    def _greedy_colors(self) -> int:
        colors: dict[int, int] = {}
        for region in self._busiest_first(range(len(self.neighbours))):
            taken = {colors.get(other) for other in self.neighbours[region]}
            colors[region] = next(color for color in range(1, len(taken) + 2) if color not in taken)
        return max(colors.values())

    def _large_clique(self) -> list[int]:
        """Regions that all border each other."""
        best: list[int] = []
        for region in self._busiest_first(range(len(self.neighbours)))[:200]:
            clique, others = [region], self.neighbours[region]
            while others:
                clique.append(max(sorted(others), key=lambda r: len(self.neighbours[r] & others)))
                others = others & self.neighbours[clique[-1]]
            best = max(best, clique, key=len)
        return best

    def faults(self, values: Values) -> Iterator[Fault]:
        for a, b in self.map.borders:
            if values[a] is not None and values[a] == values[b]:
                yield Fault((a, b), f"{self.map.names[a]} and {self.map.names[b]} match")

    def solution_cost(self, values: Values) -> int | None:
        return None if self.colors else len({*values})

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        """Only the count of vertices and the edges were read."""
        rows = [re.findall(r'[^\s,;"]+', n.lower()) for n in (saved.instance or "").splitlines()]
        edges = [" ".join(row[:3]) for row in rows if row[:1] == ["e"]]
        sizes = [f"p edge {row[-2]} {len(edges)}" for row in rows if row[:1] == ["p"] and row[1:]]
        return saved._replace(instance="\n".join(sizes + edges) or saved.instance)

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return filter(None, [dimacs_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        return type(self)(colors=str(self.colors or "min"))._set(read_dimacs(lines))

    def portable_options(self) -> dict[str, str]:
        """A saved game has the map of a file as its `source`."""
        return {"map": "australia"} if self.is_from_file else {}

    @functools.cached_property
    def _places(self) -> list[tuple[int, int]]:
        return on_grid(self.map.places or spread_out(len(self.map.names), self.map.borders))

    def scene(self, state: Assignment) -> Scene | None:
        names, values = self.map.names, state.values
        if not self.map.places and len(names) > MOST_LAID_OUT:
            return None
        culprits, cells, gestures = self.culprits(values), [], []
        for region, (name, color) in enumerate(zip(names, values, strict=True)):
            accent = "conflict" if region in culprits else None
            place, corner = self._places[region], self.value_name(color)
            cells.append(
                Cell(f"@{name}", *place, name, accent=accent, swatch=_swatch(color), corner=corner)
            )
            for way in self.keys_for(region, f"@{name}") if len(names) <= MOST_LAID_OUT else []:
                gestures.append(replace(way, swatch=_swatch(self.meaning(way.move)[1])))
        links = [
            Link(
                f"@{names[a]}",
                f"@{names[b]}",
                is_conflict=values[a] is not None and values[a] == values[b],
            )
            for a, b in self.map.borders
        ]
        return Scene(cells, "nodes", (), (), (), self.complaints(values), gestures, links)


def _swatch(color: int | None) -> str | None:
    return SWATCHES[(color - 1) % len(SWATCHES)] if color else None
