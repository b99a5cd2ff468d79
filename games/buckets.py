"""The water-jug puzzle. A move is a source times the number of vessels, plus a target.

The last vessel is the well, which fills and empties any bucket.
"""

import math
import re
import string
from collections.abc import Iterator
from typing import Annotated, NamedTuple

from ..engine.errors import InputError, quote, require_between
from ..engine.primitives.bits import with_item
from ..engine.puzzle import Puzzle
from ..engine.scene import Cell, Scene

MOST_BUCKETS, MAX_SIZE = 8, 10**9
LONGEST_BAR = 16


class State(NamedTuple):
    levels: tuple[int, ...]
    to_move: int = 0


class Buckets(Puzzle[State]):
    """Measure an exact amount of water.

    Fill a bucket, empty one, or pour one into another until it is empty or the other is full.
    One bucket must end up holding the target.
    """

    title = "Buckets"
    methods = ("bfs",)

    def __init__(
        self,
        sizes: Annotated[
            str, "what each bucket holds", ("12/8/3", "5/3", "9/4", "17/11")
        ] = "12/8/3",
        target: Annotated[int, "the amount to measure"] = 1,
    ) -> None:
        self.sizes, self.target = _amounts(str(sizes)), target
        require_between("the number of buckets", len(self.sizes), 1, MOST_BUCKETS)
        for size in self.sizes:
            require_between("each size", size, 1, MAX_SIZE)
        require_between("target", target, 0, MAX_SIZE)
        self.well = len(self.sizes)
        self.start = State((0,) * self.well)
        self.compiled = math.prod(self.sizes) > 20_000  # Fewer states take less than a compile.

    def moves(self, state: State) -> Iterator[int]:
        for source in range(self.well + 1):
            for target in range(self.well + 1):
                if source != target and self.flow(state, source, target):
                    yield source * (self.well + 1) + target

    def flow(self, state: State, source: int, target: int) -> int:
        held = MAX_SIZE if source == self.well else state.levels[source]
        return held if target == self.well else min(held, self.sizes[target] - state.levels[target])

    def play(self, state: State, move: int) -> State:
        source, target = divmod(move, self.well + 1)
        flow, levels = self.flow(state, source, target), state.levels
        if source != self.well:
            levels = with_item(levels, source, levels[source] - flow)
        if target != self.well:
            levels = with_item(levels, target, levels[target] + flow)
        return State(levels, 0)

    def solved(self, state: State) -> bool:
        return self.target in state.levels

    def move_name(self, state: State, move: int) -> str:
        source, target = divmod(move, self.well + 1)
        names = string.ascii_uppercase
        if self.well in (source, target):
            return f"fill-{names[target]}" if source == self.well else f"empty-{names[source]}"
        return f"{names[source]}-to-{names[target]}"

    def format_position(self, state: State) -> str:
        return "/".join(map(str, state.levels))

    def parse_position(self, text: str) -> State:
        levels = _amounts(text)
        if len(levels) != self.well or any(map(int.__gt__, levels, self.sizes)):
            sizes = "/".join(map(str, self.sizes))
            raise InputError(f"{quote(text)} is not an amount for each of the buckets {sizes}")
        return State(levels)

    def scene(self, state: State) -> Scene:
        """Each bucket is a bar, with a cell for each unit if there is room."""
        unit, cells, labels = math.ceil(max(self.sizes) / LONGEST_BAR), [], []
        for row, (level, size) in enumerate(zip(state.levels, self.sizes, strict=True)):
            labels.append(f"{string.ascii_uppercase[row]} {level:>{len(str(size))}}/{size}")
            for column, depth in enumerate(range(0, size, unit)):
                swatch = None if depth >= level else "green" if level == self.target else "blue"
                cells.append(
                    Cell(f"{row} {column}", column, row, "~" * bool(swatch), swatch=swatch)
                )
        return Scene(cells, row_labels=labels, notes=[f"Measure {self.target}."])


def _amounts(text: str) -> tuple[int, ...]:
    words = re.findall(r"[^\s/,;]+", text)
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise InputError(f"{quote(text)} is not a list of whole amounts, such as 12/8/3")
    return tuple(map(int, words))
