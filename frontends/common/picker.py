"""From clicks and keys to moves. The cursor and the selection are no part of the game."""

from collections.abc import Sequence

from ...engine.csp.puzzle import ERASE
from ...engine.scene import Cell, Gesture, Scene

MOST_SPARE = 40
"""More moves than this, left over by a scene's gestures, get no buttons."""
ERASER = "erase"
ARROWS = {"left": (-1, 0), "up": (0, -1), "down": (0, 1), "right": (1, 0)}
_ERASING_KEYS = ("backspace", "delete", "0")


class Picker:
    """Each method that takes an action returns the move that it completes, if it does.

    A cell that takes keys can be *opened*. Its keys are then buttons too, and a letter that is one
    of them goes to it before it is taken for a command.

    A move *in steps* is chosen as from, to, from, to and so on. The steps made stay selected until
    they are taken back, one at a time.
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
        self._look = scene.look if scene else "tiles"
        self.is_in_steps = bool(scene and scene.midway)
        offered = [g for g in scene.gestures if g.move in moves] if scene and moves else []
        self.gestures = [gesture for gesture in offered if not gesture.key]
        if self.is_in_steps:  # A turn is not over while it could go on.
            starts = {g.cells[:end] for g in offered for end in range(2, len(g.cells), 2)}
            self.gestures = [gesture for gesture in self.gestures if gesture.cells not in starts]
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
        self.is_steered = bool(offered) and all(not g.cells and g.key in ARROWS for g in offered)
        """Whether arrow keys are all there is. They then have buttons, and cells do nothing."""
        if self.is_steered:
            self._buttons = self.keypads[None]
        origins = {gesture.cells[:-1][:1] for gesture in self.gestures}
        is_given = len(origins) == 1 and not self.is_in_steps  # Only one piece can move.
        self._given = origins.pop() if is_given else ()
        self.selected: tuple[str, ...] = self._given
        self._place_cursor()

    def _place_cursor(self) -> None:
        self.opened = self.opened if self.opened in self.keypads else None
        is_long = any(len(gesture.cells) > 1 for gesture in self.gestures)
        if self.is_steered:
            self.cursor = self.cursor if self.cursor in self.buttons else None
        elif self.takes_keys:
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
    def steps(self) -> tuple[str, ...]:
        """The cells of the steps that have been made."""
        return self.selected[: len(self.selected) // 2 * 2] if self.is_in_steps else ()

    @property
    def held(self) -> str | None:
        """The cell of the piece that has been picked up, if one has."""
        return self.selected[-1] if self.selected != self.steps else None

    def _onward(self, chosen: Sequence[str | None]) -> list[Gesture]:
        """The gestures that begin with these cells, and have more."""
        count = len(chosen)
        return [g for g in self.gestures if g.cells[:count] == chosen and len(g.cells) > count]

    @property
    def targets(self) -> list[str]:
        """The cells that can be chosen next."""
        count = len(self.selected)
        return list(dict.fromkeys(g.cells[count] for g in self._onward(self.selected)))

    def move_at(self, name: str | None) -> int | None:
        """The move that choosing this cell or button would make."""
        if name in self.buttons:
            return self.buttons[name]
        gestures = [g for g in self._onward(self.selected) if g.cells[-1] == name]
        moves = {g.move for g in gestures if g.cells[:-1] == self.selected}
        if not (moves or self.is_in_steps or name in self.targets or name == self.held):
            # Where only one move can end, the cells on the way need not be chosen.
            moves = {gesture.move for gesture in gestures}
        return moves.pop() if len(moves) == 1 else None

    def choose(self, name: str | None) -> int | None:
        self.cursor, move = name, self.move_at(name)
        if move is None:
            self.opened = name if name in self.keypads else None
            if self.opened and any(len(key) > 1 and key != ERASER for key in self.buttons):
                self.cursor = next(iter(self.buttons))  # They cannot all be typed.
            # Carry on with the selection, or start another, or else drop it.
            ways = [(*self.selected, name or ""), (*self.steps, name or "")]
            fresh = (way for way in ways if way != self.selected and self._onward(way))
            self.selected = next(fresh, self.steps or self._given)
        return move

    def route_to(self, name: str) -> tuple[str, ...]:
        """The cells to choose so that the piece that is held gets to a cell, if it can."""
        if name in self.targets or self.move_at(name) is not None:
            return (name,)
        routes = []
        for gesture in self._onward(self.selected) if self.is_in_steps else ():
            rest = gesture.cells[len(self.selected) :]
            for end in range(2, len(rest), 2):
                if rest[end - 1] != rest[end - 2]:
                    break  # Another piece makes the next step.
                if rest[end] == name:
                    routes.append(rest[: end + 1])
        routes = sorted({route for route in routes if len(route) == min(map(len, routes))})
        # If a piece could be hit on the way, the person has to say which way is meant.
        held = self.cells[self.held].piece if self.held else None
        passed = (self.cells[stop].piece for route in routes for stop in route[:-1])
        may_hit = any(piece and held and piece.owner != held.owner for piece in passed)
        return routes[0] if routes and not (may_hit and len(routes) > 1) else ()

    def take_back(self) -> None:
        """Undo the last step."""
        self.cursor, self.selected = self.steps[-2], self.steps[:-2]

    def claims(self, key: str) -> bool:
        """Whether a key is for the board, even if it is an arrow or a command's too."""
        values = self.buttons if self.opened and len(key) == 1 else ()
        return key in self.keypads.get(None, ()) or key in values or key.upper() in values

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
        self.selected, self.opened = self.steps or self._given, None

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
                if down and self._look == "checks":  # With only dark squares, it has to zigzag.
                    return ahead(cell), aside + 2 * abs(cell.column // 2 - here.column // 2)
                return 2 * aside + ahead(cell) * (self._look == "nodes"), ahead(cell)

            if onward := [cell for cell in self.cells.values() if ahead(cell) > 0]:
                self.cursor = min(onward, key=nearness).name
                self.opened = self.cursor if self.opened and self.cursor in self.keypads else None
            elif down > 0 and buttons:
                self.cursor = buttons[0]
