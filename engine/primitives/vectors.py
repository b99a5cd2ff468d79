"""Vectors of 64 floats, and scratch arrays.

In Python a vector is a NumPy array. Compiled, it lies in the processor's vector registers, and `+`
and `*` work on many floats at once. Both forms round alike, so they give the very same numbers.
"""

from typing import Any, TypeAlias

import numpy

from .memory import compiled_as, primitive, singles

LANES = 64
LEAK = 1 / 64
"""The slope of a leaky ReLU below zero."""

Vector: TypeAlias = Any


def aligned(numbers: Any) -> numpy.ndarray:
    """A flat copy in 32-bit floats, which starts on a cache line."""
    array = numpy.asarray(singles(max(1, numpy.size(numbers))))[: numpy.size(numbers)]
    array[:] = numpy.ravel(numbers)
    return array


@primitive
def scratch_words(count: int) -> Any:
    """Room for a constant count of whole numbers, until the caller returns. It is not cleared."""
    return [0] * count


@primitive
def scratch_floats(count: int) -> Any:
    """Likewise for 32-bit floats."""
    return numpy.empty(count, numpy.float32)


@primitive
def load(floats: Any, first: int) -> Vector:
    return floats[first : first + LANES].copy()


@primitive
def store(floats: Any, first: int, vector: Vector) -> None:
    floats[first : first + LANES] = vector


@primitive
def broadcast(number: float) -> Vector:
    return numpy.full(LANES, number, numpy.float32)


@primitive
def slopes(vector: Vector) -> Vector:
    """The derivative of the leaky ReLU. The function itself is `slopes(x) * x`."""
    return numpy.where(vector > 0, numpy.float32(1), numpy.float32(LEAK))


@primitive
def total(vector: Vector) -> float:
    """The sum of the lanes, by adding one half to the other until one lane is left."""
    while len(vector) > 1:
        vector = vector[: len(vector) // 2] + vector[len(vector) // 2 :]
    return float(vector[0])


def _sum_rows(matrix: Any, width: int, rows: Any, amounts: Any, count: int, sums: Any) -> None:
    for lane in range(0, width, LANES):
        vector = broadcast(0.0)
        for place in range(count):
            vector = vector + broadcast(amounts[place]) * load(matrix, rows[place] * width + lane)
        store(sums, lane, vector)


def _add_to_rows(matrix: Any, width: int, rows: Any, amounts: Any, count: int, change: Any) -> None:
    for lane in range(0, width, LANES):
        vector = load(change, lane)
        for place in range(count):
            first = rows[place] * width + lane
            store(matrix, first, load(matrix, first) + broadcast(amounts[place]) * vector)


@compiled_as(_sum_rows)
def sum_rows(matrix: Any, width: int, rows: Any, amounts: Any, count: int, sums: Any) -> None:
    """The product of a sparse vector and a flat matrix: the sum of some rows, each by an amount."""
    sums[:width] = (matrix.reshape(-1, width)[rows[:count]] * amounts[:count, None]).sum(axis=0)


@compiled_as(_add_to_rows)
def add_to_rows(matrix: Any, width: int, rows: Any, amounts: Any, count: int, change: Any) -> None:
    """Add a change to some rows of a flat matrix, to each by an amount."""
    numpy.add.at(matrix.reshape(-1, width), rows[:count], amounts[:count, None] * change[:width])
