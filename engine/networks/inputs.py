"""From the leaves of a state to a network's inputs.

Nearly all inputs are 0 in any one state, so only the *active* ones are listed: each by its row of
weights, with an amount. A leaf's *field* says how its number is read:

    as digits      one input for each value of each digit. With one bit a digit, that is a bitboard
    as a quantity  one input for each value, or if there are many, shares of the two nearest of
                   some *knots*; and one more for its size
"""

import itertools
from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..primitives.bits import lowest_bit
from ..primitives.leaves import CHUNK_BITS, CHUNK_MASK, child_key
from ..primitives.memory import Constant, Shared, records
from ..primitives.vectors import scratch_words
from .lines import MOST_LINES, MOST_STONES, Lines

BIAS, SPARES = 0, 255
"""The first input is always 1. The next are shared out among leaves that have no field."""
MOST_FROM_FIELDS = 2048
MOST_ACTIVE = MOST_FROM_FIELDS + 2 * CHUNK_BITS + MOST_LINES
LARGEST_SIZE = 4.0
OFF_BOARD, NO_SIDE = -1, -1


class FieldPlan(NamedTuple):
    key: int
    digit_bits: int = 0
    """0 if it is not read as digits."""
    first_cell: int = OFF_BOARD
    """In a bitboard of the board kit, the cell of its lowest bit."""
    side: int = NO_SIDE
    """0 or 1, if its bits are the stones that lines are made of."""
    knots: int = 0
    """0 if it is not read as a quantity."""
    low: float = 0.0
    step: float = 1.0
    """Where the first knot is, and how far apart they are."""
    unit: float = 0.0
    """What makes a size of 1; or 0, if the size is no input."""
    worth: float = 0.0
    """What each 1 of it adds to the utility, if that is simply a sum of fields."""


class Field(Shared):
    key: int
    is_used: bool
    first_digit: int
    first_knot: int
    digit_bits: int
    first_cell: int
    side: int
    knots: int
    low: float
    per_step: float
    per_unit: float
    worth: float


class Inputs:
    cells: Constant[int]

    def __init__(
        self,
        fields: Sequence[FieldPlan],
        lines: Sequence[Sequence[int]],
        symmetries: Sequence[Sequence[int]],
    ) -> None:
        """A symmetry lists the image of each cell. The first leaves them where they are."""
        self.cells, self.symmetries = len(symmetries[0]), len(symmetries)
        self.images = memoryview(array("q", [*itertools.chain(*symmetries), 0]))
        self.last_slot = (4 << len(fields).bit_length()) - 1
        self.slots, end, plane = records(Field, self.last_slot + 1), 1 + SPARES, 0
        for plan in fields:
            field = self.field_for(plan.key)
            field.key, field.is_used, field.worth = plan.key, True, plan.worth
            field.digit_bits, field.first_cell, field.side, field.knots, field.low = plan[1:6]
            field.per_step, field.per_unit = 1 / plan.step, plan.unit and 1 / plan.unit
            if plan.first_cell == 0:  # The later chunks of a bitboard follow, and share its inputs.
                plane, end = end, end + self.cells
            field.first_digit = end if plan.first_cell == OFF_BOARD else plane
            if plan.digit_bits and plan.first_cell == OFF_BOARD:
                end += -(-CHUNK_BITS // plan.digit_bits) * (2**plan.digit_bits - 1)
            field.first_knot, end = end, end + plan.knots + bool(plan.unit)
        self.lines = Lines(lines, self.cells, end)
        self.input_count = self.lines.end

    def field_for(self, key: int) -> Field:
        """A key's slot in the hash table, or else a free one."""
        slot = key & self.last_slot
        while self.slots[slot].key != key and self.slots[slot].is_used:
            slot = slot + 1 & self.last_slot
        return self.slots[slot]

    def encode(
        self, leaves: Any, leaf_count: int, symmetry: int, rows: Any, amounts: Any
    ) -> tuple[int, float]:
        """List the active inputs. Returns their count, and what the fields are worth so far."""
        rows[0], amounts[0] = BIAS, 1.0
        count, worth, stones, stone_count = 1, 0.0, scratch_words(MOST_STONES), 0
        for place in range(1, leaf_count):  # The first tells whose turn it is.
            key, number = leaves[2 * place], leaves[2 * place + 1]
            field = self.field_for(key)
            worth += field.worth * number
            if count >= MOST_FROM_FIELDS:
                continue
            if not field.is_used:
                rows[count], amounts[count] = 1 + child_key(key, number) % SPARES, 1.0
                count += 1
            elif field.first_cell != OFF_BOARD:
                first, count = count, self.add_cells(field, number, symmetry, rows, amounts, count)
                if field.side != NO_SIDE and stone_count + count - first <= MOST_STONES:
                    for active in range(first, count):
                        stones[stone_count] = 2 * (rows[active] - field.first_digit) + field.side
                        stone_count += 1
            else:
                count = add_digits(field, number, rows, amounts, count)
                count = add_quantity(field, number, rows, amounts, count)
        return self.lines.add(stones, stone_count, rows, amounts, count), worth

    def add_cells(
        self, field: Field, bits: int, symmetry: int, rows: Any, amounts: Any, count: int
    ) -> int:
        first, images = field.first_digit, symmetry * self.cells + field.first_cell
        bits &= (1 << min(CHUNK_BITS, self.cells - field.first_cell)) - 1
        while bits:
            rows[count], amounts[count] = first + self.images[images + lowest_bit(bits)], 1.0
            count, bits = count + 1, bits & bits - 1
        return count


def add_digits(field: Field, number: int, rows: Any, amounts: Any, count: int) -> int:
    bits, first = field.digit_bits, field.first_digit
    largest, number = (1 << bits) - 1, number & CHUNK_MASK if bits else 0
    while number:
        rows[count], amounts[count] = first + (number & largest) - 1, 1.0
        count, first, number = count + (number & largest > 0), first + largest, number >> bits
    return count


def add_quantity(field: Field, number: int, rows: Any, amounts: Any, count: int) -> int:
    if field.knots:
        place = max(0.0, min((number - field.low) * field.per_step, field.knots - 1.0))
        knot = int(place)
        rows[count], amounts[count] = field.first_knot + knot, 1.0 - (place - knot)
        rows[count + 1], amounts[count + 1] = field.first_knot + knot + 1, place - knot
        count += 1 + (place > knot)
    if field.per_unit:
        size = max(-LARGEST_SIZE, min(number * field.per_unit, LARGEST_SIZE))
        rows[count], amounts[count] = field.first_knot + field.knots, size
        count += 1
    return count
