"""Pictures for a web page. Those of one game share most of their parts, so each is sent once."""

from collections.abc import Hashable
from typing import Any

from ..scene import Scene
from .svg import drawing_of

MOST_POOLED = 300_000
RUN = 8
"""About how many parts of a picture are pooled together."""

UNPOOL = "function svg(n) { return Array.isArray(pool[n]) ? pool[n].map(svg).join('') : pool[n]; }"
"""JavaScript that turns a place in `pool` back into SVG."""


class Pool:
    """Gives each different part a place in a list."""

    def __init__(self) -> None:
        self._places, self._size, self._fresh = dict[Hashable, int](), 0, list[Any]()

    def place(self, part: Hashable) -> int:
        if part not in self._places:
            if len(self._places) == MOST_POOLED:
                self._places.clear()
            self._places[part], self._size = self._size, self._size + 1
            self._fresh.append(part)
        return self._places[part]

    def picture(self, scene: Scene) -> tuple[str, int]:
        """Its view box, and the place of its SVG."""
        view_box, parts = drawing_of(scene)
        runs: list[list[int]] = [[]]
        for place in map(self.place, parts):
            runs[-1].append(place)
            if place % RUN == 0:  # So one more piece changes only one run.
                runs.append([])
        return view_box, self.place(tuple(self.place(tuple(run)) for run in runs))

    def take(self) -> list[Any]:
        """The parts that have been added since it was last asked."""
        fresh, self._fresh = self._fresh, []
        return fresh
