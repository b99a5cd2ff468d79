"""From clicks and keys to moves. The cursor and the selection are no part of the game."""

from ...engine.scene import Cell, Gesture, Scene


class Picker:
    """Each method that takes an action returns the move that it completes, if it does."""

    def __init__(self) -> None:
        self.cursor: str | None = None
        """The name of a cell, or of a move that has a button."""
        self.show(None, {})

    def show(self, scene: Scene | None, legal: dict[str, int]) -> None:
        """Start afresh on a position, with the moves that a person may make in it."""
        self.cells = {cell.name: cell for cell in scene.cells} if scene else {}
        self.legal, moves = legal, {*legal.values()}
        self.gestures = [g for g in scene.gestures if g.move in moves] if scene else []
        moves -= {gesture.move for gesture in self.gestures}
        left = {name: move for name, move in legal.items() if move in moves}
        self.gestures += [
            Gesture(move, (name,)) for name, move in left.items() if name in self.cells
        ]
        self.buttons = {name: move for name, move in left.items() if name not in self.cells}
        origins = {gesture.cells[:-1] for gesture in self.gestures}
        self._given = origins.pop() if len(origins) == 1 else ()  # Only one piece can move.
        self.selected: tuple[str, ...] = self._given
        if self.buttons and not self.gestures:
            self.cursor = self.cursor if self.cursor in self.buttons else next(iter(self.buttons))
        elif self.gestures and (self.cursor not in self.cells or max(map(len, self._paths)) > 1):
            self.cursor = min(self.targets, key=self._distance_from_middle)

    @property
    def _paths(self) -> list[tuple[str, ...]]:
        return [gesture.cells for gesture in self.gestures]

    @property
    def targets(self) -> list[str]:
        """The cells that can be chosen next."""
        count = len(self.selected)
        onward = (path for path in self._paths if path[:count] == self.selected)
        return list(dict.fromkeys(path[count] for path in onward if len(path) > count))

    def move_at(self, name: str | None, key: str = "") -> int | None:
        """The move that choosing this cell or button would make."""
        if name in self.buttons and not key:
            return self.buttons[name]
        gestures = [g for g in self.gestures if g.cells[-1] == name and g.key == key]
        moves = {g.move for g in gestures if g.cells[:-1] == self.selected}
        # With nothing selected, a cell that only one piece can reach needs no selection.
        moves = moves or {g.move for g in gestures if not self.selected}
        return moves.pop() if len(moves) == 1 else None

    def choose(self, name: str | None) -> int | None:
        self.cursor, move = name, self.move_at(name)
        if move is None:
            # Carry on with the selection, or start another, or else drop it.
            ways = [(*self.selected, name), (name,)][: 1 + (self.selected != (name,))]
            starts = {path[:length] for path in self._paths for length in range(1, len(path))}
            self.selected = next(
                (start for way in ways for start in starts if start == way), self._given
            )
        return move

    def type(self, key: str) -> int | None:
        """A key goes into the cell under the cursor, or names a move, or counts a button."""
        numbered = {str(number): move for number, move in enumerate(self.buttons.values(), 1)}
        move = self.move_at(self.cursor, key)
        return (numbered | self.legal).get(key) if move is None else move

    def deselect(self) -> bool:
        """Returns whether there was a selection to drop."""
        had, self.selected = self.selected != self._given, self._given
        return had

    def step(self, across: int, down: int) -> None:
        """Move the cursor. Below the last row of cells come the buttons."""
        buttons, here = [*self.buttons], self.cells.get(self.cursor or "")
        if self.cursor in buttons and not (down < 0 and self.gestures):
            self.cursor = buttons[(buttons.index(self.cursor) + across + down) % len(buttons)]
        elif here is None:
            self.cursor = next(iter(self.targets or self.cells), None)
        else:

            def ahead(cell: Cell) -> int:
                return (cell.column - here.column) * across + (cell.row - here.row) * down

            def aside(cell: Cell) -> int:
                return abs((cell.column - here.column) * down + (cell.row - here.row) * across)

            if onward := [cell for cell in self.cells.values() if ahead(cell) > 0]:
                self.cursor = min(onward, key=lambda cell: (aside(cell), ahead(cell))).name
            elif down > 0 and buttons:
                self.cursor = buttons[0]

    def _distance_from_middle(self, name: str) -> float:
        cell, cells = self.cells[name], self.cells.values()
        middle = max(other.column for other in cells), max(other.row for other in cells)
        return abs(2 * cell.column - middle[0]) + abs(2 * cell.row - middle[1])
