"""From clicks and keys to moves. The cursor and the selection are no part of the game."""

from ...engine.csp.puzzle import ERASE
from ...engine.scene import Cell, Gesture, Scene

MOST_SPARE = 40
"""More moves than this, left over by a scene's gestures, get no buttons."""
ERASER = "erase"
_ERASING_KEYS = ("backspace", "delete", "0")


class Picker:
    """Each method that takes an action returns the move that it completes, if it does.

    A cell that takes keys can be *opened*. Its keys are then buttons too, and letters go to it
    before they are taken for commands.
    """

    def __init__(self) -> None:
        self.cursor: str | None = None
        """The name of a cell, or of a move that has a button."""
        self.opened: str | None = None
        self.show(None, {})

    def show(self, scene: Scene | None, legal: dict[str, int]) -> None:
        """Start afresh on a position, with the moves that a person may make in it."""
        self.cells = {cell.name: cell for cell in scene.cells} if scene else {}
        self.legal, moves = legal, {*legal.values()}
        self._is_scattered = bool(scene and scene.look == "nodes")
        offered = [g for g in scene.gestures if g.move in moves] if scene else []
        self.gestures = [gesture for gesture in offered if not gesture.key]
        self.keypads: dict[str | None, dict[str, int]] = {}
        """By cell, the move for each key. Under None are the keys that need no cell."""
        for move, cells, key in ((g.move, g.cells, g.key) for g in offered if g.key):
            keypad = self.keypads.setdefault(cells[-1] if cells else None, {})
            keypad[ERASER if key == ERASE else key] = move
        moves -= {gesture.move for gesture in offered}
        is_covered = offered and (len(moves) > MOST_SPARE or not self.gestures)
        left = {} if is_covered else {name: move for name, move in legal.items() if move in moves}
        self.gestures += [Gesture(move, (n,)) for n, move in left.items() if n in self.cells]
        self._buttons = {name: move for name, move in left.items() if name not in self.cells}
        origins = {gesture.cells[:-1] for gesture in self.gestures}
        self._given = origins.pop() if len(origins) == 1 else ()  # Only one piece can move.
        self.selected: tuple[str, ...] = self._given
        self._place_cursor()

    def _place_cursor(self) -> None:
        self.opened = self.opened if self.opened in self.keypads else None
        is_long = any(len(gesture.cells) > 1 for gesture in self.gestures)
        if self.takes_keys:
            first = next(name for name in self.keypads if name)
            self.cursor = self.cursor if self.cursor in self.cells else self.opened or first
        elif self.buttons and not self.gestures:
            self.cursor = self.cursor if self.cursor in self.buttons else next(iter(self.buttons))
        elif self.gestures and self.cursor not in (self.targets if is_long else self.cells):
            right, bottom = (
                max(getattr(c, side) for c in self.cells.values()) for side in ("column", "row")
            )
            cells = (self.cells[name] for name in self.targets)
            self.cursor = min(
                cells, key=lambda c: abs(2 * c.column - right) + abs(2 * c.row - bottom)
            ).name

    @property
    def takes_keys(self) -> bool:
        return any(self.keypads)

    @property
    def buttons(self) -> dict[str, int]:
        return self.keypads[self.opened] if self.opened else self._buttons

    @property
    def _paths(self) -> list[tuple[str, ...]]:
        return [gesture.cells for gesture in self.gestures]

    @property
    def targets(self) -> list[str]:
        """The cells that can be chosen next."""
        count = len(self.selected)
        onward = (path for path in self._paths if path[:count] == self.selected)
        return list(dict.fromkeys(path[count] for path in onward if len(path) > count))

    def move_at(self, name: str | None) -> int | None:
        """The move that choosing this cell or button would make."""
        if name in self.buttons:
            return self.buttons[name]
        gestures = [gesture for gesture in self.gestures if gesture.cells[-1] == name]
        moves = {g.move for g in gestures if g.cells[:-1] == self.selected}
        # With nothing selected, a cell that only one piece can reach needs no selection.
        moves = moves or {g.move for g in gestures if not self.selected}
        return moves.pop() if len(moves) == 1 else None

    def choose(self, name: str | None) -> int | None:
        self.cursor, move = name, self.move_at(name)
        if move is None:
            self.opened = name if name in self.keypads else None
            if self.opened and any(len(key) > 1 and key != ERASER for key in self.buttons):
                self.cursor = next(iter(self.buttons))  # They cannot all be typed.
            # Carry on with the selection, or start another, or else drop it.
            ways = [(*self.selected, name), (name,)][: 1 + (self.selected != (name,))]
            starts = {path[:length] for path in self._paths for length in range(1, len(path))}
            self.selected = next(
                (start for way in ways for start in starts if start == way), self._given
            )
        return move

    def claims(self, key: str) -> bool:
        """Whether a key is for the board, even if it is an arrow or a command's too."""
        return key in self.keypads.get(None, ()) or bool(
            self.opened and len(key) == 1 and key.isalnum()
        )

    def type(self, key: str) -> int | None:
        """A key goes into a cell, or names a move, or counts a button."""
        numbered = {str(number): move for number, move in enumerate(self._buttons.values(), 1)}
        move = self.keypads.get(None, {}).get(key, self._typed(key))
        if move is None and self.opened:  # Go to the next value that begins with this letter.
            names = [name for name in self.buttons if name[:1].lower() == key.lower()]
            after = names.index(self.cursor) + 1 if self.cursor in names else 0
            self.cursor = names[after % len(names)] if names else self.cursor
            return None
        return (numbered | self.legal).get(key) if move is None else move

    def _typed(self, key: str) -> int | None:
        keypad = self.keypads.get(self.opened or self.cursor or "", {})
        spellings = (key, key.upper(), ERASER if key in _ERASING_KEYS else key)
        return next((keypad[spelling] for spelling in spellings if spelling in keypad), None)

    def deselect(self) -> None:
        self.cursor = self.opened or self.cursor
        self.selected, self.opened = self._given, None

    def step(self, across: int, down: int) -> None:
        """Move the cursor. Below the last row of cells come the buttons."""
        buttons, here = [*self.buttons], self.cells.get(self.cursor or "")
        if self.cursor in buttons and not (down < 0 and (self.gestures or self.opened)):
            self.cursor = buttons[(buttons.index(self.cursor) + across + down) % len(buttons)]
        elif here is None:
            self.cursor = self.opened or next(iter(self.targets or self.cells), None)
        else:

            def ahead(cell: Cell) -> int:
                return (cell.column - here.column) * across + (cell.row - here.row) * down

            def nearness(cell: Cell) -> tuple[int, int]:
                aside = abs((cell.column - here.column) * down + (cell.row - here.row) * across)
                return 2 * aside + ahead(cell) * self._is_scattered, ahead(cell)

            if onward := [cell for cell in self.cells.values() if ahead(cell) > 0]:
                self.cursor = min(onward, key=nearness).name
                self.opened = self.cursor if self.opened and self.cursor in self.keypads else None
            elif down > 0 and buttons:
                self.cursor = buttons[0]
