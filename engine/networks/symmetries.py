"""Which turns and mirrors of the board leave a game as it is, and whether the players are alike.

These are tried on some states only. A wrong answer would make a network weaker, and nothing else.
"""

from collections.abc import Callable, Collection
from typing import Any

from ..boards.layout import Layout
from ..game import CHANCE, Game
from ..primitives.leaves import child_key
from .observer import STATE_KEY
from .survey import Survey


def symmetries_of(
    game: Game[Any], survey: Survey, grid: Layout, boards: Collection[int]
) -> list[list[int]]:
    """Each lists the image of every cell. `boards` are the keys of the state's bitboards."""
    found = [[*range(grid.bits)]]
    for way in range(1, 8 if grid.width == grid.height else 4):
        images = [*range(grid.bits)]
        for cell, (column, row) in grid.places.items():
            column = grid.width - 1 - column if way & 1 else column
            row = grid.height - 1 - row if way & 2 else row
            images[cell] = grid.index(row, column) if way & 4 else grid.index(column, row)

        def image(value: Any, key: int = STATE_KEY, images: list[int] = images) -> Any:
            if key in boards:
                return sum(1 << images[cell] for cell in grid.each(value))
            if not isinstance(value, tuple):
                return value
            parts = [image(part, child_key(key, tag)) for tag, part in enumerate(value, start=1)]
            return getattr(value, "_make", tuple)(parts)

        if images not in found and _is_symmetry(game, survey, image, first_player=0):
            found.append(images)
    return found


def are_players_alike(game: Game[Any], survey: Survey) -> bool:
    """Whether the states are as the mover sees them, so that only names tell two players apart."""
    if len(game.players) != 2 or not hasattr(game.start, "_fields"):
        return False
    names = [
        name
        for name in game.start._fields
        if all(getattr(state, name) is state.to_move for state in survey.turns)
    ]

    def swapped(state: Any) -> Any:
        seats = {name: getattr(state, name) for name in names}
        return state._replace(**{name: 1 - seat for name, seat in seats.items() if seat != CHANCE})

    return _is_symmetry(game, survey, swapped, first_player=1)


def _is_symmetry(
    game: Game[Any], survey: Survey, image: Callable[[Any], Any], first_player: int
) -> bool:
    """`first_player` is who, in an image, takes the first player's part."""

    def children(state: Any) -> set[Any]:
        return {game.play(state, move) for move in game.moves(state)}

    try:
        return all(
            game.finished(image(state))
            and game.utility(image(state), first_player) == game.utility(state, 0)
            for state in survey.endings[:40]
        ) and all(
            not game.finished(image(state))
            and children(image(state)) == {*map(image, children(state))}
            for state in survey.turns
        )
    except Exception:  # An image may be no state of the game at all.
        return False
