"""A state as an array of one fixed shape. It holds the whole state, and is the same for all."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy

from ..boards.boardgame import BoardGame
from ..boards.layout import Layout
from ..compiled.typed.layout import holds_bits
from ..game import Game
from ..primitives.leaves import CHUNK_BITS, leaves_of

LARGEST_COUNT = 2**17
"""A field that has been seen to exceed it is taken for bits, and not for a quantity."""
SPARES = 32


def encoder_for(game: Game[Any], states: Sequence[Any]) -> Callable[[Any], Any]:
    grid, start = getattr(game, "grid", None), game.start
    if isinstance(grid, Layout) and isinstance(start, tuple) and holds_bits(type(start)):
        marks = enumerate(holds_bits(type(start)))
        boards = [
            n for n, is_marked in marks if is_marked or (n < 2 and isinstance(game, BoardGame))
        ]
        is_flat = all(isinstance(field, int) for state in states for field in state)
        if boards and is_flat and not any(s[n] & ~grid.all for s in states for n in boards):
            return Planes(grid, boards, len(start))
    return Features(states)


class Planes:
    """For bitboards on a grid: rows × columns × fields. Any other field fills its whole plane."""

    def __init__(self, grid: Layout, boards: list[int], fields: int) -> None:
        self.boards, self.others = boards, [n for n in range(fields) if n not in boards]
        self.stride = grid.bits
        self.bytes = -(-self.stride * len(boards) // 8)
        self.values = numpy.zeros(8 * self.bytes + len(self.others), numpy.float32)
        """The bits of all the bitboards, and then the other fields."""
        self.sources = numpy.zeros((grid.height, grid.width, fields), numpy.intp)
        for cell, (column, row) in grid.places.items():
            self.sources[row, column, boards] = [n * self.stride + cell for n in range(len(boards))]
        self.sources[:, :, self.others] = range(8 * self.bytes, len(self.values))

    def __call__(self, state: Any) -> Any:
        packed, values, bits = 0, self.values, 8 * self.bytes
        for field in reversed(self.boards):
            packed = packed << self.stride | state[field]
        octets = numpy.frombuffer(packed.to_bytes(self.bytes, "little"), numpy.uint8)
        values[:bits] = numpy.unpackbits(octets, bitorder="little")
        values[bits:] = [state[field] for field in self.others]
        return values.take(self.sources)


class Features:
    """For any state: a vector with a place for each of its leaves, as a network is shown them.

    The leaves that no random game has shown share some spare places at the end.
    """

    def __init__(self, states: Sequence[Any]) -> None:
        largest = defaultdict[int, int](int)
        for state in states:
            for key, number in _leaves(state):
                largest[key] = max(largest[key], abs(number))
        self.places, self.wide, self.size = dict[int, int](), set[int](), 0
        for key in sorted(largest):
            self.wide |= {key} if largest[key] > LARGEST_COUNT else set()
            self.places[key] = self.size
            self.size += CHUNK_BITS if key in self.wide else 1
        self.shifts = numpy.arange(CHUNK_BITS)

    def __call__(self, state: Any) -> Any:
        values = numpy.zeros(self.size + SPARES, numpy.float32)
        for key, number in _leaves(state):
            place = self.places.get(key, self.size + key % SPARES)
            if key in self.wide:
                values[place : place + CHUNK_BITS] = number >> self.shifts & 1
            else:
                values[place] += number
        return values


def _leaves(state: Any) -> list[tuple[int, int]]:
    """`to_move` may be a property, and is then no part of the state's own leaves."""
    return leaves_of((state.to_move + 2, state))
