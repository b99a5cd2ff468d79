"""Any game as a PettingZoo environment, for reinforcement learning with other libraries.

actions        a fixed number for each move        observations   a state as an array
environment    the environment itself, which alone needs PettingZoo
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..errors import missing_extra
from ..plugins.objects import AnyAgent, AnyGame

if TYPE_CHECKING:
    from .environment import Environment


def pettingzoo_env(
    game: AnyGame,
    opponent: AnyAgent | None = None,
    *,
    seat: int = 0,
    render_mode: str | None = None,
    max_moves: int = 10_000,
    actions: int | None = None,
    observe: Callable[[Any, int], Any] | None = None,
) -> "Environment":
    """An AEC environment. With an `opponent`, that agent plays every seat but `seat`.

    `actions` is the least size of the action space. `observe(state, player)` gives an array to
    use in place of the usual observation.
    """
    try:
        from .environment import Environment
    except ModuleNotFoundError as error:
        if error.name not in ("pettingzoo", "gymnasium"):
            raise
        raise missing_extra("pettingzoo_env", "rl") from None
    return Environment(game, opponent, seat, render_mode, max_moves, actions, observe)
