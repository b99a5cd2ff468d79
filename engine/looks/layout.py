"""Which way up a board goes and how it looks, from how its pieces behave."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from ..scene import Look
from .evidence import Grid, Place, Step, cells_of, changes
from .symbols import Symbols, name_of

ARROWS = {"left": (0, -1), "right": (0, 1), "up": (-1, 0), "down": (1, 0)}
_HEX_NEIGHBOURS = ((-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0))


class Orientation(NamedTuple):
    is_transposed: bool = False
    is_mirrored: bool = False
    is_upside_down: bool = False

    def __call__(self, grid: Grid) -> Grid:
        rows = tuple(zip(*grid, strict=True)) if self.is_transposed else grid
        rows = tuple(row[::-1] for row in rows) if self.is_mirrored else rows
        return rows[::-1] if self.is_upside_down else rows


ORIENTATIONS = [Orientation(*flags) for flags in product((False, True), repeat=3)]


class Sample(NamedTuple):
    """The evidence, read as grids."""

    played: Sequence[Step]
    openings: Sequence[Step]
    named: Sequence[Step]
    endings: Sequence[Step]
    """The last move of each game that was finished."""


class Layout(NamedTuple):
    look: Look
    arrange: Callable[[Grid], Grid] = Orientation()
    block: int = 0


def layout_of(sample: Sample, symbols: Symbols, players: Sequence[str]) -> Layout:
    if not symbols.owners:
        return Layout("tiles", _facing_the_arrows(sample, symbols))
    for arrange in ORIENTATIONS:
        if _falls(sample, symbols, arrange):
            return Layout("discs", arrange)
        if len(players) == 2 and _is_hex(sample, symbols, arrange):
            return Layout("hexes", arrange)
    look = _plain_look(sample, symbols, players)
    if _is_nested(sample):
        return Layout(look, _in_blocks, 3)
    return Layout(look, _facing_the_arrows(sample, symbols))


def _plain_look(sample: Sample, symbols: Symbols, players: Sequence[str]) -> Look:
    if symbols.counts.keys() - symbols.owners.keys() - {symbols.blank}:
        return "tiles"
    if any(new == symbols.blank for step in sample.openings for _, new in changes(step).values()):
        return "checks"
    names = [name_of(symbol).upper() for seat in range(len(players)) for symbol in symbols.of(seat)]
    is_called_so = [name.upper() for name in players] == ["X", "O"] and len(names) == 2
    if names == ["X", "O"] or is_called_so:
        return "marks"
    is_large = len(sample.played[0].before) >= 7
    return "crossings" if is_large and symbols.at_start == {symbols.blank} else "stones"


def _falls(sample: Sample, symbols: Symbols, arrange: Orientation) -> bool:
    """Whether the first move may be in any column, and no piece ever hangs in the air."""
    start = arrange(sample.played[0].before)
    firsts = [changes(Step(start, arrange(step.after), 0)) for step in sample.openings]
    if sorted([*cells] for cells in firsts) != [
        [(len(start) - 1, c)] for c in range(len(start[0]))
    ]:
        return False
    return not any(
        above != symbols.blank and below == symbols.blank
        for grid in (arrange(step.after) for step in sample.played)
        for row in range(1, len(grid))
        for above, below in zip(grid[row - 1], grid[row], strict=True)
    )


def _is_hex(sample: Sample, symbols: Symbols, arrange: Orientation) -> bool:
    """Whether each game ends just when its last mover joins two sides across hexagons."""

    def joins(grid: Grid, seat: int) -> bool:
        last = len(grid[0] if seat else grid) - 1
        stones = {at for at, symbol in cells_of(grid).items() if symbols.owners.get(symbol) == seat}
        reached = [place for place in stones if place[seat] == 0]
        for row, column in reached:
            beside = {(row + down, column + across) for down, across in _HEX_NEIGHBOURS}
            reached += beside & stones
            stones -= beside
        return any(place[seat] == last for place in reached)

    return (
        bool(sample.endings)
        and symbols.at_start == {symbols.blank}
        and all(
            joins(arrange(step.after), step.mover) and not joins(arrange(step.before), step.mover)
            for step in sample.endings
        )
    )


def _facing_the_arrows(sample: Sample, symbols: Symbols) -> Orientation:
    """The way up in which moves named "left" and so on go that way: for the pieces, or the gap."""
    steps = [step for step in sample.named if step.name.lower() in ARROWS]

    def agreement(arrange: Orientation) -> int:
        total = 0
        for before, after, mover, name in steps:
            down, across = ARROWS[name.lower()]
            moved = changes(Step(arrange(before), arrange(after), mover))
            filled, emptied = (_blanks(moved, side, symbols.blank) for side in (0, 1))
            for (row, column), (from_row, from_column) in zip(filled, emptied, strict=False):
                total += (row - from_row) * down + (column - from_column) * across
        return abs(total)

    best = max(ORIENTATIONS, key=agreement)
    return best if agreement(best) > 2 * agreement(Orientation()) else Orientation()


def _blanks(moved: dict[Place, tuple[Any, Any]], side: int, blank: Any) -> list[Place]:
    return [place for place, pair in moved.items() if pair[side] == blank]


def _is_nested(sample: Sample) -> bool:
    """Whether the rows are nine small boards, and a move's cell tells where the next is made."""
    grid = sample.played[0].before
    if (len(grid), len(grid[0])) != (9, 9):
        return False
    places = [next(iter(changes(step)), (-1, -2)) for step in sample.played]
    sent = sum(places[n][0] == places[n - 1][1] for n in range(1, len(places)))
    return sent > len(places) / 2


def _in_blocks(boards: Grid) -> Grid:
    return tuple(
        tuple(boards[r // 3 * 3 + c // 3][r % 3 * 3 + c % 3] for c in range(9)) for r in range(9)
    )
