"""The water-jug puzzle. A move is a source times the number of vessels, plus a target.

The last vessel is the well, which fills and empties any bucket.
"""

import math
import re
import string
from collections.abc import Iterator, Mapping
from typing import Annotated, NamedTuple

from ..engine.editions import following
from ..engine.errors import InputError, quote, require_between
from ..engine.primitives.bits import with_item
from ..engine.puzzle import Puzzle
from ..engine.scene import Cell, Gesture, Preview, Scene
from ..engine.words import capitalised

MOST_BUCKETS, MAX_SIZE = 8, 10**9
SERIES = [
    {"sizes": sizes, "target": str(target)}
    for sizes, target in (
        *(("12/8/3", 1), ("4/3", 2), ("5/3", 4), ("7/5", 6), ("9/4", 6), ("10/7/3", 5)),
        *(("11/6", 8), ("15/10/6", 7), ("13/5", 9), ("17/11", 8)),
    )
]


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

    @property
    def in_force(self) -> str:
        return (
            "Drag from the tap to fill a bucket, from a bucket to the drain to empty it, or from "
            "one bucket to another to pour until the one is empty or the other full. Two clicks do "
            f"the same. One bucket must end up holding exactly {self.target}."
        )

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        return following(SERIES, options)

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

    def preview(self, state: State, move: int) -> Preview:
        action = self.move_name(state, move).replace("-", " ")
        action = f"Pour {action}" if " to " in action else capitalised(action)
        return Preview(f"{action}: {self.format_position(self.play(state, move))}")

    def scene(self, state: State) -> Scene:
        """The well is a tap on the left, and a drain on the right."""
        names, cells = string.ascii_uppercase, [Cell("tap", 0, 0, "tap", size=0)]
        for name, level, size in zip(names, state.levels, self.sizes, strict=False):
            accent, label = "winning" if level == self.target else None, f"{level}/{size}"
            place, share = (len(cells), 0), size / max(self.sizes)
            cells.append(
                Cell(
                    name, *place, label, accent=accent, shade=level / size, corner=name, size=share
                )
            )
        cells.append(Cell("drain", len(cells), 0, "drain", size=0))
        sources, targets = [*names[: self.well], "tap"], [*names[: self.well], "drain"]
        ways = ((move, *divmod(move, self.well + 1)) for move in self.moves(state))
        gestures = [
            Gesture(move, (sources[source], targets[target])) for move, source, target in ways
        ]
        return Scene(cells, "vessels", notes=[f"Measure {self.target}."], gestures=gestures)


def _amounts(text: str) -> tuple[int, ...]:
    words = re.findall(r"[^\s/,;]+", text)
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise InputError(f"{quote(text)} is not a list of whole amounts, such as 12/8/3")
    return tuple(map(int, words))
