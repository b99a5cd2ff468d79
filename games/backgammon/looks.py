"""The backgammon board, with white's home at the bottom right.

13 14 15 16 17 18 bar 19 20 21 22 23 24  off      These are white's numbers, which also
12 11 10  9  8  7 bar  6  5  4  3  2  1  off      name the cells.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from ...engine.game import CHANCE
from ...engine.scene import Cell, Gesture, Piece, Scene
from .notation import Step, dice_of, orders
from .rules import BAR, CHECKERS, WHITE, Board, Rules, State, checkers_of, count_on
from .strategy import pips

COLORS = ("white", "black")
BAR_COLUMN, TRAY_COLUMN = 6, 13


def cell_name(point: int, side: int) -> str:
    """Of a point in a side's own numbers."""
    if 0 < point < BAR:
        return f"p{point if side == WHITE else BAR - point}"
    return f"{COLORS[side]} {'bar' if point == BAR else 'off'}"


def cells_of(steps: Sequence[Step], side: int) -> tuple[str, ...]:
    return tuple(cell_name(point, side) for step in steps for point in step)


def scene_of(rules: Rules, state: State) -> Scene:
    if state.to_move == CHANCE or rules.finished(state):
        return _drawn(state.board, state.mover, [], ())
    turn = _Turn(rules, state)

    def midway(chosen: tuple[str, ...]) -> Scene:
        board, dice = turn.stages.get(chosen[: len(chosen) // 2 * 2], turn.stages[()])
        return _drawn(board, state.mover, dice, turn, midway)

    return _drawn(state.board, state.mover, dice_of(state), turn, midway)


class _Turn(Sequence[Gesture]):
    """A gesture for each order of each move's steps. There are many, so they wait until asked."""

    def __init__(self, rules: Rules, state: State) -> None:
        self._rules, self._state = rules, state

    @cached_property
    def stages(self) -> dict[tuple[str, ...], tuple[Board, list[int]]]:
        """By the cells chosen so far: the board, and the dice that are left."""
        found, mover = orders(self._rules, self._state), self._state.mover
        return {cells_of(steps, mover): (board, dice) for steps, board, dice in [*found][::-1]}

    @cached_property
    def _gestures(self) -> list[Gesture]:
        rules, state = self._rules, self._state
        moves = {rules.after(state, move): move for move in rules.moves(state)}
        ends = ((cells, board) for cells, (board, _) in self.stages.items() if cells)
        return [Gesture(moves[board], cells) for cells, board in ends if board in moves]

    def __len__(self) -> int:
        return len(self._gestures)

    def __getitem__(self, index: Any) -> Any:
        return self._gestures[index]

    def __iter__(self) -> Iterator[Gesture]:
        return iter(self._gestures)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Turn) and other._state == self._state

    def __hash__(self) -> int:
        return hash(self._state)


def _drawn(
    board: Board, mover: int, dice: list[int], gestures: Sequence[Gesture], midway: Any = None
) -> Scene:
    sides, cells = board if mover == WHITE else board[::-1], []

    def stack(side: int, count: int) -> Piece | None:
        return Piece(side, count=count) if count else None

    for point in range(1, BAR):
        column = 12 - point if point <= 12 else point - 13
        piece = stack(0, count_on(sides[0], point)) or stack(1, count_on(sides[1], BAR - point))
        place = column + (column >= BAR_COLUMN), int(point <= 12)
        number = str(point if mover == WHITE else BAR - point)
        cells.append(Cell(cell_name(point, WHITE), *place, piece=piece, corner=number))
    for side, checkers in enumerate(sides):
        waiting, off = count_on(checkers, BAR), CHECKERS - checkers_of(checkers)
        cells.append(
            Cell(cell_name(BAR, side), BAR_COLUMN, side, "bar", None, stack(side, waiting))
        )
        cells.append(Cell(cell_name(0, side), TRAY_COLUMN, 1 - side, "off", None, stack(side, off)))
    notes = [f"Pips: white {pips(sides[0])}, black {pips(sides[1])}"]
    return Scene(cells, "points", (), (), COLORS, notes, gestures, dice=dice, midway=midway)
