"""The domains of a search, drawn on the puzzle's own board.

The board's gestures tell where each variable lives. If a value is typed into a cell, the values
that are left become its pencil marks. If each value has a cell of its own, as a queen's square,
the cells of those that are gone are crossed out.
"""

import functools
import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from ...engine.csp.puzzle import Assignment, ConstraintPuzzle
from ...engine.puzzle import Puzzle
from ...engine.scene import Cell, Scene

MOST_VARIABLES, MOST_PENCILLED = 400, 36

Left = Sequence[Collection[Any] | None]
"""By variable: the values that it has left, or None if that is not known."""


class DomainBoard:
    def __init__(self, puzzle: Puzzle[Any]) -> None:
        self.homes: dict[str, list[tuple[int, Any]]] = {}
        """By cell: the variables and values that can be put there."""
        self.puzzle = puzzle if isinstance(puzzle, ConstraintPuzzle) else None
        if self.puzzle and self.puzzle.model.visible > MOST_VARIABLES:
            self.puzzle = None
        blank = self.puzzle and self.puzzle.scene(self.puzzle.afresh().start)
        for gesture in blank.gestures if blank else ():
            assert self.puzzle
            variable, value = self.puzzle.meaning(gesture.move)
            if gesture.cells and value is not None:
                self.homes.setdefault(gesture.cells[-1], []).append((variable, value))
        self._scene = functools.lru_cache(maxsize=64)(self._scene_of)
        self._marked = functools.lru_cache(maxsize=4096)(self._marked_cell)

    def state_of(self, values: Sequence[Any]) -> Assignment | None:
        return Assignment(tuple(values)) if self.puzzle else None

    def scene(self, state: Assignment | None, left: Left, lit: Collection[int]) -> Scene | None:
        """`lit` are the variables that this step is about."""
        if not (state and (scene := self._scene(state))):
            return None
        cells = []
        for cell in scene.cells:
            if homes := self.homes.get(cell.name):
                variable = homes[0][0]
                values = left[variable] if left and state.values[variable] is None else None
                cell = self._marked(cell, scene.look, values, variable in lit)
            cells.append(cell)
        return replace(scene, cells=cells, gestures=())

    def _scene_of(self, state: Assignment) -> Scene | None:
        return self.puzzle and self.puzzle.scene(state)

    def _marked_cell(self, cell: Cell, look: str, left: Any, is_lit: bool) -> Cell:
        homes, accent = self.homes[cell.name], cell.accent or ("watched" if is_lit else None)
        if left is None and len(homes) == 1 and not cell.piece:
            return cell
        if left is None or not self.puzzle:
            return replace(cell, accent=accent, pencil="")
        if len(homes) == 1:
            return replace(cell, accent=accent if homes[0][1] in left else "closed")
        names = [self.puzzle.value_name(value) if value in left else "" for _, value in homes]
        cell = replace(cell, accent=accent if left else "conflict")
        if look == "tiles" and len(names) <= MOST_PENCILLED and max(map(len, names)) < 2:
            size = math.ceil(math.sqrt(len(names))) ** 2
            return replace(cell, pencil="".join(name or " " for name in names).ljust(size))
        kept = [name for name in names if name]
        text = "{" + (" ".join(kept) if len(" ".join(kept)) < 20 else f"{len(kept)} left") + "}"
        return replace(cell, corner=text) if look == "nodes" else replace(cell, label=text)
