"""A magic square: a whole constraint puzzle. Try `plyground solve examples/magic.py --count`."""

from plyground.engine import ConstraintPuzzle, Model


class Magic(ConstraintPuzzle):
    """Use each number once, so that every row, column and diagonal has the same sum."""

    def __init__(self, n: int = 3):
        self.model = model = Model()
        names = [f"r{row + 1}c{column + 1}" for row in range(n) for column in range(n)]
        cells = model.variables(names, range(1, n * n + 1))
        model.all_different(cells)
        rows = [cells[first : first + n] for first in range(0, n * n, n)]
        diagonals = [cells[:: n + 1], cells[n - 1 : -1 : n - 1]]
        for line in [*rows, *zip(*rows, strict=True), *diagonals]:
            model.require(sum(line) == n * (n * n + 1) // 2)
