"""The n queens. Each row has one, and its variable is her column, from 1."""

import collections
import operator
import re
from collections.abc import Iterator, Mapping
from typing import Annotated

from ..engine.boards.squares import counting
from ..engine.csp.model import Model
from ..engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ..engine.errors import InputError, quote, require_between
from ..engine.scene import Cell, Gesture, Piece, Scene

MOST_QUEENS, MOST_DRAWN, MOST_SEARCHED, MOST_OFFERED = 3_000_000, 40, 30, 14


class Queens(ConstraintPuzzle):
    """Place the queens so that none attacks another.

    Click a square to put that row's queen there, and again to take her away. No two may share a
    column or a diagonal.
    """

    title = "Queens"

    def __init__(self, n: Annotated[int, "queens, rows and columns"] = 8) -> None:
        require_between("n", n, 1, MOST_QUEENS)
        self.n, self.model = n, Model()
        queens = self.model.variables([f"q{row}" for row in range(1, n + 1)], range(1, n + 1))
        self.model.all_different(queens)
        self.model.all_different(queens, offsets=range(n))
        self.model.all_different(queens, offsets=range(0, -n, -1))
        self.methods = ("forward",) if n <= MOST_SEARCHED else ("minconflicts", "forward")

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        size = int(options["n"])
        return {"n": str(max(4, size + 1) if size < MOST_OFFERED else 4)}

    def faults(self, values: Values) -> Iterator[Fault]:
        rows = (
            [row for row, column in enumerate(values) if column]
            if None in values
            else range(self.n)
        )
        columns = [values[row] for row in rows] if None in values else values
        rising, falling = [*map(operator.add, columns, rows)], [*map(operator.sub, columns, rows)]
        if len({*columns}) == len({*rising}) == len({*falling}) == len(rows):
            return
        for marks, line in ((columns, "column"), (rising, "diagonal"), (falling, "diagonal")):
            if len({*marks}) < len(marks):
                sharers = collections.defaultdict(list)
                for row, mark in zip(rows, marks, strict=True):
                    sharers[mark].append(row)
                for group in (group for group in sharers.values() if len(group) > 1):
                    yield Fault(group, f"rows {group[0] + 1} and {group[1] + 1} share a {line}")

    def solution(self, values: Values) -> list[int]:
        return [*values]

    def format_position(self, state: Assignment) -> str:
        """Each row's column, or a dot."""
        return " ".join(str(column or ".") for column in state.values)

    def pose(self, position: str) -> "Queens":
        words = re.findall(r'[^\s,;"\[\]]+', position)
        if len(words) == 1 and words[0] not in ("1", ".", "0"):
            raise InputError("a position lists each row's column, or a dot; for a size, use n=")
        for word in words:
            if not re.fullmatch(r"[._-]|[0-9]{1,9}", word) or (
                word.isdigit() and int(word) > len(words)
            ):
                raise InputError(f"{quote(word)} is not a column from 1 to {len(words)}, or a dot")
        values = tuple(int(word) or None if word.isdigit() else None for word in words)
        return (self if len(words) == self.n else Queens(len(words))).starting_at(
            Assignment(values)
        )

    def scene(self, state: Assignment) -> Scene | None:
        if self.n > MOST_DRAWN:
            return None
        culprits, cells, gestures = self.culprits(state.values), [], []
        for row, placed in enumerate(state.values):
            for column in range(self.n):
                is_here, name = placed == column + 1, f"{row + 1} {column + 1}"
                piece = Piece(0, "♛", "red" if row in culprits else "yellow") if is_here else None
                accent = "conflict" if is_here and row in culprits else None
                cells.append(
                    Cell(name, column, row, "", None, piece, accent, (row + column + 1) % 2)
                )
                gestures.append(
                    Gesture(self.move_for(row, None if is_here else column + 1), (name,))
                )
        numbers, rows = counting(self.n), self.model.names
        return Scene(cells, "tiles", numbers, rows, (), self.complaints(state.values), gestures)
