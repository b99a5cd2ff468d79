"""A value network with one hidden layer, like TD-Gammon's (Tesauro, 1995).

    sparse inputs ──W──▶ hidden units (leaky ReLU) ──V──▶ an output for each player ──▶ utility

Outputs are counted from the mover, and a zero-sum game needs only the mover's. Each mover has a
matrix W of their own, unless the rules treat the players alike.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy

from ..primitives.leaves import MOST_LEAVES
from ..primitives.memory import Constant, not_inlined
from ..primitives.vectors import (
    LANES,
    add_to_rows,
    aligned,
    broadcast,
    load,
    scratch_floats,
    scratch_words,
    slopes,
    store,
    sum_rows,
    total,
)
from .inputs import MOST_ACTIVE, FieldPlan, Inputs
from .observer import TURN_BASE, observer_of

MOST_HIDDEN = 512
LEAF_WORDS = 2 * MOST_LEAVES + 2
MARGIN = 0.0005
"""An evaluation stays this share of the range inside it, so that it is never taken for a proof."""


class Design(NamedTuple):
    """All of a network but its weights."""

    extras: Sequence[str]
    fields: Sequence[FieldPlan]
    lines: Sequence[Sequence[int]]
    symmetries: Sequence[Sequence[int]]
    matrices: Sequence[int]
    """The number of the matrix W for chance, and then for each mover."""
    hidden: int
    outputs: int
    low: float
    high: float
    """The range of utilities. Either end may be infinite."""
    scale: float
    """What an output of 1 is worth; or 0, if tanh squashes the outputs into the range."""
    is_worth_relative: bool
    """Whether the fields' worth is that to the mover, and not to the first player."""
    counts_wins: bool
    """Whether a game is only won, drawn or lost."""


class Network:
    width: Constant[int]

    def __init__(self, design: Design) -> None:
        self.design, self.observer = design, observer_of(tuple(design.extras))
        self.inputs = Inputs(design.fields, design.lines, design.symmetries)
        self.width, self.output_count = design.hidden, design.outputs
        self.seat_count = len(design.matrices) - 1
        self.first_rows = tuple(number * self.inputs.input_count for number in design.matrices)
        rows = (1 + max(design.matrices)) * self.inputs.input_count
        self.input_weights = aligned(numpy.zeros(rows * self.width))
        self.output_weights = aligned(numpy.zeros(design.outputs * self.width))
        low, high = float(design.low), float(design.high)
        self.is_squashed, self.is_worth_relative = not design.scale, design.is_worth_relative
        self.middle = (low + high) / 2 if self.is_squashed else 0.0
        self.scale = float(design.scale or (high - low) / 2)
        margin = MARGIN * (high - low if math.isfinite(high - low) else self.scale)
        self.lowest, self.highest = low + margin, high - margin

    def randomise(self, seed: int) -> None:
        """Small random weights, so that hidden units differ. Those of lines can start at 0."""
        rng, inputs = numpy.random.default_rng(seed), self.inputs
        matrices = self.input_weights.reshape(-1, inputs.input_count, self.width)
        matrices[:, : inputs.lines.first] = rng.uniform(-0.1, 0.1, (inputs.lines.first, self.width))
        self.output_weights[:] = rng.uniform(-1, 1, self.output_weights.size) / self.width**0.5

    def evaluate(self, game: Any, state: Any, player: int) -> float:
        leaves = scratch_words(LEAF_WORDS)
        return self.value(leaves, game.write_leaves(state, leaves), player)

    @not_inlined
    def value(self, leaves: Any, leaf_count: int, player: int) -> float:
        """The utility that a player can expect, in the state that has these leaves."""
        rows, amounts = scratch_words(MOST_ACTIVE), scratch_floats(MOST_ACTIVE)
        sums, mover = scratch_floats(MOST_HIDDEN), self.mover_in(leaves)
        count, worth = self.inputs.encode(leaves, leaf_count, 0, rows, amounts)
        sum_rows(self.matrix_of(mover), self.width, rows, amounts, count, sums)
        return self.utility_of(sums, worth, mover, player)

    def mover_in(self, leaves: Any) -> int:
        return max(-1, min(leaves[1] - TURN_BASE, self.seat_count - 1))

    def matrix_of(self, mover: int) -> Any:
        return self.input_weights[self.first_rows[mover + 1] * self.width :]

    def output_of(self, mover: int, player: int) -> tuple[int, float]:
        """Which output is a player's, and its sign."""
        place = player - max(mover, 0)
        place += self.seat_count if place < 0 else 0
        return (place, 1.0) if place < self.output_count else (0, -1.0)

    def output(self, sums: Any, number: int) -> float:
        """From the sums that reach the hidden units."""
        products = broadcast(0.0)
        for lane in range(0, self.width, LANES):
            activations = slopes(load(sums, lane)) * load(sums, lane)
            products = products + activations * load(
                self.output_weights, number * self.width + lane
            )
        return total(products)

    def utility_of(self, sums: Any, worth: float, mover: int, player: int) -> float:
        number, sign = self.output_of(mover, player)
        output = self.output(sums, number)
        if self.is_squashed:
            utility = self.middle + self.scale * (1 - 2 * MARGIN) * math.tanh(output)
        else:
            utility = self.scale * output + (
                worth if self.is_worth_relative or mover < 1 else -worth
            )
        return max(self.lowest, min(sign * utility, self.highest))

    @not_inlined
    def learn(
        self, leaves: Any, leaf_count: int, symmetry: int, targets: Any, rate: float, values: Any
    ) -> None:
        """Move the first players' values towards their targets. `values` gets the old ones."""
        rows, amounts = scratch_words(MOST_ACTIVE), scratch_floats(MOST_ACTIVE)
        sums, mover = scratch_floats(MOST_HIDDEN), self.mover_in(leaves)
        count, worth = self.inputs.encode(leaves, leaf_count, symmetry, rows, amounts)
        matrix, change = self.matrix_of(mover), scratch_floats(MOST_HIDDEN)
        sum_rows(matrix, self.width, rows, amounts, count, sums)
        squares = 0.0
        for place in range(count):
            squares += float(amounts[place]) * float(amounts[place])
        for player in range(self.output_count):
            values[player] = self.utility_of(sums, worth, mover, player)
            number, sign = self.output_of(mover, player)
            error = sign * (max(self.lowest, min(targets[player], self.highest)) - values[player])
            self.backpropagate(sums, squares, number, rate * error / self.scale, change)
            add_to_rows(matrix, self.width, rows, amounts, count, change)

    def backpropagate(
        self, sums: Any, squares: float, number: int, wanted: float, change: Any
    ) -> None:
        """Step along an output's gradient, just so far that the output changes as is wanted.

        This is the *normalised* step (Nagumo and Noda, 1967), with which one rate suits any game.
        It changes V, and leaves in `change` what each active row of W needs.
        """
        first, lengths = number * self.width, broadcast(0.0)
        for lane in range(0, self.width, LANES):
            activations = slopes(load(sums, lane)) * load(sums, lane)
            deltas = slopes(load(sums, lane)) * load(self.output_weights, first + lane)
            lengths = lengths + activations * activations + broadcast(squares) * deltas * deltas
        step = broadcast(wanted / (1.0 + total(lengths)))
        for lane in range(0, self.width, LANES):
            slope, weights = slopes(load(sums, lane)), load(self.output_weights, first + lane)
            store(change, lane, step * slope * weights)
            store(self.output_weights, first + lane, weights + step * slope * load(sums, lane))
