"""A turn as people write it, `8/5,6/5`, and all the orders in which its steps can be made."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...engine.errors import MalformedMove, quote
from .rules import BAR, Board, Rules, State, count_on, stepped

Step = tuple[int, int]
"""From a point to a point, or to 0."""

_POINT = r"(?:bar|off|[0-9]{1,2})\*?"
_PART = re.compile(rf"({_POINT}(?:/{_POINT})+)(?:\(([1-4])\))?\*?")


def point_name(point: int) -> str:
    return "bar" if point == BAR else str(point) if point > 0 else "off"


def written(steps: list[Step]) -> str:
    ordered = sorted(steps, reverse=True)
    return ",".join(f"{point_name(source)}/{point_name(to)}" for source, to in ordered) or "pass"


def read_steps(text: str) -> list[Step]:
    """
    >>> read_steps("bar/22* 13/8/4"), read_steps("6/off(2)")
    ([(25, 22), (13, 8), (8, 4)], [(6, 0), (6, 0)])
    """
    steps = []
    for part in re.split(r"[\s,]+", text.lower()) if text.lower() != "pass" else ():
        names = found[1].replace("*", "").split("/") if (found := _PART.fullmatch(part)) else []
        points = [{"bar": BAR, "off": 0}.get(n, -1) if n.isalpha() else int(n) for n in names]
        if not found or max(points) > BAR:
            raise MalformedMove(f"{quote(text)} is not a move such as 8/5,6/5 or bar/22 or 6/off")
        steps += [*pairwise(points)] * int(found[2] or 1)
    return steps


def dice_of(state: State) -> list[int]:
    high, low = divmod(state.roll, 8)
    return [high] * 4 if high == low else [high, low]


def orders(rules: Rules, state: State) -> Iterator[tuple[tuple[Step, ...], Board, list[int]]]:
    """Each series of steps that the dice allow, even part of a turn: its board, and dice left."""

    def onwards(
        steps: tuple[Step, ...], board: Board, dice: list[int]
    ) -> Iterator[tuple[tuple[Step, ...], Board, list[int]]]:
        yield steps, board, dice
        for die in sorted({*dice}):
            points, left = rules.sources(board, state.closed, die), dice.copy()
            left.remove(die)
            for point in (point for point in range(BAR, 0, -1) if count_on(points, point)):
                step = point, max(point - die, 0)
                yield from onwards((*steps, step), stepped(board, point, die), left)

    return onwards((), state.board, dice_of(state))
